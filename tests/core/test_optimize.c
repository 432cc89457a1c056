/* tv_map_optimize as a caller meets it. */
#include "support/test.h"

#include <string.h>

#include "map/map.h"
#include "support/dice.h"
#include "support/maps.h"
#include "support/mesh_check.h"

enum { RECIPES = 10, WORKLOAD = 12 };

/* Every kind but the custom one, and every option that changes how edges are weighed. */
static tv_mesh_options recipe(const tv_map *map, uint64_t number, tv_point workload[WORKLOAD]) {
    static const tv_mesh_kind KINDS[RECIPES] = {
        TV_MESH_CDT,     TV_MESH_MINVT, TV_MESH_MAXVT,   TV_MESH_MIN_LENGTH, TV_MESH_MAX_LENGTH,
        TV_MESH_OPTIMAL, TV_MESH_MINVT, TV_MESH_OPTIMAL, TV_MESH_OPTIMAL,    TV_MESH_OPTIMAL};
    tv_mesh_options options = tv_mesh_defaults();
    options.kind = KINDS[number];
    options.sample_distance = map_extent(map) / 4;
    if (number == 6) options.penalize = 50;
    if (number >= 6 && number <= 8) options.range = map_extent(map) / 4;
    if (number >= 8) {
        for (size_t i = 0; i < WORKLOAD; i++) workload[i] = hard_observer(map, 3, i);
        options.workload = workload;
        options.workload_count = WORKLOAD;
    }
    return options;
}

static tv_map *optimized(const tv_map *map, const tv_mesh_options *options, int32_t threads) {
    tv_run_options run = tv_run_defaults();
    run.threads = threads;
    tv_map *result = NULL;
    assert_ok(tv_map_optimize(map, options, &run, &result, NULL));
    return result;
}

/* A square with a small slanted pillar in each cell of a grid. */
static tv_map *pillared_hall(int side) {
    tv_builder *builder = tv_builder_new();
    tv_point room[] = {{0, 0}, {4.0 * side, 0}, {4.0 * side, 4.0 * side}, {0, 4.0 * side}};
    assert_ok(tv_builder_add(builder, TV_FREE, room, 4, NULL));
    dice d = dice_for(1, 0);
    for (int cell = 0; cell < side * side; cell++) {
        int column = cell % side, row = cell / side;
        tv_point pillar[4] = {{0.2, 0.2}, {2, 0.2}, {2, 2}, {0.2, 2}};
        for (int k = 0; k < 4; k++) {
            pillar[k].x += 4 * column + 1.6 * roll_unit(&d);
            pillar[k].y += 4 * row + 1.6 * roll_unit(&d);
        }
        assert_ok(tv_builder_add(builder, TV_OBSTACLE, pillar, 4, NULL));
    }
    tv_map *map = NULL;
    assert_ok(tv_map_build(builder, NULL, &map, NULL));
    tv_builder_free(builder);
    return map;
}

static double mean_expansions(const tv_map *map, const tv_point *points, size_t count,
                              double range) {
    tv_view_options view = tv_view_defaults();
    view.range = range;
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        const tv_abstract_region *region = NULL;
        assert_ok(tv_query_abstract_region(query, points[i], &view, &region, NULL));
        sum += (double)region->expansions;
    }
    tv_query_free(query);
    return sum / (double)count;
}

static bool has_point(const tv_region *region, const tv_region *model, size_t index) {
    for (size_t i = 0; i < region->count; i++) {
        if (tv_same(region->points[i], model->points[index]) &&
            region->vertices[i] == model->vertices[index] &&
            region->edges[i] == model->edges[index]) {
            return true;
        }
    }
    return false;
}

static void check_same_regions(const tv_map *map, const tv_map *other, uint64_t seed) {
    tv_query *queries[2] = {NULL, NULL};
    assert_ok(tv_query_new(map, &queries[0], NULL));
    assert_ok(tv_query_new(other, &queries[1], NULL));
    for (uint64_t i = 0; i < 20; i++) {
        const tv_region *regions[2];
        for (int k = 0; k < 2; k++) {
            tv_point observer = hard_observer(map, seed, i);
            assert_ok(tv_query_region(queries[k], observer, NULL, &regions[k], NULL));
        }
        assert_int_equal(regions[0]->count, regions[1]->count);
        for (size_t k = 0; k < regions[0]->count; k++) {
            assert_true(has_point(regions[1], regions[0], k));
        }
    }
    tv_query_free(queries[0]);
    tv_query_free(queries[1]);
}

TEST(every_kind_of_mesh_is_valid_and_gives_the_same_regions) {
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        tv_map *map = random_map(seed);
        for (uint64_t number = seed / 8 % 3; map && number < RECIPES; number += 3) {
            tv_point workload[WORKLOAD];
            tv_mesh_options options = recipe(map, number, workload);
            tv_map *other = optimized(map, &options, 1);
            assert_int_equal(other->info.mesh, options.kind);
            check_mesh(other, options.kind == TV_MESH_CDT);
            check_same_regions(map, other, seed);
            tv_map_free(other);
        }
        tv_map_free(map);
    }
}

TEST(a_single_triangle_takes_every_kind) {
    tv_map *map = map_from_text("F 0 0, 1 0, 0 1");
    for (uint64_t number = 0; number < RECIPES; number++) {
        tv_point workload[WORKLOAD];
        tv_mesh_options options = recipe(map, number, workload);
        tv_map *other = optimized(map, &options, 0);
        check_mesh(other, options.kind == TV_MESH_CDT);
        tv_map_free(other);
    }
    tv_map_free(map);
}

TEST(any_mesh_goes_back_to_delaunay) {
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        tv_mesh_options options = tv_mesh_defaults();
        options.kind = TV_MESH_MAX_LENGTH;
        tv_map *worst = optimized(map, &options, 1);
        options.kind = TV_MESH_CDT;
        tv_map *back = optimized(worst, &options, 1);
        check_mesh(back, true);
        tv_map_free(back);
        tv_map_free(worst);
        tv_map_free(map);
    }
}

TEST(the_optimal_mesh_is_the_best_of_all_kinds) {
    tv_map *map = pillared_hall(4);
    double expansions[6];
    for (uint64_t number = 0; number < COUNT(expansions); number++) {
        tv_mesh_options options = recipe(map, number, NULL);
        options.sample_distance = 1;
        tv_map *other = optimized(map, &options, 0);
        assert_ok(tv_map_expected_expansions(other, NULL, &expansions[options.kind], NULL));
        tv_map_free(other);
    }
    for (size_t kind = 0; kind < COUNT(expansions); kind++) {
        assert_true(kind == TV_MESH_OPTIMAL || expansions[TV_MESH_OPTIMAL] < expansions[kind]);
    }
    assert_true(expansions[TV_MESH_MINVT] < expansions[TV_MESH_CDT]);
    assert_true(expansions[TV_MESH_MAXVT] > 1.2 * expansions[TV_MESH_CDT]);
    assert_true(expansions[TV_MESH_MAX_LENGTH] > 1.2 * expansions[TV_MESH_CDT]);
    tv_map_free(map);
}

TEST(a_mesh_for_a_range_beats_the_others_at_that_range) {
    enum { POINTS = 10000 };
    static tv_point points[POINTS];
    tv_map *map = pillared_hall(5);
    tv_map_sample(map, 9, 0, POINTS, points);
    tv_mesh_options options = tv_mesh_defaults();
    options.range = 1;
    tv_map *fitted = optimized(map, &options, 0), *uniform = optimized(map, NULL, 0);
    double mean = mean_expansions(fitted, points, POINTS, 1);
    assert_true(mean < mean_expansions(uniform, points, POINTS, 1));
    assert_true(mean < mean_expansions(map, points, POINTS, 1));
    tv_map_free(uniform);
    tv_map_free(fitted);
    tv_map_free(map);
}

TEST(a_mesh_for_a_small_cluster_beats_the_uniform_optimum_on_fresh_points) {
    enum { GIVEN = 20, FRESH = 2000 };
    static tv_point points[GIVEN + FRESH];
    tv_map *map = pillared_hall(6), *uniform = optimized(map, NULL, 0);
    for (uint64_t seed = 0; seed < 3; seed++) {
        tv_point centre;
        tv_map_sample(map, seed, 0, 1, &centre);
        for (uint64_t i = 1, count = 0; count < GIVEN + FRESH; i++) {
            tv_map_sample(map, seed, i, 1, &points[count]);
            count += tv_distance(points[count], centre) < 3;
        }
        tv_mesh_options options = tv_mesh_defaults();
        options.workload = points;
        options.workload_count = GIVEN;
        tv_map *fitted = optimized(map, &options, 0);
        assert_true(mean_expansions(fitted, points + GIVEN, FRESH, INFINITY) <
                    mean_expansions(uniform, points + GIVEN, FRESH, INFINITY));
        tv_map_free(fitted);
    }
    tv_map_free(uniform);
    tv_map_free(map);
}

TEST(a_workload_on_walls_and_corners_is_never_worse_off_than_with_delaunay) {
    for (uint64_t seed = 0; seed < seed_count(16); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        tv_point workload[WORKLOAD];
        tv_mesh_options options = recipe(map, 8 + seed / 8 % 2, workload);
        options.workload_count = 1 + seed % WORKLOAD;
        tv_map *fitted = optimized(map, &options, 1);
        assert_true(mean_expansions(fitted, workload, options.workload_count, options.range) <=
                    mean_expansions(map, workload, options.workload_count, options.range));
        tv_map_free(fitted);
        tv_map_free(map);
    }
}

TEST(a_seed_fixes_the_mesh_whatever_the_threads) {
    tv_map *map = pillared_hall(9);
    for (uint64_t number = 3; number < RECIPES; number++) {
        tv_point workload[WORKLOAD];
        tv_mesh_options options = recipe(map, number, workload);
        options.patch_size = 40;
        options.iterations = 60;
        tv_map *one = optimized(map, &options, 1), *three = optimized(map, &options, 3);
        assert_memory_equal(one->corners, three->corners,
                            3 * map->info.triangle_count * sizeof *map->corners);
        tv_map_free(three);
        tv_map_free(one);
    }
    tv_map_free(map);
}

typedef struct watcher {
    double done;
    size_t calls, last_call;
} watcher;

static bool watch(void *user, double done) {
    watcher *seen = user;
    assert_true(seen->done <= done && done <= 1);
    seen->done = done;
    return ++seen->calls != seen->last_call;
}

TEST(progress_rises_to_one_and_cancels_at_once) {
    tv_map *map = pillared_hall(1);
    for (uint64_t number = 0; number < RECIPES; number++) {
        tv_point workload[WORKLOAD];
        tv_mesh_options options = recipe(map, number, workload);
        watcher whole = {0};
        tv_run_options run = {.threads = 1, .progress = watch, .progress_user = &whole};
        tv_map *result = NULL;
        assert_ok(tv_map_optimize(map, &options, &run, &result, NULL));
        assert_true(whole.done == 1);
        tv_map_free(result);
        for (size_t last = whole.calls; last > 0; last = last * 2 / 3) {
            watcher cut = {.last_call = last};
            run.progress_user = &cut;
            long live = live_allocations();
            assert_int_equal(tv_map_optimize(map, &options, &run, &result, NULL), TV_CANCELLED);
            assert_null(result);
            assert_int_equal(cut.calls, last);
            assert_int_equal(live_allocations(), live);
        }
    }
    tv_map_free(map);
}

TEST(the_samples_of_one_edge_report_progress_with_most_of_it_to_come) {
    tv_map *map = map_from_text("F 0 0, 10 0, 11 9, 0 10"), *result = NULL;
    tv_mesh_options options = tv_mesh_defaults();
    options.kind = TV_MESH_MAXVT;
    options.sample_distance = 2e-4;
    /* Its two diagonals take 140,000 samples, and the rest of the work reports far less often. */
    watcher cut = {.last_call = 1000};
    tv_run_options run = {.threads = 1, .progress = watch, .progress_user = &cut};
    assert_int_equal(tv_map_optimize(map, &options, &run, &result, NULL), TV_CANCELLED);
    assert_true(cut.done > 0.1 && cut.done < 0.5);
    tv_map_free(map);
}

typedef struct order {
    const tv_map *map;
    tv_mesh_options options;
} order;

static tv_status optimize_and_describe(void *user) {
    const order *wanted = user;
    tv_run_options run = {.threads = 1};
    tv_map *result = NULL;
    double expansions = 0;
    tv_status status = tv_map_optimize(wanted->map, &wanted->options, &run, &result, NULL);
    if (status == TV_OK) status = tv_map_expected_expansions(result, &run, &expansions, NULL);
    if (status == TV_OK) assert_true(expansions > 1);
    tv_map_free(result);
    return status;
}

TEST(every_kind_survives_a_failed_allocation) {
    tv_map *map = map_from_text("F 0 0, 3 0, 3 1, 1 1, 1 2, 0 2");
    tv_mesh_options worst = recipe(map, 4, NULL);
    order wanted = {optimized(map, &worst, 1), worst};
    for (uint64_t number = 0; number < RECIPES; number++) {
        tv_point workload[WORKLOAD];
        wanted.options = recipe(map, number, workload);
        survive_failing_allocation(optimize_and_describe, &wanted);
    }
    tv_map_free((tv_map *)wanted.map);
    tv_map_free(map);
}

#define assert_refused(map, change, words)                                                         \
    do {                                                                                           \
        tv_mesh_options o = tv_mesh_defaults();                                                    \
        (change);                                                                                  \
        tv_map *result = NULL;                                                                     \
        tv_error error = {0};                                                                      \
        assert_int_not_equal(tv_map_optimize(map, &o, NULL, &result, &error), TV_OK);              \
        assert_null(result);                                                                       \
        assert_non_null(strstr(error.message, words));                                             \
    } while (0)

TEST(bad_options_are_refused_by_name) {
    tv_map *map = pillared_hall(1);
    const tv_point points[] = {{-1, -1}, {NAN, 0}};
    assert_refused(map, o.kind = (tv_mesh_kind)99, "kind 99");
    assert_refused(map, o.kind = TV_MESH_CUSTOM, "weight function");
    assert_refused(map, o.range = NAN, "range");
    assert_refused(map, o.range = 0, "range");
    assert_refused(map, o.sample_distance = -1, "sample distance");
    assert_refused(map, (o.kind = TV_MESH_MINVT, o.sample_distance = 1e-9), "sample distance");
    assert_refused(map, o.penalize = 101, "0 to 100");
    assert_refused(map, o.patch_size = 3, "patch size");
    assert_refused(map, o.iterations = -1, "iteration");
    assert_refused(map, o.time_limit = NAN, "time limit");
    assert_refused(map, o.workload_count = 1, "NULL");
    assert_refused(map, (o.workload = points, o.workload_count = 1), "outside");
    assert_refused(map, (o.workload = points, o.workload_count = 2), "point 1");
    tv_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_mesh_is_valid_and_gives_the_same_regions),
        cmocka_unit_test(a_single_triangle_takes_every_kind),
        cmocka_unit_test(any_mesh_goes_back_to_delaunay),
        cmocka_unit_test(the_optimal_mesh_is_the_best_of_all_kinds),
        cmocka_unit_test(a_mesh_for_a_range_beats_the_others_at_that_range),
        cmocka_unit_test(a_mesh_for_a_small_cluster_beats_the_uniform_optimum_on_fresh_points),
        cmocka_unit_test(a_workload_on_walls_and_corners_is_never_worse_off_than_with_delaunay),
        cmocka_unit_test(a_seed_fixes_the_mesh_whatever_the_threads),
        cmocka_unit_test(progress_rises_to_one_and_cancels_at_once),
        cmocka_unit_test(the_samples_of_one_edge_report_progress_with_most_of_it_to_come),
        cmocka_unit_test(every_kind_survives_a_failed_allocation),
        cmocka_unit_test(bad_options_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
