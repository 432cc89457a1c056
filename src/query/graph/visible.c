/* Whatever is visible lies in the closure of a view, or else on a line of sight of zero width.
 * Such a line is a ray that is blocked first on one side and then on the other, which makes a tie,
 * or a side of the cone. Those few lines are walked. */
#include "query/graph/visible.h"

#include <string.h>

#include "query/graph/targets.h"
#include "query/kernels/decide.h"
#include "query/line/walk.h"

typedef struct finder {
    tv_query *query;
    const tv_targets *targets; /* or NULL */
    int32_t triangle;          /* that holds the observer */
    size_t seed_count;         /* of rays */
    tv_marks vertices, found;
    tv_bearing line;          /* being walked */
    TV_ARRAY(uint8_t) walked; /* by ray number */
} finder;

static void release_finder(void *data) {
    finder *self = data;
    free(self->vertices.words);
    free(self->found.words);
    free(self->walked.items);
    free(self);
}

/* Makes all the room that an answer can need, so that no failure leaves marks behind. */
static finder *finder_for(tv_query *query, const tv_targets *targets) {
    tv_scratch *scratch = &query->scratch[TV_SCRATCH_VISIBLE];
    if (!scratch->data) *scratch = (tv_scratch){calloc(1, sizeof(finder)), release_finder};
    finder *self = scratch->data;
    size_t vertex_count = query->fan.map->info.vertex_count;
    query->indices.count = 0;
    if (!self || !tv_marks_reserve(&self->vertices, vertex_count) ||
        !TV_RESERVE(query->indices, vertex_count)) {
        return NULL;
    }
    self->query = query;
    self->targets = targets;
    bool ready = !targets || (tv_marks_reserve(&self->found, targets->count) &&
                              TV_RESERVE(query->indices, targets->count));
    return ready ? self : NULL;
}

static bool reach_vertex(void *user, int32_t vertex) {
    tv_mark(&((finder *)user)->vertices, vertex);
    return true;
}

static void enter_triangle(void *user, int32_t triangle) {
    const finder *self = user;
    const tv_eye *eye = &self->query->eye;
    tv_wedge wedge = {eye->at, eye->range, self->line, self->line, true};
    tv_mark_targets_in(self->targets, triangle, &wedge, &self->found);
}

static void walk_along(finder *self, int32_t ray) {
    const tv_map *map = self->query->fan.map;
    const tv_eye *eye = &self->query->eye;
    self->line = tv_ray_bearing(map, eye, ray);
    tv_walk walk = {eye->at, self->triangle, self->line, eye->range, reach_vertex, self, NULL};
    if (self->targets) walk.enter = enter_triangle;
    tv_walk_ray(map, &walk);
}

/* A tie at the ray's own vertex only says that the observer stands on a wall. */
static bool walk_tied_rays(finder *self) {
    const tv_fan *fan = &self->query->fan;
    bool cleared = false;
    for (size_t i = 0; i < fan->ties.count; i++) {
        const tv_tie *tie = &fan->ties.items[i];
        if (tie->ray < 0 || tie->corner == tie->ray) continue;
        if (!cleared) {
            if (!TV_RESERVE(self->walked, fan->rays.count)) return false;
            memset(self->walked.items, 0, fan->rays.count);
            cleared = true;
        }
        if (!self->walked.items[tie->number]) walk_along(self, tie->ray);
        self->walked.items[tie->number] = 1;
    }
    return true;
}

/* A side with no view beside it has no ties to tell of the wall that it may run along. */
static void walk_cone_side(finder *self, int32_t side) {
    const tv_fan *fan = &self->query->fan;
    bool beside_view = false, tied = false;
    for (size_t i = 0; i < self->seed_count; i++) beside_view |= fan->rays.items[i] == side;
    for (size_t i = 0; i < fan->ties.count; i++) tied |= fan->ties.items[i].ray == side;
    if (tied || !beside_view) walk_along(self, side);
}

static void mark_ray_vertices(const finder *self) {
    const tv_fan *fan = &self->query->fan;
    const tv_map *map = fan->map;
    const tv_eye *eye = &self->query->eye;
    const tv_marks marks = self->vertices;
    const int32_t *rays = fan->rays.items, *corners = map->corners;
    bool ranged = tv_range_matters(map, eye->range);
    for (size_t i = 0, count = fan->rays.count; i < count; i++) {
        if (rays[i] < 0) continue;
        int32_t vertex = corners[rays[i]];
        if (ranged && tv_compare_distance(eye->at, map->points[vertex], eye->range) > 0) continue;
        tv_mark(&marks, vertex);
    }
}

/* Expands the seeded eye, and lists its vertices in query->indices, with `own` unless TV_NONE.
 * `side_count` says how many of the cone's sides, the right one first, belong to it. */
static bool list_vertices(finder *self, int32_t side_count, int32_t own) {
    tv_query *query = self->query;
    self->seed_count = query->fan.rays.count;
    query->fan.tracing = self->targets != NULL;
    bool done = tv_expand(&query->fan, &query->eye, 0) && walk_tied_rays(self);
    query->fan.tracing = false;
    if (!done) return false;
    for (int32_t side = 0; side < side_count; side++) walk_cone_side(self, ~side);
    mark_ray_vertices(self);
    if (own != TV_NONE) tv_mark(&self->vertices, own);
    query->indices.count =
        tv_marks_drain(&self->vertices, query->fan.map->info.vertex_count, query->indices.items);
    return true;
}

/* Replaces the list of vertices by that of targets. */
static void list_targets(const finder *self) {
    tv_query *query = self->query;
    const tv_fan *fan = &query->fan;
    const tv_eye *eye = &query->eye;
    for (size_t i = 0; i < query->indices.count; i++) {
        tv_mark_targets_at(self->targets, query->indices.items[i], &self->found);
    }
    for (size_t i = 0; i < fan->visits.count; i++) {
        const tv_visit *visit = &fan->visits.items[i];
        if (!tv_has_targets(self->targets, visit->edge / 3)) continue;
        tv_wedge wedge = {eye->at, eye->range, tv_ray_bearing(fan->map, eye, visit->right),
                          tv_ray_bearing(fan->map, eye, visit->left), false};
        tv_mark_targets_in(self->targets, visit->edge / 3, &wedge, &self->found);
    }
    /* A cone that faces into a wall has no view, yet holds the observer's own place. */
    if (eye->first == TV_NONE) {
        tv_wedge spot = {.at = eye->at, .range = 0};
        tv_mark_targets_in(self->targets, self->triangle, &spot, &self->found);
    }
    query->indices.count = tv_marks_drain(&self->found, self->targets->count, query->indices.items);
}

tv_status tv_list_visible(tv_query *query, tv_point observer, const tv_sight *sight,
                          const tv_targets *targets) {
    const tv_map *map = query->fan.map;
    finder *self = finder_for(query, targets);
    if (!self) return TV_NO_MEMORY;
    bool inside = false;
    self->triangle = tv_place(map, &observer, sight->snap, &inside);
    query->eye = (tv_eye){.at = observer, .range = sight->range};
    if (self->triangle == TV_NONE) return TV_OUTSIDE;
    tv_fan_clear(&query->fan);
    if (!tv_seed_point(&query->fan, &query->eye, self->triangle, inside, sight->heading,
                       sight->fov)) {
        return TV_NO_MEMORY;
    }
    bool has_cone = tv_taxicab(query->eye.cone[0]) > 0;
    int32_t own = inside ? TV_NONE : tv_site_in(map, self->triangle, observer).vertex;
    if (!list_vertices(self, has_cone ? 2 : 0, own)) return TV_NO_MEMORY;
    if (targets) list_targets(self);
    return TV_OK;
}

tv_status tv_list_visible_above(tv_query *query, int32_t vertex, double range) {
    const tv_map *map = query->fan.map;
    finder *self = finder_for(query, NULL);
    if (!self) return TV_NO_MEMORY;
    const int32_t *walls = NULL;
    tv_vertex_sectors(map, vertex, &walls);
    self->triangle = map->wall_edges[walls[0]] / 3;
    query->eye = (tv_eye){.at = map->points[vertex], .range = range};
    tv_fan_clear(&query->fan);
    bool done = tv_seed_point(&query->fan, &query->eye, self->triangle, false, TV_PI / 2, TV_PI) &&
                list_vertices(self, 1, TV_NONE);
    return done ? TV_OK : TV_NO_MEMORY;
}

static tv_status answer(tv_query *query, tv_point observer, const tv_targets *targets,
                        const tv_view_options *view, tv_indices *visible, tv_error *error) {
    *visible = (tv_indices){0, NULL};
    if (tv_check_points(&observer, 1, "observer", error) || tv_check_view(view, 1, error)) {
        return TV_INVALID;
    }
    tv_sight sight = tv_sight_of(view, 0);
    tv_status status = tv_list_visible(query, observer, &sight, targets);
    if (status == TV_NO_MEMORY) return TV_FAIL_MEMORY(error);
    *visible = (tv_indices){query->indices.count, query->indices.items};
    return status;
}

tv_status tv_query_vertices(tv_query *query, tv_point observer, const tv_view_options *view,
                            tv_indices *visible, tv_error *error) {
    return answer(query, observer, NULL, view, visible, error);
}

tv_status tv_query_targets(tv_query *query, tv_point observer, const tv_targets *targets,
                           const tv_view_options *view, tv_indices *visible, tv_error *error) {
    *visible = (tv_indices){0, NULL};
    if (tv_check_targets(targets, query->fan.map, error)) return TV_INVALID;
    return answer(query, observer, targets, view, visible, error);
}
