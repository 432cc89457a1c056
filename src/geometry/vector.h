/* More vector arithmetic, rounded like that of point.h, and exact orders of points. */
#ifndef TV_VECTOR_H
#define TV_VECTOR_H

#include "geometry/point.h"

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

static inline bool tv_boxes_meet(tv_box a, tv_box b) {
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

/* A quarter turn to the left. */
static inline tv_point tv_perpendicular(tv_point a) { return (tv_point){-a.y, a.x}; }
/* By the angle of the unit vector `turn`. */
static inline tv_point tv_rotate(tv_point a, tv_point turn) {
    return (tv_point){a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x};
}

static inline double tv_segment_distance(tv_point from, tv_point a, tv_point b) {
    tv_point line = tv_sub(b, a), offset = tv_sub(from, a);
    double share = tv_dot(offset, line), square = tv_dot(line, line);
    if (share <= 0) return tv_length(offset);
    return share >= square ? tv_distance(from, b)
                           : tv_distance(offset, tv_scale(line, share / square));
}

#endif
