/* From two points to the way points of a shortest path. */
#include "query/path/path.h"

#include <stdlib.h>

#include "query/line/walk.h"
#include "query/path/search.h"

typedef struct planner {
    tv_path_search search;
    TV_ARRAY(tv_point) points; /* filled from the end */
    TV_ARRAY(int32_t) vertices;
    tv_path path;
} planner;

static void release_planner(void *data) {
    planner *self = data;
    tv_path_search_release(&self->search);
    free(self->points.items);
    free(self->vertices.items);
    free(self);
}

static bool goes_straight(tv_point a, tv_point b, tv_point c) {
    return tv_orient(a, b, c) == 0 && tv_along(a, b, b, c) >= 0;
}

/* Puts a point before those at `first` to `end` - 1, in place of any that is then no turn. Returns
 * the new first. */
static size_t prepend(planner *self, size_t first, size_t end, tv_point point, int32_t vertex) {
    tv_point *points = self->points.items;
    while (end - first >= 2 && goes_straight(point, points[first], points[first + 1])) first++;
    points[--first] = point;
    self->vertices.items[first] = vertex;
    return first;
}

/* The path whose last corner is arrival `last`, or TV_NONE for a straight one. */
static bool trace(planner *self, const tv_map *map, tv_point from, tv_point to, int32_t last) {
    const tv_arrival *arrivals = self->search.arrivals.items;
    size_t end = 2;
    for (int32_t at = last; at != TV_NONE; at = arrivals[at].before) end++;
    if (!TV_RESERVE(self->points, end) || !TV_RESERVE(self->vertices, end)) return false;
    size_t first = prepend(self, end, end, to, TV_NONE);
    for (int32_t at = last; at != TV_NONE; at = arrivals[at].before) {
        int32_t vertex = map->walls[arrivals[at].sector].from;
        first = prepend(self, first, end, map->points[vertex], vertex);
    }
    first = prepend(self, first, end, from, TV_NONE);
    const tv_point *points = self->points.items;
    double length = 0;
    for (size_t i = first + 1; i < end; i++) length += tv_distance(points[i - 1], points[i]);
    self->path =
        (tv_path){TV_OK, length, end - first, points + first, self->vertices.items + first};
    return true;
}

static tv_status plan(planner *self, tv_query *query, tv_path_end start, tv_path_end goal,
                      double range) {
    const tv_map *map = query->fan.map;
    if (start.triangle == TV_NONE || goal.triangle == TV_NONE) return TV_OUTSIDE;
    if (tv_compare_distance(start.at, goal.at, range) > 0) return TV_UNREACHABLE;
    int32_t last = TV_NONE;
    if (!tv_walk_to(map, start.at, start.triangle, goal.at)) {
        tv_status status = tv_search_path(&self->search, query, start, goal, range, &last);
        if (status != TV_OK) return status;
    }
    if (!trace(self, map, start.at, goal.at, last)) return TV_NO_MEMORY;
    return last != TV_NONE && self->path.length > range ? TV_UNREACHABLE : TV_OK;
}

const tv_path *tv_find_path(tv_query *query, tv_point from, tv_point to, const tv_sight *sight) {
    tv_scratch *scratch = &query->scratch[TV_SCRATCH_PATH];
    if (!scratch->data) *scratch = (tv_scratch){calloc(1, sizeof(planner)), release_planner};
    planner *self = scratch->data;
    if (!self) return NULL;
    tv_path_end start = {.at = from}, goal = {.at = to};
    start.triangle = tv_place(query->fan.map, &start.at, sight->snap, &start.inside);
    goal.triangle = tv_place(query->fan.map, &goal.at, sight->snap, &goal.inside);
    tv_status status = plan(self, query, start, goal, sight->range);
    if (status != TV_OK) self->path = (tv_path){.status = status, .length = NAN};
    return status == TV_NO_MEMORY ? NULL : &self->path;
}

tv_status tv_query_path(tv_query *query, tv_point from, tv_point to, const tv_view_options *view,
                        const tv_path **path, tv_error *error) {
    *path = NULL;
    if (tv_check_points(&from, 1, "start", error) || tv_check_points(&to, 1, "goal", error) ||
        tv_check_view(view, 1, error)) {
        return TV_INVALID;
    }
    tv_sight sight = tv_sight_of(view, 0);
    *path = tv_find_path(query, from, to, &sight);
    return *path ? (*path)->status : TV_FAIL_MEMORY(error);
}
