#include "map/locator/raster.h"

#include <stdlib.h>
#include <string.h>

#include "map/locator/locator.h"

#define MARGIN 2.0

static double lesser(double a, double b) { return a < b ? a : b; }
static double greater(double a, double b) { return a > b ? a : b; }

/* In units from the raster's low corner. */
static void get_corners(const tv_map *map, const tv_raster *raster, uint32_t triangle,
                        tv_point corners[3]) {
    tv_point shift = {TV_LATTICE_REACH - raster->x, TV_LATTICE_REACH - raster->y};
    for (int k = 0; k < 3; k++) {
        tv_cell cell = map->steps.ahead[3 * (size_t)triangle + k].apex;
        corners[k] = (tv_point){cell.x + shift.x, cell.y + shift.y};
    }
}

tv_point tv_raster_spans(const tv_map *map) {
    tv_point sum = {0, 0}, at[3];
    for (uint32_t triangle = 0; triangle < map->info.triangle_count; triangle++) {
        get_corners(map, &(tv_raster){0}, triangle, at);
        tv_point a = tv_sub(at[0], at[1]), b = tv_sub(at[1], at[2]), c = tv_sub(at[2], at[0]);
        sum.x += (fabs(a.x) + fabs(b.x) + fabs(c.x)) / 2 + 2 * MARGIN;
        sum.y += (fabs(a.y) + fabs(b.y) + fabs(c.y)) / 2 + 2 * MARGIN;
    }
    return sum;
}

bool tv_raster_clear(const tv_map *map, const tv_raster *raster, uint32_t column, uint32_t row,
                     uint32_t triangle) {
    const int32_t *twins = map->twins + 3 * (size_t)triangle;
    tv_point size = {1U << raster->shift_x, 1U << raster->shift_y}, at[3];
    tv_point centre = {(column + 0.5) * size.x, (row + 0.5) * size.y};
    get_corners(map, raster, triangle, at);
    for (int k = 0; k < 3; k++) {
        if (twins[k] >= 0) continue;
        tv_point from = at[tv_next(k)], wall = tv_sub(at[tv_previous(k)], from);
        double reach = fabs(wall.x) * (size.y / 2 + MARGIN) + fabs(wall.y) * (size.x / 2 + MARGIN);
        if (tv_cross(wall, tv_sub(centre, from)) <= reach) return false;
    }
    return true;
}

/* By ranks, since branches here would be mispredicted half the time. */
static void order_by_y(const tv_point corners[3], tv_point sorted[3]) {
    int ab = corners[1].y < corners[0].y, ac = corners[2].y < corners[0].y;
    int bc = corners[2].y < corners[1].y;
    sorted[ab + ac] = corners[0];
    sorted[1 - ab + bc] = corners[1];
    sorted[2 - ac - bc] = corners[2];
}

/* Clamps in integers, where it needs no branch either. */
static uint32_t cell_at(double place, int shift, uint32_t count) {
    int64_t units = (int64_t)place, cell = (units > 0 ? units : 0) >> shift;
    return (uint32_t)(cell < count ? cell : count - 1);
}

/* Heights are whole numbers, and the slope of a level side is only ever multiplied by 0. */
static double slope(tv_point from, tv_point to) {
    return (to.x - from.x) / (to.y - from.y + 0x1p-60);
}

static bool add_stretches(const tv_map *map, const tv_raster *raster, uint32_t triangle,
                          tv_bins *bins) {
    tv_point corners[3], at[3];
    get_corners(map, raster, triangle, corners);
    order_by_y(corners, at);
    tv_point low = at[0], middle = at[1], high = at[2];
    double height = 1U << raster->shift_y;
    double width = (double)raster->columns * (1U << raster->shift_x);
    if (high.y + MARGIN < 0 || low.y - MARGIN >= raster->rows * height) return true;
    uint32_t first_row = cell_at(low.y - MARGIN, raster->shift_y, raster->rows);
    uint32_t last_row = cell_at(high.y + MARGIN, raster->shift_y, raster->rows);
    if (!TV_RESERVE(bins->stretches, bins->stretches.count + raster->rows)) return false;

    const double whole = slope(low, high), slopes[] = {slope(middle, high), slope(low, middle)};
    for (uint32_t row = first_row; row <= last_row; row++) {
        /* Within the row's band, the triangle is bounded by its sides at the band's two ends, and
         * by the point of the two short sides that is nearest to `middle`. */
        double from = greater(row * height - MARGIN, low.y);
        double to = lesser((row + 1) * height + MARGIN, high.y);
        double a = low.x + (from - low.y) * whole, b = high.x + (to - high.y) * whole;
        double d = middle.x + (from - middle.y) * slopes[from < middle.y];
        double e = middle.x + (to - middle.y) * slopes[to < middle.y];
        const double nearest[] = {middle.x, d, e};
        double c = nearest[(from > middle.y) + 2 * (to < middle.y)];
        double left = lesser(lesser(lesser(a, b), c), lesser(d, e)) - MARGIN;
        double right = greater(greater(greater(a, b), c), greater(d, e)) + MARGIN;
        if (right < 0 || left >= width) continue;
        uint32_t start = row * raster->columns;
        bins->stretches.items[bins->stretches.count++] =
            (tv_stretch){start + cell_at(left, raster->shift_x, raster->columns),
                         start + cell_at(right, raster->shift_x, raster->columns), triangle};
    }
    return true;
}

bool tv_raster_sort(const tv_map *map, const tv_raster *raster, const uint32_t *triangles,
                    size_t count, tv_bins *bins) {
    size_t cells = (size_t)raster->columns * raster->rows;
    bins->stretches.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (!add_stretches(map, raster, triangles ? triangles[i] : i, bins)) return false;
    }
    if (!TV_RESERVE(bins->starts, cells + 1)) return false;
    uint32_t *starts = memset(bins->starts.items, 0, (cells + 1) * sizeof *starts);
    const tv_stretch *stretches = bins->stretches.items;
    for (size_t i = 0; i < bins->stretches.count; i++) {
        starts[stretches[i].first]++;
        starts[stretches[i].last + 1]--;
    }
    uint32_t total = 0, depth = 0;
    for (size_t cell = 0; cell <= cells; cell++) starts[cell] = total += depth += starts[cell];
    if (!TV_RESERVE(bins->triangles, (size_t)total + 1)) return false;
    for (size_t i = bins->stretches.count; i--;) {
        tv_stretch stretch = stretches[i];
        for (uint32_t cell = stretch.first; cell <= stretch.last; cell++) {
            bins->triangles.items[--starts[cell]] = stretch.triangle;
        }
    }
    return true;
}

void tv_bins_free(tv_bins *bins) {
    free(bins->starts.items);
    free(bins->triangles.items);
    free(bins->stretches.items);
}
