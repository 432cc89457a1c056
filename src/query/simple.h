/* Quick proofs that a rounded ring is simple and counter-clockwise. False means only "not shown".
 * No two neighbouring points may be equal. */
#ifndef TV_SIMPLE_H
#define TV_SIMPLE_H

#include "geometry/point.h"

/* In linear time, for a ring that winds once round `centre` or has it as one of its points.
 * `angles` is scratch memory for `count` numbers. */
bool tv_is_simple_star(const tv_point *points, size_t count, tv_point centre, double *angles);

/* For any ring, by comparing edges whose boxes meet. Gives up when there are too many. */
bool tv_is_simple_ring(const tv_point *points, size_t count);

#endif
