/* What readers collect: rings, lines, a grid and the name of a coordinate system. */
#include <stdio.h>
#include <stdlib.h>

#include "read/reading.h"

void tv_shapes_free(tv_shapes *shapes) {
    free(shapes->list.items);
    free(shapes->points.items);
    free(shapes->labels.items);
    *shapes = (tv_shapes){0};
}

bool tv_begin_shape(tv_reading *reading, int role) {
    tv_shapes *shapes = &reading->shapes;
    if (shapes->list.count >= TV_MAX_VERTICES) {
        return TV_STOP(reading, TV_TOO_LARGE, "more than %d rings and lines", TV_MAX_VERTICES);
    }
    tv_shape shape = {role, shapes->points.count, 0, shapes->label, reading->line};
    return TV_PUSH(shapes->list, shape) || TV_EXHAUSTED(reading);
}

bool tv_add_point(tv_reading *reading, tv_point point) {
    tv_shapes *shapes = &reading->shapes;
    if (!tv_in_limits(point)) {
        return TV_REFUSE(reading, "a coordinate is NaN, infinite or past the limit of 1e30");
    }
    if (shapes->points.count >= TV_MAX_VERTICES) {
        return TV_STOP(reading, TV_TOO_LARGE, "more than %d vertices", TV_MAX_VERTICES);
    }
    if (!TV_PUSH(shapes->points, point)) return TV_EXHAUSTED(reading);
    shapes->list.items[shapes->list.count - 1].count++;
    return true;
}

bool tv_add_segment(tv_reading *reading, tv_point a, tv_point b) {
    return tv_begin_shape(reading, TV_THIN_WALL) && tv_add_point(reading, a) &&
           tv_add_point(reading, b);
}

bool tv_set_label(tv_reading *reading, const char *label) {
    tv_shapes *shapes = &reading->shapes;
    shapes->label = 0;
    if (!label || !*label) return true;
    size_t start = shapes->labels.count;
    if (!tv_append_utf8(reading, &shapes->labels, tv_text_of(label))) return false;
    shapes->labels.count++; /* keeps the terminator */
    shapes->label = start + 1;
    return true;
}

int tv_ring_role(const tv_reading *reading, size_t index) {
    return index > 0 ? TV_HOLE : reading->options.obstacles ? TV_OBSTACLE : TV_FREE;
}

bool tv_begin_grid(tv_reading *reading, size_t columns, size_t rows, double most_that_fit) {
    double cells = (double)columns * (double)rows;
    if (columns == 0 || rows == 0) return TV_REFUSE(reading, "the width or the height is 0");
    if (cells > TV_MAX_CELLS) {
        return TV_STOP(reading, TV_TOO_LARGE, "%zu by %zu is past the limit of %d cells", columns,
                       rows, TV_MAX_CELLS);
    }
    if (cells > most_that_fit) {
        return TV_REFUSE(reading, "the file is cut short: it cannot hold %zu by %zu cells", columns,
                         rows);
    }
    reading->grid = (tv_grid){.step = 1, .columns = columns, .rows = rows};
    reading->blocked = tv_allocate(columns, rows);
    return reading->blocked || TV_EXHAUSTED(reading);
}

bool tv_name_system(tv_reading *reading, tv_text name) {
    /* WGS 84, and the common datums whose ellipsoid is the same to a tenth of a millimetre. */
    bool lonlat = tv_is_among(name, "EPSG:4326 EPSG:4979 EPSG:4258 EPSG:4269 EPSG:4283 EPSG:7844 "
                                    "EPSG:4167 EPSG:4171 EPSG:4490 EPSG:4617 EPSG:4674 EPSG:6668");
    /* Most other codes from 4000 to 4999 are geographic too, so the coordinates decide. */
    bool doubtful = tv_starts(name, "EPSG:4") && tv_size(name) == sizeof "EPSG:4000" - 1;
    reading->coords = lonlat ? TV_COORDS_LONLAT : doubtful ? TV_COORDS_AUTO : TV_COORDS_PLANAR;
    reading->maybe_lonlat |= doubtful;
    reading->crs.count = 0;
    return tv_append_utf8(reading, &reading->crs, name);
}

bool tv_name_epsg(tv_reading *reading, long code) {
    char name[32];
    (void)snprintf(name, sizeof name, "EPSG:%ld", code);
    if (code <= 0) return true;
    if (reading->crs.count > 0 && !tv_is(tv_text_of(name), reading->crs.items)) {
        return TV_REFUSE(reading, "the file mixes %s and %s", reading->crs.items, name);
    }
    return tv_name_system(reading, tv_text_of(name));
}
