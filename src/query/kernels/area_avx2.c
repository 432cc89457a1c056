/* The vector twin of area.h, which the AVX-512 kernel uses too. */
#include "query/kernels/area.h"

#if TV_HAS_LANES
#include "query/kernels/avx2_points.h"

/* Leaves that go through the stages together. Short loops let the processor overlap their chains.
 */
enum { STRETCH = 64 };

/* Twice the areas of four views, before the division. */
typedef struct quotients {
    doubles whole, dividend, divisor;
} quotients;

typedef struct scene {
    const tv_point *points;
    const tv_wall *walls;
    const uint32_t *heads; /* the offset of each ray's point */
    tv_point eyes[TV_GROUP + 1];
} scene;

/* Two leaves' vectors, one in each half. */
typedef struct sides {
    doubles right, left, to_wall, along;
} sides;

LANES doubles load_two(const tv_point *low, const tv_point *high) {
    return _mm256_loadu2_m128d(&high->x, &low->x);
}

LANES const tv_point *head_of(const scene *all, const uint32_t *leaf, size_t half) {
    uint16_t ray = 0;
    __builtin_memcpy(&ray, (const uint16_t *)(leaf + TV_RAYS) + half, sizeof ray);
    return (const tv_point *)at_offset(all->points, all->heads[ray]);
}

LANES sides load_sides(const scene *all, const uint32_t *low, const uint32_t *high) {
    const tv_wall *walls[] = {&all->walls[~low[TV_EDGES]], &all->walls[~high[TV_EDGES]]};
    doubles eye =
        load_two(&all->eyes[(uint8_t)low[TV_TALLIES]], &all->eyes[(uint8_t)high[TV_TALLIES]]);
    doubles from =
        load_two(&all->points[(uint32_t)walls[0]->from], &all->points[(uint32_t)walls[1]->from]);
    doubles to =
        load_two(&all->points[(uint32_t)walls[0]->to], &all->points[(uint32_t)walls[1]->to]);
    return (sides){load_two(head_of(all, low, 1), head_of(all, high, 1)) - eye,
                   load_two(head_of(all, low, 0), head_of(all, high, 0)) - eye, from - eye,
                   to - from};
}

LANES quotients weigh_views(const scene *all, const uint32_t *leaves) {
    sides even = load_sides(all, leaves, leaves + 2), odd = load_sides(all, leaves + 1, leaves + 3);
    points right = unzip(even.right, odd.right), left = unzip(even.left, odd.left);
    points along = unzip(even.along, odd.along);
    doubles whole = cross(unzip(even.to_wall, odd.to_wall), along);
    return (quotients){whole, whole * whole * cross(right, left),
                       cross(right, along) * cross(left, along)};
}

LANES doubles twice_view_areas(quotients views, doubles spoilt) {
    doubles part = views.dividend / views.divisor;
    part = _mm256_max_pd(_mm256_min_pd(part, views.whole), _mm256_setzero_pd());
    return _mm256_blendv_pd(spoilt, part, above(views.divisor, _mm256_set1_pd(TV_LEAST_DIVISOR)));
}

/* Neighbouring leaves often share an eye, so each lane has sums of its own. */
typedef __m128d lane_sums[4][TV_GROUP + 1];

LANES void add_terms(lane_sums sums, const uint32_t *leaves, doubles terms, tv_area_grids grids) {
    doubles high = terms + grids.high - grids.high, low = terms - high + grids.low - grids.low;
    points zipped = unzip(high, low);
    sums[0][(uint8_t)leaves[TV_TALLIES]] += _mm256_castpd256_pd128(zipped.x);
    sums[1][(uint8_t)leaves[TV_TALLIES + 1]] += _mm256_castpd256_pd128(zipped.y);
    sums[2][(uint8_t)leaves[TV_TALLIES + 2]] += _mm256_extractf128_pd(zipped.x, 1);
    sums[3][(uint8_t)leaves[TV_TALLIES + 3]] += _mm256_extractf128_pd(zipped.y, 1);
}

TV_AVX2 void tv_sum_leaves_avx2(tv_lanes *lanes, tv_area_grids grids, tv_area_sum sums[TV_GROUP]) {
    const tv_fan *fan = lanes->fan;
    const uint32_t *corners = (const uint32_t *)fan->map->corners;
    uint32_t *heads = (uint32_t *)fan->rays.items, *leaves = lanes->leaves;
#pragma GCC unroll 4
    for (size_t ray = 0, count = fan->rays.count; ray < count; ray++)
        heads[ray] = corners[heads[ray]] << 4;
    scene all = {fan->map->points, fan->map->walls, heads, {{0, 0}}};
    for (int32_t i = 0; i < fan->eye_count; i++) all.eyes[i] = lanes->eyes[i].at;
    /* Spare leaves fill the last vector, and belong to a spare eye. */
    size_t count = lanes->leaf_count;
    store(leaves + TV_EDGES + count, splat(~0U));
    store(leaves + TV_RAYS + count, splat(0));
    store(leaves + TV_TALLIES + count, splat(TV_GROUP));
    lane_sums totals = {{{0}}};
    for (size_t first = 0; first < count; first += STRETCH, leaves += STRETCH) {
        size_t vectors = (count - first < STRETCH ? count - first + 3 : STRETCH) / 4;
        quotients views[STRETCH / 4];
        doubles terms[STRETCH / 4];
        for (size_t v = 0; v < vectors; v++) views[v] = weigh_views(&all, leaves + 4 * v);
        for (size_t v = 0; v < vectors; v++)
            terms[v] = twice_view_areas(views[v], _mm256_set1_pd(grids.high));
        for (size_t v = 0; v < vectors; v++) add_terms(totals, leaves + 4 * v, terms[v], grids);
    }
    for (size_t i = 0; i < TV_GROUP; i++)
        _mm_storeu_pd(&sums[i].high, totals[0][i] + totals[1][i] + totals[2][i] + totals[3][i]);
}
#endif
