/* The area that several observers see in all. Each triangle keeps the convex parts of itself that
 * no view has swept yet, so the union of the regions is never built. */
#ifndef TV_OPTIMIZE_UNSEEN_H
#define TV_OPTIMIZE_UNSEEN_H

#include "query/fan.h"

typedef struct tv_part tv_part;
typedef TV_ARRAY(tv_point) tv_ring;

/* One thread's scratch memory, which starts as zeros. Points are relative to `origin`. */
typedef struct tv_unseen {
    const tv_map *map;
    tv_point origin, end;
    double range;
    double seen;    /* the area so far */
    int32_t *heads; /* of each triangle's list of parts */
    TV_ARRAY(int32_t) touched;
    TV_ARRAY(tv_part) parts;
    tv_ring points, rings[2];
    size_t compacted; /* points that were in use when they were last counted */
} tv_unseen;

/* Each returns false when memory runs out. */

/* Starts afresh. Only what lies within `range` of the segment ab will count. */
bool tv_unseen_reset(tv_unseen *unseen, const tv_map *map, tv_point a, tv_point b, double range);
/* Adds the visits of an observer with no cone. */
bool tv_unseen_sweep(tv_unseen *unseen, const tv_fan *fan, tv_point observer);
void tv_unseen_release(tv_unseen *unseen);

#endif
