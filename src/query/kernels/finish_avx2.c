/* The vector twins of finish.h. The AVX-512 kernel uses these too: they are bound by following
 * links and loading single points, which wider vectors do not speed up. */
#include "query/kernels/finish.h"

#if TV_HAS_LANES
#include "query/kernels/avx2_points.h"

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

/* The rays of several eyes in order, each with the view after it. An eye begins with a row that is
 * only there for its view: it is marked, so that it meets no wall, and gives one unused point. */
typedef struct ray_table {
    uint32_t *heads; /* the vertex, the eye above it, and the mark */
    uint32_t *stops;
    uint32_t *wall_ends; /* two words a row */
    uint32_t *places;    /* of the row's first point in the rings */
    size_t count;
} ray_table;

enum { EYE_SHIFT = 26, MARK = INT32_MIN, ENOUGH_ROWS = 384 /* for the first-level cache */ };
_Static_assert(TV_MAX_VERTICES < 1 << EYE_SHIFT && TV_MOST_TRACED == 32, "a head must fit a word");

/* The offsets of each shadow's hit in the rings, its eye, and three map points. */
typedef struct shadow_table {
    uint32_t *hits, *eyes, *heads, *starts, *ends, *walls;
    size_t count;
} shadow_table;

TV_INLINE void add_row(ray_table *table, const tv_wall *walls, uint32_t head, ptrdiff_t stop,
                       bool ranged) {
    const tv_wall *wall = &walls[ranged ? ~stop & stop >> 63 : ~stop];
    __builtin_memcpy(table->wall_ends + 2 * table->count, &wall->from, 2 * sizeof wall->from);
    table->heads[table->count] = head;
    table->stops[table->count++] = (uint32_t)stop;
}

/* Leaves each eye's first row in rings[].first. */
LANES void list_rays(ray_table *table, const tv_fan *fan, tv_tracing *tracing, bool ranged) {
    const tv_link *links = fan->links.items;
    const uint32_t *rays = (const uint32_t *)fan->rays.items;
    const uint32_t *corners = (const uint32_t *)fan->map->corners;
    const tv_wall *walls = fan->map->walls;
    uint32_t eye = 0;
    for (; eye < tracing->count && table->count < ENOUGH_ROWS; eye++) {
        size_t first = (uint32_t)tracing->eyes[eye].first, row = table->count, ray = first;
        ptrdiff_t stop = links[ray].stop;
        do {
            add_row(table, walls, corners[rays[ray]] | eye << EYE_SHIFT, stop, ranged);
            ray = (uint32_t)links[ray].next;
            stop = links[ray].stop;
        } while (stop != TV_LOBE_END);
        add_row(table, walls, table->heads[row], links[first].stop, ranged);
        table->heads[row] |= (uint32_t)MARK;
        tracing->rings[eye].first = (uint32_t)row;
    }
    tracing->count = eye;
}

/* Stores each lane of `first`, followed by that of `second` where `lanes` says so. */
LANES void store_zipped(int32_t *to, unsigned lanes, words first, words second) {
    words low =
        (words)_mm256_inserti128_si256((__m256i)first, _mm256_castsi256_si128((__m256i)second), 1);
    words high = (words)_mm256_permute2x128_si256((__m256i)first, (__m256i)second, 0x31);
    store(to, pack((packer)widen(&tv_lane_zips[lanes % 16]), low));
    store(to + 4 + __builtin_popcountll(lanes % 16),
          pack((packer)widen(&tv_lane_zips[lanes / 16]), high));
}

/* Eight views: their walls or TV_ARC, and the vertices that those run between. */
typedef struct views {
    words walls, starts, ends;
} views;

LANES views load_views(const ray_table *rays, size_t row, bool ranged) {
    const float *pairs = (const float *)rays->wall_ends + 2 * row;
    floats low = _mm256_loadu2_m128(pairs + 8, pairs),
           high = _mm256_loadu2_m128(pairs + 12, pairs + 4);
    words stops = load(rays->stops + row);
    return (views){ranged ? choose(negative(stops), ~stops, splat((uint32_t)TV_ARC)) : ~stops,
                   (words)_mm256_shuffle_ps(low, high, 0x88),
                   (words)_mm256_shuffle_ps(low, high, 0xdd)};
}

LANES words misses(words walls, words wall_ends, words vertices, bool ranged) {
    words missed = (words)(wall_ends != vertices);
    return ranged ? missed | (words)_mm256_srai_epi32((__m256i)walls, 31) : missed;
}

/* Flags the points of eight rays from `index` on, and lists their shadows. Leaves in `heads` and
 * `stops` the offsets to copy each vertex from and to, a row early. Returns the lanes that cast. */
LANES unsigned flag_points(const ray_table *rays, size_t row, unsigned present,
                           const tv_rings *rings, size_t index, shadow_table *shadows,
                           bool ranged) {
    words heads = load(rays->heads + row), vertices = heads & ~(31U << EYE_SHIFT);
    views before = load_views(rays, row - 1, ranged), after = load_views(rays, row, ranged);
    words hit_before = misses(before.walls, before.ends, vertices, ranged);
    words hit_after = misses(after.walls, after.starts, vertices, ranged);
    words casts = hit_before ^ hit_after;
    mask hit_first = (mask)(hit_before & casts);
    words walls = choose(hit_first, before.walls, after.walls), hits = splat((uint32_t)TV_RAY_HIT);
    if (ranged) hits = choose(negative(walls), splat((uint32_t)TV_AT_RANGE), hits);
    unsigned lanes = bits_of((mask)casts) & present;
    store_zipped(rings->vertices.items + index, lanes, choose(hit_first, hits, vertices),
                 choose(hit_first, vertices, hits));
    store_zipped(rings->edges.items + index, lanes,
                 choose((mask)casts, splat((uint32_t)TV_OCCLUDING), after.walls), after.walls);

    words places = (words){0, 1, 2, 3, 4, 5, 6, 7} + ranks(lanes) + (uint32_t)index;
    packer order = packer_of(lanes);
    size_t at = shadows->count;
    words casting = pack(order, heads);
    store(shadows->hits + at, pack(order, (places - hit_after) << 4));
    store(shadows->eyes + at, casting >> EYE_SHIFT << 4);
    store(shadows->heads + at, casting << (32 - EYE_SHIFT) >> (28 - EYE_SHIFT));
    store(shadows->starts + at, pack(order, choose(hit_first, before.starts, after.starts) << 4));
    store(shadows->ends + at, pack(order, choose(hit_first, before.ends, after.ends) << 4));
    store(shadows->walls + at, pack(order, walls));
    shadows->count += (size_t)__builtin_popcount(lanes);
    store(rays->places + row, places);
    store(rays->heads + row - 1, vertices << 4);
    store(rays->stops + row - 1, (places - (words)hit_first) << 4);
    return lanes;
}

LANES void copy_vertices(const ray_table *rays, const tv_point *map_points, tv_point *ring) {
    for (size_t row = 0; row + 1 < rays->count; row += WIDTH) {
        for (size_t i = row; i < row + WIDTH; i++) {
            _mm_storeu_pd(at_offset(ring, rays->stops[i]),
                          _mm_loadu_pd(at_offset(map_points, rays->heads[i])));
        }
    }
}

static TV_NOINLINE void land_doubts(tv_rings *rings, const tv_map *map, const tv_point *eyes,
                                    shadow_table shadows, size_t first, unsigned doubts) {
    for (; doubts; doubts &= doubts - 1) {
        size_t i = first + tv_lowest_bit(doubts);
        tv_land_shadow(rings, shadows.hits[i] / sizeof(tv_point), map,
                       eyes[shadows.eyes[i] / sizeof(tv_point)],
                       map->points[shadows.heads[i] / sizeof(tv_point)], (int32_t)shadows.walls[i]);
    }
}

LANES void place_hits(tv_rings *rings, const tv_map *map, const tv_point *eyes,
                      const shadow_table *shadows) {
    const tv_point *map_points = map->points;
    tv_point *ring = rings->points.items;
    /* Spare shadows fill the last vector. They fall past the rings' end, and out of range. */
    store(shadows->hits + shadows->count, splat((uint32_t)(rings->points.count * sizeof *ring)));
    store(shadows->walls + shadows->count, splat((uint32_t)TV_ARC));
    store(shadows->eyes + shadows->count, splat(0));
    store(shadows->heads + shadows->count, splat(0));
    store(shadows->starts + shadows->count, splat(0));
    store(shadows->ends + shadows->count, splat(0));
    for (size_t i = 0; i < shadows->count; i += 4) {
        doubles arcs =
            (doubles)_mm256_cvtepi32_epi64(_mm_loadu_si128((const void *)(shadows->walls + i)));
        points from = load_points(eyes, shadows->eyes + i), hit;
        points direction = subtract(load_points(map_points, shadows->heads + i), from);
        doubles good = hit_quickly(from, direction, load_points(map_points, shadows->starts + i),
                                   load_points(map_points, shadows->ends + i), &hit);
        store_points(ring, shadows->hits + i,
                     (points){_mm256_blendv_pd(hit.x, direction.x, arcs),
                              _mm256_blendv_pd(hit.y, direction.y, arcs)});
        unsigned doubts = signs_of(_mm256_or_pd(good, arcs)) ^ 15;
        if (TV_UNLIKELY(doubts)) land_doubts(rings, map, eyes, *shadows, i, doubts);
    }
}

LANES void trace_rings(tv_rings *rings, uint32_t *scratch, const tv_fan *fan, tv_tracing *tracing,
                       bool ranged) {
    size_t room = fan->rays.count + TV_POINT_SPARE;
    ray_table rays = {scratch, scratch + room, scratch + 2 * room, scratch + 4 * room, 0};
    scratch += 5 * room;
    shadow_table shadows = {scratch,
                            scratch + room,
                            scratch + 2 * room,
                            scratch + 3 * room,
                            scratch + 4 * room,
                            scratch + 5 * room,
                            0};
    list_rays(&rays, fan, tracing, ranged);
    store(rays.heads + rays.count, splat(0));
    store(rays.stops + rays.count, splat(0));
    store(rays.wall_ends + 2 * rays.count, splat(0));
    store(rays.wall_ends + 2 * rays.count + WIDTH, splat(0));
    const tv_rings arrays = *rings;
    size_t index = 0;
    for (size_t row = 1; row < rays.count; row += WIDTH) {
        size_t filled = rays.count - row < WIDTH ? rays.count - row : WIDTH;
        unsigned lanes =
            flag_points(&rays, row, (1U << filled) - 1, &arrays, index, &shadows, ranged);
        index += filled + (size_t)__builtin_popcount(lanes);
    }
    rings->points.count = index;
    tv_point eyes[TV_MOST_TRACED];
    for (size_t eye = 0; eye < tracing->count; eye++) {
        bool last = eye + 1 == tracing->count;
        tracing->rings[eye].end =
            last ? (uint32_t)index : rays.places[tracing->rings[eye + 1].first];
        tracing->rings[eye].first = rays.places[tracing->rings[eye].first + 1];
        eyes[eye] = tracing->eyes[eye].at;
    }
    copy_vertices(&rays, fan->map->points, arrays.points.items);
    place_hits(rings, fan->map, eyes, &shadows);
}

TV_AVX2 void tv_trace_rings_avx2(tv_rings *rings, uint32_t *scratch, const tv_fan *fan,
                                 tv_tracing *tracing) {
    if (tracing->ranged) {
        trace_rings(rings, scratch, fan, tracing, true);
    } else {
        trace_rings(rings, scratch, fan, tracing, false);
    }
}

/* Of four points in a row. */
LANES doubles squared_distances(const tv_point *from, doubles at) {
    doubles first = _mm256_loadu_pd(&from[0].x) - at, second = _mm256_loadu_pd(&from[2].x) - at;
    return _mm256_permute4x64_pd(_mm256_hadd_pd(first * first, second * second), 0xd8);
}

TV_AVX2 tv_point_bits tv_sort_points_avx2(const tv_ring *ring, size_t first, size_t count,
                                          const tv_circle *circle) {
    const doubles at = _mm256_setr_pd(circle->at.x, circle->at.y, circle->at.x, circle->at.y);
    const doubles within = _mm256_set1_pd(circle->within), beyond = _mm256_set1_pd(circle->beyond);
    uint64_t inside = 0, outside = 0, unplaced = 0, gaps = 0;
    for (size_t i = 0; i < count; i += 8) {
        doubles low = squared_distances(ring->points + first + i, at);
        doubles high = squared_distances(ring->points + first + i + 4, at);
        words vertices = load(ring->vertices + first + i);
        inside |= (uint64_t)(signs_of(above(within, low)) + 16 * signs_of(above(within, high)))
                  << i;
        outside |= (uint64_t)(signs_of(above(low, beyond)) + 16 * signs_of(above(high, beyond)))
                   << i;
        unplaced |= (uint64_t)bits_of((mask)(vertices == (uint32_t)TV_AT_RANGE)) << i;
        gaps |= (uint64_t)bits_of(negative(load(ring->edges + first + i))) << i;
    }
    return (tv_point_bits){inside & ~unplaced, ~(outside | unplaced), ~gaps};
}
#endif
