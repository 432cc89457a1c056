#include "io/readers.h"

#define SQUARE(id, level, x0, x1)                                                                  \
    "{\"type\":\"Feature\",\"id\":" #id ",\"properties\":{\"level\":" #level                       \
    "},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[[" #x0 ",0],[" #x1 ",0],[" #x1         \
    ",1],[" #x0 ",1]]]}}\n"
static const char floors[] =
    SQUARE("a", 0, 0, 1) SQUARE(9007199254740993, 1.0, 1, 3) SQUARE("c", "0;1", 3, 7);

TEST(obstacles_stand_in_the_bounds) {
    tv_read_options options = {.obstacles = true};
    assert_near(area_of(read_map(DATA("room.wkt"), &options)), 12 * 7.2 - 56, 1e-12);
    assert_near(area_of(read_map(DATA("room-benchmark.poly"), &options)), 12 * 7.2 - 56, 1e-12);
    options.bounds = &(tv_box){{-5, -5}, {15, 15}};
    assert_near(area_of(read_map(DATA("room.json"), &options)), 400 - 56, 1e-12);
}

TEST(an_option_with_no_effect_gets_a_warning) {
    notes kept = {0};
    tv_read_options options = {.obstacles = true,
                               .bounds = &(tv_box){{0, 0}, {1, 1}},
                               .note = keep_note,
                               .note_user = &kept};
    check_room(read_map(DATA("room.txt"), &options));
    assert_holds(kept.text, "--polygons has no effect");
    assert_holds(kept.text, "--bounds has no effect");
}

TEST(rooms_that_touch_keep_their_walls) {
    for (int rooms = 0; rooms < 2; rooms++) {
        tv_map *map = parse_map(floors, &(tv_read_options){.rooms = rooms});
        assert_int_equal(tv_map_describe(map)->component_count, rooms ? 3 : 1);
        assert_near(area_of(map), 7, 0);
    }
}

TEST(where_takes_any_value_of_every_key) {
    const char *where[] = {"level=1", "id=c", "id=a"};
    tv_read_options options = {.where = where, .where_count = 1};
    assert_near(area_of(parse_map(floors, &options)), 6, 0);
    options.where_count = 3;
    assert_near(area_of(parse_map(floors, &options)), 4, 0);
    options = (tv_read_options){.where = where + 1, .where_count = 2};
    assert_near(area_of(parse_map(floors, &options)), 5, 0);
    where[1] = "level=7";
    check_refusal(floors, strlen(floors), &options, TV_EMPTY, "matches --where level=7");
    check_refusal("[BORDER]", 8, &options, TV_INVALID, "--where needs features");
}

TEST(sources_are_labelled_with_feature_ids) {
    tv_map *map = parse_map(floors, NULL);
    assert_string_equal(tv_map_label(map, 0), "a");
    assert_string_equal(tv_map_label(map, 1), "9007199254740993");
    tv_map_free(map);
}

TEST(clearance_keeps_a_disc_off_every_wall) {
    /* The room shrinks to 9.5 by 5.5, and the pillar grows by four strips and a disc. */
    tv_read_options options = {.clearance = 0.25};
    double disc = TV_TURN / 2 * 0.0625;
    assert_near(area_of(read_map(DATA("room.map"), &options)), 9.5 * 5.5 - 6 - disc, 1e-3);
    const char *thin = "POLYGON((0 0,10 0,10 6,0 6)) LINESTRING(3 3,5 3,7 3)";
    assert_near(area_of(parse_map(thin, &options)), 9.5 * 5.5 - 2 - disc, 1e-3);
    options.clearance = 2.9;
    check_refusal(thin, strlen(thin), &options, TV_EMPTY, "--clearance leaves no free space");
}

TEST(simplify_drops_detail_and_opens_no_gap) {
    tv_read_options options = {.simplify = 0.1};
    tv_map *map = parse_map("POLYGON((0 0,2 0.05,5 -0.05,10 0,10 6,5 6.05,0 6))"
                            "LINESTRING(5 -0.05,5.01 3,5 6.05)",
                            &options);
    assert_int_equal(tv_map_describe(map)->vertex_count, 6);
    assert_int_equal(tv_map_describe(map)->component_count, 2);
    assert_near(area_of(map), 60.5, 1e-9);
    options.simplify = 0.9; /* more than a cell of the diagonal wall is thick */
    map = parse_map("P1 6 6 100000 010000 001000 000100 000010 000001", &options);
    assert_int_equal(tv_map_describe(map)->component_count, 2);
    tv_map_free(map);
}

static tv_status reshape(void *user) {
    tv_map *map;
    tv_status status =
        tv_read_map(user, &(tv_read_options){.clearance = 0.25, .simplify = 0.01}, &map, NULL);
    if (status == TV_OK) assert_near(area_of(map), 46.05, 0.05);
    return status;
}

TEST(reshaping_survives_a_failed_allocation) {
    survive_failing_allocation(reshape, DATA("room.txt"));
}

static void check_reason(const char *text, bool obstacles, tv_point point, const char *reason) {
    char sentence[400];
    tv_map *map = parse_map(text, &(tv_read_options){.obstacles = obstacles});
    point = tv_frame_to_map(&tv_map_describe(map)->frame, point);
    assert_holds(tv_explain_outside(map, &point, 1, sentence, sizeof sentence), reason);
    tv_map_free(map);
}

TEST(the_likely_reason_for_being_outside_is_named) {
    const char *houses = "POLYGON((0 0,1 0,0 1)) POLYGON((5 5,6 5,5 6))";
    const char *town = "SRID=4326;POLYGON((-100 40,-100.01 40,-100 40.01))";
    check_reason(houses, false, (tv_point){3, 3}, "if they are obstacles");
    check_reason(houses, true, (tv_point){0.1, 0.1}, "in walls or obstacles");
    check_reason(houses, false, (tv_point){5100, 5100}, "units");
    check_reason(town, false, (tv_point){40.001, -100.001}, "swapped");
    check_reason(town, false, (tv_point){500, 20}, "units");
    check_reason("POLYGON((5e5 5e6,6e5 5e6,5e5 6e6))", false, (tv_point){9, 48}, "projected");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(obstacles_stand_in_the_bounds),
        cmocka_unit_test(an_option_with_no_effect_gets_a_warning),
        cmocka_unit_test(rooms_that_touch_keep_their_walls),
        cmocka_unit_test(where_takes_any_value_of_every_key),
        cmocka_unit_test(sources_are_labelled_with_feature_ids),
        cmocka_unit_test(clearance_keeps_a_disc_off_every_wall),
        cmocka_unit_test(simplify_drops_detail_and_opens_no_gap),
        cmocka_unit_test(reshaping_survives_a_failed_allocation),
        cmocka_unit_test(the_likely_reason_for_being_outside_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
