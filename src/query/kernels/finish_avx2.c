/* The vector twins of finish.h. The AVX-512 kernel uses these too: they are bound by following
 * links and loading single points, which wider vectors do not speed up. */
#include "query/kernels/finish.h"

#if TV_HAS_LANES
#include "query/kernels/avx2.h"

_Static_assert(2ULL * TV_MAX_VERTICES * sizeof(tv_point) < UINT32_MAX, "offsets must fit a word");

typedef __m256d doubles;
typedef struct points {
    doubles x, y;
} points;

/* Offsets are in bytes, and so need no scaling one by one. */
LANES double *at_offset(const tv_point *array, uint32_t offset) {
    return (double *)((char *)array + offset);
}

LANES points load_points(const tv_point *array, const uint32_t offsets[4]) {
    doubles even = _mm256_loadu2_m128d(at_offset(array, offsets[2]), at_offset(array, offsets[0]));
    doubles odd = _mm256_loadu2_m128d(at_offset(array, offsets[3]), at_offset(array, offsets[1]));
    return (points){_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd)};
}

LANES void store_points(tv_point *array, const uint32_t offsets[4], points value) {
    _mm256_storeu2_m128d(at_offset(array, offsets[2]), at_offset(array, offsets[0]),
                         _mm256_unpacklo_pd(value.x, value.y));
    _mm256_storeu2_m128d(at_offset(array, offsets[3]), at_offset(array, offsets[1]),
                         _mm256_unpackhi_pd(value.x, value.y));
}

LANES points subtract(points a, points b) { return (points){a.x - b.x, a.y - b.y}; }
LANES doubles cross(points a, points b) { return a.x * b.y - a.y * b.x; }
LANES doubles magnitude(doubles a) { return _mm256_andnot_pd(_mm256_set1_pd(-0.0), a); }
LANES doubles taxicab(points a) { return magnitude(a.x) + magnitude(a.y); }
LANES doubles above(doubles a, doubles b) { return _mm256_cmp_pd(a, b, _CMP_GT_OQ); }
LANES unsigned signs_of(doubles a) { return (unsigned)_mm256_movemask_pd(a); }

/* tv_hit_quickly. Returns a mask of the hits that are good enough. */
LANES doubles hit_quickly(points from, points direction, points a, points b, points *hit) {
    points to_a = subtract(a, from), line = subtract(b, a);
    doubles before = cross(to_a, direction), across = cross(direction, line);
    doubles length = taxicab(direction), line_size = length * taxicab(line);
    doubles doubt = TV_HIT_DOUBT * (length * taxicab(to_a) + line_size) + TV_UNDERFLOW;
    doubles share = before / across;
    *hit = (points){a.x + line.x * share, a.y + line.y * share};
    return _mm256_and_pd(above(_mm256_min_pd(before, across - before), doubt),
                         above(across, TV_HIT_SHALLOW * line_size));
}

/* The rays in order, each with the view after it. Row 0 has only the view before the first. */
typedef struct ray_table {
    uint32_t *vertices, *stops, *starts, *ends; /* the last two are the vertices of the wall */
    size_t count;
} ray_table;

/* The offset of each shadow's hit in the ring, and of three map points. */
typedef struct shadow_table {
    uint32_t *hits, *heads, *starts, *ends, *walls;
    size_t count;
} shadow_table;

TV_INLINE void add_row(ray_table *table, const tv_wall *walls, uint32_t vertex, int32_t stop,
                       bool ranged) {
    const tv_wall *wall = &walls[(uint32_t)(ranged ? ~stop & -(stop < 0) : ~stop)];
    int32_t start = wall->from, end = wall->to;
    table->vertices[table->count] = vertex;
    table->stops[table->count] = (uint32_t)stop;
    table->starts[table->count] = (uint32_t)start;
    table->ends[table->count++] = (uint32_t)end;
}

LANES void list_rays(ray_table *table, const tv_fan *fan, int32_t first, bool ranged) {
    const tv_link *links = fan->links.items;
    const uint32_t *rays = (const uint32_t *)fan->rays.items;
    const uint32_t *corners = (const uint32_t *)fan->map->corners;
    const tv_wall *walls = fan->map->walls;
    for (size_t ray = (uint32_t)first; links[ray].stop != TV_LOBE_END;
         ray = (uint32_t)links[ray].next) {
        add_row(table, walls, corners[rays[ray]], links[ray].stop, ranged);
    }
    add_row(table, walls, corners[rays[first]], links[first].stop, ranged);
}

/* For each set of four lanes: each lane, followed by its partner four lanes on if it is in the set.
 */
#define LANE(set, lane) (BIT(set, lane) ? 0x400U + 0x101U * (lane) : (lane))
#define ZIP(set, lane) ((uint64_t)LANE(set, lane) << 8 * ((lane) + RANK(set, lane)))
#define ZIPPED(F, set) (F(set, 0) | F(set, 1) | F(set, 2) | F(set, 3))
#define ZIPS(set)                                                                                  \
    ZIPPED(ZIP, set), ZIPPED(ZIP, (set) + 1), ZIPPED(ZIP, (set) + 2), ZIPPED(ZIP, (set) + 3)
static const uint64_t zip_table[16] = {ZIPS(0U), ZIPS(4U), ZIPS(8U), ZIPS(12U)};

/* Stores each lane of `first`, followed by that of `second` where `lanes` says so. */
LANES void store_zipped(int32_t *to, unsigned lanes, words first, words second) {
    words low =
        (words)_mm256_inserti128_si256((__m256i)first, _mm256_castsi256_si128((__m256i)second), 1);
    words high = (words)_mm256_permute2x128_si256((__m256i)first, (__m256i)second, 0x31);
    store(to, pack((packer)widen(&zip_table[lanes % 16]), low));
    store(to + 4 + __builtin_popcountll(lanes % 16),
          pack((packer)widen(&zip_table[lanes / 16]), high));
}

/* The walls of eight views, or TV_ARC; and whether each misses the vertex at one of its ends. */
LANES words walls_of(words stops, words wall_ends, words vertices, bool ranged, words *misses) {
    words arcs = ranged ? (words)greater(stops, splat(UINT32_MAX)) : splat(0);
    *misses = (words)(wall_ends != vertices) | arcs;
    return ranged ? choose((mask)arcs, splat((uint32_t)TV_ARC), ~stops) : ~stops;
}

/* Flags eight rays' points, places their vertices and lists their shadows. Returns those lanes. */
LANES unsigned place_vertices(const ray_table *rays, size_t row, unsigned present,
                              const tv_point *map_points, const tv_rings *rings, size_t index,
                              shadow_table *shadows, bool ranged) {
    words vertices = load(rays->vertices + row), hit_before, hit_after;
    words before = walls_of(load(rays->stops + row - 1), load(rays->ends + row - 1), vertices,
                            ranged, &hit_before);
    words after =
        walls_of(load(rays->stops + row), load(rays->starts + row), vertices, ranged, &hit_after);
    words casts = hit_before ^ hit_after, hit_first = hit_before & casts;
    words walls = choose((mask)hit_first, before, after), hits = splat((uint32_t)TV_RAY_HIT);
    if (ranged) hits = choose(negative(walls), splat((uint32_t)TV_AT_RANGE), hits);
    unsigned lanes = bits_of((mask)casts) & present;
    store_zipped(rings->vertices.items + index, lanes, choose((mask)hit_first, hits, vertices),
                 choose((mask)hit_first, vertices, hits));
    store_zipped(rings->edges.items + index, lanes,
                 choose((mask)casts, splat((uint32_t)TV_OCCLUDING), after), after);

    words places = (words){0, 1, 2, 3, 4, 5, 6, 7} + ranks(lanes) + (uint32_t)index;
    packer order = packer_of(lanes);
    size_t at = shadows->count;
    words starts = choose((mask)hit_first, load(rays->starts + row - 1), load(rays->starts + row));
    words ends = choose((mask)hit_first, load(rays->ends + row - 1), load(rays->ends + row));
    store(shadows->hits + at, pack(order, (places - hit_after) << 4));
    store(shadows->heads + at, pack(order, vertices << 4));
    store(shadows->starts + at, pack(order, starts << 4));
    store(shadows->ends + at, pack(order, ends << 4));
    store(shadows->walls + at, pack(order, walls));
    shadows->count += (size_t)__builtin_popcount(lanes);

    uint32_t from[WIDTH], to[WIDTH];
    store(from, vertices << 4);
    store(to, (places - hit_first) << 4);
    __asm__("" : "+m"(from), "+m"(to)); /* loading a lane is cheaper than extracting it */
    for (int lane = 0; lane < WIDTH; lane++) {
        _mm_storeu_pd(at_offset(rings->points.items, to[lane]),
                      _mm_loadu_pd(at_offset(map_points, from[lane])));
    }
    return lanes;
}

static TV_NOINLINE void land_doubts(tv_rings *rings, const tv_map *map, tv_point at,
                                    shadow_table shadows, size_t first, unsigned doubts) {
    for (; doubts; doubts &= doubts - 1) {
        size_t i = first + tv_lowest_bit(doubts);
        tv_land_shadow(rings, shadows.hits[i] / sizeof(tv_point), map, at,
                       map->points[shadows.heads[i] / sizeof(tv_point)], (int32_t)shadows.walls[i]);
    }
}

LANES void place_hits(tv_rings *rings, const tv_map *map, tv_point at,
                      const shadow_table *shadows) {
    const points from = {_mm256_set1_pd(at.x), _mm256_set1_pd(at.y)};
    const tv_point *map_points = map->points;
    tv_point *ring = rings->points.items;
    /* Spare shadows fill the last vector. They fall past the ring's end, and out of range. */
    store(shadows->hits + shadows->count, splat((uint32_t)(rings->points.count * sizeof *ring)));
    store(shadows->walls + shadows->count, splat((uint32_t)TV_ARC));
    store(shadows->heads + shadows->count, splat(0));
    store(shadows->starts + shadows->count, splat(0));
    store(shadows->ends + shadows->count, splat(0));
    for (size_t i = 0; i < shadows->count; i += 4) {
        doubles arcs =
            (doubles)_mm256_cvtepi32_epi64(_mm_loadu_si128((const void *)(shadows->walls + i)));
        points direction = subtract(load_points(map_points, shadows->heads + i), from), hit;
        doubles good = hit_quickly(from, direction, load_points(map_points, shadows->starts + i),
                                   load_points(map_points, shadows->ends + i), &hit);
        store_points(ring, shadows->hits + i,
                     (points){_mm256_blendv_pd(hit.x, direction.x, arcs),
                              _mm256_blendv_pd(hit.y, direction.y, arcs)});
        unsigned doubts = signs_of(_mm256_or_pd(good, arcs)) ^ 15;
        if (TV_UNLIKELY(doubts)) land_doubts(rings, map, at, *shadows, i, doubts);
    }
}

LANES void trace_ring(tv_rings *rings, uint32_t *scratch, const tv_fan *fan, const tv_eye *eye,
                      bool ranged) {
    size_t room = fan->rays.count + TV_POINT_SPARE;
    ray_table rays = {scratch, scratch + room, scratch + 2 * room, scratch + 3 * room, 0};
    shadow_table shadows = {scratch + 4 * room, scratch + 5 * room, scratch + 6 * room,
                            scratch + 7 * room, scratch + 8 * room, 0};
    list_rays(&rays, fan, eye->first, ranged);
    for (size_t column = 0; column < 4; column++)
        store(scratch + column * room + rays.count, splat(0));
    const tv_rings arrays = *rings;
    const tv_point *map_points = fan->map->points;
    size_t index = 0;
    for (size_t row = 1; row < rays.count; row += WIDTH) {
        size_t filled = rays.count - row < WIDTH ? rays.count - row : WIDTH;
        unsigned lanes = place_vertices(&rays, row, (1U << filled) - 1, map_points, &arrays, index,
                                        &shadows, ranged);
        index += filled + (size_t)__builtin_popcount(lanes);
    }
    rings->points.count = index;
    place_hits(rings, fan->map, eye->at, &shadows);
}

TV_AVX2 void tv_trace_ring_avx2(tv_rings *rings, uint32_t *scratch, const tv_fan *fan,
                                const tv_eye *eye, bool ranged) {
    if (ranged) {
        trace_ring(rings, scratch, fan, eye, true);
    } else {
        trace_ring(rings, scratch, fan, eye, false);
    }
}

/* Of four points in a row. */
LANES doubles squared_distances(const tv_point *from, doubles at) {
    doubles first = _mm256_loadu_pd(&from[0].x) - at, second = _mm256_loadu_pd(&from[2].x) - at;
    return _mm256_permute4x64_pd(_mm256_hadd_pd(first * first, second * second), 0xd8);
}

TV_AVX2 tv_point_bits tv_sort_points_avx2(const tv_rings *rings, size_t first, size_t count,
                                          const tv_circle *circle) {
    const doubles at = _mm256_setr_pd(circle->at.x, circle->at.y, circle->at.x, circle->at.y);
    const doubles within = _mm256_set1_pd(circle->within), beyond = _mm256_set1_pd(circle->beyond);
    uint64_t inside = 0, outside = 0, unplaced = 0, gaps = 0;
    for (size_t i = 0; i < count; i += 8) {
        doubles low = squared_distances(rings->points.items + first + i, at);
        doubles high = squared_distances(rings->points.items + first + i + 4, at);
        words vertices = load(rings->vertices.items + first + i);
        inside |= (uint64_t)(signs_of(above(within, low)) + 16 * signs_of(above(within, high)))
                  << i;
        outside |= (uint64_t)(signs_of(above(low, beyond)) + 16 * signs_of(above(high, beyond)))
                   << i;
        unplaced |= (uint64_t)bits_of((mask)(vertices == (uint32_t)TV_AT_RANGE)) << i;
        gaps |= (uint64_t)bits_of(negative(load(rings->edges.items + first + i))) << i;
    }
    return (tv_point_bits){inside & ~unplaced, ~(outside | unplaced), ~gaps};
}
#endif
