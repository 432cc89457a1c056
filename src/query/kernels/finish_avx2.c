/* The passes of finish.h on four doubles at a time. The AVX-512 kernel uses these too: they are
 * bound by loading single points, which wider vectors do not speed up. */
#include "query/kernels/finish.h"

#if TV_HAS_LANES
#include <immintrin.h>

#define LANES TV_INLINE TV_AVX2

typedef __m256d doubles;
typedef struct points {
    doubles x, y;
} points;

LANES points load_points(const tv_point *const from[4]) {
    doubles even = _mm256_loadu2_m128d(&from[2]->x, &from[0]->x);
    doubles odd = _mm256_loadu2_m128d(&from[3]->x, &from[1]->x);
    return (points){_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd)};
}

LANES void store_points(tv_point *const to[4], points value) {
    _mm256_storeu2_m128d(&to[2]->x, &to[0]->x, _mm256_unpacklo_pd(value.x, value.y));
    _mm256_storeu2_m128d(&to[3]->x, &to[1]->x, _mm256_unpackhi_pd(value.x, value.y));
}

LANES points subtract(points a, points b) { return (points){a.x - b.x, a.y - b.y}; }
LANES doubles cross(points a, points b) { return a.x * b.y - a.y * b.x; }
LANES doubles magnitude(doubles a) { return _mm256_andnot_pd(_mm256_set1_pd(-0.0), a); }
LANES doubles taxicab(points a) { return magnitude(a.x) + magnitude(a.y); }
LANES doubles greater(doubles a, doubles b) { return _mm256_cmp_pd(a, b, _CMP_GT_OQ); }
LANES unsigned bits_of(doubles mask) { return (unsigned)_mm256_movemask_pd(mask); }

/* tv_hit_quickly. Returns a mask of the hits that are good enough. */
LANES doubles hit_quickly(points from, points direction, points a, points b, points *hit) {
    points to_a = subtract(a, from), line = subtract(b, a);
    doubles before = cross(to_a, direction), across = cross(direction, line);
    doubles length = taxicab(direction), line_size = length * taxicab(line);
    doubles doubt = TV_HIT_DOUBT * (length * taxicab(to_a) + line_size) + TV_UNDERFLOW;
    doubles share = before / across;
    *hit = (points){a.x + line.x * share, a.y + line.y * share};
    return _mm256_and_pd(greater(_mm256_min_pd(before, across - before), doubt),
                         greater(across, TV_HIT_SHALLOW * line_size));
}

static TV_NOINLINE void land_doubts(tv_rings *rings, const tv_map *map, tv_point at,
                                    const tv_shadow *shadows, __m128i walls, unsigned doubts) {
    int32_t wall[4];
    _mm_storeu_si128((__m128i *)wall, walls);
    for (; doubts; doubts &= doubts - 1) {
        unsigned lane = tv_lowest_bit(doubts);
        size_t index = shadows[lane].place / 2, after = shadows[lane].place % 2;
        tv_land_shadow(rings, map, at, &(tv_cast){index, index + 2 * after - 1, wall[lane]});
    }
}

TV_AVX2 void tv_place_hits_avx2(tv_rings *rings, const tv_map *map, tv_point at,
                                const tv_shadow *shadows, size_t count) {
    const points from = {_mm256_set1_pd(at.x), _mm256_set1_pd(at.y)};
    const tv_wall *walls = map->walls;
    const tv_point *map_points = map->points;
    tv_point *ring = rings->points.items;
    int32_t *vertices = rings->vertices.items, *edges = rings->edges.items;
    for (const tv_shadow *end = shadows + count; shadows < end; shadows += 4) {
        const tv_point *heads[4], *starts[4], *ends[4];
        tv_point *hits[4];
        int32_t wall[4];
        for (int i = 0; i < 4; i++) {
            tv_cast cast = tv_flag_shadow(vertices, edges, shadows[i]);
            const tv_wall *beyond = &walls[(uint32_t)(cast.wall & -(cast.wall >= 0))];
            heads[i] = ring + cast.vertex;
            hits[i] = ring + cast.hit;
            starts[i] = map_points + beyond->from;
            ends[i] = map_points + beyond->to;
            wall[i] = cast.wall;
        }
        __m128i beyond = _mm_setr_epi32(wall[0], wall[1], wall[2], wall[3]);
        doubles arcs = (doubles)_mm256_cvtepi32_epi64(beyond);
        points direction = subtract(load_points(heads), from), hit;
        doubles good = hit_quickly(from, direction, load_points(starts), load_points(ends), &hit);
        store_points(hits, (points){_mm256_blendv_pd(hit.x, direction.x, arcs),
                                    _mm256_blendv_pd(hit.y, direction.y, arcs)});
        unsigned doubts = bits_of(_mm256_or_pd(good, arcs)) ^ 15;
        if (TV_UNLIKELY(doubts)) land_doubts(rings, map, at, shadows, beyond, doubts);
    }
}

/* Of four points in a row. */
LANES doubles squared_distances(const tv_point *from, doubles at) {
    doubles first = _mm256_loadu_pd(&from[0].x) - at, second = _mm256_loadu_pd(&from[2].x) - at;
    return _mm256_permute4x64_pd(_mm256_hadd_pd(first * first, second * second), 0xd8);
}

LANES uint64_t top_bits(__m256i words) { return (unsigned)_mm256_movemask_ps((__m256)words); }

TV_AVX2 tv_point_bits tv_sort_points_avx2(const tv_rings *rings, size_t first, size_t count,
                                          const tv_circle *circle) {
    const doubles at = _mm256_setr_pd(circle->at.x, circle->at.y, circle->at.x, circle->at.y);
    const doubles within = _mm256_set1_pd(circle->within), beyond = _mm256_set1_pd(circle->beyond);
    uint64_t inside = 0, outside = 0, unplaced = 0, gaps = 0;
    for (size_t i = 0; i < count; i += 8) {
        doubles low = squared_distances(rings->points.items + first + i, at);
        doubles high = squared_distances(rings->points.items + first + i + 4, at);
        __m256i vertices = _mm256_loadu_si256((const void *)(rings->vertices.items + first + i));
        inside |= (uint64_t)(bits_of(greater(within, low)) + 16 * bits_of(greater(within, high)))
                  << i;
        outside |= (uint64_t)(bits_of(greater(low, beyond)) + 16 * bits_of(greater(high, beyond)))
                   << i;
        unplaced |= top_bits(_mm256_cmpeq_epi32(vertices, _mm256_set1_epi32(TV_AT_RANGE))) << i;
        gaps |= top_bits(_mm256_loadu_si256((const void *)(rings->edges.items + first + i))) << i;
    }
    return (tv_point_bits){inside & ~unplaced, ~(outside | unplaced), ~gaps};
}
#endif
