/* The AVX-512 kernel's own source, on SIMDe's portable intrinsics, so that any processor tests it.
 */
#include "support/test.h"

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

#include "query/region/group.h"
#include "support/maps.h"
#include "support/regions.h"

#ifndef _mm512_mask_expand_epi32 /* which older SIMDe lacks */
static __m512i expand(__m512i rest, uint16_t lanes, __m512i packed) {
    int32_t from[16], to[16];
    _mm512_storeu_si512(from, packed);
    _mm512_storeu_si512(to, rest);
    for (int lane = 0, next = 0; lane < 16; lane++) {
        if (lanes >> lane & 1) to[lane] = from[next++];
    }
    return _mm512_loadu_si512(to);
}
#define _mm512_mask_expand_epi32 expand /* NOLINT(bugprone-reserved-identifier) */
#endif

/* Inlining the emulation everywhere would take half a minute to compile. */
#undef TV_INLINE
#define TV_INLINE static
#define TARGET
#define tv_advance_avx512 advance_emulated
#include "query/kernels/avx512.c" /* NOLINT(bugprone-suspicious-include) */

static tv_status compare(void *user, size_t index, const tv_region *region) {
    crowd *people = user;
    assert_int_equal(region_hash(region), people->hashes[index]);
    people->hashes[index] = 0;
    return TV_OK;
}

static tv_status keep_area(void *areas, size_t index, double area, uint64_t expansions) {
    (void)expansions;
    ((double *)areas)[index] = area;
    return TV_OK;
}

static tv_status keep_polygon_area(void *areas, size_t index, const tv_region *region) {
    return keep_area(areas, index, tv_region_measure(region, TV_AREA), 0);
}

static void expect_scalar_areas(tv_query *query, const tv_point *points) {
    if (!__builtin_cpu_supports("avx2")) return; /* which adds them up */
    double areas[2][CROWD];
    for (int i = 0; i < 2; i++) {
        tv_series series = {.observers = points,
                            .count = CROWD,
                            .advance = i ? advance_emulated : NULL,
                            .take = keep_polygon_area,
                            .user = areas[i],
                            .take_area = keep_area};
        assert_ok(tv_look_series(query, &series));
    }
    assert_memory_equal(areas[0], areas[1], sizeof areas[0]);
}

static void expect_as_scalar(tv_map *map, uint64_t seed) {
    if (!map) return;
    crowd people;
    gather_crowd(&people, map, seed);
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    tv_series series = {people.points,    &people.view, 0,       CROWD, false,
                        advance_emulated, compare,      &people, NULL};
    assert_ok(tv_look_series(query, &series));
    for (size_t i = 0; i < CROWD; i++) assert_int_equal(people.hashes[i], 0);
    expect_scalar_areas(query, people.points);
    tv_query_free(query);
    tv_map_free(map);
}

TEST(sixteen_lanes_give_the_bits_of_the_scalar_kernel) {
    for (uint64_t seed = 0; seed < seed_count(96); seed++) expect_as_scalar(random_map(seed), seed);
    for (uint64_t seed = 0; seed < seed_count(6); seed++) expect_as_scalar(pillar_hall(12), seed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sixteen_lanes_give_the_bits_of_the_scalar_kernel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
