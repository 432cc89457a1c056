/* The reflex vertices that see a segment are found by spreading: each is a corner of a triangle
 * seen from an end, in a strip, or past a vertex that is nearer to the segment. */
#include "query/cover/segment.h"

#include <stdlib.h>

void tv_sweeper_release(tv_sweeper *self) {
    free(self->listed);
    free(self->vertices.items);
    free(self->triangles.items);
    free(self->wedges.items);
    free(self->beams.items);
    free(self->stops.items);
}

static bool list_corners(tv_sweeper *self, int32_t triangle) {
    for (int32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        int32_t vertex = self->gatherer->map->corners[corner];
        if (self->listed[vertex]) continue;
        if (!TV_PUSH(self->vertices, vertex)) return false;
        self->listed[vertex] = true;
    }
    return true;
}

static bool list_seen_corners(tv_sweeper *self, tv_point observer, double range) {
    tv_query *query = self->gatherer->query;
    tv_sight sight = {.range = range, .fov = TV_TURN};
    if (tv_look(query, observer, &sight) == TV_NO_MEMORY) return false;
    for (size_t i = 0; i < query->fan.visits.count; i++) {
        if (!list_corners(self, query->fan.visits.items[i].edge / 3)) return false;
    }
    return true;
}

static int compare_numbers(const void *first, const void *second) {
    int32_t a = *(const int32_t *)first, b = *(const int32_t *)second;
    return (a > b) - (a < b);
}

/* The triangles of the last look, once each. */
static bool list_triangles(tv_sweeper *self) {
    const tv_fan *fan = &self->gatherer->query->fan;
    if (!TV_RESERVE(self->triangles, fan->visits.count + 1)) return false;
    int32_t *triangles = self->triangles.items;
    for (size_t i = 0; i < fan->visits.count; i++) triangles[i] = fan->visits.items[i].edge / 3;
    qsort(triangles, fan->visits.count, sizeof *triangles, compare_numbers);
    size_t kept = 0;
    for (size_t i = 0; i < fan->visits.count; i++) {
        if (!kept || triangles[i] != triangles[kept - 1]) triangles[kept++] = triangles[i];
    }
    self->triangles.count = kept;
    return true;
}

static bool holds(const tv_wedge *wedge, const tv_straight *ray) {
    return tv_turn_between(&wedge->right, ray) >= 0 && tv_turn_between(ray, &wedge->left) > 0;
}

/* Cuts a wedge down to another about the same point. False when nothing is left. */
static bool cut_wedge(tv_wedge *wedge, const tv_wedge *other) {
    if (holds(wedge, &other->right)) {
        wedge->right = other->right;
    } else if (!holds(other, &wedge->right)) {
        return false;
    }
    if (tv_turn_between(&other->left, &wedge->left) > 0) wedge->left = other->left;
    return true;
}

/* Whether a wall hides the segment ab, in the directions that both span from a point on the left of
 * both. They do not cross. */
static bool hides(const tv_map *map, int32_t wall, tv_point a, tv_point b) {
    tv_point from = map->points[map->walls[wall].from], to = map->points[map->walls[wall].to];
    int a_side = tv_orient(from, to, a), b_side = tv_orient(from, to, b);
    if (a_side * b_side >= 0) return a_side + b_side < 0;
    return tv_orient(a, b, from) > 0 || tv_orient(a, b, to) > 0;
}

/* Shuts the seeded views of a vertex's other sectors. Each lobe lies within one sector. */
static void keep_sector(tv_fan *fan, int32_t wall) {
    const tv_map *map = fan->map;
    int32_t sector = TV_NONE;
    for (size_t ray = 0; ray < fan->rays.count; ray++) {
        int32_t stop = fan->links.items[ray].stop;
        if (stop == TV_LOBE_END) {
            sector = TV_NONE;
        } else if (sector == TV_NONE) {
            sector = tv_sector_of(map, stop < 0 ? map->wall_edges[~stop] : map->twins[stop]);
        }
        if (sector != wall) fan->links.items[ray].stop = TV_LOBE_END;
    }
}

/* Looks from the sector that begins at `wall`, through a cone a little wider than the wedge. The
 * cone only saves work: callers cut each view to the wedge exactly. */
static bool look_through(tv_sweeper *self, int32_t wall, const tv_wedge *wedge) {
    const double margin = 0x1p-20; /* far above the error of an angle */
    tv_query *query = self->gatherer->query;
    tv_fan *fan = &query->fan;
    const tv_map *map = fan->map;
    tv_point right = tv_unit(tv_heading_of(&wedge->right));
    tv_point left = tv_unit(tv_heading_of(&wedge->left));
    double width = fabs(atan2(tv_cross(right, left), tv_dot(right, left)));
    tv_fan_clear(fan);
    query->eye.at = wedge->right.at;
    query->eye.range = self->range;
    if (!tv_seed_point(fan, &query->eye, tv_sector_corner(map, wall) / 3, false,
                       atan2(right.y, right.x) + width / 2, width + 2 * margin)) {
        return false;
    }
    keep_sector(fan, wall);
    return tv_expand(fan, &query->eye, 0) && tv_pace_on(&self->pace, 1 + fan->visits.count);
}

/* The wedges in which a sector on the left of ab sees that segment. */
static bool list_wedges(tv_sweeper *self, int32_t wall, tv_point a, tv_point b) {
    const tv_query *query = self->gatherer->query;
    const tv_fan *fan = &query->fan;
    tv_point pole = fan->map->points[fan->map->walls[wall].from];
    tv_wedge whole = {tv_through(pole, a), tv_through(pole, b)};
    if (!look_through(self, wall, &whole)) return false;
    self->wedges.count = 0;
    bool open = false;
    for (int32_t ray = query->eye.first; ray != TV_NONE; ray = fan->links.items[ray].next) {
        tv_link link = fan->links.items[ray];
        if (link.stop == TV_LOBE_END) {
            open = false;
            continue;
        }
        tv_wedge wedge = tv_wedge_of(query, fan->rays.items[ray], fan->rays.items[link.next]);
        bool sees =
            cut_wedge(&wedge, &whole) && (link.stop >= 0 || !hides(fan->map, ~link.stop, a, b));
        if (sees && open) self->wedges.items[self->wedges.count - 1].left = wedge.left;
        if (sees && !open && !TV_PUSH(self->wedges, wedge)) return false;
        open = sees;
    }
    return true;
}

/* Gathers what a sector sees opposite a wedge towards ab. */
static bool gather_opposite(tv_sweeper *self, int32_t wall, tv_wedge towards, tv_point a,
                            tv_point b) {
    tv_gatherer *gatherer = self->gatherer;
    const tv_query *query = gatherer->query;
    tv_wedge away = {tv_reversed(towards.right), tv_reversed(towards.left)};
    tv_rim *rim = isfinite(self->range) ? &gatherer->rim : NULL;
    if (rim && !tv_rim_conchoid(rim, &away, a, b, self->range, gatherer->deviation)) return false;
    if (rim && rim->samples.count < 2) return true;
    if (!look_through(self, wall, &away)) return false;
    for (size_t i = 0; i < query->fan.visits.count; i++) {
        const tv_visit *visit = &query->fan.visits.items[i];
        tv_wedge wedge = tv_wedge_of(query, visit->right, visit->left);
        if (!cut_wedge(&wedge, &away)) continue;
        int32_t triangle = visit->edge / 3;
        if (!tv_gather_wedge(gatherer, triangle, &wedge, rim) || !list_corners(self, triangle)) {
            return false;
        }
    }
    return true;
}

/* For the sector that begins at `wall`, whose vertex is on the left of ab. */
static bool gather_past_sector(tv_sweeper *self, int32_t wall, tv_point a, tv_point b) {
    if (!list_wedges(self, wall, a, b)) return false;
    for (size_t i = 0; i < self->wedges.count; i++) {
        if (!gather_opposite(self, wall, self->wedges.items[i], a, b)) return false;
    }
    return true;
}

static bool gather_past_vertex(tv_sweeper *self, int32_t vertex, tv_point a, tv_point b) {
    const tv_map *map = self->gatherer->map;
    tv_point point = map->points[vertex];
    if (tv_compare_segment_distance(point, a, b, self->range) >= 0) return true;
    int side = tv_orient(a, b, point);
    if (side == 0) {
        /* A route is parted at its vertices, but rounding an end may bring it onto one. */
        if (tv_along(a, point, point, b) <= 0) return true;
        tv_sight sight = {.range = self->range, .fov = TV_TURN};
        return tv_gather_point(self->gatherer, point, &sight) != TV_NO_MEMORY &&
               list_seen_corners(self, point, self->range);
    }
    const int32_t *walls = NULL;
    size_t count = tv_vertex_sectors(map, vertex, &walls);
    for (size_t i = 0; i < count; i++) {
        if (!tv_sector_is_reflex(map, walls[i])) continue;
        return gather_past_sector(self, walls[i], side > 0 ? a : b, side > 0 ? b : a);
    }
    return true;
}

static bool gather_strips(tv_sweeper *self, tv_point a, tv_point b) {
    const tv_pieces *found = &self->gatherer->found;
    size_t first = found->pieces.count;
    if (!list_triangles(self) || !tv_gather_strip(self, a, b) || !tv_gather_strip(self, b, a)) {
        return false;
    }
    for (size_t i = first; i < found->pieces.count; i++) {
        if (!list_corners(self, found->pieces.items[i].triangle)) return false;
    }
    return true;
}

bool tv_gather_segment(tv_sweeper *self, tv_point a, tv_point b) {
    if (!self->listed) self->listed = calloc(self->gatherer->map->info.vertex_count, sizeof(bool));
    if (!self->listed) return false;
    /* The look from `a` must reach `b`, to find the triangles that the strips start in. */
    bool ok = list_seen_corners(self, b, self->range) &&
              list_seen_corners(self, a, fmax(self->range, 1.001 * tv_distance(a, b))) &&
              (isinf(self->range) || gather_strips(self, a, b));
    for (size_t i = 0; ok && i < self->vertices.count; i++) {
        ok = gather_past_vertex(self, self->vertices.items[i], a, b);
    }
    while (self->vertices.count) self->listed[self->vertices.items[--self->vertices.count]] = false;
    return ok;
}
