/* Quick proofs that a rounded ring is simple and counter-clockwise. False means only "not shown".
 */
#ifndef TV_SIMPLE_H
#define TV_SIMPLE_H

#include "geometry/point.h"

/* The room that these two need after a ring of `count` points, counted in points. */
static inline size_t tv_star_room(size_t count) { return count + 8; }

/* With no branches, for a ring that winds once round `centre` and has at most two points on a ray.
 */
bool tv_is_plain_star(tv_point *points, size_t count, tv_point centre);

/* The two below take no equal neighbours. */

/* In linear time, for a ring that winds once round `centre` or has it as one of its points. */
bool tv_is_simple_star(tv_point *points, size_t count, tv_point centre);

/* For any ring, by comparing edges whose boxes meet. Gives up when there are too many. */
bool tv_is_simple_ring(const tv_point *points, size_t count);

#endif
