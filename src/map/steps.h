/* The mesh as the query kernels read it: one 16-byte record for each step of a view.
 *
 * Records hold points rounded to an integer lattice over the map's bounds. They only ever feed
 * filters: a comparison within the rounding goes to the exact predicate on the true doubles. */
#ifndef TV_STEPS_H
#define TV_STEPS_H

#include "geometry/point.h"

/* Lattice coordinates lie within this of 0, so that differences fit 32 bits. */
#define TV_LATTICE_REACH 1073000000.0

typedef struct tv_cell {
    int32_t x, y;
} tv_cell;

/* What a view finds on entering a triangle over one edge. */
typedef struct tv_step {
    tv_cell apex;
    int32_t right, left; /* the edges to enter next, or ~wall */
} tv_step;

/* The two ends of that edge, which only a view with a range needs. */
typedef struct tv_step_ends {
    tv_cell right, left;
} tv_step_ends;

typedef struct tv_steps {
    tv_step *ahead; /* by edge */
    tv_step_ends *ends;
    tv_point low;
    double scale; /* lattice units in one of the map's */
} tv_steps;

/* For a point within the bounds. Off by less than 0.501 units. */
static inline tv_cell tv_to_lattice(const tv_steps *steps, tv_point point) {
    tv_point scaled = tv_scale(tv_sub(point, steps->low), steps->scale);
    return (tv_cell){(int32_t)(scaled.x + 0.5) - (int32_t)TV_LATTICE_REACH,
                     (int32_t)(scaled.y + 0.5) - (int32_t)TV_LATTICE_REACH};
}

/* Fills map->steps from the bounds, points, corners and twins, and adds to info.bytes. */
bool tv_steps_build(tv_map *map);
void tv_steps_free(tv_steps *steps);

#endif
