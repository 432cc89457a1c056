#include "io/readers.h"

#define YAML "test_ros.yaml"
#define IMAGE "test_ros.pgm"
#define PLACED "resolution: 1\norigin: [0, 0, 0]\n"
#define USUAL "occupied_thresh: 0.65\nfree_thresh: 0.196\n"

/* The image is one row of greys: 0, 20, 128, 205, 254 and 255. */
static tv_status read_yaml(const char *yaml, tv_read_options options, tv_map **map,
                           tv_error *error) {
    const char image[] = "P2 6 1 255 0 20 128 205 254 255";
    save(IMAGE, image, strlen(image));
    save(YAML, yaml, strlen(yaml));
    tv_status status = tv_read_map("./" YAML, &options, map, error);
    assert_true(remove(YAML) == 0 && remove(IMAGE) == 0);
    return status;
}

static void check_cells(const char *yaml, bool unknown_free, const char *wanted, bool warns) {
    notes kept = {0};
    tv_map *map;
    assert_ok(read_yaml(
        yaml,
        (tv_read_options){.unknown_free = unknown_free, .note = keep_note, .note_user = &kept},
        &map, NULL));
    for (int i = 0; wanted[i]; i++) assert_int_equal(is_free(map, i + 0.5, 0.5), wanted[i] == '.');
    assert_holds(kept.text, "./" IMAGE "\n");
    assert_int_equal(strstr(kept.text, "(205)") != NULL, warns);
    tv_map_free(map);
}

TEST(thresholds_negate_and_mode_decide_the_cells) {
#define START "image: " IMAGE "\n" PLACED
    check_cells(START USUAL, false, "####..", false);
    check_cells(START USUAL, true, "##....", false);
    check_cells(START USUAL "negate: true\nextra: {image: [a]}", false, "..####", false);
    check_cells(START USUAL "mode: raw", false, ".#####", false);
    check_cells(START USUAL "mode: raw", true, "......", false);
    check_cells(START "occupied_thresh: 0.65\nfree_thresh: 0.25", false, "###...", true);
}

TEST(alpha_is_averaged_in_trinary_mode_and_unknown_in_scale_mode) {
    /* The transparent white pixel has an occupancy of 0.25 when alpha is averaged in. */
#define TRANSPARENT "image: " DATA("room-transparent.png") "\n" PLACED "free_thresh: 0.3\n"
    tv_map *map;
    assert_ok(read_yaml(TRANSPARENT, tv_read_defaults(), &map, NULL));
    assert_near(area_of(map), 57, 0);
    assert_ok(read_yaml(TRANSPARENT "mode: scale", tv_read_defaults(), &map, NULL));
    assert_near(area_of(map), 56, 0);
}

TEST(the_origin_and_yaw_place_the_last_row) {
    tv_map *map;
    assert_ok(read_yaml("image: " DATA("room.pgm") "\nresolution: 0.5\n" USUAL
                                                   "origin:\n- 100\n- 200\n- 1.5707963267948966\n",
                        tv_read_defaults(), &map, NULL));
    assert_false(is_free(map, 100 - 0.75, 200 + 1.5));
    assert_true(is_free(map, 100 - 2.25, 200 + 1.5));
    assert_near(area_of(map), 14, 1e-9);
}

TEST(a_broken_yaml_is_refused_with_its_line_and_cause) {
    const char *cases[][2] = {
        {"image: a.pgm\norigin: [0, 0, 0]", "needs the key resolution"},
        {"image: a.pgm\nresolution: 1\norigin: [0, 0]", "line 3: origin must be [x, y, yaw]"},
        {"image: a.pgm\nresolution: -1", "line 2: resolution must be above 0"},
        {"image: a.pgm\nfree_thresh: 25", "line 2: free_thresh must be from 0 to 1"},
        {"image: a.pgm\nimage: b.pgm", "line 2: image is given twice"},
        {"image: a.pgm\nmode: binary", "line 2: mode is \"binary\""},
        {"image: a.pgm\n\tnegate: 1", "line 2: bad YAML"},
        {"image: gone.pgm\n" PLACED, "line 1: ./gone.pgm: cannot open"},
        {"image: " YAML "\n" PLACED, "not PGM or PNG"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        tv_map *map;
        tv_error error = {0};
        assert_int_not_equal(read_yaml(cases[i][0], tv_read_defaults(), &map, &error), TV_OK);
        assert_holds(error.message, cases[i][1]);
    }
    check_refusal(START, strlen(START), NULL, TV_UNSUPPORTED, "give its path");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(thresholds_negate_and_mode_decide_the_cells),
        cmocka_unit_test(alpha_is_averaged_in_trinary_mode_and_unknown_in_scale_mode),
        cmocka_unit_test(the_origin_and_yaw_place_the_last_row),
        cmocka_unit_test(a_broken_yaml_is_refused_with_its_line_and_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
