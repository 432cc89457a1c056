/* Edge weights against areas worked out by hand, and against what the engine counts. */
#include "support/test.h"

#include <stdlib.h>

#include "optimize/observers.h"
#include "optimize/unseen.h"
#include "optimize/weights.h"
#include "support/maps.h"
#include "support/regions.h"

static const char L_ROOM[] = "F 0 0, 2 0, 2 1, 1 1, 1 2, 0 2";

static double expected_of(const tv_map *map) {
    double expansions = NAN;
    assert_ok(tv_map_expected_expansions(map, NULL, &expansions, NULL));
    return expansions;
}

static tv_map *remeshed(const tv_map *map, tv_mesh_kind kind) {
    tv_mesh_options options = tv_mesh_defaults();
    options.kind = kind;
    tv_map *result = NULL;
    assert_ok(tv_map_optimize(map, &options, NULL, &result, NULL));
    return result;
}

/* The interior edges of a map's mesh, not yet weighed. */
static tv_weighing edges_of(const tv_map *map) {
    tv_mesh mesh;
    assert_true(tv_mesh_open(&mesh, map));
    tv_pair *pairs = calloc((size_t)mesh.edge_count, sizeof *pairs);
    size_t count = 0;
    for (int32_t edge = 0; edge < mesh.edge_count; edge++) {
        tv_pair pair = {mesh.sectors[tv_next(edge)], mesh.sectors[tv_previous(edge)]};
        if (mesh.twins[edge] >= 0 && pair.a < pair.b) pairs[count++] = pair;
    }
    tv_mesh_release(&mesh);
    return (tv_weighing){pairs, calloc(count + 1, sizeof(double)), count};
}

static double sum_and_free(tv_weighing edges) {
    double sum = 0;
    for (size_t i = 0; i < edges.count; i++) sum += edges.weights[i];
    free((void *)edges.pairs);
    free(edges.weights);
    return sum;
}

static double counted_at(tv_query *query, tv_point observer, double range) {
    tv_view_options view = tv_view_defaults();
    view.range = range;
    const tv_abstract_region *region = NULL;
    assert_ok(tv_query_abstract_region(query, observer, &view, &region, NULL));
    return (double)region->expansions;
}

TEST(a_convex_room_expands_each_diagonal_once) {
    const char *rooms[] = {"F 0 0, 1 0, 0 1", "F 0 0, 1 0, 1 1, 0 1", "F 0 0, 1 0, 2 0, 2 1, 0 1"};
    for (size_t i = 0; i < COUNT(rooms); i++) {
        tv_map *map = map_from_text(rooms[i]);
        assert_near(expected_of(map), (double)i, 1e-14);
        tv_map_free(map);
    }
}

/* A diagonal from the inner corner to an arm's end is hidden from half of the other arm. */
TEST(an_l_shaped_room_has_the_best_and_worst_meshes_worked_out_by_hand) {
    tv_map *map = map_from_text(L_ROOM);
    tv_map *best = remeshed(map, TV_MESH_OPTIMAL), *worst = remeshed(map, TV_MESH_MAXVT);
    assert_near(expected_of(best), 1 + 2 * (2.5 / 3), 1e-14);
    assert_near(expected_of(worst), 3, 1e-14);
    tv_map_free(worst);
    tv_map_free(best);
    tv_map_free(map);
}

static void check_against_counts(const tv_map *map, uint64_t seed) {
    enum { POINTS = 3000 };
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    double sum = 0, squares = 0;
    for (uint64_t i = 0; i < POINTS; i++) {
        tv_point observer;
        tv_map_sample(map, seed, i, 1, &observer);
        double count = counted_at(query, observer, INFINITY);
        sum += count;
        squares += count * count;
    }
    double mean = sum / POINTS, deviation = sqrt((squares / POINTS - mean * mean) / POINTS);
    assert_near(expected_of(map), mean, 5 * deviation + 0.01);
    tv_query_free(query);
}

TEST(expected_expansions_equal_counted_ones) {
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        tv_map *other = remeshed(map, seed % 3 ? TV_MESH_OPTIMAL : TV_MESH_MAX_LENGTH);
        check_against_counts(map, seed);
        check_against_counts(other, seed);
        tv_map_free(other);
        tv_map_free(map);
    }
}

TEST(exact_weights_hold_for_edges_that_the_weighing_mesh_lacks) {
    for (uint64_t seed = 0; seed < seed_count(192); seed++) {
        tv_map *maps[2] = {random_map(seed), NULL};
        if (!maps[0]) continue;
        maps[1] = remeshed(maps[0], TV_MESH_MAX_LENGTH);
        for (int i = 0; i < 2; i++) {
            tv_exact_weights exact = {.ledger = {.map = maps[i], .volume_size = seed % 3 * 20}};
            tv_weighing edges = edges_of(maps[1 - i]);
            assert_ok(tv_weigh_exactly(&exact, &edges, NULL, NULL));
            assert_near(sum_and_free(edges), expected_of(maps[1 - i]), 1e-9);
            tv_exact_weights_release(&exact);
        }
        tv_map_free(maps[0]);
        tv_map_free(maps[1]);
    }
}

/* With a range, the engine's count also depends on the edges in front, so it is only near. */
static void check_counted_weights(const tv_map *map, const tv_map *other, double range,
                                  double slack) {
    enum { POINTS = 500 };
    tv_observers observers = {.map = map, .range = range, .count = POINTS};
    tv_query *query = NULL;
    assert_ok(tv_query_new(other, &query, NULL));
    double mean = 0;
    for (uint64_t i = 0; i < POINTS; i++) {
        tv_observer observer = {.weight = 1.0 / POINTS};
        tv_map_sample(map, 5, i, 1, &observer.at);
        assert_true(TV_PUSH(observers.listed, observer));
        mean += counted_at(query, observer.at, range) / POINTS;
    }
    tv_ledger ledger = tv_counting_ledger(&observers);
    ledger.volume_size = 300;
    tv_weighing edges = edges_of(other);
    assert_ok(tv_ledger_weigh(&ledger, &edges, NULL, NULL));
    assert_near(sum_and_free(edges), mean, slack * mean + 0.005);
    tv_ledger_release(&ledger);
    tv_observers_release(&observers);
    tv_query_free(query);
}

/* Counting is done in floats, which blur vertices that almost coincide. */
static bool has_tiny_edge(const tv_map *map) {
    for (int32_t c = 0; c < 3 * (int32_t)map->info.triangle_count; c++) {
        double length = tv_distance(tv_corner_point(map, c), tv_corner_point(map, tv_next(c)));
        if (length < 1e-3 * map_extent(map)) return true;
    }
    return false;
}

TEST(counted_weights_equal_the_expansions_of_their_observers) {
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        tv_map *other = remeshed(map, TV_MESH_OPTIMAL);
        check_counted_weights(map, other, INFINITY, has_tiny_edge(map) ? 0.2 : 1e-3);
        check_counted_weights(map, other, map_extent(map) / 5, has_tiny_edge(map) ? 0.2 : 0.05);
        tv_map_free(other);
        tv_map_free(map);
    }
}

static double sampled_weight(const tv_map *map, tv_point a, tv_point b, double range,
                             double sample_distance) {
    tv_pair pair = {0, 0};
    for (int32_t sector = 0; sector < (int32_t)map->info.wall_count; sector++) {
        if (tv_same(tv_sector_point(map, sector), a)) pair.a = sector;
        if (tv_same(tv_sector_point(map, sector), b)) pair.b = sector;
    }
    double weight = 0;
    tv_sampled_weights sampled = {map, range, sample_distance, INFINITY};
    assert_ok(tv_weigh_by_samples(&sampled, &(tv_weighing){&pair, &weight, 1}, NULL, NULL));
    return weight;
}

TEST(dense_samples_see_what_their_segment_does_in_little_memory) {
    enum { SAMPLES = 3000 };
    tv_map *map = pillar_hall(8);
    tv_point ends[2];
    bool visible = false;
    for (uint64_t seed = 0; !visible || tv_distance(ends[0], ends[1]) < map_extent(map) / 2;
         seed++) {
        tv_map_sample(map, seed, 0, 2, ends);
        assert_ok(tv_batch_sees(map, ends, ends + 1, 1, NULL, NULL, &visible, NULL, NULL));
    }
    tv_fan fan = {.map = map, .tracing = true};
    tv_unseen unseen = {0};
    assert_true(tv_unseen_reset(&unseen, map, ends[0], ends[1], INFINITY));
    for (int i = 0; i <= SAMPLES; i++) {
        tv_point at = tv_add(ends[0], tv_scale(unseen.end, (double)i / SAMPLES));
        assert_true(tv_look_round(&fan, at, INFINITY, NULL) && tv_unseen_sweep(&unseen, &fan, at));
        assert_in_range(unseen.points.count, 0, 100000);
    }
    tv_cover *cover = NULL;
    assert_ok(tv_cover_route(map, ends, 2, NULL, NULL, NULL, &cover, NULL));
    assert_near(unseen.seen, cover->area, 2e-3 * cover->area);
    tv_cover_free(cover);
    tv_unseen_release(&unseen);
    tv_fan_release(&fan);
    tv_map_free(map);
}

TEST(a_sampled_weight_is_the_share_that_the_samples_see_in_all) {
    tv_map *map = map_from_text("F 0 0, 12 0, 12 12, 0 12  O 3 4, 4 4, 4 5  W 5 6, 9 5  "
                                "O 1 8, 5 9, 2 10  O 10 1, 11 1, 11 3  W 7 8, 7 11");
    const tv_point samples[] = {{1e-5, 1e-6}, {2.5, 0.25}, {5, 0.5}, {7.5, 0.75}, {10 - 1e-5, 1}};
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    enum { POINTS = 40000 };
    int seen = 0;
    for (uint64_t i = 0; i < POINTS; i++) {
        tv_point target;
        tv_map_sample(map, 1, i, 1, &target);
        bool visible = false;
        for (size_t k = 0; k < COUNT(samples) && !visible; k++) {
            assert_ok(tv_query_sees(query, samples[k], target, NULL, &visible, NULL));
        }
        seen += visible;
    }
    assert_near(sampled_weight(map, (tv_point){0, 0}, (tv_point){10, 1}, INFINITY, 3),
                (double)seen / POINTS, 0.005);
    tv_query_free(query);
    tv_map_free(map);
}

TEST(a_short_edge_has_one_sample_and_a_range_leaves_a_stadium) {
    tv_map *map = map_from_text(L_ROOM);
    /* From (1, 0.5) the whole L is seen, and from (1.5, 0.5) all but half of the far arm. */
    assert_near(sampled_weight(map, (tv_point){0, 0}, (tv_point){2, 1}, INFINITY, 3), 1, 1e-12);
    assert_near(sampled_weight(map, (tv_point){1, 1}, (tv_point){2, 0}, INFINITY, 3), 2.5 / 3,
                1e-12);
    tv_map_free(map);
    /* The tips of two thin walls, which are in line with the edge and hide almost nothing. */
    map = map_from_text("F 0 0, 20 0, 20 20, 0 20  W 7.99 10, 8 10  W 12 10, 12.01 10");
    assert_near(400 * sampled_weight(map, (tv_point){8, 10}, (tv_point){12, 10}, 3, 0.5),
                4 * 6 + TV_PI * 9, 0.05);
    tv_map_free(map);
}

/* A 3 by 4 rectangle with its long sides halved could have edges of 3, 13^0.5 (four) and 5 (two).
 */
TEST(the_penalty_falls_on_the_longest_edges) {
    tv_map *map = map_from_text("F 0 0, 3 0, 3 2, 3 4, 0 4, 0 2");
    tv_mesh mesh;
    assert_true(tv_mesh_open(&mesh, map));
    const double cases[][3] = {{25, sqrt(13), 5}, {80, 3, sqrt(13)}, {100, 0, 3}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        double length = NAN;
        assert_ok(tv_penalty_length(&mesh, cases[i][0], NULL, &length, NULL));
        assert_true(cases[i][1] < length && length <= cases[i][2]);
    }
    tv_mesh_release(&mesh);
    tv_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_convex_room_expands_each_diagonal_once),
        cmocka_unit_test(an_l_shaped_room_has_the_best_and_worst_meshes_worked_out_by_hand),
        cmocka_unit_test(expected_expansions_equal_counted_ones),
        cmocka_unit_test(exact_weights_hold_for_edges_that_the_weighing_mesh_lacks),
        cmocka_unit_test(counted_weights_equal_the_expansions_of_their_observers),
        cmocka_unit_test(dense_samples_see_what_their_segment_does_in_little_memory),
        cmocka_unit_test(a_sampled_weight_is_the_share_that_the_samples_see_in_all),
        cmocka_unit_test(a_short_edge_has_one_sample_and_a_range_leaves_a_stadium),
        cmocka_unit_test(the_penalty_falls_on_the_longest_edges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
