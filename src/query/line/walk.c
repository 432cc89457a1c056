/* The exact walk along one line. Inside a triangle it crosses an edge. At a vertex it may go on
 * only within the sector of free space that it came in by; along a thin wall it follows both sides
 * at once, until one is blocked or the wall ends. */
#include "query/line/walk.h"

#include "query/hit.h"

typedef struct walker {
    const tv_map *map;
    const tv_walk *walk;
    const tv_point *goal; /* or NULL for a ray */
    /* Next comes an edge to cross, from inside its triangle, or a vertex, by one corner a side. */
    int32_t edge, corners[2];
    int corner_count;
    int32_t wall; /* that blocked the way */
} walker;

static int side_of(const walker *self, int32_t corner) {
    const tv_bearing *bearing = &self->walk->bearing;
    return tv_turn(bearing->tail, bearing->head, self->walk->from,
                   tv_corner_point(self->map, corner));
}

static bool is_ahead(const walker *self, tv_point from, tv_point to) {
    return tv_along(self->walk->bearing.tail, self->walk->bearing.head, from, to) > 0;
}

static void go_to_corner(walker *self, int32_t corner) {
    self->corners[self->corner_count++] = corner;
}

/* Looks for the way on in the sector that begins at `wall`. True when no other sector can matter.
 */
static bool leave_sector(walker *self, int32_t wall) {
    const tv_map *map = self->map;
    tv_point here = map->points[map->walls[wall].from];
    if (self->wall == TV_NONE || wall < self->wall) self->wall = wall;
    for (int32_t corner = tv_sector_corner(map, wall); corner >= 0;) {
        int32_t right = tv_next(corner), left = tv_previous(corner);
        int32_t after = tv_turn_left(map, corner);
        int right_side = side_of(self, right), left_side = side_of(self, left);
        if (right_side < 0 && left_side > 0) {
            self->edge = corner;
            return true;
        }
        if (right_side == 0 && is_ahead(self, here, tv_corner_point(map, right))) {
            go_to_corner(self, right);
            if (map->twins[left] >= 0) return true;
        }
        if (after < 0 && left_side == 0 && is_ahead(self, here, tv_corner_point(map, left))) {
            go_to_corner(self, left);
        }
        corner = after;
    }
    return false;
}

static void leave_vertex(walker *self) {
    int32_t corners[2] = {self->corners[0], self->corners[1]};
    int count = self->corner_count;
    self->corner_count = 0;
    self->wall = TV_NONE;
    for (int i = 0; i < count; i++) {
        if (leave_sector(self, tv_sector_of(self->map, corners[i]))) return;
    }
}

static void leave_triangle(walker *self, int32_t triangle) {
    int sides[3];
    for (int32_t k = 0; k < 3; k++) sides[k] = side_of(self, 3 * triangle + k);
    for (int32_t k = 0; k < 3; k++) {
        int32_t corner = 3 * triangle + k;
        if (sides[k] == 0 && is_ahead(self, self->walk->from, tv_corner_point(self->map, corner))) {
            go_to_corner(self, corner);
        }
        if (sides[tv_next(k)] < 0 && sides[tv_previous(k)] > 0) self->edge = corner;
    }
}

static void leave_edge(walker *self, int32_t edge) {
    const tv_map *map = self->map;
    int32_t twin = map->twins[edge], back = twin < 0 ? map->walls[~twin].back : TV_NONE;
    int32_t other = twin >= 0 ? twin : back == TV_NONE ? TV_NONE : map->wall_edges[back];
    int side = side_of(self, tv_previous(edge)); /* -1 when the line heads into this triangle */
    if (side <= 0) leave_triangle(self, edge / 3);
    if (other != TV_NONE && (side > 0 || (side == 0 && twin < 0))) leave_triangle(self, other / 3);
    if (twin < 0) self->wall = ~twin;
}

/* Returns the vertex that the line starts at, or TV_NONE. */
static int32_t start(walker *self) {
    tv_site site = tv_site_in(self->map, self->walk->triangle, self->walk->from);
    if (site.vertex != TV_NONE) {
        const int32_t *walls = NULL;
        size_t count = tv_vertex_sectors(self->map, site.vertex, &walls);
        for (size_t i = 0; i < count && !leave_sector(self, walls[i]); i++) continue;
    } else if (site.edge != TV_NONE) {
        leave_edge(self, site.edge);
    } else {
        leave_triangle(self, self->walk->triangle);
    }
    return site.vertex;
}

static bool ends_before_edge(const walker *self) {
    const tv_walk *walk = self->walk;
    tv_point right = tv_corner_point(self->map, tv_next(self->edge));
    tv_point left = tv_corner_point(self->map, tv_previous(self->edge));
    if (self->goal) return tv_orient(right, left, *self->goal) >= 0;
    return tv_compare_hit_distance(walk->from, walk->bearing.tail, walk->bearing.head, right, left,
                                   walk->range) > 0;
}

static bool ends_before_vertex(const walker *self, tv_point point) {
    if (self->goal) return !is_ahead(self, point, *self->goal);
    return tv_compare_distance(self->walk->from, point, self->walk->range) > 0;
}

static void cross_edge(walker *self, int32_t twin) {
    int side = side_of(self, twin);
    self->edge = side > 0 ? tv_next(twin) : side < 0 ? tv_previous(twin) : TV_NONE;
    if (side == 0) go_to_corner(self, twin);
}

/* The hit has no wall when the goal or the range came first. */
static tv_hit follow(const tv_map *map, const tv_walk *walk, const tv_point *goal) {
    walker self = {.map = map, .walk = walk, .goal = goal, .edge = TV_NONE, .wall = TV_NONE};
    tv_hit hit = {.status = TV_OK, .vertex = start(&self), .point = walk->from};
    while (self.edge != TV_NONE || self.corner_count) {
        if (walk->enter) {
            walk->enter(walk->user, (self.edge != TV_NONE ? self.edge : self.corners[0]) / 3);
        }
        if (self.edge != TV_NONE) {
            if (ends_before_edge(&self)) return tv_hit_at_range(walk);
            int32_t twin = map->twins[self.edge];
            if (twin < 0) return goal ? (tv_hit){.wall = ~twin} : tv_hit_on_wall(map, walk, ~twin);
            cross_edge(&self, twin);
            continue;
        }
        hit.vertex = map->corners[self.corners[0]];
        hit.point = map->points[hit.vertex];
        if (ends_before_vertex(&self, hit.point)) return tv_hit_at_range(walk);
        leave_vertex(&self);
        if (walk->reach && !walk->reach(walk->user, hit.vertex)) break;
    }
    hit.wall = self.wall;
    hit.distance = tv_distance(walk->from, hit.point);
    return hit;
}

tv_hit tv_hit_at_range(const tv_walk *walk) {
    tv_point unit = tv_unit(tv_sub(walk->bearing.head, walk->bearing.tail));
    return (tv_hit){TV_OK, TV_NONE,     TV_NONE,
                    0,     walk->range, tv_add(walk->from, tv_scale(unit, walk->range))};
}

tv_hit tv_hit_on_wall(const tv_map *map, const tv_walk *walk, int32_t wall) {
    tv_point a = map->points[map->walls[wall].from], b = map->points[map->walls[wall].to];
    tv_point point = tv_hit_point(walk->from, walk->bearing, a, b);
    double distance = tv_distance(walk->from, point);
    return (tv_hit){TV_OK, wall, TV_NONE, 0, distance < walk->range ? distance : walk->range,
                    point};
}

bool tv_walk_to(const tv_map *map, tv_point from, int32_t triangle, tv_point to) {
    tv_walk walk = {.from = from, .triangle = triangle, .bearing = {from, to}};
    return tv_same(from, to) || follow(map, &walk, &to).wall == TV_NONE;
}

tv_hit tv_walk_ray(const tv_map *map, const tv_walk *walk) { return follow(map, walk, NULL); }
