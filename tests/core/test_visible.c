/* Visible vertices and targets. */
#include <stdlib.h>

#include "support/trial.h"

#define ANTENNA_ROOM "F 0 0, 10 0, 10 5, 10 10, 0 10  O 3 5, 4 7, 2 7  O 6 5, 7 3, 5 3"

static void check_list(trial *t, tv_indices list, const tv_point *points, size_t count) {
    size_t next = 0;
    for (size_t i = 0; i < count; i++) {
        t->to = points[i];
        bool listed = next < list.count && (size_t)list.items[next] == i;
        next += listed;
        expect(t, listed == oracle_views(t->truth, t->from, t->to, &t->view));
    }
    expect(t, next == list.count);
}

static void check_vertices(trial *t) {
    for (uint64_t i = 0; i < 6; i++) {
        next_case(t, i);
        tv_indices seen;
        assert_ok(tv_query_vertices(t->query, t->from, &t->view, &seen, NULL));
        check_list(t, seen, t->info->vertices, t->info->vertex_count);
    }
}

TEST(visible_vertices_equal_the_oracles) { run_trials(2, check_vertices); }

static void check_targets(trial *t) {
    tv_point points[48];
    for (size_t i = 0; i < COUNT(points); i++) points[i] = hard_point(t->core, t->seed, i);
    tv_targets *targets = NULL;
    assert_ok(tv_targets_new(t->map, points, COUNT(points), &targets, NULL));
    for (uint64_t i = 0; i < 6; i++) {
        next_case(t, i);
        tv_indices seen;
        assert_ok(tv_query_targets(t->query, t->from, targets, &t->view, &seen, NULL));
        check_list(t, seen, points, COUNT(points));
    }
    tv_targets_free(targets);
}

TEST(visible_targets_equal_the_oracles) { run_trials(2, check_targets); }

/* So many that each triangle has a tree, with repeats, and many on rays. */
static void check_crowd(trial *t) {
    tv_point points[1500];
    for (size_t i = 0; i < COUNT(points); i++) points[i] = hard_point(t->core, t->seed, i);
    tv_targets *targets = NULL;
    assert_ok(tv_targets_new(t->map, points, COUNT(points), &targets, NULL));
    for (uint64_t i = 0; i < 8; i++) {
        next_case(t, i);
        t->view.fov = TV_TURN;
        bool wanted[COUNT(points)];
        for (size_t k = 0; k < COUNT(points); k++) {
            tv_query_sees(t->query, t->from, points[k], &t->view, &wanted[k], NULL);
        }
        tv_indices seen;
        assert_ok(tv_query_targets(t->query, t->from, targets, &t->view, &seen, NULL));
        for (size_t k = 0, next = 0; k < COUNT(points); k++) {
            t->to = points[k];
            bool listed = next < seen.count && (size_t)seen.items[next] == k;
            next += listed;
            expect(t, listed == wanted[k]);
        }
    }
    tv_targets_free(targets);
}

TEST(a_crowd_of_targets_equals_sight) { run_trials(1, check_crowd); }

static tv_status look_down_antenna(void *map) {
    const tv_point points[] = {{9, 5}, {9, 5.001}, {9, 4.999}, {1, 5}, {10, 5}, {11, 5}, {9, 5}};
    tv_query *query = NULL;
    tv_targets *targets = NULL;
    tv_indices seen = {0};
    tv_status status = tv_query_new(map, &query, NULL);
    if (!status) status = tv_targets_new(map, points, COUNT(points), &targets, NULL);
    if (!status) status = tv_query_targets(query, points[3], targets, NULL, &seen, NULL);
    if (status && targets) {
        /* A failure leaves the query sound. */
        assert_ok(tv_query_targets(query, points[3], targets, NULL, &seen, NULL));
    }
    if (targets) {
        assert_int_equal(seen.count, 4);
        assert_memory_equal(seen.items, ((int32_t[]){0, 3, 4, 6}), 4 * sizeof(int32_t));
        long before = allocation_count();
        assert_ok(tv_query_targets(query, points[3], targets, NULL, &seen, NULL));
        assert_ok(tv_query_vertices(query, points[3], NULL, &seen, NULL));
        assert_int_equal(allocation_count(), before);
    }
    tv_targets_free(targets);
    tv_query_free(query);
    return status;
}

TEST(targets_on_an_antenna_are_seen_whichever_allocation_failed) {
    tv_map *map = map_from_text(ANTENNA_ROOM);
    survive_failing_allocation(look_down_antenna, map);
    tv_map_free(map);
}

TEST(an_observer_outside_sees_nothing_unless_it_snaps) {
    tv_map *map = map_from_text("F 0 0, 4 0, 4 4, 0 4");
    tv_query *query = NULL;
    tv_indices seen;
    tv_view_options view = tv_view_defaults();
    assert_ok(tv_query_new(map, &query, NULL));
    assert_int_equal(tv_query_vertices(query, (tv_point){-1, 2}, &view, &seen, NULL), TV_OUTSIDE);
    assert_int_equal(seen.count, 0);
    view.snap = 1.5;
    view.range = 2;
    assert_ok(tv_query_vertices(query, (tv_point){-1, 2}, &view, &seen, NULL));
    assert_int_equal(seen.count, 2);
    tv_query_free(query);
    tv_map_free(map);
}

TEST(bad_targets_are_refused_with_the_cause) {
    tv_map *map = map_from_text(ANTENNA_ROOM), *other = map_from_text(ANTENNA_ROOM);
    tv_query *query = NULL;
    tv_targets *targets = NULL;
    tv_indices seen;
    tv_error error;
    assert_int_equal(tv_targets_new(map, (tv_point[]){{1, 1}, {NAN, 1}}, 2, &targets, &error),
                     TV_INVALID);
    assert_memory_equal(error.message, "target 1 ", 9);
    assert_ok(tv_query_new(map, &query, NULL));
    assert_int_equal(tv_query_targets(query, (tv_point){1, 1}, NULL, NULL, &seen, NULL),
                     TV_INVALID);
    assert_ok(tv_targets_new(other, NULL, 0, &targets, NULL));
    assert_int_equal(tv_query_targets(query, (tv_point){1, 1}, targets, NULL, &seen, &error),
                     TV_INVALID);
    assert_string_equal(error.message, "the targets belong to another map");
    tv_targets_free(targets);
    tv_query_free(query);
    tv_map_free(map);
    tv_map_free(other);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(visible_vertices_equal_the_oracles),
        cmocka_unit_test(visible_targets_equal_the_oracles),
        cmocka_unit_test(a_crowd_of_targets_equals_sight),
        cmocka_unit_test(targets_on_an_antenna_are_seen_whichever_allocation_failed),
        cmocka_unit_test(an_observer_outside_sees_nothing_unless_it_snaps),
        cmocka_unit_test(bad_targets_are_refused_with_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
