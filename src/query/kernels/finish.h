/* The two passes over a polygon that vectors speed up. Each has a scalar twin with the same bits:
 * both do the same operations on each point, in the same order. */
#ifndef TV_FINISH_H
#define TV_FINISH_H

#include "query/hit.h"
#include "query/rings.h"

/* A vertex whose ray goes on to a wall, on the side before it or the side after. */
typedef struct tv_shadow {
    uint32_t place;      /* twice the vertex's index in the ring, plus 1 for the side after */
    int32_t edge_before; /* the wall or TV_ARC before it; the one after is the vertex's own edge */
} tv_shadow;

/* Passes take this many shadows or points at a time, and their arrays have as many to spare. */
enum { TV_SHADOW_SPARE = 4, TV_POINT_SPARE = 8 };

/* The places in the ring of a shadow's vertex and hit, and its wall or TV_ARC. */
typedef struct tv_cast {
    size_t vertex, hit;
    int32_t wall;
} tv_cast;

/* Flags the hit and the occluding edge. */
TV_INLINE tv_cast tv_flag_shadow(int32_t *vertices, int32_t *edges, tv_shadow shadow) {
    size_t index = shadow.place / 2, after = shadow.place % 2;
    int32_t wall = shadow.edge_before ^ ((shadow.edge_before ^ edges[index]) & -(int32_t)after);
    tv_cast cast = {index, index + 2 * after - 1, wall};
    vertices[cast.hit] = TV_RAY_HIT + (TV_AT_RANGE - TV_RAY_HIT) * (wall < 0);
    edges[cast.hit] = wall;
    edges[index + after - 1] = TV_OCCLUDING;
    return cast;
}

/* Places a hit that tv_hit_quickly could not. */
void tv_land_shadow(tv_rings *rings, const tv_map *map, tv_point at, const tv_cast *cast);

/* Fills in the hit of each shadow, or its direction where it runs out of range. */
void tv_place_hits(tv_rings *rings, const tv_map *map, tv_point at, const tv_shadow *shadows,
                   size_t count);
void tv_place_hits_avx2(tv_rings *rings, const tv_map *map, tv_point at, const tv_shadow *shadows,
                        size_t count);

/* A bit for each of up to 64 points. Bits past the count mean nothing. */
typedef struct tv_point_bits {
    uint64_t within, not_beyond, walls;
} tv_point_bits;

/* Squared distances from `at`, below and above which a rounded point is surely in and out. */
typedef struct tv_circle {
    tv_point at;
    double within, beyond;
} tv_circle;

tv_point_bits tv_sort_points(const tv_rings *rings, size_t first, size_t count,
                             const tv_circle *circle);
tv_point_bits tv_sort_points_avx2(const tv_rings *rings, size_t first, size_t count,
                                  const tv_circle *circle);

#if TV_HAS_LANES
#define TV_TWIN(wide, function) ((wide) ? function##_avx2 : (function))
#else
#define TV_TWIN(wide, function) ((void)(wide), (function))
#endif

#endif
