/* The two passes over a polygon that vectors speed up. Each has a scalar twin with the same bits:
 * both do the same operations on each point, in the same order. */
#ifndef TV_FINISH_H
#define TV_FINISH_H

#include "query/hit.h"
#include "query/rings.h"

/* Passes take this many points at a time, so their arrays have as many to spare. */
enum { TV_POINT_SPARE = 8, TV_TRACE_COLUMNS = 11, TV_MOST_TRACED = 32 };

/* Closed eyes with no wall along a ray, and where in the rings each one's polygon goes. */
typedef struct tv_tracing {
    const tv_eye *eyes;
    size_t count; /* from 1 to TV_MOST_TRACED; lowered to as many as were traced */
    bool ranged;  /* some view may have run out of range */
    struct {
        uint32_t first, end;
    } rings[TV_MOST_TRACED];
} tv_tracing;

/* Traces with no branch that depends on the map.
 *
 * Each ray gives its vertex. Where the wall on just one side does not end at that vertex, the ray
 * casts a shadow: a place is left for its hit, and the hits are filled in afterwards. Both sides
 * pass only a vertex beyond the range, which then stands in for its hits.
 *
 * With n rays in the fan, the rings need room for 2n + TV_POINT_SPARE points, and `scratch` for
 * TV_TRACE_COLUMNS * (n + TV_POINT_SPARE) words. */
void tv_trace_rings(tv_rings *rings, uint32_t *scratch, const tv_fan *fan, tv_tracing *tracing);
void tv_trace_rings_avx2(tv_rings *rings, uint32_t *scratch, const tv_fan *fan,
                         tv_tracing *tracing);

/* Places a hit that tv_hit_quickly could not. */
void tv_land_shadow(tv_rings *rings, size_t index, const tv_map *map, tv_point at, tv_point head,
                    int32_t wall);

/* A bit for each of up to 64 points. Bits past the count mean nothing. */
typedef struct tv_point_bits {
    uint64_t within, not_beyond, walls;
} tv_point_bits;

/* Squared distances from `at`, below and above which a rounded point is surely in and out. */
typedef struct tv_circle {
    tv_point at;
    double within, beyond;
} tv_circle;

tv_point_bits tv_sort_points(const tv_ring *ring, size_t first, size_t count,
                             const tv_circle *circle);
tv_point_bits tv_sort_points_avx2(const tv_ring *ring, size_t first, size_t count,
                                  const tv_circle *circle);

#if TV_HAS_LANES
#define TV_TWIN(wide, function) ((wide) ? function##_avx2 : (function))
#else
#define TV_TWIN(wide, function) ((void)(wide), (function))
#endif

#endif
