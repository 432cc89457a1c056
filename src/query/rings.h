/* The arrays behind a tv_region. */
#ifndef TV_RINGS_H
#define TV_RINGS_H

#include "base/base.h"

/* points.count counts the vertices and edges too. */
typedef struct tv_rings {
    TV_ARRAY(tv_point) points;
    TV_ARRAY(int32_t) vertices;
    TV_ARRAY(int32_t) edges;
    TV_ARRAY(size_t) lobes;
} tv_rings;

/* One closed ring among them. */
typedef struct tv_ring {
    const tv_point *points;
    const int32_t *vertices, *edges;
    size_t count;
} tv_ring;

static inline tv_ring tv_ring_between(const tv_rings *rings, size_t first, size_t end) {
    return (tv_ring){rings->points.items + first, rings->vertices.items + first,
                     rings->edges.items + first, end - first};
}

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
