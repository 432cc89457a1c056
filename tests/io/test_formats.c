#include "io/readers.h"

static const struct sample {
    const char *path, *format;
    bool text;
} samples[] = {
    {DATA("room.txt"), "trivis", true},
    {DATA("room-indexed.txt"), "trivis", true},
    {DATA("room-2.mesh"), "polyanya", true},
    {DATA("room-3.mesh"), "polyanya", true},
    {DATA("room.map"), "moving-ai", true},
    {DATA("room.environment"), "environment", true},
    {DATA("room-triangle.poly"), "triangle", true},
    {DATA("room-benchmark.poly"), "benchmark", true},
    {DATA("room.wkt"), "wkt", true},
    {DATA("room-hex.wkb"), "wkb", true},
    {DATA("room.geojson"), "geojson", true},
    {DATA("room.json"), "rings", true},
    {DATA("room.wkb"), "wkb", false},
    {DATA("room.pgm"), "pgm", false},
    {DATA("room.png"), "png", false},
    {DATA("room-interlaced.png"), "png", false},
    {DATA("room-transparent.png"), "png", false},
};

static void check_room_in(const char *bytes, size_t size, const char *name) {
    tv_map *map;
    tv_error error;
    if (tv_parse_map(bytes, size, NULL, NULL, &map, &error))
        fail_msg("%s: %s", name, error.message);
    check_room(map);
}

TEST(every_format_gives_the_room_and_is_known_by_its_content) {
    for (size_t i = 0; i < COUNT(samples); i++) {
        char bytes[1024];
        size_t size = load(samples[i].path, bytes, sizeof bytes);
        assert_string_equal(tv_format_name(tv_format_detect(bytes, size, NULL)), samples[i].format);
        check_room(read_map(samples[i].path, NULL));
    }
    check_room(read_map(DATA("room.yaml"), NULL));
    check_room(read_map(DATA("room-apart.poly"), NULL));
}

TEST(encodings_and_line_ends_make_no_difference) {
    for (size_t i = 0; samples[i].text; i++) {
        char clean[1024], windows[2048] = "\xef\xbb\xbf", wide[4200];
        size_t size = load(samples[i].path, clean, sizeof clean), longer = 3;
        for (size_t j = 0; j < size; j++) {
            if (clean[j] == '\n') windows[longer++] = clean[j] = '\r';
            windows[longer++] = clean[j] == '\r' ? '\n' : clean[j];
        }
        check_room_in(windows, longer, samples[i].path);
        check_room_in(clean, size, samples[i].path);
        for (int form = 0; form < 8; form++) {
            check_room_in(wide, widen(clean, size, form & 4 ? 4 : 2, form & 2, form & 1, wide),
                          samples[i].path);
        }
    }
}

TEST(a_tvm_is_read_like_any_map) {
    char bytes[2048];
    tv_map *map = read_map(DATA("room.txt"), NULL);
    size_t size = tv_map_encoded_size(map);
    assert_true(size <= sizeof bytes);
    assert_ok(tv_map_encode(map, bytes, size, NULL));
    tv_map_free(map);
    check_room_in(bytes, size, "tvm");
    check_refusal(bytes, size - 1, NULL, TV_BAD_FILE, "file: ");
}

TEST(hand_written_forms_give_their_area) {
    const struct {
        const char *text;
        double area;
    } cases[] = {
        {"My map\n[border] # outer\n0,0\n2,5 0\n2,5;2\n0, 2\n", 5},
        {"POLYGON((0 0,2 0,2 2,0 2))\n# and\npolygon ((5 0,6 0,6 1,5 1,5 0));POINT EMPTY", 5},
        {"SRID=25832;MULTIPOLYGON ZM (((0 0 1 1,2 0 1 1,2 2 1 1,0 0 1 1)))", 2},
        {"[[[[0,0],[2,0],[2,2]]],[[[5,0],[7,0],[7,2]]]]", 4},
        {"{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[2,0],[2,2]]]}\n"
         "{\"type\":\"Polygon\",\"coordinates\":[[[5,0],[7,0],[7,2]]]}",
         4},
        /* An island in a hole, and two squares that overlap by a quarter. */
        {"poly\n1\n3\n4 0 0 9 0 9 9 0 9\n4 1 1 8 1 8 8 1 8\n4 3 3 5 3 5 5 3 5", 81 - 49 + 4},
        {"polygon 1 2 4 0 0 2 0 2 2 0 2 4 1 1 3 1 3 3 1 3", 6},
        {"P1 3 2 001 100", 4},
        {"P2 # grey\n2 2 15\n15 0 15 12", 2},
        {"P4 3 2 \x20\x80", 4},
        {"P5 2 1 65535 \xff\xfe\x01\xff", 1},
        {"P5\r\n2 1\r\n255\r\n\xff\xff", 2},
        {"P6 2 1 255 \xff\xff\xff\xff\xff\x01", 1},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        assert_near(area_of(parse_map(cases[i].text, NULL)), cases[i].area, 1e-12);
    }
}

static size_t wall_count(const char *text) {
    tv_map *map = parse_map(text, NULL);
    size_t count = tv_map_describe(map)->wall_count;
    tv_map_free(map);
    return count;
}

TEST(a_blocked_edge_between_walkable_faces_is_a_thin_wall) {
#define SQUARE_2 "mesh 2 4 2  0 0 0  1 0 0  1 1 0  0 1 0 "
#define SQUARE_3 "mesh 3 4 2  0 0  1 0  1 1  0 1 "
    assert_int_equal(wall_count(SQUARE_2 "3 0 1 2 1 -1 -1  3 0 2 3 -1 0 -1"), 4);
    assert_int_equal(wall_count(SQUARE_2 "3 0 1 2 -1 -1 -1  3 0 2 3 -1 -1 -1"), 6);
    assert_int_equal(wall_count(SQUARE_3 "1 3 1 2 3 2 0 0  1 3 1 3 4 0 1 0"), 4);
    assert_int_equal(wall_count(SQUARE_3 "1 3 1 2 3 -2 0 0  1 3 1 3 4 0 -1 0"), 6);
}

TEST(a_segment_within_a_triangle_poly_is_a_thin_wall) {
    assert_int_equal(
        wall_count(
            "4 2 0 0\n0 0 0\n1 1 0\n2 1 1\n3 0 1\n5 0\n0 0 1\n1 1 2\n2 2 3\n3 3 0\n4 0 2\n0\n"),
        6);
}

TEST(a_broken_file_is_refused_with_its_line_and_cause) {
    const char *cases[][2] = {
        {"", "file: the file is empty"},
        {"hello", "not a map in a known format"},
        {"[BORDER]\n0 0\n1 nan\n", "file: line 3: y is \"nan\", which is not a number"},
        {"[BORDER]\n0 0\n1e31 0\n", "line 3: x is 1e31, which is past the limit"},
        {"[BORDER]\n0 0\n1\n", "line 3: the line ends before y"},
        {"[BORDER]\n0 0 0\n", "line 2: unexpected \"0\""},
        {"[BORDER]\n0 0\n1,250 0\n0 9\n", "line 3: \"1,250\" is ambiguous"},
        {"[BORDER]\n\x1b[2J \xff\n", "\"?[2J\""},
        {"[SCALE]\n0\n", "line 2: the scale must be above 0"},
        {"[MAP_POINTS]\n1 0 0\n[MAP_BORDER]\n2\n", "line 4: [MAP_POINTS] has no point 2"},
        {"[MAP_POINTS]\n1 0 0\n1 1 1\n[MAP_BORDER]\n", "line 3: point 1 is given twice"},
        {"mesh\n2\n40000000 1\n0 0 0\n", "line 4: the file ends before x"},
        {"mesh\n3\n3 1\n0 0\n1 0\n0 1\n1 3 1 2 4 0 0 0", "line 7: a face's vertex is 4"},
        {"type octile\nheight 2\nwidth 2\nmap\n..\n.\n", "line 6: the row has 1 cells"},
        {"type octile\nheight 1\nwidth 2\nmap\n.x\n", "line 5: cell 2 is \"x\""},
        {"type octile\nheight 9999\nwidth 9999\nmap\n", "cut short"},
        {"P5 30000 30000 255 abc", "cut short"},
        {"P2 1 1 9 10", "above the greatest grey"},
        {"POINT(0 0)\n\nPOLYGON((0 0,\n1 0", "line 3: the file ends before"},
        {"POLYGON((0 0,1 0,0 1))\nand more", "line 2: bad WKT"},
        {"LINESTRING(0 0,nan 1)", "line 1: "},
        {"0102000000FFFFFFFF", "the WKB is cut short"},
        {"{\"type\":\n\"Polygon\",}", "line 2: bad JSON"},
        {"{\"type\":\"Feature\",\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[[0,0]]}}",
         "feature 1: a position"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        check_refusal(cases[i][0], strlen(cases[i][0]), NULL, TV_BAD_FILE, cases[i][1]);
    }
    check_refusal("POINT(1 1)", 10, NULL, TV_EMPTY, "only points");
}

TEST(a_cut_binary_file_is_refused) {
    const char *paths[] = {DATA("room.png"), DATA("room.pgm"), DATA("room.wkb")};
    for (size_t i = 0; i < COUNT(paths); i++) {
        char bytes[1024];
        for (size_t size = load(paths[i], bytes, sizeof bytes); size-- > 0;) {
            check_refusal(bytes, size, NULL, TV_BAD_FILE, "file: ");
        }
    }
}

TEST(limits_are_enforced_before_any_work) {
    const char *huge[] = {"mesh 2 50000001 1", "P5 40000 40000 255 ", "poly 1 1 99999999"};
    for (size_t i = 0; i < COUNT(huge); i++) {
        check_refusal(huge[i], strlen(huge[i]), NULL, TV_TOO_LARGE, "limit");
    }
    const char *levels[] = {"GEOMETRYCOLLECTION(", "010700000001000000", "["};
    for (size_t i = 0; i < COUNT(levels); i++) {
        static char deep[100000];
        size_t size = sizeof deep / strlen(levels[i]) * strlen(levels[i]);
        for (size_t j = 0; j < size; j++) deep[j] = levels[i][j % strlen(levels[i])];
        check_refusal(deep, size, NULL, TV_TOO_LARGE, "nesting is past the limit");
    }
}

static tv_status read_room(void *path) {
    tv_map *map;
    tv_status status = tv_read_map(path, NULL, &map, NULL);
    if (status == TV_OK) check_room(map);
    return status;
}

TEST(reading_survives_a_failed_allocation) {
    for (size_t i = 0; i < COUNT(samples); i++) {
        survive_failing_allocation(read_room, (void *)samples[i].path);
    }
    survive_failing_allocation(read_room, DATA("room.yaml"));
    survive_failing_allocation(read_room, DATA("room-apart.poly"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_gives_the_room_and_is_known_by_its_content),
        cmocka_unit_test(encodings_and_line_ends_make_no_difference),
        cmocka_unit_test(a_tvm_is_read_like_any_map),
        cmocka_unit_test(hand_written_forms_give_their_area),
        cmocka_unit_test(a_blocked_edge_between_walkable_faces_is_a_thin_wall),
        cmocka_unit_test(a_segment_within_a_triangle_poly_is_a_thin_wall),
        cmocka_unit_test(a_broken_file_is_refused_with_its_line_and_cause),
        cmocka_unit_test(a_cut_binary_file_is_refused),
        cmocka_unit_test(limits_are_enforced_before_any_work),
        cmocka_unit_test(reading_survives_a_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
