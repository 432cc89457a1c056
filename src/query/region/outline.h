/* From an expanded fan to the flagged polygon.
 *
 * The polygon is first traced as if there were no range, with TV_ARC for each view that ran out of
 * it, and then clipped to the circle. Until then a point flagged TV_AT_RANGE stands for "somewhere
 * beyond the range", and holds its ray's direction in place of a position. */
#ifndef TV_OUTLINE_H
#define TV_OUTLINE_H

#include "query/kernels/finish.h"

typedef struct tv_outline {
    tv_region region;
    tv_rings traced, clipped;
    TV_ARRAY(uint32_t) columns;  /* for tv_trace_ring */
    TV_ARRAY(int32_t) tie_lists; /* the first tie on each side of each ray, then each tie's next */
    TV_ARRAY(uint64_t) point_bits;
    TV_ARRAY(uint32_t) crossings;
    bool wide; /* use the vector twins of finish.h */
} tv_outline;

/* These return false when memory runs out. */

/* Fills outline->region for an expanded eye. */
bool tv_outline_trace(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool antennae);
/* Fills outline->region for an observer outside. */
void tv_outline_outside(tv_outline *outline, tv_point observer, double range);
void tv_outline_release(tv_outline *outline);

/* Two stages of tv_outline_trace. The careful tracer takes any eye, and agrees with tv_trace_ring
 * on those that both take. */
bool tv_trace_carefully(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool antennae);
bool tv_clip_to_range(tv_outline *outline, const tv_map *map, const tv_eye *eye);

#endif
