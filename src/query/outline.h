/* From an expanded fan to the flagged polygon.
 *
 * The polygon is first traced as if there were no range, with TV_ARC for each view that ran out of
 * it, and then clipped to the circle. Until then a point flagged TV_AT_RANGE stands for "somewhere
 * beyond the range", and holds its ray's direction in place of a position. */
#ifndef TV_OUTLINE_H
#define TV_OUTLINE_H

#include "query/hit.h"

/* The arrays behind a tv_region. points.count counts the vertices and edges too. */
typedef struct tv_rings {
    TV_ARRAY(tv_point) points;
    TV_ARRAY(int32_t) vertices;
    TV_ARRAY(int32_t) edges;
    TV_ARRAY(size_t) lobes;
} tv_rings;

/* A vertex whose ray goes on to a wall, on the side before it or the side after. */
typedef struct tv_shadow {
    uint32_t place; /* twice the vertex's index in the ring, plus 1 for the side after */
    int32_t wall;
} tv_shadow;

typedef struct tv_outline {
    tv_region region;
    tv_rings traced, clipped;
    TV_ARRAY(tv_shadow) shadows;
    TV_ARRAY(int32_t) tie_lists; /* the first tie on each side of each ray, then each tie's next */
} tv_outline;

/* These return false when memory runs out. */

/* Fills outline->region for an expanded eye. */
bool tv_outline_trace(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool antennae);
/* Fills outline->region for an observer outside. */
void tv_outline_outside(tv_outline *outline, tv_point observer, double range);
void tv_outline_release(tv_outline *outline);

/* The stages of tv_outline_trace. Both tracers fill outline->traced, and agree where both apply:
 * the quick one takes only a closed eye with no wall along a ray. */
bool tv_trace_quickly(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool ranged);
bool tv_trace_carefully(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool antennae);
bool tv_clip_to_range(tv_rings *clipped, const tv_rings *traced, const tv_map *map,
                      const tv_eye *eye);

bool tv_rings_grow(tv_rings *rings, size_t point_count, size_t lobe_count);
void tv_rings_release(tv_rings *rings);

/* Empties the rings, and makes room. */
static inline bool tv_rings_restart(tv_rings *rings, size_t point_count, size_t lobe_count) {
    if (TV_UNLIKELY(point_count > rings->points.capacity || lobe_count >= rings->lobes.capacity) &&
        !tv_rings_grow(rings, point_count, lobe_count)) {
        return false;
    }
    rings->points.count = 0;
    rings->lobes.count = 1;
    rings->lobes.items[0] = 0;
    return true;
}

static inline void tv_rings_add(tv_rings *rings, tv_point point, int32_t vertex, int32_t edge) {
    size_t index = rings->points.count++;
    rings->points.items[index] = point;
    rings->vertices.items[index] = vertex;
    rings->edges.items[index] = edge;
}

static inline void tv_rings_end_lobe(tv_rings *rings) {
    rings->lobes.items[rings->lobes.count++] = rings->points.count;
}

#endif
