/* The integer filter for turns, shared by the scalar kernel and by sight lines. */
#ifndef TV_LATTICE_H
#define TV_LATTICE_H

#include "map/steps.h"

/* Each coordinate of a vector between lattice points is below 2 * TV_LATTICE_REACH and off by less
 * than 1.002. A cross product therefore fits 63 bits, and is off by less than
 * 1.002 * 8 * TV_LATTICE_REACH + 2.01, which is below this. */
#define TV_CROSS_DOUBT INT64_C(8700000000)

typedef struct tv_offset {
    int64_t x, y;
} tv_offset;

static inline tv_offset tv_offset_to(tv_cell from, tv_cell to) {
    return (tv_offset){(int64_t)to.x - from.x, (int64_t)to.y - from.y};
}

/* A vector of length about 1 as a lattice vector of length about TV_LATTICE_REACH. */
static inline tv_offset tv_offset_along(tv_point unit) {
    return (tv_offset){(int64_t)(unit.x * TV_LATTICE_REACH), (int64_t)(unit.y * TV_LATTICE_REACH)};
}

static inline int64_t tv_offset_cross(tv_offset a, tv_offset b) { return a.x * b.y - a.y * b.x; }
static inline int64_t tv_offset_dot(tv_offset a, tv_offset b) { return a.x * b.x + a.y * b.y; }

static inline bool tv_in_doubt(int64_t cross) {
    return (uint64_t)cross + TV_CROSS_DOUBT <= 2 * (uint64_t)TV_CROSS_DOUBT;
}

#endif
