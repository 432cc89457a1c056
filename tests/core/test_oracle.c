/* The oracle itself, against answers worked out on paper. */
#include "support/trial.h"

#define ROOM "F 0 0, 10 0, 10 10, 0 10 "

static tv_map *map;
static oracle *truth;

static int unload(void **state) {
    (void)state;
    if (truth) oracle_free(truth);
    tv_map_free(map);
    map = NULL;
    truth = NULL;
    return 0;
}

static void load(const char *text) {
    unload(NULL);
    map = map_from_text(text);
    truth = oracle_new(map);
}

static bool sees_across(const char *text) {
    load(text);
    return oracle_sees(truth, (tv_point){1, 5}, (tv_point){9, 5}, INFINITY);
}

TEST(free_space_is_closed_and_has_no_parts_of_zero_width) {
    sketch raw =
        sketch_parse(ROOM "O 2 2, 4 2, 4 4, 2 4  O 4 2, 6 2, 6 4, 4 4  F 10 5, 12 5, 11 5");
    assert_true(oracle_holds(&raw, (tv_point){2, 3}));
    assert_true(oracle_holds(&raw, (tv_point){4, 4}));
    assert_false(oracle_holds(&raw, (tv_point){nextafter(2, 3), 3}));
    assert_false(oracle_holds(&raw, (tv_point){4, 3}));
    assert_false(oracle_holds(&raw, (tv_point){11, 5}));
}

TEST(sight_grazes_corners_but_passes_no_joint) {
    assert_true(sees_across(ROOM "O 3 5, 4 7, 2 7  O 6 5, 7 3, 5 3"));
    assert_false(sees_across(ROOM "O 3 5, 4 7, 2 7  O 3 5, 4 3, 2 3"));
    assert_true(sees_across(ROOM "W 3 7, 3 5, 6 5, 6 7"));
    assert_false(sees_across(ROOM "W 3 7, 3 5, 6 5, 6 3"));
    assert_true(sees_across(ROOM "W 3 7, 3 5, 4 5  W 5 5, 6 5, 6 3"));
    assert_false(sees_across(ROOM "W 3 7, 3 5, 4 3"));
}

TEST(a_wall_casts_the_shadow_of_similar_triangles) {
    load(ROOM "W 6 4, 6 6");
    oracle_region region = oracle_look(truth, (tv_point){2, 5}, NULL);
    assert_near(region.area, 100 - 12, 1e-12);
    assert_near(region.wall_length, 40 - 4 + 2, 1e-12);
    assert_near(region.occlusivity, 2 * sqrt(17), 1e-12);
    assert_near(region.min_distance, 2, 1e-12);
    region = oracle_look(truth, (tv_point){6, 5}, NULL);
    assert_near(region.perimeter, 44, 1e-12);
    assert_near(region.seam_length, 16, 1e-12);
    assert_int_equal(region.lobe_count, 2);
    assert_near(oracle_look(truth, (tv_point){6, 1}, NULL).perimeter, 40, 1e-12);
}

TEST(a_range_and_a_cone_leave_a_sector) {
    load(ROOM);
    tv_view_options view = tv_view_defaults();
    view.range = 2;
    view.fov = 1;
    oracle_region region = oracle_look(truth, (tv_point){5, 5}, &view);
    assert_near(region.area, 2, 1e-12);
    assert_near(region.perimeter, 6, 1e-12);
    assert_near(region.drift.x, 8 * sin(0.5) / 3, 1e-12);
}

TEST(corners_on_opposite_sides_leave_an_antenna) {
    load(ROOM "O 3 5, 4 7, 2 7  O 6 5, 7 3, 5 3");
    assert_near(oracle_look(truth, (tv_point){1, 5}, NULL).antenna_length, 4, 1e-12);
}

TEST(a_path_goes_round_a_pinch) {
    load(ROOM "O 5 5, 6 8, 4 8  O 5 5, 6 1, 4 1");
    assert_near(oracle_path(truth, (tv_point){4, 5}, (tv_point){6, 5}), 8, 1e-12);
}

/* Ties the wall list, which the rest of the oracle reads, to the raw rings. */
static void check_free_space(trial *t) {
    bool rounds = family_of(t->seed) >= FAMILY_PENCIL || placement_of(t->seed) == PLACED_NUDGED ||
                  placement_of(t->seed) == PLACED_TURNED;
    for (uint64_t i = 0; i < 8; i++) {
        next_case(t, i);
        bool inside = oracle_inside(t->truth, t->to);
        expect(t, inside == (tv_map_locate(t->map, t->to) != TV_NONE));
        if (!rounds && family_of(t->seed) != FAMILY_SCATTER) {
            expect(t, inside == oracle_holds(&t->raw, t->to));
        }
    }
}

TEST(walls_bound_what_the_raw_rings_enclose) { run_trials(2, check_free_space); }

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(free_space_is_closed_and_has_no_parts_of_zero_width),
        cmocka_unit_test(sight_grazes_corners_but_passes_no_joint),
        cmocka_unit_test(a_wall_casts_the_shadow_of_similar_triangles),
        cmocka_unit_test(a_range_and_a_cone_leave_a_sector),
        cmocka_unit_test(corners_on_opposite_sides_leave_an_antenna),
        cmocka_unit_test(a_path_goes_round_a_pinch),
        cmocka_unit_test(walls_bound_what_the_raw_rings_enclose),
    };
    return cmocka_run_group_tests(tests, NULL, unload);
}
