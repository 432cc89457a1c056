/* The exact form of the two decisions in a step. Every kernel asks here when its filter cannot
 * tell, which is why they all agree. */
#ifndef TV_DECIDE_H
#define TV_DECIDE_H

#include "query/fan.h"

/* Which of the two edges ahead a view leaves over. */
typedef enum tv_way {
    TV_WAY_FAILED = 0,
    TV_WAY_LEFT = 1,
    TV_WAY_RIGHT = 2,
    TV_WAY_BOTH = 3
} tv_way;

/* For the view between ray numbers `right` and `left` that enters over `edge`. Records a tie, and
 * fails when there is no memory for it. */
tv_way tv_decide_way(tv_fan *fan, tv_eye *eye, int32_t edge, int32_t right, int32_t left);

/* Whether any point of the edge is within the observer's range. */
bool tv_decide_range(const tv_map *map, const tv_eye *eye, int32_t edge);

/* Whether the range is short enough to cut anything off. */
static inline bool tv_range_matters(const tv_map *map, double range) {
    return range * map->steps.scale < 3 * TV_LATTICE_REACH;
}

#endif
