#include "read/full/json.h"

#include <stdlib.h>

static bool refuse_text(tv_reading *reading, const json_error_t *error, size_t lines_before) {
    enum json_error_code code = json_error_code(error);
    if (code == json_error_out_of_memory) return TV_EXHAUSTED(reading);
    reading->unit = NULL;
    reading->line = lines_before + (size_t)(error->line > 0 ? error->line : 1);
    if (code == json_error_stack_overflow) {
        return TV_STOP(reading, TV_TOO_LARGE, "nesting is past the limit of %d", TV_MAX_NESTING);
    }
    return TV_REFUSE(reading, "bad JSON at column %d: %s", error->column, error->text);
}

static json_t *take_value(tv_text *rest, json_error_t *error) {
    json_t *value = json_loadb(rest->at, tv_size(*rest), JSON_DISABLE_EOF_CHECK, error);
    /* Integers stay whole, so that long ids keep their digits, unless one is past 64 bits. */
    if (!value && json_error_code(error) == json_error_numeric_overflow) {
        value = json_loadb(rest->at, tv_size(*rest),
                           JSON_DISABLE_EOF_CHECK | JSON_DECODE_INT_AS_REAL, error);
    }
    if (value) rest->at += error->position;
    return value;
}

bool tv_read_json(tv_reading *reading, tv_text text, tv_json_visitor *visit) {
    tv_chars store = {0};
    bool ok = true;
    if (!tv_is_utf8(text) && (ok = tv_append_utf8(reading, &store, text))) {
        text = (tv_text){store.items, store.items + store.count};
    }
    for (tv_text rest = text; ok && tv_size(rest = tv_trim(rest)) > 0;) {
        if (tv_is_comment(rest)) {
            tv_take_line(&rest);
            continue;
        }
        json_error_t error;
        json_t *value = take_value(&rest, &error);
        ok = value ? visit(reading, value)
                   : refuse_text(reading, &error, tv_count_line_ends((tv_text){text.at, rest.at}));
        json_decref(value);
    }
    free(store.items);
    return ok;
}

static bool read_coordinate(tv_reading *reading, json_t *number, const char *what, double *value) {
    if (json_is_string(number)) {
        return tv_need_number(reading, tv_trim(tv_text_of(json_string_value(number))), what, value);
    }
    *value = json_number_value(number);
    return json_is_number(number) ||
           TV_REFUSE(reading, "a position is not an array of numbers such as [x, y]: are the "
                              "coordinates nested as the type needs?");
}

static bool add_position(tv_reading *reading, json_t *position) {
    tv_point point;
    return read_coordinate(reading, json_array_get(position, 0), "x", &point.x) &&
           read_coordinate(reading, json_array_get(position, 1), "y", &point.y) &&
           tv_add_point(reading, point);
}

bool tv_visit_each(tv_reading *reading, json_t *array, tv_json_visitor *visit) {
    bool ok = json_is_array(array) || TV_REFUSE(reading, "an array is missing, or nested wrongly");
    for (size_t i = 0; ok && i < json_array_size(array); i++) {
        ok = visit(reading, json_array_get(array, i));
    }
    return ok;
}

bool tv_add_json_shape(tv_reading *reading, json_t *positions, int role) {
    return tv_begin_shape(reading, role) && tv_visit_each(reading, positions, add_position);
}

bool tv_add_json_point(tv_reading *reading, json_t *value) {
    return tv_begin_shape(reading, TV_LONE_POINT) && add_position(reading, value);
}

bool tv_add_json_line(tv_reading *reading, json_t *value) {
    return tv_add_json_shape(reading, value, TV_THIN_WALL);
}

bool tv_add_json_polygon(tv_reading *reading, json_t *value) {
    bool ok = json_is_array(value) || TV_REFUSE(reading, "a polygon is not an array of rings");
    for (size_t i = 0; ok && i < json_array_size(value); i++) {
        ok = tv_add_json_shape(reading, json_array_get(value, i), tv_ring_role(reading, i));
    }
    return ok;
}
