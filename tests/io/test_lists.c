#include "io/readers.h"

static tv_list *parse(const char *text, size_t size, const tv_list_options *options) {
    tv_list *list;
    tv_error error;
    if (tv_parse_list(text, size ? size : strlen(text), NULL, options, &list, &error)) {
        fail_msg("%s\n%s", text, error.message);
    }
    return list;
}

static bool is_at(tv_point point, double x, double y) { return point.x == x && point.y == y; }

TEST(lists_as_people_save_them_give_the_same_points) {
    const char *texts[] = {
        "x,y\n1.5,-2\n1234.25,4\n",
        "\xef\xbb\xbfX,Y\r\n1.5,-2\r\n1234.25,4",
        "x,y\r1.5,-2\r1234.25,4\r\x1a",
        "1.5,-2\n1234.25,4",
        "1.5, -2\n1234.25, 4",
        "  1.5   -2 \n1234.25\t4\n",
        "1,5 -2\n1234,25 4",
        "1,5;-2\n1.234,25;4",
        "sep=;\nx;y\n1,5;\342\210\2222\n1\302\240234,25;4\n;\n",
        "x\ty\n1,5\t-2\n1'234,25\t4",
        "x|y\n+15e-1|-2.\n1234.25|4",
        "\"x\",\"y\"\n\"1.5\", \"-2\"\n\"1,234.25\",\"4\"",
        "x,y\n\"1,5\",-2\n\"1234,25\",4",
        "Camera x and y list\n\nx,y\n1.5,-2\n,\n\n# moved\n#9,9\n1234.25,4,\n",
        "Survey, 2024, 5\nx,y\n1.5,-2\nx,y\n1234.25,4",
        "Cameras\n1.5,-2\n1234.25,4",
        "# y x\n-2 1.5\n4 1234.25",
        "# x and y of each\n1.5 -2\n1234.25 4",
        "#,Y (m),hit_x,X [m]\n1,-2,9,1.5\n2,4,9,1234.25",
        "note,Latitude,LON\n\"a,\n\"\"b\"\"\",-2\xc2\xb0,1.5\n,4,1234.25",
        "Northing,Easting\n-2,1.5\n4,1234.25",
        "lon,lat,posX,pos_y\n9,9,1.5,-2\n9,9,1234.25,4",
        "#1,1.5,-2\n#2,1234.25,4",
        "```csv\nx,y\n1.5,-2\n1234.25,4\n```",
        "door,1.5,-2\nhall,1234.25,4",
        "id,x,y\n#1,1.5,-2\n#2,1234.25,4",
        "POINT (1.5 -2)\nPOINT Z (1234.25 4 0)",
        "MULTIPOINT ((1.5 -2), (1234.25 4))",
        "WKT,id\n\"POINT (1.5 -2)\",1\nPOINT (1234.25 4),2",
        "{\"type\":\"MultiPoint\",\"coordinates\":[[1.5,-2],[1234.25,4]]}",
        "[[1.5,-2],[1234.25,4]]",
    };
    for (size_t i = 0; i < COUNT(texts); i++) {
        tv_list *list = parse(texts[i], 0, NULL);
        if (list->count != 2 || !is_at(list->points[0], 1.5, -2) ||
            !is_at(list->points[1], 1234.25, 4)) {
            fail_msg("misread: %s", texts[i]);
        }
        tv_list_free(list);
    }
}

TEST(what_is_broken_or_ambiguous_is_refused_with_its_line) {
    const char *cases[][2] = {
        {"", "list: the list has no points"},
        {"x,y\n", "no points"},
        {"x,y\n1,2\n\n3,nan\n", "list: line 4: y is \"nan\", which is not a number"},
        {"x,y\n1,2\n1,2\r\n1,2\r1,2\n1,2e31\n1,2\n", "line 6: y is 2e31"},
        {"x,y\n1,2\n3,\n", "line 3: y is missing"},
        {"x,y\n1,2\n3\n", "line 3: y is missing"},
        {"x,y\n1,2\n#N/A,#N/A\n", "line 3: x is \"#N/A\""},
        {"#DIV/0!,1\n1,2\n", "line 1: \"#DIV/0!,1\" is neither"},
        {"x,y\n1e31,2\n5,5\n", "line 2: x is 1e31"},
        {"x,y\n1,5,2,5\n", "line 2: the row has more than"},
        {"x,y\n\"1,234\",2\n", "line 2: \"1,234\" is ambiguous"},
        {"x\ty\n1,234\t2\n", "line 2: \"1,234\" is ambiguous"},
        {"x;y\n1.234;2,5\n", "line 2: \"1.234\" is ambiguous"},
        {"x;y\n2.5;1\n1,234;2\n", "line 3: \"1,234\" is ambiguous"},
        {"x;y\n1 2;3\n", "line 2: x is \"1 2\""},
        {"x,y,X\n1,2,3\n", "line 1: the column \"X\" repeats"},
        {"1,2,3\n", "line 1: the row has 3 cells"},
        {"row,col\n1,2\n", "line 1: the header \"row,col\""},
        {"1.O,2\n1,2\n", "line 1: \"1.O,2\" is neither"},
        {"id x y z\n1 2 3\n", "line 2: the row has 3 cells"},
        {"name,x,y\n\"a,1,2\nb,3,4\n", "line 2: a quote is opened"},
        {"name,x,y\n\"a\nb\",1,2\n\"c\"d,3,4\n", "line 4: text follows"},
        {"x,y,range\n1,2,0\n", "line 2: the range is 0"},
        {"x,y,fov\n1,2,361\n", "line 2: the fov is 361"},
        {"POINT(1 2)\nLINESTRING(0 0,1 1)", "line 2: a line is not a point"},
        {"POINT(1 2)\nPOINT EMPTY", "line 2: the geometry is empty"},
        {"{\"type\":\"Feature\",\"geometry\":null}", "feature 1: the feature has no geometry"},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        tv_list *list;
        tv_error error = {0};
        tv_status status =
            tv_parse_list(cases[i][0], strlen(cases[i][0]), "list", NULL, &list, &error);
        assert_holds(error.message, cases[i][1]);
        assert_true(status == TV_BAD_FILE && !list);
    }
}

static tv_status read_cameras(void *path) {
    tv_list *list;
    tv_status status = tv_read_list(path, NULL, &list, NULL);
    if (status != TV_OK) return status;
    assert_true(list->count == 3 && list->lines[2] == 4 && is_at(list->points[1], 8.125, 5.5));
    assert_true(list->ranges[1] == 1250.5 && list->fovs[1] == TV_TURN);
    assert_true(list->headings[1] == -TV_TURN / 8);
    assert_string_equal(list->ids[2], "3");
    assert_string_equal(list->names[1], "Caf\xc3\xa9, north");
    tv_list_free(list);
    return status;
}

TEST(cameras_keep_their_columns_and_survive_a_failed_allocation) {
    survive_failing_allocation(read_cameras, DATA("cameras.csv"));
}

TEST(plain_rows_and_others_mix) {
    tv_list *list = parse("x,y\n0,0\n1,-1\r\n2,-2\n\n3, -3\n4,-4\r5,-5\n6,-6", 0, NULL);
    assert_int_equal(list->count, 7);
    for (int i = 0; i < 7; i++) {
        assert_true(is_at(list->points[i], i, -i));
        assert_int_equal(list->lines[i], i + 2 + (i > 2));
    }
    tv_list_free(list);
}

TEST(an_empty_cell_takes_the_usual_value) {
    tv_view_options view = tv_view_defaults();
    view.range = 7;
    tv_list *list = parse("x,y,Range (m),heading_rad\n0,0,,1.5\n0,0,3,\n0,0,,", 0,
                          &(tv_list_options){.view = &view});
    assert_true(list->ranges[0] == 7 && list->ranges[1] == 3 && list->ranges[2] == 7);
    assert_true(list->headings[0] == 1.5 && list->headings[2] == 0 && !list->fovs && !list->names);
    tv_list_free(list);
}

TEST(names_become_utf8_from_any_encoding) {
    const char legacy[] = "x,y,name\n1,2,\"Caf\xe9 \"\"A\"\"\"\n";
    char wide[200];
    for (int form = 0; form < 5; form++) {
        notes kept = {0};
        size_t size = widen(legacy, strlen(legacy), form < 4 ? 2 : 1, form & 1, form & 2, wide);
        tv_list *list =
            parse(wide, size, &(tv_list_options){.note = keep_note, .note_user = &kept});
        assert_string_equal(list->names[0], "Caf\xc3\xa9 \"A\"");
        assert_int_equal(strstr(kept.text, "Windows-1252") != NULL, form == 4);
        tv_list_free(list);
    }
}

TEST(a_stray_byte_spares_the_name_and_a_total_gets_a_warning) {
    notes kept = {0};
    tv_list *list = parse("name,x,y\n\xc3\xa9\xe9,1,2\nTotal,1,2", 0,
                          &(tv_list_options){.note = keep_note, .note_user = &kept});
    assert_string_equal(list->names[0], "\xc3\xa9\xc3\xa9");
    assert_holds(kept.text, "line 3: the row \"Total\"");
    tv_list_free(list);
}

TEST(geojson_points_carry_their_properties) {
#define AT(more)                                                                                   \
    "{\"type\":\"Feature\",\"geometry\":{\"type\":\"Point\",\"coordinates\":[1,2]}" more "}"
    tv_list *list = parse(AT("") AT(",\"id\":7,\"properties\":{\"Range\":0.1}") AT(""), 0, NULL);
    assert_true(list->count == 3 && list->ranges[1] == 0.1 && isinf(list->ranges[2]));
    assert_true(!*list->ids[0] && !strcmp(list->ids[1], "7") && !*list->ids[2]);
    tv_list_free(list);
}

TEST(pairs_have_goals) {
    const char *texts[] = {"x1,y1,x2,y2\n1,2,3,4", "1 2 3 4", "to_x,toY,Start X,y_from\n3,4,1,2",
                           "LINESTRING(1 2,3 4)"};
    for (size_t i = 0; i < COUNT(texts); i++) {
        tv_list *list = parse(texts[i], 0, &(tv_list_options){.kind = TV_LIST_PAIRS});
        assert_true(list->count == 1 && is_at(list->points[0], 1, 2) &&
                    is_at(list->goals[0], 3, 4));
        tv_list_free(list);
    }
}

TEST(each_line_is_a_route_and_so_is_a_table) {
    tv_list_options options = {.kind = TV_LIST_ROUTES};
    tv_list *list = parse("MULTILINESTRING((0 0,1 1,2 0),(5 5,6 6))", 0, &options);
    assert_true(list->route_count == 2 && list->routes[1] == 3 && list->routes[2] == 5);
    tv_list_free(list);
    list = parse("0,0\n1,1\n2,0", 0, &options);
    assert_true(list->route_count == 1 && list->routes[0] == 0 && list->routes[1] == 3);
    tv_list_free(list);
}

TEST(a_map_in_degrees_takes_longitude_and_latitude) {
    tv_list_options options = {.frame = &(tv_frame){.lonlat = true, .origin = {100, 0}}};
    tv_list *list = parse("x,y,lat,lon\n5,5,0,100.001", 0, &options);
    assert_true(is_at(list->user_points[0], 100.001, 0));
    assert_near(list->points[0].x, 111.31949, 1e-4);
    tv_list_free(list);
    tv_error error;
    assert_int_equal(tv_parse_list("0,100", 5, NULL, &options, &list, &error), TV_BAD_FILE);
    assert_holds(error.message, "swapped");
}

/* Each length of the title moves the ends of the file's pieces to another byte of a row. */
TEST(a_long_file_is_the_same_across_its_pieces) {
    enum { ROWS = 20000, ROW_SIZE = 16 };
    static char text[ROWS * ROW_SIZE + 100];
    for (int title = 0; title < ROW_SIZE; title++) {
        int size = sprintf(text, "%*s\r\nx,name,y\r\n", title, "");
        for (int i = 0; i < ROWS; i++) size += sprintf(text + size, "%05d,\"a\nb\",-1\r\n", i);
        save("test_lists.csv", text, (size_t)size);
        tv_list *list;
        assert_ok(tv_read_list("test_lists.csv", NULL, &list, NULL));
        assert_true(remove("test_lists.csv") == 0 && list->count == ROWS);
        for (uint32_t i = 0; i < ROWS; i++) {
            assert_true(is_at(list->points[i], i, -1) && list->lines[i] == 3 + 2 * i);
        }
        tv_list_free(list);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_as_people_save_them_give_the_same_points),
        cmocka_unit_test(what_is_broken_or_ambiguous_is_refused_with_its_line),
        cmocka_unit_test(cameras_keep_their_columns_and_survive_a_failed_allocation),
        cmocka_unit_test(plain_rows_and_others_mix),
        cmocka_unit_test(an_empty_cell_takes_the_usual_value),
        cmocka_unit_test(names_become_utf8_from_any_encoding),
        cmocka_unit_test(a_stray_byte_spares_the_name_and_a_total_gets_a_warning),
        cmocka_unit_test(geojson_points_carry_their_properties),
        cmocka_unit_test(pairs_have_goals),
        cmocka_unit_test(each_line_is_a_route_and_so_is_a_table),
        cmocka_unit_test(a_map_in_degrees_takes_longitude_and_latitude),
        cmocka_unit_test(a_long_file_is_the_same_across_its_pieces),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
