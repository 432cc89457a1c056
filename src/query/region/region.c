/* The region of one observer, in its three forms. */
#include "query/query.h"

static tv_status look(tv_query *query, tv_point observer, const tv_view_options *view, bool tracing,
                      tv_error *error) {
    if (tv_check_points(&observer, 1, "observer", error) || tv_check_view(view, 1, error)) {
        return TV_INVALID;
    }
    tv_sight sight = tv_sight_of(view, 0);
    query->fan.tracing = tracing;
    tv_status status = tv_look(query, observer, &sight);
    query->fan.tracing = false;
    return status == TV_NO_MEMORY ? TV_FAIL_MEMORY(error) : status;
}

tv_status tv_query_region(tv_query *query, tv_point observer, const tv_view_options *view,
                          const tv_region **region, tv_error *error) {
    tv_status status = look(query, observer, view, false, error);
    if (status == TV_OK &&
        !tv_outline_trace(&query->outline, &query->fan, &query->eye, view && view->antennae)) {
        status = TV_FAIL_MEMORY(error);
    }
    if (status == TV_OUTSIDE) tv_outline_outside(&query->outline, observer, query->eye.range);
    *region = status == TV_OK || status == TV_OUTSIDE ? &query->outline.region : NULL;
    return status;
}

static int32_t ray_vertex(const tv_fan *fan, int32_t number) {
    int32_t ray = fan->rays.items[number];
    return ray < 0 ? TV_CONE_SIDE : fan->map->corners[ray];
}

tv_status tv_query_abstract_region(tv_query *query, tv_point observer, const tv_view_options *view,
                                   const tv_abstract_region **region, tv_error *error) {
    const tv_fan *fan = &query->fan;
    *region = NULL;
    tv_status status = look(query, observer, view, false, error);
    if (status != TV_OK && status != TV_OUTSIDE) return status;
    if (!TV_RESERVE(query->spans, fan->rays.count)) return TV_FAIL_MEMORY(error);
    size_t count = 0;
    for (int32_t ray = query->eye.first; ray != TV_NONE; ray = fan->links.items[ray].next) {
        tv_link link = fan->links.items[ray];
        if (link.stop == TV_LOBE_END) continue;
        query->spans.items[count++] = (tv_span){ray_vertex(fan, ray), ray_vertex(fan, link.next),
                                                link.stop < 0 ? ~link.stop : TV_ARC};
    }
    uint64_t expansions = status == TV_OK ? query->eye.expansions : 0;
    query->abstract = (tv_abstract_region){expansions, count, query->spans.items};
    *region = &query->abstract;
    return status;
}

tv_status tv_query_expanded_edges(tv_query *query, tv_point observer, const tv_view_options *view,
                                  tv_indices *ends, tv_error *error) {
    const tv_fan *fan = &query->fan;
    *ends = (tv_indices){0, NULL};
    tv_status status = look(query, observer, view, true, error);
    if (status != TV_OK) return status;
    if (!TV_RESERVE(query->indices, 2 * fan->visits.count)) return TV_FAIL_MEMORY(error);
    for (size_t i = 0; i < fan->visits.count; i++) {
        const tv_visit *visit = &fan->visits.items[i];
        if (visit->parent == TV_NONE) continue;
        query->indices.items[ends->count++] = fan->map->corners[tv_previous(visit->edge)];
        query->indices.items[ends->count++] = fan->map->corners[tv_next(visit->edge)];
    }
    ends->items = query->indices.items;
    return TV_OK;
}
