/* Shortest paths. */
#include <string.h>

#include "geometry/predicates.h"
#include "support/trial.h"

#define ROOM "F 0 0, 10 0, 10 10, 0 10 "

static void check_way_points(trial *t, const tv_path *path) {
    const tv_point *points = path->points;
    size_t last = path->count - 1;
    expect(t, last > 0 && tv_same(points[0], t->from) && tv_same(points[last], t->to));
    expect(t, path->vertices[0] == TV_NONE && path->vertices[last] == TV_NONE);
    double length = 0;
    for (size_t i = 1; i <= last; i++) {
        expect(t, oracle_sees(t->truth, points[i - 1], points[i], INFINITY));
        length += tv_distance(points[i - 1], points[i]);
        if (i == last) break;
        expect(t, tv_same(points[i], t->info->vertices[path->vertices[i]]));
        expect(t, tv_orient(points[i - 1], points[i], points[i + 1]) != 0 ||
                      tv_along(points[i - 1], points[i], points[i], points[i + 1]) < 0);
    }
    expect(t, length == path->length);
}

static void check_range(trial *t, double length) {
    const tv_path *path = NULL;
    t->view.range = length * (1 + 1e-12);
    expect(t, tv_query_path(t->query, t->from, t->to, &t->view, &path, NULL) == TV_OK);
    t->view.range = length * (1 - 1e-12);
    expect(t, tv_query_path(t->query, t->from, t->to, &t->view, &path, NULL) == TV_UNREACHABLE);
}

static void check_paths(trial *t) {
    for (uint64_t i = 0; i < 24; i++) {
        next_case(t, 2 * i);
        const tv_path *path = NULL;
        tv_status status = tv_query_path(t->query, t->from, t->to, NULL, &path, NULL);
        double wanted =
            oracle_inside(t->truth, t->to) ? oracle_path(t->truth, t->from, t->to) : NAN;
        expect(t, status == (isnan(wanted) ? TV_OUTSIDE : isinf(wanted) ? TV_UNREACHABLE : TV_OK));
        expect(t, path->status == status);
        if (status != TV_OK) {
            expect(t, path->count == 0 && isnan(path->length));
            continue;
        }
        expect_near(t, path->length, wanted, 1e-13 * t->extent);
        check_way_points(t, path);
        if (wanted > t->slack) check_range(t, wanted);
    }
}

TEST(paths_are_legal_and_as_short_as_the_oracles) { run_trials(3, check_paths); }

/* Routes of equal length abound on a grid, and once it is turned they differ by rounding alone. */
TEST(long_paths_through_ties_equal_the_oracles) {
    for (uint64_t seed = 0; seed < seed_count(2); seed++) {
        tv_map *map = speckled_map(seed, 14, seed % 2 ? (double)seed : 0);
        oracle *truth = oracle_new(map);
        tv_query *query = NULL;
        assert_ok(tv_query_new(map, &query, NULL));
        for (uint64_t i = 0; i < 30; i++) {
            tv_point from = hard_observer(map, seed, 2 * i),
                     to = hard_observer(map, seed, 2 * i + 1);
            const tv_path *path = NULL;
            double wanted = oracle_path(truth, from, to);
            tv_status status = tv_query_path(query, from, to, NULL, &path, NULL);
            assert_int_equal(status, isinf(wanted) ? TV_UNREACHABLE : TV_OK);
            if (status == TV_OK) assert_near(path->length, wanted, 1e-12);
        }
        tv_query_free(query);
        oracle_free(truth);
        tv_map_free(map);
    }
}

/* `way` is written as a thin wall, and ends with the goal. */
static void assert_path(const char *text, const char *way) {
    tv_map *map = map_from_text(text);
    sketch wanted = sketch_parse(way);
    tv_query *query = NULL;
    const tv_path *path = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    assert_ok(tv_query_path(query, wanted.points[0], wanted.points[wanted.point_count - 1], NULL,
                            &path, NULL));
    assert_int_equal(path->count, wanted.point_count);
    assert_memory_equal(path->points, wanted.points, path->count * sizeof(tv_point));
    tv_query_free(query);
    tv_map_free(map);
}

TEST(a_path_does_not_slip_through_a_pinch) {
    assert_path(ROOM "O 5 5, 6 8, 4 8  O 5 5, 6 1, 4 1", "W 4 5, 4 8, 6 8, 6 5");
}

TEST(a_path_keeps_its_side_of_a_thin_wall) {
    assert_path(ROOM "W 3 7, 3 5, 6 5, 6 2", "W 2 5, 3 7, 7 5");
}

TEST(a_path_turns_round_the_tip_of_a_thin_wall) {
    assert_path(ROOM "W 0 2, 3 5, 6 5", "W 1 4, 3 5, 6 5, 3 4");
    assert_path(ROOM "W 0 2, 3 5, 6 5  W 3 5, 0 5  W 4 5, 4 4", "W 1 5, 6 5, 4 4, 3 4");
}

TEST(corners_in_line_are_no_way_points) {
    assert_path(ROOM "O 3 3, 5 3, 7 3, 7 8, 3 8", "W 1 4, 3 3, 7 3, 9 4");
    assert_path(ROOM, "W 1 1, 1 1");
}

TEST(a_point_on_a_dividing_wall_reaches_both_rooms_but_joins_neither) {
    tv_map *map = map_from_text(ROOM "W 5 0, 5 10  W 3 3, 3 8  W 7 3, 7 8");
    tv_query *query = NULL;
    const tv_path *path = NULL;
    const tv_point west = {0, 3}, east = {10, 7}, wall = {5, 5};
    assert_ok(tv_query_new(map, &query, NULL));
    assert_int_equal(tv_query_path(query, west, east, NULL, &path, NULL), TV_UNREACHABLE);
    assert_ok(tv_query_path(query, wall, west, NULL, &path, NULL));
    assert_near(path->length, sqrt(8) + 3, 1e-14);
    assert_ok(tv_query_path(query, east, wall, NULL, &path, NULL));
    assert_near(path->length, sqrt(10) + sqrt(13), 1e-14);
    long before = allocation_count();
    tv_view_options view = tv_view_defaults();
    view.snap = 1;
    assert_ok(tv_query_path(query, wall, (tv_point){-1, 3}, &view, &path, NULL));
    assert_true(tv_same(path->points[2], west));
    assert_int_equal(allocation_count(), before);
    assert_int_equal(tv_query_path(query, wall, (tv_point){NAN, 3}, NULL, &path, NULL), TV_INVALID);
    tv_query_free(query);
    tv_map_free(map);
}

enum { PAIRS = 150 };

typedef struct errand {
    tv_map *map;
    tv_point from[PAIRS], to[PAIRS];
    uint64_t wanted[PAIRS], got[PAIRS];
    tv_run_options run;
    size_t next, stop; /* of visits in order */
} errand;

static uint64_t digest(const tv_path *path) {
    uint64_t hash = 0;
    memcpy(&hash, &path->length, sizeof hash);
    for (size_t i = 0; i < path->count; i++) {
        uint64_t bits[2];
        memcpy(bits, &path->points[i], sizeof bits);
        hash = tv_random(tv_random(hash ^ bits[0], bits[1]), (uint64_t)path->vertices[i]);
    }
    return tv_random(hash, path->status);
}

/* Each wanted path comes from a fresh query. */
static errand errand_on(uint64_t seed) {
    errand e = {.map = random_map(seed), .stop = SIZE_MAX};
    for (size_t i = 0; i < PAIRS; i++) {
        tv_query *query = NULL;
        const tv_path *path = NULL;
        e.from[i] = hard_observer(e.map, seed, 2 * i);
        e.to[i] = hard_point(e.map, seed, 2 * i + 1);
        assert_ok(tv_query_new(e.map, &query, NULL));
        tv_query_path(query, e.from[i], e.to[i], NULL, &path, NULL);
        e.wanted[i] = digest(path);
        tv_query_free(query);
    }
    return e;
}

static bool record(void *user, size_t index, const tv_path *path) {
    errand *e = user;
    e->got[index] = digest(path);
    return index != e->stop && (e->run.unordered || index == e->next++);
}

static tv_status run_errand(void *user) {
    errand *e = user;
    e->next = 0;
    memset(e->got, 0, sizeof e->got);
    tv_status status =
        tv_batch_paths(e->map, e->from, e->to, PAIRS, NULL, &e->run, record, e, NULL);
    if (status == TV_OK) assert_memory_equal(e->got, e->wanted, sizeof e->got);
    return status;
}

TEST(a_batch_gives_the_same_paths_in_order_on_any_threads) {
    for (uint64_t seed = FAMILY_CELLS; seed <= FAMILY_MAZE; seed++) {
        errand e = errand_on(seed);
        for (int32_t i = 0; i < 6; i++) {
            e.run = (tv_run_options){.threads = 1 + i / 2, .unordered = i % 2};
            e.stop = SIZE_MAX;
            assert_ok(run_errand(&e));
            e.stop = 70;
            assert_int_equal(run_errand(&e), TV_CANCELLED);
        }
        tv_map_free(e.map);
    }
}

TEST(paths_survive_failing_allocation) {
    errand e = errand_on(FAMILY_MAZE);
    for (e.run.threads = 1; e.run.threads <= 2; e.run.threads++) {
        survive_failing_allocation(run_errand, &e);
    }
    tv_map_free(e.map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(paths_are_legal_and_as_short_as_the_oracles),
        cmocka_unit_test(long_paths_through_ties_equal_the_oracles),
        cmocka_unit_test(a_path_does_not_slip_through_a_pinch),
        cmocka_unit_test(a_path_keeps_its_side_of_a_thin_wall),
        cmocka_unit_test(a_path_turns_round_the_tip_of_a_thin_wall),
        cmocka_unit_test(corners_in_line_are_no_way_points),
        cmocka_unit_test(a_point_on_a_dividing_wall_reaches_both_rooms_but_joins_neither),
        cmocka_unit_test(a_batch_gives_the_same_paths_in_order_on_any_threads),
        cmocka_unit_test(paths_survive_failing_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
