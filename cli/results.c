#include "results.h"

#include <math.h>

#include "report.h"
#include "words.h"

enum { FLUSH_BYTES = 1 << 18 };

void check_output(const results *out, product which) {
    const destination *to = &out->to[which];
    if (to->output.failure)
        fail("cannot write %s: %s", to->path ? to->path : "to standard output",
             strerror(to->output.failure));
}

void open_results(results *out) {
    for (product which = 0; which < PRODUCT_COUNT; which++) {
        tv_output *output = &out->to[which].output;
        if (!out->to[which].wanted) continue;
        if (tv_output_plan(output, out->to[which].path)) {
            watch_temporary(output->temporary);
            tv_output_open(output);
        }
        check_output(out, which);
    }
    out->sheet = (tv_sheet){.layout = &out->layout, .output = &out->to[ROWS].output};
    out->own_rows.layout = &out->layout;
    out->rows = out->to[ROWS].wanted ? &out->own_rows : NULL;
}

static tv_box box_to_map(const tv_frame *frame, tv_box box) {
    const tv_point a = tv_frame_to_map(frame, box.min), b = tv_frame_to_map(frame, box.max);
    return (tv_box){{fmin(a.x, b.x), fmin(a.y, b.y)}, {fmax(a.x, b.x), fmax(a.y, b.y)}};
}

void attach_map(results *out, const arguments *args, const tv_map *map) {
    const tv_frame *frame = &tv_map_describe(map)->frame;
    out->layout.crs = frame->lonlat ? NULL : frame->crs;
    if (!out->to[PICTURE].wanted) return;
    const argument *view = given(args, FLAG_VIEW);
    const tv_box box = view ? box_to_map(frame, view->box) : (tv_box){{0, 0}, {0, 0}};
    const tv_picture_options options = {.size = (int32_t)whole_or(args, FLAG_SIZE, 0),
                                        .view = view ? &box : NULL,
                                        .title = text_or(args, FLAG_TITLE, NULL)};
    tv_error error;
    tv_picture_free(out->picture);
    must(tv_picture_new(map, &options, &out->picture, &error), &error);
}

void add_column(results *out, const char *name) {
    if (out->layout.column_count == TV_MAX_COLUMNS) fail("too many columns");
    out->layout.columns[out->layout.column_count++] = name;
}

void add_columns(results *out, const char *const *names) {
    for (; *names; names++) add_column(out, *names);
}

void write_rows(results *out, tv_rows *rows) {
    if (out->rows_on_terminal) start_progress(NULL);
    tv_sheet_add(&out->sheet, rows);
    check_output(out, ROWS);
}

void end_row(results *out, tv_shape shape) {
    tv_rows_end(out->rows, shape);
    if (out->rows->text.size >= FLUSH_BYTES) write_rows(out, out->rows);
}

static void write_picture(results *out) {
    destination *to = &out->to[PICTURE];
    const tv_picture_format format = (tv_picture_format)find_word("svg|png|pdf", to->format);
    tv_error error;
    const tv_status status =
        tv_picture_write(out->picture, format, tv_output_write, &to->output, &error);
    check_output(out, PICTURE);
    must(status, &error);
}

static void for_each_output(results *out, bool (*step)(tv_output *output)) {
    for (product which = PRODUCT_COUNT; which-- > 0;) {
        if (out->to[which].wanted) step(&out->to[which].output);
        check_output(out, which);
    }
}

void finish_results(results *out) {
    start_progress(NULL);
    if (out->picture) write_picture(out);
    if (out->rows) {
        write_rows(out, out->rows);
        tv_sheet_finish(&out->sheet);
    }
    for_each_output(out, tv_output_close);
    for_each_output(out, tv_output_commit);
    forget_temporaries();
    for (int i = 0; i < PRODUCT_COUNT; i++) tv_output_free(&out->to[i].output);
    tv_picture_free(out->picture);
    tv_sheet_free(&out->sheet);
    tv_buffer_free(&out->own_rows.text);
}
