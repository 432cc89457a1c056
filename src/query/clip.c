/* Clips a traced polygon to the circle of the range. Every decision is exact: a ray hit is judged
 * by its ray and wall, not by its rounded position.
 *
 * Arcs are cut where they cross the axes through the observer, so that none is long enough for its
 * rounded ends to leave its sweep in doubt. */
#include "query/outline.h"

typedef struct clipper {
    const tv_map *map;
    const tv_eye *eye;
    tv_rings *out;
    /* The lobe. */
    const tv_point *points;
    const int32_t *vertices, *edges;
    size_t count;
    double within, beyond; /* squared distances at which a rounded point settles the matter */
    unsigned quadrant;     /* that the open arc has reached */
} clipper;

static size_t after(const clipper *self, size_t i) { return i + 1 == self->count ? 0 : i + 1; }
static size_t before(const clipper *self, size_t i) { return (i ? i : self->count) - 1; }

/* The exact direction of the ray that point i is on. */
static tv_bearing bearing_to(const clipper *self, size_t i) {
    const tv_point origin = {0, 0};
    if (self->vertices[i] == TV_RAY_HIT) {
        bool outwards = self->edges[i] >= 0;
        size_t other = outwards ? before(self, i) : after(self, i);
        if (self->edges[outwards ? other : i] == TV_CONE_SIDE) {
            return (tv_bearing){origin, self->eye->cone[outwards ? ~TV_CONE_RIGHT : ~TV_CONE_LEFT]};
        }
        i = other;
    }
    return (tv_bearing){self->vertices[i] == TV_AT_RANGE ? origin : self->eye->at, self->points[i]};
}

static tv_point direction_to(const clipper *self, size_t i) {
    tv_bearing bearing = bearing_to(self, i);
    return tv_sub(bearing.head, bearing.tail);
}

static TV_NOINLINE int exact_side(const clipper *self, size_t i) {
    const tv_eye *eye = self->eye;
    if (self->vertices[i] != TV_RAY_HIT) {
        return tv_compare_distance(eye->at, self->points[i], eye->range);
    }
    bool outwards = self->edges[i] >= 0;
    /* Had the hit been in range, the view across the ray would have got there too. */
    if (self->vertices[outwards ? before(self, i) : after(self, i)] == TV_AT_RANGE) return 1;
    const tv_wall *wall = &self->map->walls[self->edges[outwards ? i : before(self, i)]];
    tv_bearing bearing = bearing_to(self, i);
    return tv_compare_hit_distance(eye->at, bearing.tail, bearing.head,
                                   self->map->points[wall->from], self->map->points[wall->to],
                                   eye->range);
}

/* -1 inside the circle, 0 on it, 1 outside. */
TV_INLINE int side_of(const clipper *self, size_t i) {
    tv_point offset = tv_sub(self->points[i], self->eye->at);
    double square = self->vertices[i] == TV_AT_RANGE ? INFINITY : tv_dot(offset, offset);
    if (square < self->within) return -1;
    return TV_UNLIKELY(square <= self->beyond) ? exact_side(self, i) : 1;
}

/* Quadrant k runs from axis k, which it holds, to axis k + 1. */
static unsigned quadrant_of(tv_point d) {
    unsigned lower = (d.y < 0) | ((d.y == 0) & (d.x < 0));
    return 2 * lower + (lower ? (d.x >= 0) : (d.x <= 0));
}

/* The same, but holding the axis that ends it. */
static unsigned quadrant_before(tv_point d) { return 3 - quadrant_of((tv_point){d.x, -d.y}); }

/* Extends the open arc to a direction less than a half turn on. Three quarters is a step back. */
TV_INLINE void sweep_to(clipper *self, tv_point direction) {
    static const tv_point axes[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    unsigned steps = (quadrant_before(direction) - self->quadrant) % 4;
    for (steps = steps == 3 ? 0 : steps; steps; steps--) {
        self->quadrant = (self->quadrant + 1) % 4;
        tv_point point = tv_add(self->eye->at, tv_scale(axes[self->quadrant], self->eye->range));
        tv_rings_add(self->out, point, TV_AT_RANGE, TV_ARC);
    }
}

typedef struct crossing {
    tv_point offset, point;
} crossing;

/* Where the edge from i to j leaves the circle (sign 1) or enters it (-1). */
static crossing cross_circle(const clipper *self, size_t i, size_t j, double sign) {
    const tv_eye *eye = self->eye;
    int32_t edge = self->edges[i];
    if (edge < 0) {
        tv_point direction = edge == TV_CONE_SIDE ? eye->cone[sign < 0]
                                                  : tv_sub(self->points[sign > 0 ? i : j], eye->at);
        tv_point offset = tv_scale(tv_unit(direction), eye->range);
        return (crossing){offset, tv_add(eye->at, offset)};
    }
    tv_point a = self->map->points[self->map->walls[edge].from];
    tv_point b = self->map->points[self->map->walls[edge].to];
    tv_point along = tv_unit(tv_sub(b, a));
    double height = tv_cross(tv_sub(a, eye->at), along);
    double square = (eye->range - height) * (eye->range + height);
    double half_chord = sign * sqrt(square > 0 ? square : 0);
    tv_point offset = {height * along.y + half_chord * along.x,
                       half_chord * along.y - height * along.x};
    return (crossing){
        offset, {a.x == b.x ? a.x : eye->at.x + offset.x, a.y == b.y ? a.y : eye->at.y + offset.y}};
}

/* Whether the edge from i to j, with neither end inside the circle, passes through it. */
TV_INLINE bool cuts_circle(const clipper *self, size_t i, size_t j) {
    if (self->edges[i] < 0) return false;
    tv_point a = self->map->points[self->map->walls[self->edges[i]].from];
    tv_point b = self->map->points[self->map->walls[self->edges[i]].to];
    if (tv_compare_line_distance(self->eye->at, a, b, self->eye->range) >= 0) return false;
    tv_bearing start = bearing_to(self, i), end = bearing_to(self, j);
    return tv_along(a, b, start.tail, start.head) < 0 && tv_along(a, b, end.tail, end.head) > 0;
}

/* A ray hit just on the circle may be all that is left of its wall, and then no edge names that. */
static int32_t kept_vertex(const clipper *self, size_t i, int side) {
    return TV_UNLIKELY(side == 0) && self->vertices[i] == TV_RAY_HIT ? TV_AT_RANGE
                                                                     : self->vertices[i];
}

/* Adds what the edge from i to j leaves inside the circle, when an end of it is outside. */
TV_INLINE void clip_edge(clipper *self, size_t i, size_t j, int start, int end) {
    bool enters = start < 0 || end < 0 || cuts_circle(self, i, j);
    if (start <= 0) {
        tv_rings_add(self->out, self->points[i], kept_vertex(self, i, start),
                     enters ? self->edges[i] : TV_ARC);
        if (!enters) self->quadrant = quadrant_of(direction_to(self, i));
    } else if (enters) {
        crossing entry = cross_circle(self, i, j, -1);
        sweep_to(self, entry.offset);
        tv_rings_add(self->out, entry.point, TV_AT_RANGE, self->edges[i]);
    }
    if (enters && end <= 0) return;
    if (enters) {
        crossing leaving = cross_circle(self, i, j, 1);
        tv_rings_add(self->out, leaving.point, TV_AT_RANGE, TV_ARC);
        self->quadrant = quadrant_of(leaving.offset);
    }
    sweep_to(self, direction_to(self, j));
}

static void clip_lobe(clipper *self) {
    /* Begin where no arc is open, if there is such a point. */
    size_t i = 0;
    int start = 1;
    while (i < self->count && (start = side_of(self, i)) > 0) i++;
    if (start > 0) {
        i = 0;
        self->quadrant = quadrant_before(direction_to(self, 0));
    }
    for (size_t left = self->count; left; left--) {
        size_t j = after(self, i);
        int end = side_of(self, j);
        if (start <= 0 && end <= 0) {
            tv_rings_add(self->out, self->points[i], kept_vertex(self, i, start), self->edges[i]);
        } else {
            clip_edge(self, i, j, start, end);
        }
        i = j;
        start = end;
    }
    tv_rings_end_lobe(self->out);
}

bool tv_clip_to_range(tv_rings *clipped, const tv_rings *traced, const tv_map *map,
                      const tv_eye *eye) {
    /* An edge gives two points at most, and arcs cross two axes in each of its two gaps. */
    if (!tv_rings_restart(clipped, 6 * traced->points.count, traced->lobes.count)) return false;
    /* Four lattice units are 2^-29 of the map's extent, far more than a hit strays along its wall;
     * the second term covers the rounding of its coordinates. */
    double slack = 4 / map->steps.scale + 0x1p-50 * tv_taxicab(eye->at);
    double inner = eye->range > slack ? eye->range - slack : 0, outer = eye->range + slack;
    clipper self = {
        .map = map, .eye = eye, .out = clipped, .within = inner * inner, .beyond = outer * outer};
    for (size_t lobe = 0; lobe + 1 < traced->lobes.count; lobe++) {
        size_t first = traced->lobes.items[lobe];
        self.points = traced->points.items + first;
        self.vertices = traced->vertices.items + first;
        self.edges = traced->edges.items + first;
        self.count = traced->lobes.items[lobe + 1] - first;
        clip_lobe(&self);
    }
    return true;
}
