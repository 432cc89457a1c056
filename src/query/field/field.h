/* What the kinds of field share: a checked grid, cut into tiles of cells that follow each other. */
#ifndef TV_FIELD_H
#define TV_FIELD_H

#include "geometry/point.h"

typedef struct tv_tile {
    const tv_grid *grid;
    tv_point turn; /* the direction of the grid's rows */
    size_t first, count;
} tv_tile;

static inline tv_point tv_cell_centre(const tv_grid *grid, tv_point turn, size_t column,
                                      size_t row) {
    tv_point offset = {((double)column + 0.5) * grid->step, ((double)row + 0.5) * grid->step};
    return tv_add(grid->origin, tv_rotate(offset, turn));
}

/* The centres of `count` cells from cell `first` of the grid. */
void tv_tile_centres(const tv_tile *tile, size_t first, size_t count, tv_point *centres);

typedef struct tv_field {
    size_t tile_size; /* the most cells in one */
    /* Computes one tile into `values`. */
    tv_status (*fill)(void *self, const tv_tile *tile, const tv_run_options *run, double *values,
                      tv_error *error);
    void *self;
    size_t column_count;
    tv_field_visitor visit;
    void *user;
} tv_field;

tv_status tv_check_field(const tv_map *map, const tv_grid *grid, tv_field_visitor visit,
                         tv_error *error);
/* The size of tile for a checked grid: `most`, unless the grid is smaller. */
static inline size_t tv_tile_size(const tv_grid *grid, size_t most) {
    return grid->columns * grid->rows < most ? grid->columns * grid->rows : most;
}
/* Fills and visits each tile of a checked grid in turn. */
tv_status tv_run_field(const tv_field *field, const tv_grid *grid, const tv_run_options *run,
                       tv_error *error);

#endif
