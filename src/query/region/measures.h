/* Isovist measures of a finished region. */
#ifndef TV_MEASURES_H
#define TV_MEASURES_H

#include "geometry/point.h"

enum { TV_MEASURE_COUNT = TV_EXPANSIONS + 1 };

/* Fills in at least the values whose bit is set in `wanted`, for a region that is not outside. */
void tv_measure_region(const tv_region *region, uint32_t wanted, double values[TV_MEASURE_COUNT]);

#endif
