/* Exact signs for all points within TV_MAX_COORDINATE, subnormal ones included. Each tries doubles
 * with an error bound first. The library must be compiled with floating-point contraction off. */
#ifndef TV_PREDICATES_H
#define TV_PREDICATES_H

#include "geometry/point.h"

/* Added to every error bound, to cover products that underflow. */
#define TV_UNDERFLOW 0x1p-900

int tv_turn_exact(tv_point a, tv_point b, tv_point c, tv_point d);

/* The sign of (b - a) x (d - c): 1 when the second vector points to the left of the first. */
static inline int tv_turn(tv_point a, tv_point b, tv_point c, tv_point d) {
    double first = (b.x - a.x) * (d.y - c.y), second = (b.y - a.y) * (d.x - c.x);
    double cross = first - second;
    /* Each product has three roundings of 2^-53. */
    if (TV_UNLIKELY(fabs(cross) <= 0x1p-51 * (fabs(first) + fabs(second)) + TV_UNDERFLOW)) {
        return tv_turn_exact(a, b, c, d);
    }
    return 2 * (cross > 0) - 1;
}

/* 1 when c is left of the line from a to b, -1 when right, 0 when on it. */
static inline int tv_orient(tv_point a, tv_point b, tv_point c) { return tv_turn(a, b, a, c); }

/* The sign of (b - a) . (d - c). */
static inline int tv_along(tv_point a, tv_point b, tv_point c, tv_point d) {
    return tv_turn(a, b, (tv_point){-c.y, c.x}, (tv_point){-d.y, d.x});
}

/* 1 when d is inside the circle through the counter-clockwise a, b and c; 0 when on it. */
int tv_incircle(tv_point a, tv_point b, tv_point c, tv_point d);

/* The sign of a distance less `range`, which is not negative and may be INFINITY. The distance is
 * from `from` to a point, to the line or the segment ab, or to where the line ab is met by the line
 * through `from` along tail -> head, which must not be parallel to it. */
int tv_compare_distance(tv_point from, tv_point to, double range);
int tv_compare_line_distance(tv_point from, tv_point a, tv_point b, double range);
int tv_compare_segment_distance(tv_point from, tv_point a, tv_point b, double range);
int tv_compare_hit_distance(tv_point from, tv_point tail, tv_point head, tv_point a, tv_point b,
                            double range);

/* The doubles nearest to where the lines ab and cd cross, which is within the limits. */
tv_point tv_crossing(tv_point a, tv_point b, tv_point c, tv_point d);
/* The doubles nearest to the foot of the perpendicular from `from` on the line ab. */
tv_point tv_foot(tv_point from, tv_point a, tv_point b);

#endif
