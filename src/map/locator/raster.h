/* Which cells of a grid on the lattice each triangle may reach. A point and a corner are each off
 * by less than 0.501 on the lattice, so a margin of two units makes the answers safe. */
#ifndef TV_RASTER_H
#define TV_RASTER_H

#include "map/map.h"

typedef struct tv_raster {
    uint32_t x, y;        /* of its low corner, as tv_from_low counts */
    int shift_x, shift_y; /* a cell is 2^shift units across */
    uint32_t columns, rows;
} tv_raster;

/* A run of cells in one row that a triangle reaches. */
typedef struct tv_stretch {
    uint32_t first, last, triangle;
} tv_stretch;

/* The triangles of cell i are those from starts[i] to starts[i + 1] - 1. Zero is empty. */
typedef struct tv_bins {
    TV_ARRAY(uint32_t) starts;
    TV_ARRAY(uint32_t) triangles;
    TV_ARRAY(tv_stretch) stretches; /* scratch */
} tv_bins;

/* Sorts `count` triangles into bins. NULL stands for the first `count` of the map. */
bool tv_raster_sort(const tv_map *map, const tv_raster *raster, const uint32_t *triangles,
                    size_t count, tv_bins *bins);
void tv_bins_free(tv_bins *bins);

/* Whether a cell lies strictly on the free side of each wall of the triangle. */
bool tv_raster_clear(const tv_map *map, const tv_raster *raster, uint32_t column, uint32_t row,
                     uint32_t triangle);
/* The sums of the widths and of the heights of all triangles, margins included. */
tv_point tv_raster_spans(const tv_map *map);

#endif
