#include "io/readers.h"

/* The lengths are PROJ's geodesics on WGS 84. */
static const struct leg {
    tv_point origin, from, to;
    double length;
} legs[] = {
    {{11.9, 48.5}, {11.7, 48.4}, {12.2, 48.7}, 49754.9919},
    {{11.9, 48.5}, {12.4, 48.8}, {12.401, 48.801}, 133.2803},
    {{180, -16.8}, {179.9, -16.9}, {-179.8, -16.7}, 38891.7894},
    {{-70, 0}, {-70.2, -0.1}, {-69.9, 0.2}, 47071.0064},
    {{0, 89.9}, {10, 89.8}, {170, 89.9}, 33056.0771},
};

TEST(lengths_are_right_to_a_ten_thousandth_and_points_come_back) {
    for (size_t i = 0; i < COUNT(legs); i++) {
        tv_frame frame = {.lonlat = true, .origin = legs[i].origin};
        tv_point a = tv_frame_to_map(&frame, legs[i].from), b = tv_frame_to_map(&frame, legs[i].to);
        assert_near(hypot(a.x - b.x, a.y - b.y) / legs[i].length, 1, 1e-4);
        tv_point back = tv_frame_from_map(&frame, b);
        assert_near(remainder(back.x - legs[i].to.x, 360), 0, 1e-10);
        assert_near(back.y, legs[i].to.y, 1e-12);
    }
}

TEST(the_far_side_of_the_earth_is_far) {
    tv_frame frame = {.lonlat = true};
    assert_true(fabs(tv_frame_to_map(&frame, (tv_point){180, 0}).y) > 6e6);
    assert_true(tv_frame_to_map(NULL, (tv_point){180, 7}).y == 7);
}

/* A thousandth of a degree each way on the equator. */
#define PLOT_AREA (111.31949 * 110.57428)
#define PLOT(crs, west, east)                                                                      \
    "{" crs "\"type\":\"Polygon\",\"coordinates\":[[[" #west ",0],[" #east ",0],[" #east           \
    ",0.001],[" #west ",0.001]]]}"

TEST(small_geojson_is_longitude_and_latitude_and_says_so) {
    notes kept = {0};
    tv_read_options options = {.note = keep_note, .note_user = &kept};
    assert_near(area_of(parse_map(PLOT("", 7, 7.001), &options)), PLOT_AREA, 0.01);
    assert_holds(kept.text, "longitude and latitude");
    assert_near(area_of(parse_map(PLOT("", 179.9995, -179.9995), NULL)), PLOT_AREA, 0.01);
    assert_near(area_of(parse_map(PLOT("", 7, 8), NULL)), 0.001, 1e-12);
    assert_near(area_of(parse_map(PLOT("", 700, 700.5), NULL)), 0.0005, 1e-12);
    options.coords = TV_COORDS_PLANAR;
    assert_near(area_of(parse_map(PLOT("", 7, 7.5), &options)), 0.0005, 1e-12);
}

TEST(a_named_system_is_kept_and_heeded) {
    tv_map *map = parse_map(
        PLOT("\"crs\":{\"properties\":{\"name\":\"urn:ogc:def:crs:EPSG::25832\"}},", 7, 7.5), NULL);
    assert_string_equal(tv_map_describe(map)->frame.crs, "EPSG:25832");
    assert_near(area_of(map), 0.0005, 1e-12);
}

TEST(any_format_can_be_in_degrees_with_its_bounds) {
    tv_read_options options = {.coords = TV_COORDS_LONLAT,
                               .bounds = &(tv_box){{7, 0}, {7.001, 0.001}}};
    assert_near(area_of(parse_map("LINESTRING(7.0002 0.0002,7.0004 0.0004)", &options)), PLOT_AREA,
                0.01);
    options.bounds = NULL;
    assert_near(area_of(parse_map("P1 1 1 0", &options)) / (1e6 * PLOT_AREA), 1, 1e-3);
    const char *metres = "LINESTRING(0 0,500 500)", *world = "LINESTRING(-80 -80,80 80)";
    check_refusal(metres, strlen(metres), &options, TV_BAD_FILE, "do not fit longitude");
    check_refusal(world, strlen(world), &options, TV_TOO_LARGE, "project it first");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lengths_are_right_to_a_ten_thousandth_and_points_come_back),
        cmocka_unit_test(the_far_side_of_the_earth_is_far),
        cmocka_unit_test(small_geojson_is_longitude_and_latitude_and_says_so),
        cmocka_unit_test(a_named_system_is_kept_and_heeded),
        cmocka_unit_test(any_format_can_be_in_degrees_with_its_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
