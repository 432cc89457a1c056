#include "query/rings.h"

#include <stdlib.h>

bool tv_rings_grow(tv_rings *rings, size_t point_count, size_t lobe_count) {
    if (!TV_RESERVE(rings->lobes, lobe_count + 1)) return false;
    if (point_count <= rings->points.capacity) return true;
    /* Only the points' capacity is checked, so the others grow first and stay ahead of it. */
    size_t wanted = 2 * point_count + 64;
    return TV_RESERVE(rings->vertices, wanted) && TV_RESERVE(rings->edges, wanted) &&
           TV_RESERVE(rings->points, wanted);
}

void tv_rings_release(tv_rings *rings) {
    free(rings->points.items);
    free(rings->vertices.items);
    free(rings->edges.items);
    free(rings->lobes.items);
}
