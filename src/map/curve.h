/* Sorting points along a Hilbert curve, so that neighbours in space are neighbours in memory. */
#ifndef TV_CURVE_H
#define TV_CURVE_H

#include "geometry/point.h"

/* The numbers of `count` points in curve order, to be freed; NULL when memory runs out. Equal
 * points come together, lowest number first. The curve is refined wherever points cluster. */
int32_t *tv_curve_order(const tv_point *points, size_t count);

#endif
