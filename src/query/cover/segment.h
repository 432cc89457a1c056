/* What a segment sees, without sampling.
 *
 * A point is seen when the nearest point of the segment that it can see is in range. That nearest
 * point is an end of the segment, or the foot of the perpendicular, or is seen just past a reflex
 * vertex. So the region is the union of
 *   - the regions of the two ends;
 *   - for each reflex vertex, the part of its region opposite the directions in which it sees the
 *     segment, out to a conchoid;
 *   - the strips seen at right angles, which add nothing unless there is a range. */
#ifndef TV_COVER_SEGMENT_H
#define TV_COVER_SEGMENT_H

#include "query/cover/pace.h"
#include "query/cover/pieces.h"

/* The parallel sight lines between those through two points, in one triangle. */
typedef struct tv_beam {
    int32_t triangle;
    tv_point low, high; /* in the order of the segment */
} tv_beam;

/* A point of a route, or where it meets a wall. */
typedef struct tv_stop {
    tv_point point;
    bool given, rounded; /* it may be both */
} tv_stop;

/* One thread's scratch memory. Set `gatherer`, `range` and `pace`, and leave the rest zero. */
typedef struct tv_sweeper {
    tv_gatherer *gatherer;
    double range;
    tv_pace pace;
    bool *listed;               /* by vertex */
    TV_ARRAY(int32_t) vertices; /* that may see the segment */
    TV_ARRAY(int32_t) triangles;
    TV_ARRAY(tv_wedge) wedges;
    TV_ARRAY(tv_beam) beams;
    TV_ARRAY(tv_stop) stops;
} tv_sweeper;

/* Each of these returns false when memory runs out, or the pace says to stop. */

/* Gathers what any leg of a route sees, but for the region of `to`. */
bool tv_gather_leg(tv_sweeper *self, tv_point from, tv_point to);
/* Gathers what a sight line of some length sees, but for the regions of its ends. */
bool tv_gather_segment(tv_sweeper *self, tv_point a, tv_point b);
/* Gathers the strip left of ab. self->triangles must hold those that the segment runs through. */
bool tv_gather_strip(tv_sweeper *self, tv_point a, tv_point b);

void tv_sweeper_release(tv_sweeper *self);

#endif
