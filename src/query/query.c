#include "query/query.h"

#include <stdlib.h>

enum { FEWEST_ON_LANES = 20 }; /* expansions */

tv_view_options tv_view_defaults(void) {
    return (tv_view_options){.range = INFINITY, .fov = TV_TURN};
}

tv_status tv_query_new(const tv_map *map, tv_query **query, tv_error *error) {
    *query = NULL;
    if (!map) return TV_FAIL(error, TV_INVALID, "the map is NULL");
    *query = calloc(1, sizeof **query);
    if (!*query) return TV_FAIL_MEMORY(error);
    (*query)->fan.map = map;
    tv_kernel kernel = TV_KERNEL_SCALAR; /* only batches report a bad TEAVIS_KERNEL */
    (void)tv_kernel_choose(TV_KERNEL_AUTO, &kernel, NULL);
    (*query)->outline.wide = kernel != TV_KERNEL_SCALAR;
    /* One observer has few views at a time, and eight lanes answer sooner than sixteen. */
    if (kernel != TV_KERNEL_SCALAR)
        (void)tv_choose_advance(TV_KERNEL_AVX2, &(*query)->advance, NULL);
    return TV_OK;
}

void tv_query_free(tv_query *query) {
    if (!query) return;
    for (int i = 0; i < TV_SCRATCH_COUNT; i++) {
        if (query->scratch[i].data) query->scratch[i].release(query->scratch[i].data);
    }
    tv_fan_release(&query->fan);
    tv_outline_release(&query->outline);
    free(query->spans.items);
    free(query->indices.items);
    free(query->order.items);
    free(query);
}

tv_query **tv_queries_new(const tv_map *map, int count) {
    tv_query **queries = calloc((size_t)count, sizeof *queries);
    for (int i = 0; queries && i < count; i++) {
        if (tv_query_new(map, &queries[i], NULL) == TV_OK) continue;
        tv_queries_free(queries, i);
        return NULL;
    }
    return queries;
}

void tv_queries_free(tv_query **queries, int count) {
    for (int i = 0; queries && i < count; i++) tv_query_free(queries[i]);
    free(queries);
}

tv_status tv_check_points(const tv_point *points, size_t count, const char *noun, tv_error *error) {
    if (count && !points) return TV_FAIL(error, TV_INVALID, "the array of each %s is NULL", noun);
    for (size_t i = 0; i < count; i++) {
        if (tv_in_limits(points[i])) continue;
        return TV_FAIL(error, TV_INVALID, "%s %zu is (%g, %g), not two numbers within %g of 0",
                       noun, i, points[i].x, points[i].y, TV_MAX_COORDINATE);
    }
    return TV_OK;
}

static bool is_positive(double value) { return value > 0; }
static bool is_finite(double value) { return isfinite(value); }

static tv_status check_option(double shared, const double *each, size_t count,
                              bool (*allowed)(double), const char *name, tv_error *error) {
    const char *rule = allowed == is_positive ? "above 0" : "finite";
    if (!each && !allowed(shared)) {
        return TV_FAIL(error, TV_INVALID, "the %s is %g, and must be %s", name, shared, rule);
    }
    for (size_t i = 0; each && i < count; i++) {
        if (allowed(each[i])) continue;
        return TV_FAIL(error, TV_INVALID, "the %s of observer %zu is %g, and must be %s", name, i,
                       each[i], rule);
    }
    return TV_OK;
}

tv_status tv_check_view(const tv_view_options *view, size_t count, tv_error *error) {
    if (!view) return TV_OK;
    if (!(view->snap >= 0)) {
        return TV_FAIL(error, TV_INVALID, "the snap is %g, and must be 0 or more", view->snap);
    }
    if (check_option(view->range, view->ranges, count, is_positive, "range", error) ||
        check_option(view->heading, view->headings, count, is_finite, "heading", error) ||
        check_option(view->fov, view->fovs, count, is_positive, "fov", error)) {
        return TV_INVALID;
    }
    return TV_OK;
}

void tv_place_all(const tv_map *map, tv_point *points, size_t count, const tv_view_options *view,
                  tv_location *locations) {
    tv_locate_all(map, points, count, locations);
    for (size_t i = 0; view && view->snap > 0 && i < count; i++) {
        if (locations[i].triangle != TV_NONE) continue;
        locations[i].triangle = tv_place(map, &points[i], view->snap, &locations[i].inside);
    }
}

tv_status tv_seed_observer(tv_fan *fan, tv_eye *eye, tv_point observer, const tv_sight *sight) {
    bool inside = false;
    int32_t triangle = tv_place(fan->map, &observer, sight->snap, &inside);
    eye->at = observer;
    eye->range = sight->range;
    eye->first = TV_NONE;
    if (triangle == TV_NONE) return TV_OUTSIDE;
    return tv_seed_point(fan, eye, triangle, inside, sight->heading, sight->fov) ? TV_OK
                                                                                 : TV_NO_MEMORY;
}

/* Megabytes of address space, of which ordinary regions touch a few pages. */
tv_lanes *tv_lanes_of(tv_query *query) {
    tv_scratch *scratch = &query->scratch[TV_SCRATCH_LANES];
    bool fresh = !scratch->data;
    if (fresh) *scratch = (tv_scratch){malloc(sizeof(tv_lanes) + _Alignof(tv_lanes)), free};
    char *block = scratch->data;
    if (!block) return NULL;
    tv_lanes *lanes = (tv_lanes *)(block + (0 - (uintptr_t)block) % _Alignof(tv_lanes));
    if (fresh) {
        lanes->fan = &query->fan;
        lanes->group_size = TV_GROUP;
    }
    return lanes;
}

static tv_status expand_on_lanes(tv_query *query) {
    tv_lanes *lanes = tv_lanes_of(query);
    if (!lanes) return TV_NO_MEMORY;
    lanes->unlinked = false;
    lanes->eyes[0] = query->eye;
    tv_status status = tv_expand_lanes(lanes, query->advance);
    query->eye = lanes->eyes[0];
    return status;
}

static tv_status look(tv_query *query, tv_point observer, const tv_sight *sight, bool on_lanes) {
    tv_fan_clear(&query->fan);
    tv_status status = tv_seed_observer(&query->fan, &query->eye, observer, sight);
    if (status != TV_OK) return status;
    if (on_lanes) return expand_on_lanes(query);
    return tv_expand(&query->fan, &query->eye, 0) ? TV_OK : TV_NO_MEMORY;
}

/* Small regions leave the lanes empty, and the largest do not fit them. */
static bool suits_lanes(const tv_query *query) {
    return query->advance && !query->fan.tracing && query->usual_expansions >= FEWEST_ON_LANES &&
           query->usual_expansions < TV_LANE_RAYS;
}

/* Takes now what the lanes would need for this observer, so that a warm query allocates nothing
 * whichever kernel it runs next. */
static bool prepare_lanes(tv_query *query) {
    size_t rays = 2 * query->fan.rays.count;
    return tv_fan_reserve(&query->fan, (rays < TV_LANE_RAYS ? rays : TV_LANE_RAYS) + TV_WIDEST) &&
           (query->eye.expansions < FEWEST_ON_LANES || tv_lanes_of(query));
}

tv_status tv_look(tv_query *query, tv_point observer, const tv_sight *sight) {
    tv_status status = look(query, observer, sight, suits_lanes(query));
    if (status == TV_TOO_LARGE) status = look(query, observer, sight, false);
    if (status != TV_OK || !query->advance || query->fan.tracing) return status;
    query->usual_expansions = (7 * query->usual_expansions + query->eye.expansions) / 8;
    return prepare_lanes(query) ? TV_OK : TV_NO_MEMORY;
}
