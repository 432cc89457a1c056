/* Point location, sampling and snapping, against trying every triangle or wall. */
#include "support/test.h"

#include "geometry/predicates.h"
#include "map/locator/locator.h"
#include "support/maps.h"
#include "support/shapes.h"

/* The least turn that the point makes with a side. */
static int side_of(const tv_map *map, int32_t triangle, tv_point point) {
    int least = 1;
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3 && least >= 0; edge++) {
        int turn = tv_orient(tv_corner_point(map, tv_next(edge)),
                             tv_corner_point(map, tv_previous(edge)), point);
        if (turn < least) least = turn;
    }
    return least;
}

static void check_answer(const tv_map *map, tv_point point, int32_t found) {
    if (found != TV_NONE) assert_true(side_of(map, found, point) >= 0);
    for (int32_t t = 0; found == TV_NONE && (size_t)t < map->info.triangle_count; t++) {
        assert_true(side_of(map, t, point) < 0);
    }
}

/* Buckets as built, and slabs over the whole map. Frees the map. */
static void check_location(tv_map *map, uint64_t seed, uint64_t count) {
    bool *all = calloc(map->info.triangle_count, sizeof *all);
    for (size_t t = 0; t < map->info.triangle_count; t++) all[t] = true;
    tv_slabs *slabs = tv_slabs_new(map, all);
    for (uint64_t i = 0; i < count; i++) {
        tv_point point = hard_point(map, seed, i);
        bool inside = false;
        int32_t found = tv_locate(map, point, &inside);
        check_answer(map, point, found);
        assert_int_equal(inside, found != TV_NONE && side_of(map, found, point) > 0);
        check_answer(map, point, tv_slabs_find(map, slabs, point));
    }
    tv_slabs_free(slabs);
    free(all);
    tv_map_free(map);
}

TEST(points_on_and_beside_edges_are_located_exactly) {
    for (uint64_t seed = 0; seed < seed_count(96); seed++) {
        tv_map *map = random_map(seed);
        if (map) check_location(map, seed, 300);
    }
}

TEST(points_are_located_in_clusters_and_among_long_thin_triangles) {
    bool used_slabs = false;
    for (uint64_t seed = 0; seed < SHAPE_COUNT * seed_count(1); seed++) {
        tv_builder *builder = shape_builder(shapes[seed % SHAPE_COUNT].draw, 1000, seed);
        tv_map *map = NULL;
        assert_ok(tv_map_build(builder, NULL, &map, NULL));
        used_slabs |= map->locator->slabs != NULL;
        check_location(map, seed, 2000);
        tv_builder_free(builder);
    }
    assert_true(used_slabs);
}

TEST(what_is_no_point_is_outside) {
    tv_map *map = map_from_text("F 0 0, 9 0, 0 9");
    tv_point bad[] = {{NAN, 1}, {1, NAN}, {INFINITY, 1}, {1, -INFINITY}, {1e300, 1e300}};
    for (size_t i = 0; i < COUNT(bad); i++) {
        assert_int_equal(tv_map_locate(map, bad[i]), TV_NONE);
        assert_false(tv_map_snap(map, &bad[i], INFINITY));
    }
    tv_map_free(map);
}

TEST(samples_are_uniform_and_the_same_in_any_pieces) {
    enum { SAMPLES = 28000 };
    static tv_point points[SAMPLES];
    tv_map *map = map_from_text("F 0 0, 0.1 0, 3.9 0, 4 0, 4 4, 0 4  H 1 1, 3 1, 3 2, 1 2");
    tv_map_sample(map, 7, 0, SAMPLES, points);
    int counts[4][4] = {{0}};
    for (int i = 0; i < SAMPLES; i++) counts[(int)points[i].y][(int)points[i].x]++;
    for (int cell = 0; cell < 16; cell++) {
        bool in_hole = cell == 5 || cell == 6;
        int count = counts[cell / 4][cell % 4];
        assert_near(count, in_hole ? 0 : 2000, in_hole ? 0 : 200);
    }
    tv_point some[3];
    tv_map_sample(map, 7, 100, 3, some);
    assert_memory_equal(some, points + 100, sizeof some);
    tv_map_sample(map, 8, 100, 3, some);
    assert_memory_not_equal(some, points + 100, sizeof some);
    tv_map_free(map);
}

TEST(samples_and_snaps_stay_in_a_sliver_one_ulp_wide) {
    tv_map *map = map_from_text("F 1 1, 3.1 7.7, 3.1 7.700000000000001");
    for (uint64_t i = 0; i < 100; i++) {
        tv_point point = {4 * tv_random_unit(1, i), 8 * tv_random_unit(2, i)};
        assert_true(tv_map_snap(map, &point, INFINITY) && side_of(map, 0, point) >= 0);
        tv_map_sample(map, 0, i, 1, &point);
        assert_true(side_of(map, 0, point) >= 0);
    }
    tv_map_free(map);
}

static double distance_to_walls(const tv_map *map, tv_point point) {
    double least = INFINITY;
    for (const tv_wall *wall = map->walls; wall < map->walls + map->info.wall_count; wall++) {
        tv_point offset = tv_sub(point, map->points[wall->from]);
        tv_point line = tv_sub(map->points[wall->to], map->points[wall->from]);
        double share = fmin(fmax(tv_dot(offset, line) / tv_dot(line, line), 0), 1);
        least = fmin(least, tv_distance(offset, tv_scale(line, share)));
    }
    return least;
}

TEST(snapping_finds_the_nearest_free_point_within_the_distance) {
    for (uint64_t seed = 0; seed < seed_count(96); seed++) {
        tv_map *map = random_map(seed);
        for (uint64_t i = 0; map && i < 60; i++) {
            tv_point point = hard_point(map, seed, i), moved = point;
            double slack = 0x1p-46 * map_magnitude(map);
            double nearest =
                tv_map_locate(map, point) == TV_NONE ? distance_to_walls(map, point) : 0;
            if (nearest > slack) assert_false(tv_map_snap(map, &moved, nearest - slack));
            assert_true(tv_same(moved, point) && tv_map_snap(map, &moved, INFINITY));
            assert_int_not_equal(tv_map_locate(map, moved), TV_NONE);
            /* Free space that is thinner than an ulp holds few doubles. */
            bool has_slivers = placement_of(seed) >= PLACED_FAR;
            if (!has_slivers) assert_near(tv_distance(point, moved), nearest, slack);
            assert_true(tv_same(moved, point) == (tv_map_locate(map, point) != TV_NONE));
        }
        tv_map_free(map);
    }
}

TEST(snapping_reaches_just_the_distance) {
    tv_map *map = map_from_text("F 0 0, 9 0, 0 9");
    tv_point point = {-3, -4};
    assert_false(tv_map_snap(map, &point, nextafter(5, 0)) || tv_map_snap(map, &point, NAN));
    assert_true(tv_map_snap(map, &point, 5) && tv_same(point, (tv_point){0, 0}));
    point = (tv_point){2.1, -0.5};
    assert_true(tv_map_snap(map, &point, 0.5) && tv_same(point, (tv_point){2.1, 0}));
    tv_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(points_on_and_beside_edges_are_located_exactly),
        cmocka_unit_test(points_are_located_in_clusters_and_among_long_thin_triangles),
        cmocka_unit_test(what_is_no_point_is_outside),
        cmocka_unit_test(samples_are_uniform_and_the_same_in_any_pieces),
        cmocka_unit_test(samples_and_snaps_stay_in_a_sliver_one_ulp_wide),
        cmocka_unit_test(snapping_finds_the_nearest_free_point_within_the_distance),
        cmocka_unit_test(snapping_reaches_just_the_distance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
