/* Rounded vector arithmetic. No decision may rest on it: see predicates.h. */
#ifndef TV_POINT_H
#define TV_POINT_H

#include <math.h>

#include "base/base.h"

static inline tv_point tv_add(tv_point a, tv_point b) { return (tv_point){a.x + b.x, a.y + b.y}; }
static inline tv_point tv_sub(tv_point a, tv_point b) { return (tv_point){a.x - b.x, a.y - b.y}; }
static inline tv_point tv_scale(tv_point a, double s) { return (tv_point){a.x * s, a.y * s}; }
static inline double tv_cross(tv_point a, tv_point b) { return a.x * b.y - a.y * b.x; }
static inline double tv_dot(tv_point a, tv_point b) { return a.x * b.x + a.y * b.y; }
static inline double tv_length(tv_point a) { return sqrt(tv_dot(a, a)); }
static inline double tv_distance(tv_point a, tv_point b) { return tv_length(tv_sub(a, b)); }
static inline bool tv_same(tv_point a, tv_point b) { return a.x == b.x && a.y == b.y; }

static inline double tv_taxicab(tv_point a) { return fabs(a.x) + fabs(a.y); }

/* The same direction, and long enough to be squared twice without underflow, unless it is 0. */
static inline tv_point tv_lengthen(tv_point a) {
    for (int i = 0; i < 4 && TV_UNLIKELY(tv_taxicab(a) < 0x1p-200); i++) a = tv_scale(a, 0x1p250);
    return a;
}

/* Of a vector that is not 0, however short. */
static inline tv_point tv_unit(tv_point a) {
    a = tv_lengthen(a);
    double length = tv_length(a);
    return (tv_point){a.x / length, a.y / length};
}

/* False for NaN, infinity and anything else past TV_MAX_COORDINATE. */
static inline bool tv_in_limits(tv_point a) {
    return fabs(a.x) <= TV_MAX_COORDINATE && fabs(a.y) <= TV_MAX_COORDINATE;
}

static inline double tv_magnitude(tv_point a) {
    return fabs(a.x) > fabs(a.y) ? fabs(a.x) : fabs(a.y);
}
/* The order by x, then by y. */
static inline bool tv_precedes(tv_point a, tv_point b) {
    return a.x < b.x || (a.x == b.x && a.y < b.y);
}
static inline tv_point tv_clamp_to_limits(tv_point a) {
    return (tv_point){fmin(fmax(a.x, -TV_MAX_COORDINATE), TV_MAX_COORDINATE),
                      fmin(fmax(a.y, -TV_MAX_COORDINATE), TV_MAX_COORDINATE)};
}

/* A quarter turn to the left. */
static inline tv_point tv_perpendicular(tv_point a) { return (tv_point){-a.y, a.x}; }
/* By the angle of the unit vector `turn`. */
static inline tv_point tv_rotate(tv_point a, tv_point turn) {
    return (tv_point){a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x};
}

/* From the origin to the segment that runs from `start` along `line`, squared. It has no branch. */
static inline double tv_segment_square(tv_point start, tv_point line) {
    double back = -tv_dot(start, line), square = tv_dot(line, line) + 0x1p-1022;
    back = (back + fabs(back)) / 2;
    tv_point nearest = tv_add(start, tv_scale(line, (back < square ? back : square) / square));
    return tv_dot(nearest, nearest);
}

static inline double tv_segment_distance(tv_point from, tv_point a, tv_point b) {
    return sqrt(tv_segment_square(tv_sub(a, from), tv_sub(b, a)));
}

#endif
