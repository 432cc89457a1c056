/* Clips a traced polygon to the circle of the range. Every decision is exact: a ray hit is judged
 * by its ray and wall, not by its rounded position.
 *
 * The edges that leave and enter the circle are listed first. Then each run of points in range is
 * copied, and joined to the next by an arc. Arcs are cut where they cross the axes through the
 * observer, so that none is long enough for its rounded ends to leave its sweep in doubt. */
#include <string.h>

#include "geometry/box.h"
#include "query/region/outline.h"

typedef struct clipper {
    const tv_map *map;
    const tv_eye *eye;
    tv_outline *outline;
    tv_circle circle;
    tv_point axes[8]; /* where the circle meets +x, +y, -x and -y, twice over */
    tv_ring ring;
    bool touches; /* some point lies just on the circle */
} clipper;

static size_t after(const clipper *self, size_t i) { return i + 1 == self->ring.count ? 0 : i + 1; }
static size_t before(const clipper *self, size_t i) { return (i ? i : self->ring.count) - 1; }

/* The exact direction of the ray that point i is on. */
static tv_bearing bearing_to(const clipper *self, size_t i) {
    const tv_point origin = {0, 0};
    if (self->ring.vertices[i] == TV_RAY_HIT) {
        bool outwards = self->ring.edges[i] >= 0;
        size_t other = outwards ? before(self, i) : after(self, i);
        if (self->ring.edges[outwards ? other : i] == TV_CONE_SIDE) {
            return (tv_bearing){origin, self->eye->cone[outwards ? ~TV_CONE_RIGHT : ~TV_CONE_LEFT]};
        }
        i = other;
    }
    return (tv_bearing){self->ring.vertices[i] == TV_AT_RANGE ? origin : self->eye->at,
                        self->ring.points[i]};
}

/* -1 inside the circle, 0 on it, 1 outside. Not for a point flagged TV_AT_RANGE. */
static int exact_side(const clipper *self, size_t i) {
    const tv_eye *eye = self->eye;
    if (self->ring.vertices[i] != TV_RAY_HIT) {
        return tv_compare_distance(eye->at, self->ring.points[i], eye->range);
    }
    bool outwards = self->ring.edges[i] >= 0;
    /* Had the hit been in range, the view across the ray would have got there too. */
    if (self->ring.vertices[outwards ? before(self, i) : after(self, i)] == TV_AT_RANGE) return 1;
    const tv_wall *wall = &self->map->walls[self->ring.edges[outwards ? i : before(self, i)]];
    tv_bearing bearing = bearing_to(self, i);
    return tv_compare_hit_distance(eye->at, bearing.tail, bearing.head,
                                   self->map->points[wall->from], self->map->points[wall->to],
                                   eye->range);
}

/* Whether edge i, with neither end inside the circle, passes through it. */
static TV_NOINLINE bool cuts_circle(const clipper *self, size_t i) {
    if (self->ring.edges[i] < 0) return false;
    tv_point a = self->map->points[self->map->walls[self->ring.edges[i]].from];
    tv_point b = self->map->points[self->map->walls[self->ring.edges[i]].to];
    if (tv_compare_line_distance(self->eye->at, a, b, self->eye->range) >= 0) return false;
    tv_bearing start = bearing_to(self, i), end = bearing_to(self, after(self, i));
    return tv_along(a, b, start.tail, start.head) < 0 && tv_along(a, b, end.tail, end.head) > 0;
}

/* False only when edge i surely stays outside. A vertex that stands in for a hit only brings it
 * nearer. */
TV_INLINE bool comes_near(const clipper *self, size_t i) {
    tv_point start = self->ring.points[i], line = tv_sub(self->ring.points[after(self, i)], start);
    return tv_segment_square(tv_sub(start, self->circle.at), line) <= self->circle.beyond;
}

static uint64_t low_bits(size_t count) {
    return count < 64 ? ((uint64_t)1 << count) - 1 : ~(uint64_t)0;
}

/* Fills two words for each 64 points: which are in range, and which begin a wall. One more bit of
 * the first kind repeats point 0. */
static void sort_points(clipper *self, uint64_t *words) {
    self->touches = false;
    words[self->ring.count / 64 * 2] = words[self->ring.count / 64 * 2 + 2] = 0;
    for (size_t base = 0; base < self->ring.count; base += 64) {
        size_t count = self->ring.count - base < 64 ? self->ring.count - base : 64;
        tv_point_bits bits =
            TV_TWIN(self->outline->wide, tv_sort_points)(&self->ring, base, count, &self->circle);
        uint64_t doubt = bits.not_beyond & ~bits.within & low_bits(count);
        for (; TV_UNLIKELY(doubt); doubt &= doubt - 1) {
            int side = exact_side(self, base + tv_lowest_bit(doubt));
            bits.within |= (uint64_t)(side <= 0) << tv_lowest_bit(doubt);
            self->touches |= side == 0;
        }
        words[base / 32] = bits.within & low_bits(count);
        words[base / 32 + 1] = bits.walls;
    }
    words[self->ring.count / 64 * 2] |= (words[0] & 1) << self->ring.count % 64;
}

/* Lists the edges that cross the circle, in order, and twice one that cuts a chord from it. */
static size_t list_crossings(const clipper *self, const uint64_t *words, uint32_t *crossings) {
    size_t count = 0;
    for (size_t base = 0; base < self->ring.count; base += 64, words += 2) {
        uint64_t starts = words[0], ends = words[0] >> 1 | words[2] << 63, chords = 0;
        uint64_t edges = low_bits(self->ring.count - base);
        for (uint64_t out = words[1] & ~(starts | ends) & edges; out; out &= out - 1) {
            size_t i = base + tv_lowest_bit(out);
            if (comes_near(self, i) && cuts_circle(self, i)) chords |= out & (0 - out);
        }
        for (uint64_t left = ((starts ^ ends) & edges) | chords; left; left &= left - 1) {
            unsigned bit = tv_lowest_bit(left);
            crossings[count] = crossings[count + 1] = (uint32_t)(base + bit);
            count += 1 + (chords >> bit & 1);
        }
    }
    return count;
}

/* Copies points `from` to `end` - 1, a block at a time. */
TV_INLINE void copy_points(const clipper *self, tv_rings *out, size_t from, size_t end) {
    size_t at = out->points.count;
    tv_point *points = out->points.items + at;
    int32_t *vertices = out->vertices.items + at, *edges = out->edges.items + at;
    const tv_point *own_points = self->ring.points + from;
    const int32_t *own_vertices = self->ring.vertices + from, *own_edges = self->ring.edges + from;
    size_t i = 0;
    do {
        memcpy(points + i, own_points + i, TV_POINT_SPARE * sizeof *points);
        memcpy(vertices + i, own_vertices + i, TV_POINT_SPARE * sizeof *vertices);
        memcpy(edges + i, own_edges + i, TV_POINT_SPARE * sizeof *edges);
        i += TV_POINT_SPARE;
    } while (i < end - from);
    out->points.count = at + end - from;
}

typedef struct crossing {
    tv_point offset, point;
} crossing;

/* Where edge i leaves or enters the circle. An edge that is no wall lies on the line from the
 * observer through its inner end. */
TV_INLINE crossing cross_circle(const clipper *self, size_t i, bool leaves) {
    static const double signs[] = {-1, 1};
    const tv_eye *eye = self->eye;
    int32_t edge = self->ring.edges[i];
    if (TV_UNLIKELY(edge == TV_CONE_SIDE)) {
        tv_point offset = tv_scale(tv_unit(eye->cone[!leaves]), eye->range);
        return (crossing){offset, tv_add(eye->at, offset)};
    }
    size_t radial = edge < 0;
    const tv_wall *wall = &self->map->walls[edge & -(edge >= 0)];
    const tv_point *starts[] = {&self->map->points[wall->from], &eye->at};
    const tv_point *ends[] = {&self->map->points[wall->to],
                              &self->ring.points[leaves ? i : after(self, i)]};
    tv_point a = *starts[radial], along = tv_lengthen(tv_sub(*ends[radial], a));
    /* Both are times the length of `along`. */
    double height = tv_cross(tv_sub(a, eye->at), along), square = tv_dot(along, along);
    double half_chord =
        signs[leaves | radial] * sqrt(fabs(eye->range * eye->range * square - height * height));
    tv_point offset = {(height * along.y + half_chord * along.x) / square,
                       (half_chord * along.y - height * along.x) / square};
    /* A wall along an axis keeps its coordinate. */
    const double x[] = {eye->at.x + offset.x, a.x}, y[] = {eye->at.y + offset.y, a.y};
    return (crossing){offset, {x[along.x == 0], y[along.y == 0]}};
}

/* Quadrant k runs from axis k, which it holds, to axis k + 1. */
TV_INLINE unsigned quadrant_of(tv_point d) {
    /* By the signs of y and x: negative, zero, positive. */
    static const uint8_t quadrants[3][3] = {{2, 3, 3}, {2, 0, 0}, {1, 1, 0}};
    return quadrants[(d.y > 0) + (d.y >= 0)][(d.x > 0) + (d.x >= 0)];
}

/* Whether the boundary goes round behind the observer between two edges. Views are less than a half
 * turn wide, so then some point lies there. */
static TV_NOINLINE bool goes_round(const clipper *self, size_t leaving, size_t entering,
                                   tv_point ahead) {
    size_t i = leaving;
    do {
        i = after(self, i);
        tv_bearing bearing = bearing_to(self, i);
        if (tv_along((tv_point){0, 0}, ahead, bearing.tail, bearing.head) <= 0) return true;
    } while (i != entering);
    return false;
}

TV_INLINE void add_axes(const clipper *self, tv_rings *out, unsigned first, unsigned count) {
    static const int32_t vertices[] = {TV_AT_RANGE, TV_AT_RANGE, TV_AT_RANGE, TV_AT_RANGE};
    static const int32_t edges[] = {TV_ARC, TV_ARC, TV_ARC, TV_ARC};
    size_t at = out->points.count;
    memcpy(out->points.items + at, self->axes + first, 4 * sizeof *self->axes);
    memcpy(out->vertices.items + at, vertices, sizeof vertices);
    memcpy(out->edges.items + at, edges, sizeof edges);
    out->points.count = at + count;
}

/* Where an edge only touches the circle at its end `i`, the arc begins or ends right there. */
static TV_NOINLINE bool touches_at(const clipper *self, size_t edge, size_t i, crossing *end) {
    if (self->ring.vertices[i] == TV_AT_RANGE || exact_side(self, i) != 0 ||
        cuts_circle(self, edge)) {
        return false;
    }
    end->offset = tv_sub(self->ring.points[i], self->eye->at);
    return true;
}

TV_INLINE void add_arc(const clipper *self, tv_rings *out, size_t leaving, size_t entering) {
    crossing start = cross_circle(self, leaving, true), end = cross_circle(self, entering, false);
    if (TV_UNLIKELY(self->touches) && touches_at(self, leaving, leaving, &start)) {
        out->edges.items[out->points.count - 1] = TV_ARC;
    } else {
        tv_rings_add(out, start.point, TV_AT_RANGE, TV_ARC);
    }
    bool ends_at_point =
        TV_UNLIKELY(self->touches) && touches_at(self, entering, after(self, entering), &end);

    /* Mirrored, so that an arc which ends on an axis does not cross it. */
    unsigned first = quadrant_of(start.offset),
             last = 3 - quadrant_of((tv_point){end.offset.x, -end.offset.y});
    unsigned count = (last - first) % 4;
    double turn = tv_cross(start.offset, end.offset);
    if (TV_UNLIKELY(fabs(turn) < 0x1p-12 * tv_dot(start.offset, end.offset))) {
        /* Rounding may have swapped the ends of an arc that is nearly nothing or nearly all. */
        bool round = goes_round(self, leaving, entering, start.offset);
        count = round ? (count == 3 ? 3 : 4) : (count == 3 ? 0 : count);
    } else {
        count += 4 * ((count == 0) & (turn < 0));
    }
    add_axes(self, out, first + 1, count);
    if (!ends_at_point) tv_rings_add(out, end.point, TV_AT_RANGE, self->ring.edges[entering]);
}

/* A ray hit just on the circle may be all that is left of its wall, and then no edge names that. */
static TV_NOINLINE void reflag_bare_hits(tv_rings *out) {
    size_t first = out->lobes.items[out->lobes.count - 1], from = out->points.count - 1;
    for (size_t i = first; i < out->points.count; from = i++) {
        if (out->vertices.items[i] != TV_RAY_HIT) continue;
        if (out->edges.items[from] < 0 && out->edges.items[i] < 0)
            out->vertices.items[i] = TV_AT_RANGE;
    }
}

static void clip_lobe(clipper *self, tv_rings *out) {
    uint64_t *words = self->outline->point_bits.items;
    uint32_t *crossings = self->outline->crossings.items;
    sort_points(self, words);
    size_t count = list_crossings(self, words, crossings);
    /* Crossings alternate. From a point outside, the first enters, and ends the last arc. */
    size_t outside = ~words[0] & 1, from = 0;
    if (count) {
        crossings[count] = crossings[0];
        from = (crossings[0] + 1) * outside;
    }
    for (size_t k = outside; k < count; k += 2) {
        copy_points(self, out, from, crossings[k] + 1);
        add_arc(self, out, crossings[k], crossings[k + 1]);
        from = crossings[k + 1] + 1;
    }
    copy_points(self, out, from, from + (self->ring.count - from) * !outside);
    add_axes(self, out, 0, 4 * (outside & (count == 0)));
    if (TV_UNLIKELY(self->touches)) reflag_bare_hits(out);
    tv_rings_end_lobe(out);
}

bool tv_clip_to_range(tv_outline *outline, const tv_map *map, const tv_eye *eye,
                      const tv_ring *ring) {
    if (!TV_RESERVE(outline->point_bits, ring->count / 32 + 4) ||
        !TV_RESERVE(outline->crossings, 2 * ring->count + 2)) {
        return false;
    }
    /* Far more than a hit strays along its wall; the second term covers its own rounding. */
    double range = eye->range,
           slack = 0x1p-29 * tv_longer_side(map->info.bounds) + 0x1p-50 * tv_taxicab(eye->at);
    double inner = range > slack ? range - slack : 0, outer = range + slack;
    clipper self;
    self.map = map;
    self.eye = eye;
    self.outline = outline;
    self.ring = *ring;
    self.circle = (tv_circle){eye->at, inner * inner, outer * outer};
    const tv_point axes[] = {{range, 0}, {0, range}, {-range, 0}, {0, -range}};
    for (int k = 0; k < 4; k++) self.axes[k] = self.axes[k + 4] = tv_add(eye->at, axes[k]);
    clip_lobe(&self, &outline->clipped);
    return true;
}
