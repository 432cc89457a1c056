/* Comparing regions bit for bit, and maps large enough to fill the vector lanes. */
#ifndef REGIONS_H
#define REGIONS_H

#include "teavis.h"

/* A hash of everything in the region. */
uint64_t region_hash(const tv_region *region);

enum { CROWD = 150 };

/* Hard points with their own options, and the hash of what the one-observer call gives for each. */
typedef struct crowd {
    tv_point points[CROWD];
    double ranges[CROWD], headings[CROWD], fovs[CROWD];
    tv_view_options view;
    uint64_t hashes[CROWD];
} crowd;

/* Every other seed has no range or cone. */
void gather_crowd(crowd *people, const tv_map *map, uint64_t seed);

/* A square room of side 4 * `count`, with `count` squared unit pillars at whole coordinates. */
tv_map *pillar_hall(int count);

#endif
