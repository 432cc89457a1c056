#include "query/region/outline.h"

#include <stdlib.h>

#include "query/kernels/decide.h"

void tv_outline_release(tv_outline *outline) {
    tv_rings_release(&outline->traced);
    tv_rings_release(&outline->clipped);
    free(outline->columns.items);
    free(outline->tie_lists.items);
    free(outline->point_bits.items);
    free(outline->crossings.items);
}

void tv_outline_outside(tv_outline *outline, tv_point observer, double range) {
    static const size_t no_lobes[1] = {0};
    outline->region =
        (tv_region){.status = TV_OUTSIDE, .observer = observer, .range = range, .lobes = no_lobes};
}

static bool trace_quickly(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool ranged) {
    tv_rings *rings = &outline->traced;
    if (!tv_rings_restart(rings, 2 * fan->rays.count + TV_POINT_SPARE, 1) ||
        !TV_RESERVE(outline->columns, TV_TRACE_COLUMNS * (fan->rays.count + TV_POINT_SPARE))) {
        return false;
    }
    TV_TWIN(outline->wide, tv_trace_ring)(rings, outline->columns.items, fan, eye, ranged);
    tv_rings_end_lobe(rings);
    return true;
}

bool tv_outline_trace(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool antennae) {
    bool ranged = tv_range_matters(fan->map, eye->range);
    bool quick = eye->closed && !eye->along_wall && !antennae;
    if (!(quick ? trace_quickly(outline, fan, eye, ranged)
                : tv_trace_carefully(outline, fan, eye, antennae))) {
        return false;
    }
    if (ranged && !tv_clip_to_range(outline, fan->map, eye)) return false;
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
