/* Points here are in the grid's own axes: x along its rows, from its origin. */
#include "query/field/scan.h"

#include <stdlib.h>

#include "query/kernels/decide.h"
#include "query/line/walk.h"

typedef struct scan {
    tv_scanner *scanner;
    const tv_tile *tile;
    tv_rows own; /* of the tile */
    tv_rows *reached;
    double doubt; /* above the error of any point of the region, or centre of a cell */
    tv_point centre;
    double range; /* INFINITY when it cuts nothing off */
} scan;

static tv_point to_grid(const tv_tile *tile, tv_point point) {
    return tv_rotate(tv_sub(point, tile->grid->origin), (tv_point){tile->turn.x, -tile->turn.y});
}

/* The first of `count` columns or rows whose centres are at or past a place, or else `count`. */
static size_t index_at(const scan *self, double place, size_t count) {
    double index = place / self->tile->grid->step - 0.5;
    if (!(index > 0)) return 0;
    if (index >= (double)count) return count;
    size_t whole = (size_t)(int64_t)index;
    return whole + ((double)whole < index);
}

static size_t row_at(const scan *self, double y) {
    return index_at(self, y, self->tile->grid->rows);
}

/* The first cell of the tile that is at or past x in the row, or in a later row. */
static size_t cell_at(const scan *self, size_t row, double x) {
    const tv_tile *tile = self->tile;
    size_t cell = row * tile->grid->columns + index_at(self, x, tile->grid->columns);
    if (cell < tile->first) return 0;
    return cell - tile->first < tile->count ? cell - tile->first : tile->count;
}

static double row_height(const scan *self, size_t row) {
    return ((double)row + 0.5) * self->tile->grid->step;
}

/* The rows of the tile that come within doubt of the heights from `low` to `high`. */
static tv_rows rows_near(const scan *self, double low, double high) {
    tv_rows rows = {row_at(self, low - self->doubt), row_at(self, high + self->doubt)};
    if (rows.first < self->reached->first) self->reached->first = rows.first;
    if (rows.end > self->reached->end) self->reached->end = rows.end;
    if (rows.first < self->own.first) rows.first = self->own.first;
    if (rows.end > self->own.end) rows.end = self->own.end;
    return rows;
}

static bool add_doubt(const scan *self, size_t first, size_t end) {
    return first >= end || TV_PUSH(self->scanner->doubted, (tv_doubted){first, end});
}

/* Half the chord that a row cuts from a circle about the observer. */
static double half_chord(const scan *self, size_t row, double radius) {
    double height = fabs(row_height(self, row) - self->centre.y);
    return height < radius ? sqrt((radius - height) * (radius + height)) : 0;
}

static bool doubt_circle(const scan *self) {
    tv_rows rows = rows_near(self, self->centre.y - self->range, self->centre.y + self->range);
    for (size_t row = rows.first; row < rows.end; row++) {
        double x = self->centre.x, inner = half_chord(self, row, self->range - self->doubt);
        double outer = half_chord(self, row, self->range + self->doubt) + self->doubt;
        if (!add_doubt(self, cell_at(self, row, x - outer), cell_at(self, row, x - inner)) ||
            !add_doubt(self, cell_at(self, row, x + inner), cell_at(self, row, x + outer))) {
            return false;
        }
    }
    return true;
}

static double clamped(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

/* Doubts the cells near an edge and, when it `bounds` the region, records where rows cross it. */
static bool scan_edge(const scan *self, tv_point from, tv_point to, bool bounds) {
    bool falls = to.y < from.y;
    tv_point low = falls ? to : from, high = falls ? from : to, way = tv_sub(high, low);
    tv_rows rows = rows_near(self, low.y, high.y);
    if (rows.first >= rows.end) return true;
    tv_rows crossing = {row_at(self, low.y), bounds ? row_at(self, high.y) : 0};
    double rise = way.y > 0x1p-60 * self->doubt ? way.y : 0x1p-60 * self->doubt;
    for (size_t row = rows.first; row < rows.end; row++) {
        double height = row_height(self, row) - low.y;
        double a = low.x + way.x * clamped((height - 2 * self->doubt) / rise, 0, 1);
        double b = low.x + way.x * clamped((height + 2 * self->doubt) / rise, 0, 1);
        size_t cell = cell_at(self, row, (a < b ? a : b) - self->doubt);
        if (!add_doubt(self, cell, cell_at(self, row, (a < b ? b : a) + self->doubt))) return false;
        if (row < crossing.first || row >= crossing.end) continue;
        if (isfinite(self->range)) {
            double half = half_chord(self, row, self->range);
            cell = cell_at(self, row, clamped(a, self->centre.x - half, self->centre.x + half));
        }
        if (!TV_PUSH(self->scanner->crossed, (tv_crossed){cell, falls ? 1 : -1})) return false;
    }
    return true;
}

/* An arc gives way to the tangents at its ends, and each row is then cut to the circle. */
static bool scan_arc(const scan *self, tv_point from, tv_point to) {
    tv_point sum = tv_add(tv_sub(from, self->centre), tv_sub(to, self->centre));
    double stretch = 2 * self->range * self->range / tv_dot(sum, sum);
    tv_point apex = tv_add(self->centre, tv_scale(sum, stretch < 2 ? stretch : 2));
    return scan_edge(self, from, apex, true) && scan_edge(self, apex, to, true);
}

static bool scan_region(const scan *self, const tv_region *region) {
    for (size_t lobe = 0; lobe < region->lobe_count; lobe++) {
        size_t first = region->lobes[lobe], end = region->lobes[lobe + 1];
        for (size_t i = first; i < end; i++) {
            tv_point from = to_grid(self->tile, region->points[i]);
            tv_point to = to_grid(self->tile, region->points[i + 1 < end ? i + 1 : first]);
            bool arc = region->edges[i] == TV_ARC;
            if (!(arc ? scan_arc(self, from, to) : scan_edge(self, from, to, true))) return false;
        }
    }
    return scan_edge(self, self->centre, self->centre, false) &&
           (isinf(self->range) || doubt_circle(self));
}

static bool has_cone(const tv_eye *eye) { return tv_magnitude(eye->cone[0]) > 0; }

/* A side of the cone may run along a wall, with no width of region beside it. */
static bool doubt_cone_sides(const scan *self, int32_t triangle) {
    const tv_query *query = self->scanner->query;
    for (int side = 0; side < 2 && has_cone(&query->eye); side++) {
        tv_walk walk = {.from = query->eye.at,
                        .triangle = triangle,
                        .bearing = {{0, 0}, query->eye.cone[side]},
                        .range = self->range};
        tv_point end = to_grid(self->tile, tv_walk_ray(query->fan.map, &walk).point);
        if (!scan_edge(self, self->centre, end, false)) return false;
    }
    return true;
}

static bool sees_cell(const scan *self, int32_t triangle, size_t cell) {
    const tv_map *map = self->scanner->query->fan.map;
    const tv_eye *eye = &self->scanner->query->eye;
    tv_point point;
    tv_tile_centres(self->tile, self->tile->first + cell, 1, &point);
    if (has_cone(eye)) {
        bool past_right = tv_ray_side(map, eye, TV_CONE_RIGHT, point) >= 0;
        bool before_left = tv_ray_side(map, eye, TV_CONE_LEFT, point) <= 0;
        bool wide = tv_orient((tv_point){0, 0}, eye->cone[0], eye->cone[1]) < 0;
        if (!(wide ? past_right || before_left : past_right && before_left)) return false;
    }
    return tv_compare_distance(eye->at, point, eye->range) <= 0 &&
           tv_walk_to(map, eye->at, triangle, point);
}

/* Both kinds of item begin with a cell. */
static int compare_cells(const void *first, const void *second) {
    size_t a = *(const size_t *)first, b = *(const size_t *)second;
    return (a > b) - (a < b);
}

/* Replaces what the fill gave each doubted cell by the exact answer. */
static void settle_doubts(const scan *self, int32_t triangle) {
    tv_scanner *scanner = self->scanner;
    tv_crossed *crossed = scanner->crossed.items;
    if (crossed) qsort(crossed, scanner->crossed.count, sizeof *crossed, compare_cells);
    qsort(scanner->doubted.items, scanner->doubted.count, sizeof(tv_doubted), compare_cells);
    size_t cell = 0, passed = 0;
    int32_t filled = 0;
    for (size_t i = 0; i < scanner->doubted.count; i++) {
        tv_doubted run = scanner->doubted.items[i];
        for (cell = cell > run.first ? cell : run.first; cell < run.end; cell++) {
            while (crossed && passed < scanner->crossed.count && crossed[passed].cell <= cell) {
                filled += crossed[passed++].change;
            }
            int32_t correction = sees_cell(self, triangle, cell) - filled;
            scanner->changes[cell] += correction;
            scanner->changes[cell + 1] -= correction;
        }
    }
}

bool tv_scan_observer(tv_scanner *scanner, const tv_tile *tile, tv_point observer,
                      const tv_sight *sight, tv_rows *rows) {
    tv_query *query = scanner->query;
    const tv_map *map = query->fan.map;
    *rows = (tv_rows){SIZE_MAX, 0};
    query->eye.cone[0] = (tv_point){0, 0};
    tv_status status = tv_look(query, observer, sight);
    if (status != TV_OK) return status == TV_OUTSIDE;
    if (!tv_outline_trace(&query->outline, &query->fan, &query->eye, true)) return false;

    const tv_box *bounds = &map->info.bounds;
    double magnitude =
        tv_magnitude(bounds->min) + tv_magnitude(bounds->max) + tv_magnitude(tile->grid->origin);
    /* A ray hit is off by less than 2^-36 of the map's diagonal. */
    double doubt = 0x1p-34 * tv_distance(bounds->min, bounds->max) + 0x1p-46 * magnitude;
    double range = tv_range_matters(map, sight->range) ? sight->range : INFINITY;
    scan self = {scanner, tile, tv_tile_rows(tile), rows, doubt, to_grid(tile, query->eye.at),
                 range};
    scanner->crossed.count = scanner->doubted.count = 0;
    int32_t triangle = tv_map_locate(map, query->eye.at);
    if (!scan_region(&self, &query->outline.region) || !doubt_cone_sides(&self, triangle))
        return false;
    for (size_t i = 0; i < scanner->crossed.count; i++) {
        scanner->changes[scanner->crossed.items[i].cell] += scanner->crossed.items[i].change;
    }
    if (scanner->doubted.count) settle_doubts(&self, triangle);
    return true;
}
