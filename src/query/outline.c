#include "query/outline.h"

#include <stdlib.h>

#include "query/kernels/decide.h"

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

void tv_outline_release(tv_outline *outline) {
    tv_rings_release(&outline->traced);
    tv_rings_release(&outline->clipped);
    free(outline->shadows.items);
    free(outline->tie_lists.items);
}

void tv_outline_outside(tv_outline *outline, tv_point observer, double range) {
    static const size_t no_lobes[1] = {0};
    outline->region =
        (tv_region){.status = TV_OUTSIDE, .observer = observer, .range = range, .lobes = no_lobes};
}

bool tv_outline_trace(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool antennae) {
    bool ranged = tv_range_matters(fan->map, eye->range);
    bool quick = eye->closed && !eye->along_wall && !antennae;
    if (!(quick ? tv_trace_quickly(outline, fan, eye, ranged)
                : tv_trace_carefully(outline, fan, eye, antennae))) {
        return false;
    }
    if (ranged && !tv_clip_to_range(&outline->clipped, &outline->traced, fan->map, eye)) {
        return false;
    }
    const tv_rings *rings = ranged ? &outline->clipped : &outline->traced;
    outline->region = (tv_region){.status = TV_OK,
                                  .observer = eye->at,
                                  .range = eye->range,
                                  .expansions = eye->expansions,
                                  .count = rings->points.count,
                                  .points = rings->points.items,
                                  .vertices = rings->vertices.items,
                                  .edges = rings->edges.items,
                                  .lobe_count = rings->lobes.count - 1,
                                  .lobes = rings->lobes.items};
    return true;
}
