#include "io/readers.h"

#ifdef HAS_GDAL

static void check_failure(const char *path, const tv_read_options *options, const char *message) {
    tv_map *map;
    tv_error error = {0};
    assert_int_not_equal(tv_read_map(path, options, &map, &error), TV_OK);
    assert_holds(error.message, message);
}

TEST(a_shapefile_keeps_its_system_and_ids) {
    notes kept = {0};
    tv_map *map =
        read_map(DATA("room.shp"), &(tv_read_options){.note = keep_note, .note_user = &kept});
    assert_string_equal(tv_map_describe(map)->frame.crs, "EPSG:25832");
    assert_string_equal(tv_map_label(map, 0), "hall");
    assert_holds(kept.text, "room.dbf");
    check_room(map);
}

TEST(a_geopackage_of_several_layers_needs_one_chosen) {
    check_failure(DATA("site.gpkg"), NULL, "--layer NAME: floors, plot");
    const char *layer = "floors", *where = "level=0";
    tv_read_options options = {
        .layers = &layer, .layer_count = 1, .where = &where, .where_count = 1};
    check_room(read_map(DATA("site.gpkg"), &options));
    layer = "plot"; /* a thousandth of a degree each way on the equator */
    assert_near(area_of(read_map(DATA("site.gpkg"), &options)), 111.31949 * 110.57428, 0.01);
    layer = "*";
    check_failure(DATA("site.gpkg"), &options, "different coordinate systems");
    layer = "roads";
    check_failure(DATA("site.gpkg"), &options, "no layer \"roads\"");
}

TEST(a_drawing_gives_lines_and_solids_of_its_layers_but_no_sheet) {
    const char *layers[] = {"a-wall", "COL*"};
    tv_map *map =
        read_map(DATA("plan.dxf"), &(tv_read_options){.layers = layers, .layer_count = 2});
    assert_int_equal(tv_map_describe(map)->component_count, 2);
    assert_string_equal(tv_map_label(map, 0), "A1");
    assert_near(area_of(map), 12 * 7.2 - 4, 1e-9);
}

TEST(a_drawing_is_read_from_memory_and_lists_its_layers) {
    char text[1024] = "";
    notes kept = {0};
    size_t size = load(DATA("plan.dxf"), text, sizeof text);
    assert_near(area_of(parse_map(text, &(tv_read_options){.note = keep_note, .note_user = &kept})),
                12 * 12 - 4, 1e-9);
    assert_holds(kept.text, "A-WALL, COLUMNS, DIMS");
    check_refusal(text, size / 2, NULL, TV_BAD_FILE, "file: ");
}

TEST(no_other_driver_is_used) {
    check_failure(DATA("room.geojson"), &(tv_read_options){.format = TV_FORMAT_GEOPACKAGE},
                  "GDAL cannot read it as GPKG");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_shapefile_keeps_its_system_and_ids),
        cmocka_unit_test(a_geopackage_of_several_layers_needs_one_chosen),
        cmocka_unit_test(a_drawing_gives_lines_and_solids_of_its_layers_but_no_sheet),
        cmocka_unit_test(a_drawing_is_read_from_memory_and_lists_its_layers),
        cmocka_unit_test(no_other_driver_is_used),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#else

TEST(without_the_module_the_message_says_what_to_install) {
    tv_map *map;
    tv_error error;
    tv_status status = tv_read_map(DATA("room.shp"), NULL, &map, &error);
    tv_map_free(map);
    if (status == TV_OK) skip(); /* an installed module was found */
    assert_int_equal(status, TV_UNSUPPORTED);
    assert_holds(error.message, "libgdal");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_the_module_the_message_says_what_to_install)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#endif
