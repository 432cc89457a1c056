/* Polygons that the library hands out, and the way from any closed boundary to valid ones. */
#ifndef TV_POLYGONS_H
#define TV_POLYGONS_H

#include "geometry/point.h"

/* Ring i is points starts[i] to starts[i + 1] - 1. Zero is the empty state. */
typedef struct tv_contours {
    TV_ARRAY(tv_point) points;
    TV_ARRAY(size_t) starts;
} tv_contours;

static inline size_t tv_contour_count(const tv_contours *rings) {
    return rings->starts.count ? rings->starts.count - 1 : 0;
}
static inline void tv_contours_clear(tv_contours *rings) {
    rings->points.count = rings->starts.count = 0;
}
/* Makes a ring of the points added since the last one, if there are any. */
bool tv_contours_close(tv_contours *rings);
void tv_contours_release(tv_contours *rings);
/* Moves the points to the user's coordinates. `frame` may be NULL. */
void tv_contours_to_frame(tv_contours *rings, const tv_frame *frame);

/* Rounds coordinates near 0 to multiples of 2^-452, and leaves those above 2^-340 alone. Products
 * of smaller differences underflow in other programs, which would then judge a ring wrongly. */
static inline tv_point tv_without_dust(tv_point a) {
    return (tv_point){a.x + 0x1.8p-400 - 0x1.8p-400, a.y + 0x1.8p-400 - 0x1.8p-400};
}

/* The signed area of a ring, and its length. */
typedef struct tv_ring_size {
    double area, perimeter;
    double rounding; /* how far rounding may have moved its points */
} tv_ring_size;

tv_ring_size tv_ring_measure(const tv_point *points, size_t count);
/* Exactly 1 for a simple ring that runs counter-clockwise, and -1 for one that does not. */
int tv_ring_turn(const tv_point *points, size_t count);
/* Whether a ring is no wider than rounding, and no real part of the area `whole`. */
static inline bool tv_is_hairline(tv_ring_size size, double whole) {
    return fabs(size.area) <= size.perimeter * size.rounding && fabs(size.area) < 1e-6 * whole;
}

/* TV_INVALID for a negative deviation or NaN. */
tv_status tv_check_deviation(double deviation, tv_error *error);
/* How far a chord may stray from an arc of that radius, given what the caller asked for. */
static inline double tv_deviation(double deviation, double range) {
    return deviation > 0 ? fmax(deviation, 1e-9 * range) : 1e-4 * range;
}
/* The widest angle whose chord keeps to that: an eighth of a turn at most. */
static inline double tv_chord_angle(double deviation, double range) {
    /* A chord of angle a strays by range * (1 - cos(a / 2)), which is below range * a^2 / 8. */
    return fmin(sqrt(8 * (tv_deviation(deviation, range) / range)), TV_TURN / 8);
}

/* The memory behind a tv_polygons. Zero is the empty state. */
typedef struct tv_shape {
    tv_polygons polygons; /* first, since tv_polygons_free is given its address */
    tv_contours rings;
    TV_ARRAY(size_t) firsts; /* each polygon's outer ring, then the count of rings */
} tv_shape;

/* Takes shape->rings to be valid outer rings, and fills in shape->polygons. */
bool tv_shape_accept(tv_shape *shape);
/* Replaces shape->rings, which may touch and cross, by valid polygons without hairlines, and
 * fills in shape->polygons. The rings enclose together by the even-odd rule when `together`;
 * otherwise the result is their union. */
tv_status tv_shape_mend(tv_shape *shape, bool together, const tv_run_options *run, tv_error *error);
void tv_shape_release(tv_shape *shape);

#endif
