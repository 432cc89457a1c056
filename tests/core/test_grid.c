#include "support/test.h"

#include "support/dice.h"
#include "support/mesh_check.h"

enum { COLUMNS = 13, ROWS = 9 };

static tv_status build_grid(const tv_grid *grid, const uint8_t *blocked, tv_map **map) {
    tv_builder *builder = tv_builder_new();
    tv_status status = tv_builder_add_grid(builder, grid, blocked, NULL);
    if (status == TV_OK) status = tv_map_build(builder, NULL, map, NULL);
    tv_builder_free(builder);
    return status;
}

static bool is_free(const uint8_t *blocked, int column, int row) {
    return column >= 0 && column < COLUMNS && row >= 0 && row < ROWS &&
           !blocked[row * COLUMNS + column];
}

/* The outline turns at a grid point unless its four cells are equal in pairs along an axis. */
static size_t count_turns(const uint8_t *blocked) {
    size_t turns = 0;
    for (int row = 0; row <= ROWS; row++) {
        for (int column = 0; column <= COLUMNS; column++) {
            bool a = is_free(blocked, column - 1, row - 1), b = is_free(blocked, column, row - 1);
            bool c = is_free(blocked, column - 1, row), d = is_free(blocked, column, row);
            turns += !(a == b && c == d) && !(a == c && b == d);
        }
    }
    return turns;
}

TEST(the_outline_follows_the_cells_with_straight_runs_merged) {
    for (uint64_t seed = 0; seed < seed_count(60); seed++) {
        dice d = dice_for(seed, 0);
        uint8_t blocked[COLUMNS * ROWS];
        for (size_t i = 0; i < COUNT(blocked); i++)
            blocked[i] = roll(&d, 8) <= (int)(seed % 6) ? 255 : 0;
        tv_grid grid = {{-7.3, 100}, 0.05, seed % 4 ? TV_TURN * roll_unit(&d) : 0, COLUMNS, ROWS};
        tv_map *map = NULL;
        assert_ok(build_grid(&grid, blocked, &map));
        check_mesh(map, true);
        assert_int_equal(tv_map_describe(map)->vertex_count, count_turns(blocked));
        double cosine = cos(grid.angle) * grid.step, sine = sin(grid.angle) * grid.step, area = 0;
        for (int row = -1; row <= ROWS; row++) {
            for (int column = -1; column <= COLUMNS; column++) {
                double x = column + 0.001 + 0.998 * roll(&d, 2),
                       y = row + 0.001 + 0.998 * roll(&d, 2);
                tv_point point =
                    tv_add(grid.origin, (tv_point){x * cosine - y * sine, x * sine + y * cosine});
                assert_int_equal(tv_map_locate(map, point) != TV_NONE,
                                 is_free(blocked, column, row));
                area += is_free(blocked, column, row) * grid.step * grid.step;
            }
        }
        assert_near(tv_map_describe(map)->area, area, 1e-12);
        tv_map_free(map);
    }
}

static tv_status build_chequers(void *user) {
    tv_map *map = NULL;
    tv_status status = build_grid(user, (uint8_t[]){0, 1, 0, 1, 0, 1}, &map);
    if (status != TV_OK) return status;
    const tv_map_info *info = tv_map_describe(map);
    assert_int_equal(info->component_count, 3);
    assert_int_equal(info->source_count, 3);
    assert_true(tv_same(info->bounds.min, (tv_point){-2, 0}) &&
                tv_same(info->bounds.max, (tv_point){0, 3}));
    tv_map_free(map);
    return status;
}

TEST(cells_that_touch_by_a_corner_stay_apart_and_a_quarter_turn_is_exact) {
    survive_failing_allocation(build_chequers, &(tv_grid){{0, 0}, 1, TV_TURN / 4, 3, 2});
}

TEST(a_grid_with_no_free_cell_is_empty_and_a_bad_one_is_refused) {
    const uint8_t blocked[] = {1, 1, 1, 1};
    const tv_grid bad[] = {
        {{0, 0}, 0, 0, 2, 2},        {{0, 0}, -1, 0, 2, 2},  {{0, 0}, NAN, 0, 2, 2},
        {{0, 0}, 1, INFINITY, 2, 2}, {{NAN, 0}, 1, 0, 2, 2}, {{0, 0}, 1e30, 0, 2, 2},
        {{1e20, 0}, 1, 0, 2, 2},     {{0, 0}, 1, 0, 0, 2},   {{0, 0}, 1, 0, SIZE_MAX, 2}};
    tv_map *map = NULL;
    assert_int_equal(build_grid(&(tv_grid){{0, 0}, 1, 0, 2, 2}, blocked, &map), TV_EMPTY);
    for (size_t i = 0; i < COUNT(bad); i++)
        assert_int_equal(build_grid(&bad[i], blocked, &map), TV_INVALID);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_outline_follows_the_cells_with_straight_runs_merged),
        cmocka_unit_test(cells_that_touch_by_a_corner_stay_apart_and_a_quarter_turn_is_exact),
        cmocka_unit_test(a_grid_with_no_free_cell_is_empty_and_a_bad_one_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
