/* What a segment sees at right angles: beams of parallel sight lines, pushed through the mesh. */
#include "query/cover/segment.h"

#include "geometry/point.h"

typedef struct strip {
    tv_sweeper *sweeper;
    const tv_map *map;
    tv_straight base, top; /* it lies left of both */
} strip;

static bool comes_before(const strip *self, tv_point a, tv_point b) {
    return tv_along(self->base.tail, self->base.head, a, b) > 0;
}

/* Cuts a beam down to the lines between two points. False when nothing is left. */
static bool cut_beam(const strip *self, tv_beam *beam, tv_point low, tv_point high) {
    if (comes_before(self, beam->low, low)) beam->low = low;
    if (comes_before(self, high, beam->high)) beam->high = high;
    return comes_before(self, beam->low, beam->high);
}

/* Where the line of the base crosses an edge, moved on by more than rounding so that the beams on
 * either side overlap. */
static tv_point past_crossing(const strip *self, tv_point from, tv_point to, double sign) {
    tv_point point = tv_crossing(self->base.tail, self->base.head, from, to);
    tv_point along = tv_unit(tv_heading_of(&self->base));
    return tv_add(point, tv_scale(along, sign * 0x1p-50 * tv_magnitude(point)));
}

/* The beam from the part of the segment that is in a triangle. False when there is none. */
static bool first_beam(const strip *self, int32_t triangle, tv_beam *beam) {
    tv_point ends[2] = {0};
    int found = 0;
    for (int32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        tv_point from = tv_corner_point(self->map, corner);
        tv_point to = tv_corner_point(self->map, tv_next(corner));
        int from_side = tv_side_of(&self->base, from), to_side = tv_side_of(&self->base, to);
        if ((from_side > 0) == (to_side > 0)) continue;
        /* Going counter-clockwise, the boundary rises above the base at the high end. */
        bool high = to_side > 0;
        ends[high] = from_side == 0 ? from
                     : to_side == 0 ? to
                                    : past_crossing(self, from, to, high ? 1 : -1);
        found++;
    }
    *beam = (tv_beam){triangle, self->base.tail, self->base.head};
    return found == 2 && cut_beam(self, beam, ends[0], ends[1]);
}

static bool reaches(const tv_straight *line, tv_point a, tv_point b) {
    return tv_side_of(line, a) > 0 || tv_side_of(line, b) > 0;
}

static bool follow_beam(const strip *self, tv_beam beam) {
    tv_point tail = tv_perpendicular(self->base.tail), head = tv_perpendicular(self->base.head);
    const tv_straight sides[] = {
        {beam.high, tail, head}, {beam.low, head, tail}, self->base, self->top};
    if (!tv_gather_sides(self->sweeper->gatherer, beam.triangle, sides, 4)) return false;
    for (int32_t edge = 3 * beam.triangle; edge < 3 * beam.triangle + 3; edge++) {
        int32_t twin = self->map->twins[edge];
        tv_point from = tv_corner_point(self->map, tv_next(edge));
        tv_point to = tv_corner_point(self->map, tv_previous(edge));
        tv_beam next = {twin / 3, beam.low, beam.high};
        if (twin < 0 || !cut_beam(self, &next, to, from)) continue;
        if (!reaches(&self->base, from, to) || !reaches(&self->top, from, to)) continue;
        if (!TV_PUSH(self->sweeper->beams, next)) return false;
    }
    return true;
}

bool tv_gather_strip(tv_sweeper *self, tv_point a, tv_point b) {
    tv_point up = tv_scale(tv_perpendicular(tv_unit(tv_sub(b, a))), self->range);
    strip side = {self, self->gatherer->map, tv_through(a, b), {tv_add(a, up), b, a}};
    self->beams.count = 0;
    for (size_t i = 0; i < self->triangles.count; i++) {
        tv_beam beam;
        if (first_beam(&side, self->triangles.items[i], &beam) && !TV_PUSH(self->beams, beam)) {
            return false;
        }
    }
    while (self->beams.count) {
        if (!follow_beam(&side, self->beams.items[--self->beams.count])) return false;
    }
    return true;
}
