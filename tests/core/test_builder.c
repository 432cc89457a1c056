/* The builder on maps worked by hand, and on bad input. */
#include <stdlib.h>
#include <string.h>

#include "support/test.h"

#include "map/builder.h"
#include "support/maps.h"
#include "support/mesh_check.h"
#include "support/shapes.h"

#define ROOM "F 0 0, 10 0, 10 10, 0 10 "
static const tv_point room[] = {{0, 0}, {10, 0}, {10, 10}, {0, 10}};

typedef struct worked {
    const char *text;
    size_t vertices, walls, holes, components;
    double area;
} worked;

static void check_worked(const worked *cases, size_t count) {
    for (const worked *wanted = cases; wanted < cases + count; wanted++) {
        tv_map *map = map_from_text(wanted->text);
        check_mesh(map, true);
        const tv_map_info *got = tv_map_describe(map);
        if (got->vertex_count != wanted->vertices || got->wall_count != wanted->walls ||
            got->hole_count != wanted->holes || got->component_count != wanted->components ||
            got->area != wanted->area) {
            fail_msg("%s gives %zu, %zu, %zu, %zu, %g", wanted->text, got->vertex_count,
                     got->wall_count, got->hole_count, got->component_count, got->area);
        }
        tv_map_free(map);
    }
}

TEST(rings_may_run_either_way_repeat_touch_overlap_and_cross) {
    static const worked cases[] = {
        {"F 0 0, 0 5, 0 5, 0 10, 10 10, 10 0, 5 0, -0.0 0", 6, 6, 0, 1, 100},
        {"F 0 0, 4 4, 4 0, 0 4", 5, 6, 0, 2, 8},
        {ROOM "H 2 2, 6 2, 6 6, 2 6  H 4 4, 8 4, 8 8, 4 8", 12, 12, 1, 1, 72},
        {ROOM "H 3 3, 7 3, 7 5, 3 5  H 3 5, 7 5, 7 7, 3 7", 10, 10, 1, 1, 84},
        {ROOM "H 3 3, 5 3, 5 5, 3 5  H 5 5, 7 5, 7 7, 5 7", 11, 12, 1, 1, 92},
        {ROOM "H 4 -3, 6 -3, 6 5, 4 5", 8, 8, 0, 1, 90},
        {ROOM "H 0 6, 10 6, 10 7, 0 7", 8, 8, 0, 2, 90},
        {ROOM "O 5 0, 7 2, 3 2", 7, 8, 0, 1, 96},
        {ROOM "O 2 2, 4 2, 4 4, 2 4, 2 2, 4 2, 4 4, 2 4", 4, 4, 0, 1, 100}};
    check_worked(cases, COUNT(cases));
}

TEST(a_hole_belongs_to_its_own_polygon_and_obstacles_beat_all) {
    static const worked cases[] = {
        {ROOM "H 2 2, 8 2, 8 8, 2 8  F 4 4, 6 4, 6 6, 4 6", 12, 12, 1, 2, 68},
        {ROOM "O 2 2, 8 2, 8 8, 2 8  F 4 4, 6 4, 6 6, 4 6", 8, 8, 1, 1, 64},
        {ROOM "O 2 2, 8 2, 8 8, 2 8  H 4 4, 6 4, 6 6, 4 6", 12, 12, 1, 2, 68},
        {ROOM "H 2 2, 8 2, 8 8, 2 8  H 4 4, 6 4, 6 6, 4 6", 8, 8, 1, 1, 64},
        {ROOM "H 2 2, 8 2, 8 8, 2 8 " ROOM, 4, 4, 0, 1, 100},
        {ROOM "H 20 2, 28 2, 28 8", 4, 4, 0, 1, 100}};
    check_worked(cases, COUNT(cases));
}

TEST(what_bounds_no_free_space_vanishes) {
    static const worked cases[] = {
        {"F 0 0, 4 0, 1 2  F 4 0, 4 4, 1 2  F 4 4, 0 4, 1 2  F 0 4, 0 0, 1 2", 4, 4, 0, 1, 16},
        {ROOM "W 5 5, 5 5  W 3 3  W 20 0, 30 5", 4, 4, 0, 1, 100},
        {ROOM "O 2 2, 8 8  O 1 5  O 3 1, 5 1, 7 1", 4, 4, 0, 1, 100},
        {"F 0 0, 10 0, 10 10, 20 20, 10 10, 0 10", 4, 4, 0, 1, 100}};
    check_worked(cases, COUNT(cases));
}

TEST(a_thin_wall_has_two_sides_unless_it_lies_along_the_boundary) {
    static const worked cases[] = {
        {ROOM "W 5 4, 5 6", 6, 6, 1, 1, 100},
        {ROOM "W 5 -5, 5 4, 5 15", 7, 10, 0, 2, 100},
        {ROOM "W 0 0, 10 0", 4, 4, 0, 1, 100},
        {ROOM "W 2 5, 6 5  W 8 5, 4 5", 8, 10, 1, 1, 100},
        {ROOM "W 2 5, 8 5  W 5 2, 5 8", 9, 12, 1, 1, 100},
        {ROOM "W 2 2, 8 2, 5 8, 2 2", 7, 10, 1, 2, 100},
        {ROOM "F 10 0, 20 0, 20 10, 10 10  W 10 0, 10 5", 7, 8, 0, 1, 200}};
    check_worked(cases, COUNT(cases));
}

TEST(without_a_free_polygon_the_extent_grows_by_a_tenth_a_side) {
    static const worked cases[] = {{"O 0 0, 10 0, 10 20, 0 20", 8, 8, 1, 1, 12 * 24 - 200},
                                   {"W 0 3, 10 3", 6, 6, 1, 1, 12 * 2}};
    check_worked(cases, COUNT(cases));
}

TEST(vertices_keep_input_order_and_walls_name_their_first_source) {
    tv_map *map =
        map_from_text("W 10 0, 0 0  F 0 0, 0 0, 10 0, 10 10, 0 10  W 5 5, 5 12  W 5 5, 5 12");
    const tv_map_info *info = tv_map_describe(map);
    const tv_point points[] = {{10, 0}, {0, 0}, {10, 10}, {0, 10}, {5, 5}, {5, 10}};
    const tv_wall walls[] = {{0, 2, 1, TV_NONE, 1, 2}, {2, 5, 2, TV_NONE, 1, 3},
                             {5, 4, 3, 3, 2, 0},       {4, 5, 4, 2, 2, 0},
                             {5, 3, 5, TV_NONE, 1, 3}, {3, 1, 6, TV_NONE, 1, 4},
                             {1, 0, 0, TV_NONE, 1, 1}};
    assert_int_equal(info->wall_count, COUNT(walls));
    assert_memory_equal(info->vertices, points, sizeof points);
    assert_memory_equal(info->walls, walls, sizeof walls);
    tv_map_free(map);
}

TEST(bounds_labels_and_frame_reach_the_map_and_the_builder_stays_usable) {
    tv_builder *builder = tv_builder_new();
    tv_map *empty = NULL, *map = NULL;
    char crs[] = "EPSG:4326";
    assert_ok(tv_builder_set_bounds(builder, (tv_box){{-5, -5}, {15, 15}}, NULL));
    assert_ok(tv_map_build(builder, NULL, &empty, NULL));
    assert_ok(tv_builder_set_frame(builder, &(tv_frame){true, {8, 47}, crs, {0}}, NULL));
    crs[0] = 0;
    assert_ok(tv_builder_set_label(builder, "shed", NULL));
    assert_ok(tv_builder_add(builder, TV_OBSTACLE, room, 4, NULL));
    assert_ok(tv_builder_set_label(builder, NULL, NULL));
    assert_ok(tv_builder_add(builder, TV_THIN_WALL, room, 2, NULL));
    assert_ok(tv_map_build(builder, NULL, &map, NULL));
    tv_builder_free(builder);

    assert_true(tv_map_describe(empty)->area == 400 && tv_map_describe(map)->area == 300);
    assert_int_equal(tv_map_describe(empty)->walls[0].source, TV_NONE);
    assert_string_equal(tv_map_describe(map)->frame.crs, "EPSG:4326");
    assert_string_equal(tv_map_label(map, 0), "shed");
    for (int32_t source = -1; source < 3; source++)
        assert_true(!source || !tv_map_label(map, source));
    tv_map_free(empty);
    tv_map_free(map);
}

TEST(joined_rings_enclose_together) {
    tv_builder *builder = tv_builder_new();
    tv_map *map = NULL;
    assert_ok(tv_builder_add(builder, TV_FREE, (tv_point[]){{2, 2}, {6, 2}, {2, 6}}, 3, NULL));
    assert_ok(tv_builder_add(builder, TV_FREE, room, 4, NULL));
    tv_builder_join_rings(builder);
    assert_ok(tv_map_build_bare(builder, NULL, &map, NULL));
    assert_true(tv_map_describe(map)->area == 92);
    tv_map_free(map);
    tv_builder_free(builder);
}

TEST(a_map_with_no_free_space_or_no_size_is_refused) {
    const char *empty[] = {"", "W 1 1", "F 0 0, 5 5, 9 9", (ROOM "O -1 -1, 30 0, 0 30"), "F 1 1"};
    tv_map *map = NULL;
    for (size_t i = 0; i < COUNT(empty); i++) {
        sketch raw = sketch_parse(empty[i]);
        assert_int_equal(sketch_try(&raw, &map), TV_EMPTY);
    }
    sketch tiny = sketch_parse("F 0 0, 9e-31 0, 0 9e-31");
    assert_int_equal(sketch_try(&tiny, &map), TV_INVALID);
    assert_null(map);
}

TEST(maps_reach_both_limits) {
    tv_map *map = map_from_text("F -1e30 -1e30, 1e30 -1e30, 1e30 1e30, -1e30 1e30 "
                                "O 5e-324 0, 1e-323 0, 0 5e-324  W -1e30 1, 1e30 3  W 0 1, 0 5");
    check_mesh(map, true);
    assert_int_equal(tv_map_describe(map)->vertex_count, 12);
    assert_true(tv_same(tv_map_describe(map)->vertices[11], (tv_point){0, 2}));
    tv_map_free(map);
    map = map_from_text("W -1e30 -1e30, 1e30 1e30");
    assert_int_equal(tv_map_describe(map)->component_count, 2);
    tv_map_free(map);
}

TEST(bad_input_is_named_and_leaves_the_builder_as_it_was) {
    tv_builder *builder = tv_builder_new();
    tv_error error = {0};
    assert_int_equal(tv_builder_add(builder, TV_HOLE, room, 4, &error), TV_INVALID);
    assert_ok(tv_builder_add(builder, TV_FREE, room, 4, NULL));
    assert_ok(tv_builder_set_label(builder, "pillar\nsecond line", NULL));
    const double bad[] = {NAN, INFINITY, -1.1e30};
    for (size_t i = 0; i < COUNT(bad); i++) {
        tv_point ring[] = {{1, 1}, {2, 1}, {2, bad[i]}};
        assert_int_equal(tv_builder_add(builder, TV_OBSTACLE, ring, 3, &error), TV_INVALID);
        assert_non_null(strstr(error.message, "ring 1 (pillar), point 2"));
        assert_int_equal(tv_builder_set_bounds(builder, (tv_box){ring[0], ring[2]}, NULL),
                         TV_INVALID);
        tv_frame frame = {.lonlat = true, .origin = ring[2]};
        assert_int_equal(tv_builder_set_frame(builder, &frame, NULL), TV_INVALID);
    }
    assert_int_equal(tv_builder_add(builder, (tv_role)4, room, 4, NULL), TV_INVALID);
    assert_int_equal(tv_builder_add(builder, TV_FREE, NULL, 4, NULL), TV_INVALID);
    assert_int_equal(tv_builder_add(builder, TV_FREE, room, TV_MAX_VERTICES, NULL), TV_TOO_LARGE);
    tv_map *map = NULL;
    assert_ok(tv_map_build(builder, NULL, &map, NULL));
    assert_int_equal(tv_map_describe(map)->source_count, 1);
    tv_map_free(map);
    tv_builder_free(builder);
}

typedef struct watcher {
    int calls, cancel_at;
    double done;
} watcher;

static bool watch(void *user, double done) {
    watcher *w = user;
    assert_true(done >= w->done && done <= 1);
    w->done = done;
    return ++w->calls != w->cancel_at;
}

/* With crossings, a second pass, a crowded bucket and slabs. */
static void draw_everything(pen *p, int vertices) {
    draw_fan(p, vertices);
    pen_line(p, 0.9, -3, 0.8, 3);
    if (p->status == TV_OK) p->status = tv_builder_set_label(p->builder, "room", NULL);
    for (int copy = 0; copy < 3; copy++) {
        for (int k = 0; k < 3; k++) pen_polar(p, (tv_point){copy > 1, 0}, 5, k / 3.0);
        pen_lift(p, TV_FREE);
    }
}

TEST(progress_rises_to_one_and_can_cancel_at_any_report) {
    tv_builder *builder = shape_builder(draw_everything, 300, 0);
    tv_run_options run = tv_run_defaults();
    run.progress = watch;
    tv_map *map = NULL;
    watcher w = {0};
    for (int cancel_at = 1; !map; cancel_at++) {
        long live = live_allocations();
        w = (watcher){.cancel_at = cancel_at};
        run.progress_user = &w;
        tv_status status = tv_map_build(builder, &run, &map, NULL);
        assert_int_equal(status, w.calls == cancel_at ? TV_CANCELLED : TV_OK);
        assert_true(map || live == live_allocations());
    }
    assert_true(w.calls > 6 && w.done == 1);
    tv_map_free(map);
    tv_builder_free(builder);
}

static tv_status build_and_copy(void *user) {
    tv_builder *builder = shape_builder(draw_everything, 80, 0);
    tv_map *map = NULL, *copy = NULL;
    tv_status status = tv_builder_set_frame(builder, &(tv_frame){.crs = "local"}, NULL);
    if (status == TV_OK) status = tv_map_build(builder, NULL, &map, NULL);
    if (status == TV_OK) {
        status = tv_map_with_mesh(map, map->corners, map->twins, TV_MESH_CUSTOM, &copy, NULL);
    }
    if (status == TV_OK) {
        check_mesh(copy, true);
        assert_string_equal(tv_mesh_kind_name(copy->info.mesh), "custom");
        assert_string_equal(tv_map_label(copy, 81), "room");
        assert_true(copy->info.area == map->info.area && !user);
    }
    tv_map_free(map);
    tv_map_free(copy);
    tv_builder_free(builder);
    return status;
}

TEST(building_survives_any_failed_allocation) { survive_failing_allocation(build_and_copy, NULL); }

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(rings_may_run_either_way_repeat_touch_overlap_and_cross),
        cmocka_unit_test(a_hole_belongs_to_its_own_polygon_and_obstacles_beat_all),
        cmocka_unit_test(what_bounds_no_free_space_vanishes),
        cmocka_unit_test(a_thin_wall_has_two_sides_unless_it_lies_along_the_boundary),
        cmocka_unit_test(without_a_free_polygon_the_extent_grows_by_a_tenth_a_side),
        cmocka_unit_test(vertices_keep_input_order_and_walls_name_their_first_source),
        cmocka_unit_test(bounds_labels_and_frame_reach_the_map_and_the_builder_stays_usable),
        cmocka_unit_test(joined_rings_enclose_together),
        cmocka_unit_test(a_map_with_no_free_space_or_no_size_is_refused),
        cmocka_unit_test(maps_reach_both_limits),
        cmocka_unit_test(bad_input_is_named_and_leaves_the_builder_as_it_was),
        cmocka_unit_test(progress_rises_to_one_and_can_cancel_at_any_report),
        cmocka_unit_test(building_survives_any_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
