/* The arrays of a point list: filling them, handing them out and freeing them. */
#include <stdlib.h>
#include <string.h>

#include "read/list.h"

tv_rows *tv_begin_list(tv_reading *reading, const tv_list_options *options) {
    if (options && (unsigned)options->kind > TV_LIST_ROUTES) {
        tv_stop(reading, TV_INVALID, "no such kind of list");
        return NULL;
    }
    tv_rows *rows = calloc(1, sizeof *rows);
    if (!rows) {
        tv_stop(reading, TV_NO_MEMORY, "out of memory");
        return NULL;
    }
    rows->reading = reading;
    rows->options = options ? *options : tv_list_defaults();
    return rows;
}

static double usual_value(const tv_rows *rows, tv_field field) {
    tv_view_options view = rows->options.view ? *rows->options.view : tv_view_defaults();
    return field == TV_FIELD_RANGE ? view.range : field == TV_FIELD_FOV ? view.fov : view.heading;
}

static bool read_view_value(tv_rows *rows, tv_field field, tv_text cell, double *value) {
    static const char *const names[] = {"the range", "the heading", "the fov"};
    const char *name = names[field - TV_FIELD_RANGE];
    if (field == TV_FIELD_RANGE && tv_is_among(cell, "inf infinity")) {
        *value = INFINITY;
        return true;
    }
    if (!tv_need_number(rows->reading, cell, name, value)) return false;
    bool degrees = field != TV_FIELD_RANGE && !rows->layout.radians[field];
    if (degrees) *value = (field == TV_FIELD_HEADING ? fmod(*value, 360) : *value) / 360 * TV_TURN;
    if (field == TV_FIELD_HEADING || (*value > 0 && (field != TV_FIELD_FOV || *value <= TV_TURN))) {
        return true;
    }
    return TV_REFUSE(rows->reading, "%s is %.*s, but must be above 0%s", name, TV_QUOTE(cell),
                     field == TV_FIELD_FOV ? " and at most 360 degrees" : "");
}

/* Gives the usual value to the first `count` rows, where they have none yet. */
static bool fill_views(tv_rows *rows, int i, size_t count) {
    while (rows->views[i].count < count) {
        if (!TV_PUSH(rows->views[i], usual_value(rows, TV_FIELD_RANGE + i))) {
            return TV_EXHAUSTED(rows->reading);
        }
    }
    return true;
}

/* The same with the empty text, which starts `texts`. */
static bool fill_texts(tv_rows *rows, int i, size_t count) {
    bool ok = rows->texts.count > 0 || TV_PUSH(rows->texts, 0);
    while (ok && rows->starts[i].count < count) ok = TV_PUSH(rows->starts[i], 0);
    return ok || TV_EXHAUSTED(rows->reading);
}

static bool add_text(tv_rows *rows, int i, tv_text cell, bool quoted) {
    size_t start = rows->texts.count, end = start;
    if (tv_holds(cell, 0)) return TV_REFUSE(rows->reading, "a name holds a zero byte");
    if (!tv_append_utf8(rows->reading, &rows->texts, cell)) return false;
    char *text = rows->texts.items;
    for (size_t from = start; from < rows->texts.count; from += 1 + (quoted && text[from] == '"')) {
        text[end++] = text[from];
    }
    text[end] = 0;
    rows->texts.count = end + 1;
    return TV_PUSH(rows->starts[i], start) || TV_EXHAUSTED(rows->reading);
}

bool tv_add_extras(tv_rows *rows, const tv_row *row) {
    size_t index = rows->points.count - 1;
    for (int i = 0; i < TV_VIEW_FIELDS; i++) {
        tv_text cell = row->cells[TV_FIELD_RANGE + i];
        if (cell.at == cell.end) continue;
        if (!fill_views(rows, i, index + 1) ||
            !read_view_value(rows, TV_FIELD_RANGE + i, cell, &rows->views[i].items[index])) {
            return false;
        }
    }
    for (int i = 0; i < TV_TEXT_FIELDS; i++) {
        tv_text cell = row->cells[TV_FIELD_ID + i];
        if (cell.at && !(fill_texts(rows, i, index) &&
                         add_text(rows, i, cell, row->quoted[TV_FIELD_ID + i]))) {
            return false;
        }
    }
    return true;
}

static bool check_shape(tv_rows *rows, tv_shape shape) {
    bool point = shape.role == TV_LONE_POINT, line = shape.role == TV_THIN_WALL;
    switch (rows->options.kind) {
    case TV_LIST_POINTS:
        return point || TV_REFUSE(rows->reading, "a %s is not a point", line ? "line" : "polygon");
    case TV_LIST_PAIRS:
        return (line && shape.count == 2) ||
               TV_REFUSE(rows->reading, "a pair must be a line of two points");
    default: {
        /* Points in a row make one route, and each line another. */
        bool first = rows->points.count == 0;
        if (!point && !line) return TV_REFUSE(rows->reading, "a route is a line, not a polygon");
        if (!first && line != (rows->routes.count > 0)) {
            return TV_REFUSE(rows->reading, "routes are lines or points, and this file has both");
        }
        return point || TV_PUSH(rows->routes, rows->points.count) || TV_EXHAUSTED(rows->reading);
    }
    }
}

bool tv_add_shape_rows(tv_rows *rows, tv_row *row) {
    tv_shapes *shapes = &rows->reading->shapes;
    size_t step = rows->options.kind == TV_LIST_PAIRS ? 2 : 1;
    for (size_t i = 0; i < shapes->list.count; i++) {
        tv_shape shape = shapes->list.items[i];
        rows->reading->line = shape.line;
        if (shape.count == 0) return TV_REFUSE(rows->reading, "the geometry is empty");
        if (!check_shape(rows, shape)) return false;
        for (size_t j = 0; j < shape.count; j += step) {
            memcpy(row->coordinates, &shapes->points.items[shape.first + j],
                   step * sizeof(tv_point));
            if (!tv_add_row(rows, row) || !tv_add_extras(rows, row)) return false;
        }
    }
    shapes->list.count = shapes->points.count = shapes->labels.count = 0;
    return true;
}

static bool project(tv_rows *rows, int end, const tv_point *points, const tv_point **in_map) {
    const tv_frame *frame = rows->options.frame;
    *in_map = points;
    if (!points || !frame || !frame->lonlat) return true;
    tv_point *projected = rows->projected[end] = tv_allocate(rows->points.count, sizeof *points);
    if (!projected) return TV_EXHAUSTED(rows->reading);
    for (size_t i = 0; i < rows->points.count; i++) {
        if (fabs(points[i].x) > 360 || fabs(points[i].y) > 90) {
            rows->reading->line = rows->lines.items[i];
            return TV_REFUSE(rows->reading, "the map is in longitude and latitude, but %s",
                             fabs(points[i].x) <= 90 && fabs(points[i].y) <= 180
                                 ? "this latitude is past 90: are the two swapped?"
                                 : "this point is not: their units differ");
        }
        projected[i] = tv_frame_to_map(frame, points[i]);
    }
    *in_map = projected;
    return true;
}

static bool finish_extras(tv_rows *rows) {
    size_t count = rows->points.count;
    for (int i = 0; i < TV_VIEW_FIELDS; i++) {
        if (rows->views[i].count > 0 && !fill_views(rows, i, count)) return false;
    }
    for (int i = 0; i < TV_TEXT_FIELDS; i++) {
        if (rows->starts[i].count == 0) continue;
        const char **strings = rows->strings[i] = tv_allocate(count, sizeof *strings);
        if (!strings) return TV_EXHAUSTED(rows->reading);
        for (size_t j = 0; j < count; j++) {
            strings[j] =
                j < rows->starts[i].count ? rows->texts.items + rows->starts[i].items[j] : "";
        }
    }
    return true;
}

static bool finish(tv_rows *rows) {
    size_t count = rows->points.count;
    rows->reading->line = 0;
    if (count == 0) return TV_REFUSE(rows->reading, "the list has no points");
    if (!tv_check_marks(rows->reading, rows->layout.delimiter == ';') || !finish_extras(rows)) {
        return false;
    }
    if (rows->options.kind == TV_LIST_ROUTES &&
        !((rows->routes.count > 0 || TV_PUSH(rows->routes, 0)) && TV_PUSH(rows->routes, count))) {
        return TV_EXHAUSTED(rows->reading);
    }
    rows->list = (tv_list){.count = count,
                           .user_points = rows->points.items,
                           .user_goals = rows->goals.items,
                           .ranges = rows->views[0].items,
                           .headings = rows->views[1].items,
                           .fovs = rows->views[2].items,
                           .ids = rows->strings[0],
                           .names = rows->strings[1],
                           .lines = rows->lines.items,
                           .route_count = rows->routes.count ? rows->routes.count - 1 : 0,
                           .routes = rows->routes.items};
    return project(rows, 0, rows->points.items, &rows->list.points) &&
           project(rows, 1, rows->goals.items, &rows->list.goals);
}

tv_status tv_end_list(tv_reading *reading, tv_rows *rows, tv_list **list) {
    *list = rows ? &rows->list : NULL;
    if (!rows || reading->status != TV_OK || !finish(rows)) {
        tv_list_free(*list);
        *list = NULL;
    }
    return tv_end_reading(reading);
}

void tv_list_free(tv_list *list) {
    tv_rows *rows = (tv_rows *)list;
    if (!rows) return;
    void *blocks[] = {rows->layout.fields.items, rows->layout.header.items, rows->points.items,
                      rows->goals.items,         rows->lines.items,         rows->texts.items,
                      rows->routes.items,        rows->projected[0],        rows->projected[1]};
    for (size_t i = 0; i < sizeof blocks / sizeof *blocks; i++) free(blocks[i]);
    for (int i = 0; i < TV_VIEW_FIELDS; i++) free(rows->views[i].items);
    for (int i = 0; i < TV_TEXT_FIELDS; i++) {
        free(rows->starts[i].items);
        free((void *)rows->strings[i]);
    }
    free(rows);
}
