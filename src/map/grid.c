/* Tracing the outline of a grid's free cells. */
#include <stdlib.h>

#include "map/builder.h"

/* Headings, counter-clockwise. A ring keeps free cells on its left. */
enum { EAST, NORTH, WEST, SOUTH };
static const int step_x[] = {1, 0, -1, 0}, step_y[] = {0, 1, 0, -1};
/* The cell ahead and to the left of a corner; for the one to the right, take the heading before. */
static const int left_x[] = {0, -1, -1, 0}, left_y[] = {0, 0, -1, -1};

typedef struct tracer {
    tv_builder *builder;
    const tv_grid *grid;
    const uint8_t *blocked;
    tv_point axis;   /* of the grid's rows */
    uint8_t *traced; /* a bit for the low side of each cell */
    int32_t group;
    tv_error *error;
} tracer;

static bool is_free(const tracer *t, ptrdiff_t x, ptrdiff_t y) {
    return (size_t)x < t->grid->columns && (size_t)y < t->grid->rows &&
           !t->blocked[(size_t)y * t->grid->columns + (size_t)x];
}

static bool is_free_ahead_left(const tracer *t, ptrdiff_t x, ptrdiff_t y, int heading) {
    return is_free(t, x + left_x[heading], y + left_y[heading]);
}

static tv_point corner_point(const tracer *t, double column, double row) {
    tv_point offset = tv_scale((tv_point){column, row}, t->grid->step), axis = t->axis;
    return tv_add(t->grid->origin, (tv_point){offset.x * axis.x - offset.y * axis.y,
                                              offset.x * axis.y + offset.y * axis.x});
}

/* Follows the ring that runs east from a corner. It turns left where free cells touch by their
 * corners, so each keeps its own outline. */
static tv_status trace_ring(tracer *t, ptrdiff_t start_x, ptrdiff_t start_y) {
    tv_builder *builder = t->builder;
    size_t first = builder->points.count;
    ptrdiff_t x = start_x, y = start_y;
    int heading = EAST, before = SOUTH;
    do {
        if (heading != before) {
            tv_status status = tv_builder_reserve(builder, 1, t->error);
            if (status != TV_OK) return status;
            builder->points.items[builder->points.count++] = corner_point(t, (double)x, (double)y);
        }
        if (heading == EAST) {
            size_t cell = (size_t)y * t->grid->columns + (size_t)x;
            t->traced[cell / 8] |= (uint8_t)(1U << cell % 8);
        }
        x += step_x[heading];
        y += step_y[heading];
        before = heading;
        if (!is_free_ahead_left(t, x, y, heading)) {
            heading = (heading + 1) % 4;
        } else if (is_free_ahead_left(t, x, y, (heading + 3) % 4)) {
            heading = (heading + 3) % 4;
        }
    } while (x != start_x || y != start_y || heading != EAST);
    return tv_builder_close(builder, TV_FREE, first, t->group, t->error);
}

/* Cells are met in order, so each ring is entered at the start of a straight run. */
static tv_status trace_rings(tracer *t) {
    size_t columns = t->grid->columns, cell = 0;
    for (size_t row = 0; row < t->grid->rows; row++) {
        for (size_t column = 0; column < columns; column++, cell++) {
            if (t->blocked[cell] || (row && !t->blocked[cell - columns])) continue;
            if (t->traced[cell / 8] >> cell % 8 & 1) continue;
            tv_status status = trace_ring(t, (ptrdiff_t)column, (ptrdiff_t)row);
            if (status != TV_OK) return status;
        }
    }
    return TV_OK;
}

static tv_status check_grid(const tracer *t) {
    const tv_grid *grid = t->grid;
    if (!grid->columns || !grid->rows || grid->columns > (size_t)PTRDIFF_MAX / grid->rows) {
        return TV_FAIL(t->error, TV_INVALID, "a grid cannot have %zu columns and %zu rows",
                       grid->columns, grid->rows);
    }
    double farthest = 0;
    for (int corner = 0; corner < 4; corner++) {
        tv_point point = corner_point(t, corner % 2 ? (double)grid->columns : 0,
                                      corner / 2 ? (double)grid->rows : 0);
        if (!tv_in_limits(point)) {
            return TV_FAIL(t->error, TV_INVALID,
                           "the grid's origin (%g, %g), step %g and angle %g must be numbers that "
                           "keep it within %g of 0",
                           grid->origin.x, grid->origin.y, grid->step, grid->angle,
                           TV_MAX_COORDINATE);
        }
        farthest = fmax(farthest, fmax(fabs(point.x), fabs(point.y)));
    }
    if (grid->step <= 0x1p-48 * farthest) {
        return TV_FAIL(t->error, TV_INVALID,
                       "the grid's step %g must be above 0, and show in coordinates as large as %g",
                       grid->step, farthest);
    }
    return TV_OK;
}

tv_status tv_builder_add_grid(tv_builder *builder, const tv_grid *grid, const uint8_t *blocked,
                              tv_error *error) {
    if (!builder) return TV_FAIL_MEMORY(error);
    if (!grid || !blocked) return TV_FAIL(error, TV_INVALID, "the grid or its cells are NULL");
    size_t points = builder->points.count, sources = builder->sources.count;
    int32_t polygon = builder->polygon;
    bool had_free = builder->has_free;
    tv_point axis = isfinite(grid->angle) ? tv_direction(grid->angle) : (tv_point){NAN, NAN};
    tracer t = {builder, grid, blocked, axis, NULL, (int32_t)sources, error};
    tv_status status = check_grid(&t);
    if (status != TV_OK) return status;
    t.traced = calloc(grid->columns * grid->rows / 8 + 1, 1);
    status = t.traced ? trace_rings(&t) : TV_FAIL_MEMORY(error);
    free(t.traced);
    /* Even with no free cell, the grid is the free space, and the polygon that holes go in. */
    if (status == TV_OK && builder->sources.count == sources) {
        status = tv_builder_close(builder, TV_FREE, points, t.group, error);
    }
    if (status != TV_OK) {
        builder->points.count = points;
        builder->sources.count = builder->labels.count = sources;
        builder->polygon = polygon;
        builder->has_free = had_free;
    }
    return status;
}
