/* AVX2 cannot compress or expand a vector, so it permutes by these. Each has a row of eight bytes,
 * lowest first, for each set of lanes. A test derives them. */
#ifndef TV_AVX2_TABLES_H
#define TV_AVX2_TABLES_H

#include <stdint.h>

/* The lanes of the set, in order. */
extern const uint64_t tv_lane_orders[256];
/* For each lane, how many of the set come before it. */
extern const uint64_t tv_lane_ranks[256];
/* Each of four lanes, followed by its partner four lanes on if it is in the set. */
extern const uint64_t tv_lane_zips[16];

#endif
