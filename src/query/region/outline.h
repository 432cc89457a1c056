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
    tv_tracing tracing; /* the eyes whose rings are in `traced`, when it has no lobes of its own */
    size_t lobes[2];
    TV_ARRAY(uint32_t) columns;  /* for tv_trace_rings */
    TV_ARRAY(int32_t) tie_lists; /* the first tie on each side of each ray, then each tie's next */
    TV_ARRAY(uint64_t) point_bits;
    TV_ARRAY(uint32_t) crossings;
    bool wide; /* use the vector twins of finish.h */
} tv_outline;

/* These return false when memory runs out. */

/* Fills outline->region for an expanded eye. */
bool tv_outline_trace(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool antennae);
/* The same for eyes that follow one another, which is quicker. The first call traces as many of
 * them as suits it, and returns how many, or 0. The second then fills the region for each in turn.
 */
size_t tv_outline_begin(tv_outline *outline, const tv_fan *fan, const tv_eye *eyes, size_t count,
                        bool antennae);
bool tv_outline_finish(tv_outline *outline, const tv_map *map, const tv_eye *eye);
/* Fills outline->region for an observer outside. */
void tv_outline_outside(tv_outline *outline, tv_point observer, double range);
void tv_outline_release(tv_outline *outline);

/* Two stages of tv_outline_trace. The careful tracer takes any eye, and agrees with tv_trace_rings
 * on those that both take. */
bool tv_trace_carefully(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool antennae);
/* Adds a lobe to outline->clipped, which has room for TV_CLIPPED_SIZE of the ring's points. */
bool tv_clip_to_range(tv_outline *outline, const tv_map *map, const tv_eye *eye,
                      const tv_ring *ring);
/* An edge begins one arc at most, which has two ends and crosses four axes. */
#define TV_CLIPPED_SIZE(count) (7 * (count) + TV_POINT_SPARE)

#endif
