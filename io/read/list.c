/* Sends a point list in memory to the reader of its format. */
#include "read/list.h"

#include <stdlib.h>

#include "read/formats.h"

tv_list_options tv_list_defaults(void) { return (tv_list_options){0}; }

tv_reading tv_begin_list_reading(const char *name, const tv_list_options *options,
                                 tv_error *error) {
    tv_read_options notes = tv_read_defaults();
    notes.note = options ? options->note : NULL;
    notes.note_user = options ? options->note_user : NULL;
    return tv_begin_reading(name, &notes, error);
}

/* The format of a list that is geometry, or TV_FORMAT_AUTO for a table. */
static tv_format geometry_format(tv_text text) {
    tv_format format = tv_format_detect(text.at, tv_size(text), NULL);
    bool geometry =
        format == TV_FORMAT_WKT || format == TV_FORMAT_GEOJSON || format == TV_FORMAT_RINGS;
    return geometry ? format : TV_FORMAT_AUTO;
}

static bool is_binary(tv_text text) {
    return tv_holds((tv_text){text.at, tv_size(text) > 512 ? text.at + 512 : text.end}, 0);
}

bool tv_is_plain_table(tv_text head) {
    return tv_encoding_of(head).unit == 1 && !is_binary(head) && !geometry_format(head);
}

static bool take_feature(tv_reading *reading, const tv_feature *feature) {
    static const char *const keys[] = {"range", "heading", "fov", "id", "name"};
    enum { KEYS = sizeof keys / sizeof *keys };
    if (reading->shapes.list.count == 0) return TV_REFUSE(reading, "the feature has no geometry");
    tv_row row = {0};
    tv_chars values[KEYS] = {{0}};
    bool ok = true;
    for (int i = 0; ok && i < KEYS; i++) {
        const char *value = feature->get(feature->user, keys[i]);
        if (!value) continue;
        ok = tv_append(&values[i], tv_text_of(value)) || TV_EXHAUSTED(reading);
        if (ok) row.cells[TV_FIELD_RANGE + i] = tv_text_of(values[i].items);
    }
    ok = ok && tv_add_shape_rows(reading->taker, &row);
    for (int i = 0; i < KEYS; i++) free(values[i].items);
    return ok;
}

static bool read_text(tv_rows *rows, tv_text text) {
    tv_reading *reading = rows->reading;
    if (is_binary(text)) {
        return TV_REFUSE(reading, "%s: save the points as CSV, GeoJSON or WKT",
                         tv_starts(text, "PK") ? "a workbook or ZIP archive"
                                               : "zero bytes show that this is not text");
    }
    reading->options.format = geometry_format(text);
    if (!reading->options.format) return tv_read_table(rows, &text, true);
    reading->take_feature = take_feature;
    reading->taker = rows;
    return tv_read_shapes(reading, text) && tv_add_shape_rows(rows, &(tv_row){0});
}

bool tv_read_whole_list(tv_rows *rows, tv_text bytes) {
    tv_chars store = {0};
    bool ok = tv_decode(rows->reading, &bytes, &store) && read_text(rows, bytes);
    free(store.items);
    return ok;
}

tv_status tv_parse_list(const void *bytes, size_t size, const char *name,
                        const tv_list_options *options, tv_list **list, tv_error *error) {
    if (!list || (!bytes && size > 0)) return TV_FAIL(error, TV_INVALID, "an argument is NULL");
    tv_reading reading = tv_begin_list_reading(name, options, error);
    tv_rows *rows = tv_begin_list(&reading, options);
    if (rows && size > 0) tv_read_whole_list(rows, (tv_text){bytes, (const char *)bytes + size});
    return tv_end_list(&reading, rows, list);
}
