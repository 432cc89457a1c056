#include "geos/shapes.h"

#include "support/dice.h"
#include "support/oracle.h"

#define ROOM "F 0 0, 10 0, 10 10, 0 10 "
#define PILLAR "O 4 4, 6.1 4.3, 5.9 6, 4.2 5.7 "

static tv_cover *cover_of(const tv_map *map, const tv_point *observers, size_t count,
                          double range) {
    tv_view_options view = tv_view_defaults();
    view.range = range;
    tv_cover *cover = NULL;
    assert_ok(tv_cover_points(map, observers, count, &view, NULL, NULL, &cover, NULL));
    return cover;
}

static void assert_all_seen(tv_cover *cover, size_t ring_count) {
    assert_near(cover->fraction, 1, 0);
    assert_int_equal(cover->unseen.ring_count, 0);
    assert_int_equal(cover->seen.ring_count, ring_count);
    assert_near(valid_area(&cover->seen), cover->area, 1e-9 * cover->area);
    tv_cover_free(cover);
}

TEST(one_observer_covers_the_area_that_the_oracle_gives) {
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        oracle *o = oracle_new(map);
        for (uint64_t i = 0; i < 4; i++) {
            tv_point observer = hard_observer(map, seed, i);
            tv_view_options view = hard_view(map, observer, seed, i);
            tv_cover *cover = NULL;
            assert_ok(tv_cover_points(map, &observer, 1, &view, NULL, NULL, &cover, NULL));
            double slack = 20 * map_extent(map) * map_rounding(map);
            assert_near(cover->area, oracle_look(o, observer, &view).area, slack);
            assert_near(valid_area(&cover->seen) + valid_area(&cover->unseen),
                        tv_map_describe(map)->area, slack);
            tv_cover_free(cover);
        }
        oracle_free(o);
        tv_map_free(map);
    }
}

enum { CAMERAS = 6 };

typedef struct cameras {
    tv_point points[CAMERAS];
    double ranges[CAMERAS], headings[CAMERAS], fovs[CAMERAS];
    tv_view_options own[CAMERAS];
} cameras;

static tv_view_options place_cameras(cameras *self, const tv_map *map, uint64_t seed) {
    for (uint64_t i = 0; i < CAMERAS; i++) {
        self->points[i] = hard_point(map, seed, i);
        self->own[i] = hard_view(map, self->points[i], seed, i);
        self->ranges[i] = self->own[i].range;
        self->headings[i] = self->own[i].heading;
        self->fovs[i] = self->own[i].fov;
    }
    tv_view_options view = tv_view_defaults();
    view.ranges = self->ranges;
    view.headings = self->headings;
    view.fovs = self->fovs;
    return view;
}

TEST(a_point_is_in_the_seen_part_when_some_observer_sees_it) {
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        cameras all;
        tv_view_options view = place_cameras(&all, map, seed);
        tv_cover *cover = NULL;
        assert_ok(tv_cover_points(map, all.points, CAMERAS, &view, NULL, NULL, &cover, NULL));
        GEOSGeometry *seen = valid_shape(&cover->seen), *unseen = valid_shape(&cover->unseen);
        oracle *o = oracle_new(map);
        size_t outside = 0;
        for (size_t k = 0; k < CAMERAS; k++) outside += !oracle_inside(o, all.points[k]);
        assert_int_equal(cover->outside_count, outside);
        for (uint64_t i = 0; i < 20; i++) {
            tv_point point;
            tv_map_sample(map, seed, i, 1, &point);
            bool is_seen = false;
            for (size_t k = 0; k < CAMERAS && !is_seen; k++) {
                is_seen = oracle_views(o, all.points[k], point, &all.own[k]);
            }
            assert_sorted(seen, unseen, point, is_seen, 2e-4 * map_extent(map));
        }
        oracle_free(o);
        GEOSGeom_destroy(seen);
        GEOSGeom_destroy(unseen);
        tv_cover_free(cover);
        tv_map_free(map);
    }
}

TEST(observers_on_all_vertices_leave_nothing_unseen) {
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        const tv_map_info *info = tv_map_describe(map);
        tv_cover *none = cover_of(map, NULL, 0, INFINITY);
        assert_near(none->fraction, 0, 0);
        assert_int_equal(none->seen.ring_count, 0);
        assert_all_seen(cover_of(map, info->vertices, info->vertex_count, INFINITY),
                        none->unseen.ring_count);
        tv_cover_free(none);
        tv_map_free(map);
    }
}

TEST(views_that_only_just_meet_leave_no_sliver) {
    tv_map *map = map_from_text("F 0 0, 6 0, 6 8, 0 8");
    assert_all_seen(cover_of(map, &(tv_point){3, 4}, 1, 5), 1);
    const tv_point quarters[] = {{1.5, 2}, {4.5, 2}, {1.5, 6}, {4.5, 6}};
    assert_all_seen(cover_of(map, quarters, 4, 2.5000001), 1);
    const tv_point thrice[] = {{2.1, 3.3}, {2.1, 3.3}, {2.1, 3.3}};
    tv_view_options view = tv_view_defaults();
    view.headings = (const double[]){0.1, 0.1 + TV_TURN / 3, 0.1 + 2 * TV_TURN / 3};
    view.fov = TV_TURN / 3;
    tv_cover *cover = NULL;
    assert_ok(tv_cover_points(map, thrice, 3, &view, NULL, NULL, &cover, NULL));
    assert_all_seen(cover, 1);
    tv_map_free(map);
}

TEST(a_shadow_on_slanted_walls_is_one_plain_polygon) {
    tv_map *map = map_from_text("F 0.1 0, 10 0.7, 9.3 10.1, 0 9.9 " PILLAR);
    const tv_point observers[] = {{1, 4.9}, {1.1, 5.2}, {0.9, 5.1}};
    tv_cover *cover = cover_of(map, observers, 3, INFINITY);
    /* Each has two ray hits and three corners of the pillar. */
    assert_int_equal(cover->unseen.ring_count, 1);
    assert_int_equal(cover->unseen.point_count, 5);
    assert_int_equal(cover->seen.ring_count, 1);
    assert_int_equal(cover->seen.point_count, 9);
    tv_cover_free(cover);
    tv_map_free(map);
}

TEST(obstacles_in_line_across_a_pinch_do_not_cancel) {
    tv_map *map =
        map_from_text(ROOM "O 3 3, 5 3, 5 5, 3 5  O 5 5, 7 5, 7 7, 5 7  O 1 3, 3 3, 3 1, 1 1");
    tv_cover *cover = cover_of(map, NULL, 0, INFINITY);
    assert_int_equal(cover->unseen.ring_count, 4);
    assert_near(valid_area(&cover->unseen), 88, 0);
    tv_cover_free(cover);
    tv_map_free(map);
    map = map_from_text(ROOM "O 2 6, 4 6, 2 8  O 4 4, 6 4, 4 6  O 4 6, 4 8, 6 8");
    cover = cover_of(map, &(tv_point){6.5, 2.5}, 1, INFINITY);
    assert_near(valid_area(&cover->seen) + valid_area(&cover->unseen), 94, 1e-12);
    tv_cover_free(cover);
    tv_map_free(map);
}

TEST(the_area_of_two_discs_is_true_to_their_arcs_at_any_deviation) {
    tv_map *map = map_from_text(ROOM);
    const tv_point centres[] = {{4, 4.5}, {5.2, 6.1}};
    double lens = 2 * 9 * acos(1.0 / 3) - 2 * sqrt(8), area = TV_TURN * 9 - lens;
    tv_view_options view = tv_view_defaults();
    view.range = 3;
    tv_cover_options options = tv_cover_defaults();
    for (int coarse = 0; coarse < 2; coarse++) {
        options.deviation = coarse * 0.1;
        tv_cover *cover = NULL;
        assert_ok(tv_cover_points(map, centres, 2, &view, &options, NULL, &cover, NULL));
        assert_near(cover->area, area, 1e-8 * area);
        assert_near(cover->fraction, area / 100, 1e-8);
        assert_int_equal(cover->unseen.polygon_count, 1);
        assert_int_equal(cover->unseen.ring_count, 2);
        assert_int_equal(cover->seen.point_count < 40, coarse);
        assert_near(valid_area(&cover->seen), area, (coarse ? 0.1 : 3e-4) * 24);
        tv_cover_free(cover);
    }
    tv_map_free(map);
}

TEST(snap_brings_an_observer_in) {
    tv_map *map = map_from_text(ROOM);
    const tv_point observers[] = {{-0.5, 5}, {-3, 5}};
    tv_view_options view = tv_view_defaults();
    view.snap = 1;
    view.range = 2;
    tv_cover *cover = NULL;
    assert_ok(tv_cover_points(map, observers, 2, &view, NULL, NULL, &cover, NULL));
    assert_int_equal(cover->outside_count, 1);
    assert_near(cover->area, TV_TURN, 1e-12);
    tv_cover_free(cover);
    tv_map_free(map);
}

TEST(covers_stay_valid_in_longitude_and_latitude) {
    tv_cover_options options = tv_cover_defaults();
    options.frame = &(tv_frame){.lonlat = true, .origin = {11.93, 68.47}};
    options.deviation = 0.01;
    for (uint64_t seed = 0; seed < 2 * FAMILY_COUNT; seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        cameras all;
        tv_view_options view = place_cameras(&all, map, seed);
        tv_cover *cover = NULL;
        assert_ok(tv_cover_points(map, all.points, CAMERAS, &view, &options, NULL, &cover, NULL));
        double square_degree = 111530.0 * 40970.0, area = tv_map_describe(map)->area;
        double both = valid_area(&cover->seen) + valid_area(&cover->unseen);
        assert_near(both * square_degree, area, 0.002 * area);
        tv_cover_free(cover);
        tv_map_free(map);
    }
}

typedef struct watcher {
    double last, limit;
} watcher;

static bool watch(void *user, double done) {
    watcher *self = user;
    assert_true(done >= self->last && done <= 1);
    self->last = done;
    return done < self->limit;
}

TEST(threads_change_no_bit_and_progress_can_cancel) {
    tv_map *map = random_map(FAMILY_SCATTER);
    tv_point observers[150];
    tv_map_sample(map, 1, 0, COUNT(observers), observers);
    tv_view_options view = tv_view_defaults();
    view.range = 0.6;
    tv_run_options run = tv_run_defaults();
    run.progress = watch;
    tv_cover *covers[2] = {0};
    for (int i = 0; i < 2; i++) {
        watcher all = {0, 2};
        run.threads = 1 + 4 * i;
        run.progress_user = &all;
        assert_ok(
            tv_cover_points(map, observers, COUNT(observers), &view, NULL, &run, &covers[i], NULL));
        assert_near(all.last, 1, 0);
    }
    assert_same_cover(covers[0], covers[1]);
    tv_cover_free(covers[0]);
    tv_cover_free(covers[1]);
    for (int tenths = 1; tenths < 10; tenths += 4) {
        run.progress_user = &(watcher){0, tenths / 10.0};
        assert_int_equal(tv_cover_points(map, observers, 40, &view, NULL, &run, &covers[0], NULL),
                         TV_CANCELLED);
        assert_null(covers[0]);
    }
    tv_map_free(map);
}

TEST(a_bad_observer_is_named) {
    tv_map *map = map_from_text(ROOM);
    const tv_point observers[] = {{1, 1}, {NAN, 1}};
    tv_cover *cover = NULL;
    tv_error error;
    assert_int_equal(tv_cover_points(map, observers, 2, NULL, NULL, NULL, &cover, &error),
                     TV_INVALID);
    assert_memory_equal(error.message, "observer 1 is", 13);
    tv_map_free(map);
}

static tv_status cover_two_discs(void *map) {
    const tv_point observers[] = {{1, 5}, {5, 1}};
    tv_view_options view = tv_view_defaults();
    view.range = 1;
    view.fov = 0.5;
    tv_cover *cover = NULL;
    tv_status status = tv_cover_points(map, observers, 2, &view, NULL, NULL, &cover, NULL);
    if (status == TV_OK) assert_near(cover->area, 0.5, 1e-12);
    tv_cover_free(cover);
    return status;
}

TEST(cover_survives_a_failed_allocation) {
    tv_map *map = map_from_text(ROOM PILLAR);
    survive_failing_allocation(cover_two_discs, map);
    tv_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_observer_covers_the_area_that_the_oracle_gives),
        cmocka_unit_test(a_point_is_in_the_seen_part_when_some_observer_sees_it),
        cmocka_unit_test(observers_on_all_vertices_leave_nothing_unseen),
        cmocka_unit_test(views_that_only_just_meet_leave_no_sliver),
        cmocka_unit_test(a_shadow_on_slanted_walls_is_one_plain_polygon),
        cmocka_unit_test(obstacles_in_line_across_a_pinch_do_not_cancel),
        cmocka_unit_test(the_area_of_two_discs_is_true_to_their_arcs_at_any_deviation),
        cmocka_unit_test(snap_brings_an_observer_in),
        cmocka_unit_test(covers_stay_valid_in_longitude_and_latitude),
        cmocka_unit_test(threads_change_no_bit_and_progress_can_cancel),
        cmocka_unit_test(a_bad_observer_is_named),
        cmocka_unit_test(cover_survives_a_failed_allocation),
    };
    return cmocka_run_group_tests(tests, start_geos, stop_geos);
}
