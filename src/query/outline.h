/* From an expanded fan to the flagged polygon. */
#ifndef TV_OUTLINE_H
#define TV_OUTLINE_H

#include "query/fan.h"

typedef struct tv_outline {
    tv_region region;
} tv_outline;

/* Fills outline->region for the expanded eyes[number]. False when memory runs out. */
bool tv_outline_trace(tv_outline *outline, tv_fan *fan, const tv_eye *eyes, int32_t number,
                      bool antennae);
void tv_outline_release(tv_outline *outline);

/* Where the ray from `from` along `bearing` meets the segment ab, which it crosses with a on its
 * right. Within rounding of the true point, however shallow the angle. */
tv_point tv_hit_point(tv_point from, tv_bearing bearing, tv_point a, tv_point b);

#endif
