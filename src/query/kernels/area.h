/* A region's area straight from its views, with no polygon, for eyes with no range and no cone.
 *
 * The view between rays r and l that ends on the wall from a along d holds a triangle. With
 * h = (a - eye) x d, twice its area is h^2 (r x l) / ((r x d)(l x d)), and at most h.
 *
 * Kernels end their views in different orders. So each term is cut into a high and a low part, on
 * two fixed grids of numbers that add up without rounding, and any order gives the same bits. */
#ifndef TV_AREA_H
#define TV_AREA_H

#include "query/kernels/lanes.h"

typedef struct tv_area_sum {
    double high, low;
} tv_area_sum;

/* Adding and taking away a power of two rounds a term to that number's last place. */
typedef struct tv_area_grids {
    double high; /* above twice the map's area */
    double low;  /* its last place is coarse enough for the low parts of 2^27 views to add up */
} tv_area_grids;

/* A divisor below this has underflowed, or is of a ray along its wall. It spoils the sum. */
#define TV_LEAST_DIVISOR 0x1p-660

tv_area_grids tv_area_grids_of(const tv_map *map);

/* Of an eye that the scalar kernel has expanded. */
tv_area_sum tv_sum_views(const tv_fan *fan, const tv_eye *eye, tv_area_grids grids);
/* Its vector twin, for each eye of lanes that were expanded unlinked. It spoils the fan. */
void tv_sum_leaves_avx2(tv_lanes *lanes, tv_area_grids grids, tv_area_sum sums[TV_GROUP]);

/* False when the sum is spoilt, or too small for the grids: then the polygon gives the area. */
static inline bool tv_area_of(tv_area_sum sum, tv_area_grids grids, double *area) {
    *area = (sum.high + sum.low) / 2;
    return sum.high < grids.high && sum.high > 0x1p-30 * grids.high;
}

#endif
