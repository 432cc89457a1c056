/* A field, reduced as it streams to about one sample for each pixel of the picture. */
#ifndef TV_PICTURE_HEAT_H
#define TV_PICTURE_HEAT_H

#include "teavis.h"

/* A sample is the mean of its cells for a measure, one of them for an angle, and the least for a
 * count, so that no blind spot is averaged away. */
typedef enum tv_heat_kind { TV_HEAT_MEASURE, TV_HEAT_ANGLE, TV_HEAT_COUNT } tv_heat_kind;

typedef struct tv_heat {
    tv_heat_kind kind;
    tv_measure measure;
    tv_grid field;
    size_t first_column, first_row; /* of the field's cells in sample 0 */
    size_t block;                   /* cells along the side of a sample */
    tv_grid samples;
    double *values;
    uint32_t *weights;             /* the free cells in each sample */
    size_t free_cells, zero_cells; /* of the whole field */
} tv_heat;

/* Keeps the cells near `view`, or all when it is NULL. NULL when memory runs out. */
tv_heat *tv_heat_new(const tv_grid *field, tv_heat_kind kind, tv_measure measure,
                     const tv_box *view, int32_t size);
void tv_heat_free(tv_heat *heat);
void tv_heat_add(tv_heat *heat, size_t first, size_t count, const double *values);

/* Between the map's coordinates and a grid's, in which cell (0, 0) is the unit square. `along` is
 * tv_direction(grid->angle). */
static inline tv_point tv_grid_from_map(const tv_grid *grid, tv_point along, tv_point p) {
    double x = (p.x - grid->origin.x) / grid->step, y = (p.y - grid->origin.y) / grid->step;
    return (tv_point){x * along.x + y * along.y, y * along.x - x * along.y};
}

static inline tv_point tv_grid_to_map(const tv_grid *grid, tv_point along, tv_point p) {
    return (tv_point){grid->origin.x + grid->step * (p.x * along.x - p.y * along.y),
                      grid->origin.y + grid->step * (p.x * along.y + p.y * along.x)};
}

#endif
