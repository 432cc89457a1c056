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

size_t tv_outline_begin(tv_outline *outline, const tv_fan *fan, const tv_eye *eyes, size_t count,
                        bool antennae) {
    tv_tracing *tracing = &outline->tracing;
    size_t quick = 0;
    double least_range = INFINITY;
    for (; !antennae && quick < count && eyes[quick].closed && !eyes[quick].along_wall; quick++) {
        least_range = eyes[quick].range < least_range ? eyes[quick].range : least_range;
    }
    tracing->eyes = eyes;
    tracing->count = quick;
    tracing->ranged = tv_range_matters(fan->map, least_range);
    if (!quick) return tv_trace_carefully(outline, fan, eyes, antennae);
    if (!tv_rings_restart(&outline->traced, 2 * fan->rays.count + TV_POINT_SPARE, 0) ||
        !TV_RESERVE(outline->columns, TV_TRACE_COLUMNS * (fan->rays.count + TV_POINT_SPARE))) {
        return 0;
    }
    TV_TWIN(outline->wide, tv_trace_rings)(&outline->traced, outline->columns.items, fan, tracing);
    return tracing->count;
}

static void set_region(tv_region *region, const tv_eye *eye, tv_ring all, const size_t *lobes,
                       size_t lobe_count) {
    *region = (tv_region){TV_OK,      eye->at,      eye->range, eye->expansions, all.count,
                          all.points, all.vertices, all.edges,  lobe_count,      lobes};
}

bool tv_outline_finish(tv_outline *outline, const tv_map *map, const tv_eye *eye) {
    const tv_tracing *tracing = &outline->tracing;
    const tv_rings *traced = &outline->traced;
    const size_t *lobes = traced->lobes.items;
    size_t first = 0, end = traced->points.count, lobe_count = traced->lobes.count - 1;
    if (tracing->count) {
        first = tracing->rings[eye - tracing->eyes].first;
        end = tracing->rings[eye - tracing->eyes].end;
        outline->lobes[1] = end - first;
        lobes = outline->lobes;
        lobe_count = 1;
    }
    if (!tv_range_matters(map, eye->range)) {
        set_region(&outline->region, eye, tv_ring_between(traced, first, end), lobes, lobe_count);
        return true;
    }
    if (!tv_rings_restart(&outline->clipped, TV_CLIPPED_SIZE(end - first), lobe_count))
        return false;
    for (size_t lobe = 0; lobe < lobe_count; lobe++) {
        tv_ring ring = tv_ring_between(traced, first + lobes[lobe], first + lobes[lobe + 1]);
        if (!tv_clip_to_range(outline, map, eye, &ring)) return false;
    }
    const tv_rings *clipped = &outline->clipped;
    set_region(&outline->region, eye, tv_ring_between(clipped, 0, clipped->points.count),
               clipped->lobes.items, lobe_count);
    return true;
}

bool tv_outline_trace(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool antennae) {
    return tv_outline_begin(outline, fan, eye, 1, antennae) &&
           tv_outline_finish(outline, fan->map, eye);
}
