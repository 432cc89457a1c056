#include "io/readers.h"

TEST(formats_that_need_no_library_are_read) {
    const char *paths[] = {
        DATA("room.txt"),         DATA("room-3.mesh"),        DATA("room.map"),
        DATA("room.environment"), DATA("room-triangle.poly"), DATA("room-benchmark.poly"),
        DATA("room.pgm")};
    for (size_t i = 0; i < COUNT(paths); i++) check_room(read_map(paths[i], NULL));
}

TEST(other_formats_are_named_as_unsupported) {
    const char *cases[][2] = {{DATA("room.wkt"), "format wkt"},
                              {DATA("room.geojson"), "format geojson"},
                              {DATA("room.yaml"), "format ros"},
                              {DATA("plan.dxf"), "format dxf"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        tv_map *map;
        tv_error error;
        assert_int_equal(tv_read_map(cases[i][0], NULL, &map, &error), TV_UNSUPPORTED);
        assert_holds(error.message, cases[i][1]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(formats_that_need_no_library_are_read),
        cmocka_unit_test(other_formats_are_named_as_unsupported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
