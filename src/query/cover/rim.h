/* Where a range ends, as chords that run counter-clockwise about a pole. */
#ifndef TV_COVER_RIM_H
#define TV_COVER_RIM_H

#include "query/cover/straight.h"

/* The points at distance range - height / cos(angle from the axis) from the pole. With no height it
 * is a circle. Otherwise it is a conchoid: the ends of sight lines that start on a line `height`
 * behind the pole, and pass the pole. */
typedef struct tv_curve {
    tv_point pole, axis;
    double range, height;
} tv_curve;

/* What the curve adds to the signed area under the part of a chord between two points. */
double tv_curve_bulge(const tv_curve *curve, tv_point from, tv_point to);

typedef struct tv_sample {
    tv_point point;
    double angle; /* from the axis */
} tv_sample;

/* Each sample is strictly left of the last, seen from the pole. Under two mean that the range is
 * too short for doubles to show. */
typedef struct tv_rim {
    tv_curve curve;
    TV_ARRAY(tv_sample) samples;
} tv_rim;

/* The directions from `right` to `left`, two lines through one point, less than a half turn. */
typedef struct tv_wedge {
    tv_straight right, left;
} tv_wedge;

/* These two return false when memory runs out. */

/* The circle of a region, twice round, such that no chord cuts off a wall that is in range. */
bool tv_rim_circle(tv_rim *rim, const tv_region *region, double deviation);
/* The conchoid for the segment ab, which has the wedge's pole strictly on its left. Narrows the
 * wedge to the directions in which some range is left. */
bool tv_rim_conchoid(tv_rim *rim, tv_wedge *wedge, tv_point a, tv_point b, double range,
                     double deviation);
/* The samples of the chords that span a wedge: two or more. Returns how many. */
size_t tv_rim_span(const tv_rim *rim, const tv_wedge *wedge, const tv_sample **samples);

#endif
