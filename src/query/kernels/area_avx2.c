/* The vector twin of area.h, which the AVX-512 kernel uses too. */
#include "query/kernels/area.h"

#if TV_HAS_LANES
#include "query/kernels/avx2_points.h"

LANES doubles twice_view_areas(points right, points left, points to_wall, points along,
                               doubles spoilt) {
    doubles whole = cross(to_wall, along), divisor = cross(right, along) * cross(left, along);
    doubles part = whole * whole * cross(right, left) / divisor;
    part = _mm256_max_pd(_mm256_min_pd(part, whole), _mm256_setzero_pd());
    return _mm256_blendv_pd(spoilt, part, above(divisor, _mm256_set1_pd(TV_LEAST_DIVISOR)));
}

LANES void add_to(tv_area_sum *sum, __m128d parts) {
    _mm_storeu_pd(&sum->high, _mm_loadu_pd(&sum->high) + parts);
}

enum { STRETCH = 128 };

/* Offsets in bytes: of each view's eye, and of four map points. */
typedef struct view_table {
    uint32_t eyes[STRETCH], rights[STRETCH], lefts[STRETCH], starts[STRETCH], ends[STRETCH];
} view_table;

LANES void add_four_views(const view_table *views, size_t i, const tv_point *map_points,
                          const tv_point *eyes, tv_area_grids grids, tv_area_sum *sums) {
    const doubles high_grid = _mm256_set1_pd(grids.high), low_grid = _mm256_set1_pd(grids.low);
    points eye = load_points(eyes, views->eyes + i);
    points from = load_points(map_points, views->starts + i);
    doubles terms = twice_view_areas(
        subtract(load_points(map_points, views->rights + i), eye),
        subtract(load_points(map_points, views->lefts + i), eye), subtract(from, eye),
        subtract(load_points(map_points, views->ends + i), from), high_grid);
    doubles high = terms + high_grid - high_grid, low = terms - high + low_grid - low_grid;
    doubles even = _mm256_unpacklo_pd(high, low), odd = _mm256_unpackhi_pd(high, low);
    const __m128d parts[] = {_mm256_castpd256_pd128(even), _mm256_castpd256_pd128(odd),
                             _mm256_extractf128_pd(even, 1), _mm256_extractf128_pd(odd, 1)};
    for (size_t k = 0; k < 4; k++) add_to((void *)((char *)sums + views->eyes[i + k]), parts[k]);
}

TV_AVX2 void tv_sum_leaves_avx2(tv_lanes *lanes, tv_area_grids grids, tv_area_sum sums[TV_GROUP]) {
    const tv_fan *fan = lanes->fan;
    const tv_point *map_points = fan->map->points;
    const tv_wall *walls = fan->map->walls;
    const uint32_t *corners = (const uint32_t *)fan->map->corners;
    uint32_t *heads = (uint32_t *)fan->rays.items, *leaves = lanes->leaves;
    for (size_t ray = 0, count = fan->rays.count; ray < count; ray++)
        heads[ray] = corners[heads[ray]] << 4;
    tv_point eyes[TV_GROUP + 1] = {{0, 0}};
    tv_area_sum totals[TV_GROUP + 1] = {{0, 0}};
    for (int32_t i = 0; i < fan->eye_count; i++) eyes[i] = lanes->eyes[i].at;
    /* Spare views fill the last vector, and belong to a spare eye. */
    size_t count = lanes->leaf_count;
    store(leaves + TV_EDGES + count, splat(~0U));
    store(leaves + TV_RAYS + count, splat(0));
    store(leaves + TV_TALLIES + count, splat(TV_GROUP));
    for (size_t first = 0; first < count; first += STRETCH, leaves += STRETCH) {
        size_t size = count - first < STRETCH ? (count - first + 3) / 4 * 4 : STRETCH;
        view_table views;
        for (size_t i = 0; i < size; i++) {
            const tv_wall *wall = &walls[~leaves[TV_EDGES + i]];
            uint32_t rays = leaves[TV_RAYS + i];
            views.eyes[i] = leaves[TV_TALLIES + i] % TV_TALLY_ONE << 4;
            views.rights[i] = heads[rays >> 16];
            views.lefts[i] = heads[rays & 0xffff];
            views.starts[i] = (uint32_t)wall->from << 4;
            views.ends[i] = (uint32_t)wall->to << 4;
        }
        for (size_t i = 0; i < size; i += 4)
            add_four_views(&views, i, map_points, eyes, grids, totals);
    }
    __builtin_memcpy(sums, totals, TV_GROUP * sizeof *sums);
}
#endif
