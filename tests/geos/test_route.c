#include "geos/shapes.h"

#include "support/dice.h"

#define ROOM "F 0 0, 10 0, 10 10, 0 10 "

static tv_cover *route_cover(const tv_map *map, const tv_point *route, size_t count, double range) {
    tv_view_options view = tv_view_defaults();
    view.range = range;
    tv_cover *cover = NULL;
    assert_ok(tv_cover_route(map, route, count, &view, NULL, NULL, &cover, NULL));
    return cover;
}

static double segment_area(const char *text, tv_point from, tv_point to, double range) {
    tv_map *map = map_from_text(text);
    tv_cover *cover = route_cover(map, (tv_point[]){from, to}, 2, range);
    double area = cover->area;
    assert_near(valid_area(&cover->seen), area, 2e-4 * area);
    tv_cover_free(cover);
    tv_map_free(map);
    return area;
}

TEST(a_segment_in_the_open_sees_a_stadium) {
    assert_near(segment_area(ROOM, (tv_point){3, 3}, (tv_point){6, 7}, 2), 20 + 2 * TV_TURN, 1e-11);
    assert_near(segment_area(ROOM, (tv_point){3, 3}, (tv_point){3, 3}, 2), 2 * TV_TURN, 1e-11);
}

TEST(a_segment_along_a_wall_sees_each_free_side) {
    assert_near(segment_area(ROOM, (tv_point){3, 0}, (tv_point){7, 0}, 2), 8 + TV_TURN, 1e-11);
    const char *parted = ROOM "W 5 0, 5 10";
    assert_near(segment_area(parted, (tv_point){5, 3}, (tv_point){5, 7}, 2), 16 + 2 * TV_TURN,
                1e-11);
    assert_near(segment_area(parted, (tv_point){1, 1}, (tv_point){4, 7}, INFINITY), 50, 0);
    assert_near(segment_area(parted, (tv_point){1, 1}, (tv_point){7, 8}, INFINITY), 100, 0);
}

TEST(parts_outside_see_nothing) {
    assert_near(segment_area(ROOM, (tv_point){-5, 5}, (tv_point){15, 5}, 1), 20, 1e-11);
    assert_near(segment_area(ROOM, (tv_point){-1e30, 5}, (tv_point){1e30, 5}, 1), 20, 1e-11);
    assert_near(segment_area(ROOM, (tv_point){-1, 1}, (tv_point){1, -1}, 2), TV_TURN / 2, 1e-11);
    assert_near(segment_area(ROOM, (tv_point){-1e-300, 1}, (tv_point){-1e-300, 9}, 2), 0, 0);
}

/* A door from (4, 2) to (6, 2), and a route along y = 1 that is wider than it. */
#define DOOR "F -20 0, 30 0, 30 10, -20 10  W -20 2, 4 2  W 6 2, 30 2"

TEST(through_a_door_a_segment_sees_between_its_two_crossing_lines) {
    /* From (3, 1) past (6, 2) to (30, 10), and the mirror image: a trapezium 8 high. */
    assert_near(segment_area(DOOR, (tv_point){3, 1}, (tv_point){7, 1}, INFINITY),
                100 + 8 * (2 + 50) / 2.0, 1e-11);
}

TEST(a_segment_sees_past_a_corner_only_on_its_own_side_of_the_walls) {
    /* A closed triangle of thin walls, with the segment outside it and then inside. */
    const char *booth = ROOM "W 4 4, 8 4, 4 8, 4 4";
    assert_near(segment_area(booth, (tv_point){5, 5}, (tv_point){6, 5}, INFINITY), 8, 0);
    /* Hidden are the booth and what lies between the lines from (3, 1) past (8, 4) and from
     * (1, 3) past (4, 8), which end at (10, 5.2) and (5.2, 10). */
    assert_near(segment_area(booth, (tv_point){3, 1}, (tv_point){1, 3}, INFINITY),
                100 - (36 - 2 * 1.2), 1e-12);
}

TEST(with_a_range_a_corner_casts_a_conchoid) {
    /* Below the door a band 2 wide, and above it a strip 2 by 2. Past each door post the range
     * left at angle t is 3 - 1 / cos t, which Simpson's rule sums. */
    double widest = acos(1.0 / 3), past_post = 0;
    for (int i = 0; i <= 1000; i++) {
        double left = 3 - 1 / cos(widest * i / 1000);
        past_post += left * left / 2 * (i % 1000 == 0 ? 1 : i % 2 ? 4 : 2) * widest / 3000;
    }
    assert_near(segment_area(DOOR, (tv_point){-20, 1}, (tv_point){30, 1}, 3),
                100 + 4 + 2 * past_post, 1e-7);
}

/* Random segments, and those between awkward points, which run along walls and through vertices. */
static double roll_segment(const tv_map *map, uint64_t seed, uint64_t index, tv_point ends[2]) {
    dice d = dice_for(seed, index);
    const tv_map_info *info = tv_map_describe(map);
    tv_wall wall = info->walls[roll(&d, info->wall_count)];
    for (uint64_t i = 0; i < 2; i++) ends[i] = hard_point(map, seed, 2 * index + i);
    if (index % 4 == 0) tv_map_sample(map, seed, index, 2, ends);
    if (index % 4 == 1) ends[0] = info->vertices[wall.from];
    if (index % 8 == 1) ends[1] = info->vertices[wall.to];
    return roll(&d, 2) ? INFINITY : map_extent(map) * (0.05 + 0.5 * roll_unit(&d));
}

static double sampled_area(const tv_map *map, const tv_point ends[2], size_t steps, double range) {
    tv_point *points = test_calloc(steps + 1, sizeof *points);
    for (size_t i = 0; i <= steps; i++) {
        points[i] = tv_add(ends[0], tv_scale(tv_sub(ends[1], ends[0]), (double)i / (double)steps));
    }
    tv_view_options view = tv_view_defaults();
    view.range = range;
    tv_cover *cover = NULL;
    assert_ok(tv_cover_points(map, points, steps + 1, &view, NULL, NULL, &cover, NULL));
    double area = cover->area;
    tv_cover_free(cover);
    test_free(points);
    return area;
}

TEST(dense_samples_converge_to_the_segment_from_below) {
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        tv_point ends[2];
        double range = roll_segment(map, seed, 0, ends), square = map_extent(map) * map_extent(map);
        tv_cover *cover = route_cover(map, ends, 2, range);
        /* Through a gap one ulp wide a segment sees a whole wedge, and each sample a hairline. */
        bool pinholes = placement_of(seed) == PLACED_NUDGED || placement_of(seed) == PLACED_TURNED;
        size_t most = pinholes ? 64 : 65536;
        double gap = INFINITY;
        for (size_t steps = 16; steps <= most && gap > 2e-3 * square; steps *= 4) {
            gap = cover->area - sampled_area(map, ends, steps, range);
            assert_true(gap > -1e-6 * square);
        }
        assert_true(pinholes || gap <= 2e-3 * square);
        tv_cover_free(cover);
        tv_map_free(map);
    }
}

static bool is_on_line(const tv_point ends[2], tv_point point) {
    return GEOSOrientationIndex(ends[0].x, ends[0].y, ends[1].x, ends[1].y, point.x, point.y) == 0;
}

/* Fails unless what the observer sees of some uniform points is in the shape. */
static void assert_holds_region(const tv_map *map, const GEOSGeometry *seen, tv_point observer,
                                double range) {
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    tv_view_options view = tv_view_defaults();
    view.range = range;
    tv_point points[24];
    tv_map_sample(map, 7, 0, COUNT(points), points);
    for (size_t i = 0; i < COUNT(points); i++) {
        bool visible = false;
        tv_query_sees(query, observer, points[i], &view, &visible, NULL);
        if (visible) assert_sorted(seen, NULL, points[i], true, 1e-4 * map_extent(map));
    }
    tv_query_free(query);
}

TEST(a_segments_region_contains_the_region_of_each_point_on_it) {
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        tv_map *map = random_map(seed);
        for (uint64_t index = 0; map && index < 4; index++) {
            tv_point ends[2];
            double range = roll_segment(map, seed, index, ends);
            tv_cover *cover = route_cover(map, ends, 2, range);
            GEOSGeometry *seen = valid_shape(&cover->seen);
            assert_near(valid_area(&cover->unseen), tv_map_describe(map)->area - cover->area,
                        (isinf(range) ? 1e-7 : 1e-3) * map_extent(map) * map_extent(map));
            for (int i = 0; i <= 16; i++) {
                tv_point point = tv_add(ends[0], tv_scale(tv_sub(ends[1], ends[0]), i / 16.0));
                if (index == 0 || is_on_line(ends, point))
                    assert_holds_region(map, seen, point, range);
            }
            GEOSGeom_destroy(seen);
            tv_cover_free(cover);
        }
        tv_map_free(map);
    }
}

TEST(several_routes_are_not_joined) {
    tv_map *map = map_from_text(ROOM);
    const tv_point points[] = {{2, 2}, {8, 2}, {5, 5}, {2, 8}, {4, 8}, {8, 8}};
    tv_view_options view = tv_view_defaults();
    view.range = 1;
    tv_cover_options options = tv_cover_defaults();
    options.routes = (const size_t[]){0, 2, 2, 3, 6};
    options.route_count = 4;
    tv_cover *cover = NULL;
    assert_ok(tv_cover_route(map, points, 6, &view, &options, NULL, &cover, NULL));
    assert_int_equal(cover->seen.ring_count, 3);
    assert_near(cover->area, 24 + 1.5 * TV_TURN, 1e-11);
    tv_cover_free(cover);
    assert_int_equal(tv_cover_route(map, points, 5, &view, &options, NULL, &cover, NULL),
                     TV_INVALID);
    view.fov = 1;
    assert_int_equal(tv_cover_route(map, points, 6, &view, NULL, NULL, &cover, NULL), TV_INVALID);
    tv_map_free(map);
}

TEST(threads_change_no_bit_of_a_routes_cover) {
    tv_map *map = random_map(FAMILY_SCATTER);
    tv_point route[12];
    tv_map_sample(map, 3, 0, COUNT(route), route);
    tv_view_options view = tv_view_defaults();
    view.range = 1;
    tv_cover *covers[2] = {0};
    for (int i = 0; i < 2; i++) {
        tv_run_options run = tv_run_defaults();
        run.threads = 1 + 3 * i;
        assert_ok(tv_cover_route(map, route, COUNT(route), &view, NULL, &run, &covers[i], NULL));
    }
    assert_same_cover(covers[0], covers[1]);
    tv_cover_free(covers[0]);
    tv_cover_free(covers[1]);
    tv_map_free(map);
}

typedef struct stall {
    double at;
    int calls;
} stall;

/* Cancels on being called often at one point of the work, which only a long task can do. */
static bool cancel_within_a_task(void *user, double done) {
    stall *self = user;
    return fabs(done - self->at) > 1e-9 || ++self->calls < 4;
}

TEST(one_long_leg_or_one_crowded_triangle_can_be_cancelled) {
    tv_run_options run = tv_run_defaults();
    run.threads = 1;
    run.progress = cancel_within_a_task;
    tv_builder *builder = tv_builder_new();
    tv_point points[1000];
    for (int i = 0; i < 900; i++) {
        points[0] = (tv_point){i % 30 + 0.01 * (i % 7), floor(i / 30.0)};
        points[1] = (tv_point){points[0].x + 0.05, points[0].y + 0.05};
        assert_ok(tv_builder_add(builder, TV_THIN_WALL, points, 2, NULL));
    }
    tv_map *map = NULL;
    tv_cover *cover = NULL;
    assert_ok(tv_map_build(builder, NULL, &map, NULL));
    run.progress_user = &(stall){0, 0};
    const tv_point leg[] = {{0, 14.5}, {30, 14.5}};
    assert_int_equal(tv_cover_route(map, leg, 2, NULL, NULL, &run, &cover, NULL), TV_CANCELLED);
    tv_map_free(map);
    tv_builder_free(builder);

    map = map_from_text("F 0 0, 100 0, 0 100");
    tv_map_sample(map, 1, 0, COUNT(points), points);
    tv_view_options view = tv_view_defaults();
    view.range = 1;
    run.progress_user = &(stall){0.8 * 0.4, 0}; /* where carving begins */
    assert_int_equal(tv_cover_points(map, points, COUNT(points), &view, NULL, &run, &cover, NULL),
                     TV_CANCELLED);
    assert_null(cover);
    tv_map_free(map);
}

static tv_status cover_past_door(void *map) {
    const tv_point route[] = {{-21, 1}, {31, 1}};
    tv_view_options view = tv_view_defaults();
    view.range = 1.05;
    tv_run_options run = tv_run_defaults();
    run.threads = 1;
    tv_cover *cover = NULL;
    tv_status status = tv_cover_route(map, route, 2, &view, NULL, &run, &cover, NULL);
    if (status == TV_OK) assert_near(cover->area, 100.1004, 1e-4);
    tv_cover_free(cover);
    return status;
}

TEST(a_route_survives_a_failed_allocation) {
    tv_map *map = map_from_text(DOOR);
    survive_failing_allocation(cover_past_door, map);
    tv_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_segment_in_the_open_sees_a_stadium),
        cmocka_unit_test(a_segment_along_a_wall_sees_each_free_side),
        cmocka_unit_test(parts_outside_see_nothing),
        cmocka_unit_test(through_a_door_a_segment_sees_between_its_two_crossing_lines),
        cmocka_unit_test(a_segment_sees_past_a_corner_only_on_its_own_side_of_the_walls),
        cmocka_unit_test(with_a_range_a_corner_casts_a_conchoid),
        cmocka_unit_test(dense_samples_converge_to_the_segment_from_below),
        cmocka_unit_test(a_segments_region_contains_the_region_of_each_point_on_it),
        cmocka_unit_test(several_routes_are_not_joined),
        cmocka_unit_test(threads_change_no_bit_of_a_routes_cover),
        cmocka_unit_test(one_long_leg_or_one_crowded_triangle_can_be_cancelled),
        cmocka_unit_test(a_route_survives_a_failed_allocation),
    };
    return cmocka_run_group_tests(tests, start_geos, stop_geos);
}
