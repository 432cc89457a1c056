#include "support/test.h"

#include <string.h>

#include "support/dice.h"
#include "support/maps.h"
#include "support/oracle.h"

#define ROOM "F 0 0, 10 0, 10 10, 0 10 "

/* A whole field, put together from its tiles. */
typedef struct raster {
    size_t cell_count, column_count, filled, tile_count;
    double *values;
} raster;

static raster raster_for(const tv_grid *grid, size_t column_count) {
    size_t count = grid->columns * grid->rows;
    return (raster){count, column_count, 0, 0, test_malloc(count * column_count * sizeof(double))};
}

static bool keep_tile(void *user, size_t first, size_t count, const double *values) {
    raster *self = user;
    assert_int_equal(first, self->filled);
    assert_true(first + count <= self->cell_count);
    for (size_t m = 0; m < self->column_count; m++) {
        memcpy(self->values + m * self->cell_count + first, values + m * count,
               count * sizeof *values);
    }
    self->filled += count;
    self->tile_count++;
    return true;
}

static bool stop_at_once(void *user, size_t first, size_t count, const double *values) {
    (void)first, (void)values;
    *(size_t *)user += count;
    return false;
}

TEST(the_grid_covers_the_bounds_with_no_spare_row) {
    tv_map *map = map_from_text("F 1 2, 3.1 2, 3.1 2.75, 1 2.75");
    tv_grid grid;
    assert_ok(tv_field_grid(map, 0.3, &grid, NULL));
    assert_int_equal(grid.columns, 7);
    assert_int_equal(grid.rows, 3);
    assert_near(tv_grid_centre(&grid, 8).x, 1.45, 1e-15);
    assert_near(tv_grid_centre(&grid, 8).y, 2.45, 1e-15);
    grid.angle = TV_TURN / 4;
    assert_near(tv_grid_centre(&grid, 2).x, 0.85, 1e-15);
    assert_near(tv_grid_centre(&grid, 2).y, 2.75, 1e-15);
    tv_map_free(map);
}

TEST(absurd_grids_are_refused) {
    tv_map *map = map_from_text(ROOM);
    tv_grid grid;
    tv_error error;
    assert_int_equal(tv_field_grid(map, 1e-6, &grid, &error), TV_TOO_LARGE);
    assert_string_equal(
        error.message,
        "a step of 1e-06 makes 10000000 by 10000000 cells, and the limit is 1e+11 in all");
    assert_int_equal(tv_field_grid(map, 5e-324, &grid, NULL), TV_TOO_LARGE);
    const double steps[] = {0, -1, NAN, INFINITY, 1e300};
    for (size_t i = 0; i < COUNT(steps); i++) {
        assert_int_equal(tv_field_grid(map, steps[i], &grid, NULL), TV_INVALID);
    }
    size_t visited = 0;
    grid = (tv_grid){{0, 0}, 1, 0, SIZE_MAX / 2 + 1, 2};
    assert_int_equal(tv_field_seen(map, &grid, NULL, 0, NULL, NULL, stop_at_once, &visited, NULL),
                     TV_TOO_LARGE);
    grid = (tv_grid){{0, 0}, 1, NAN, 2, 2};
    assert_int_equal(tv_field_seen(map, &grid, NULL, 0, NULL, NULL, stop_at_once, &visited, NULL),
                     TV_INVALID);
    assert_int_equal(visited, 0);
    tv_map_free(map);
}

TEST(measures_come_in_cell_order_across_tiles) {
    tv_map *map = map_from_text(ROOM "W 4 0, 4 10");
    const tv_grid grid = {{5, -9}, 0.061, 0.7, 401, 397};
    const tv_measure measures[] = {TV_PERIMETER, TV_AREA};
    raster field = raster_for(&grid, 2);
    assert_ok(tv_field_measures(map, &grid, NULL, NULL, measures, 2, keep_tile, &field, NULL));
    assert_int_equal(field.filled, field.cell_count);
    assert_true(field.tile_count > 1);
    for (size_t cell = 0; cell < field.cell_count; cell++) {
        tv_point at = tv_grid_centre(&grid, cell);
        if (at.x < 0 || at.x > 10 || at.y < 0 || at.y > 10) {
            assert_true(isnan(field.values[cell]));
            continue;
        }
        assert_near(field.values[cell], at.x < 4 ? 28 : 32, 1e-12);
        assert_near(field.values[field.cell_count + cell], at.x < 4 ? 40 : 60, 1e-12);
    }
    test_free(field.values);
    tv_map_free(map);
}

TEST(a_huge_field_starts_with_a_small_tile_and_can_be_cancelled) {
    tv_map *map = map_from_text(ROOM);
    const tv_grid grid = {{-1, -1}, 1e-3, 0, 40000, 40000};
    size_t visited = 0;
    tv_measure area = TV_AREA;
    assert_int_equal(
        tv_field_measures(map, &grid, NULL, NULL, &area, 1, stop_at_once, &visited, NULL),
        TV_CANCELLED);
    assert_int_equal(
        tv_field_seen(map, &grid, &(tv_point){5, 5}, 1, NULL, NULL, stop_at_once, &visited, NULL),
        TV_CANCELLED);
    assert_in_range(visited, 2, 1000000);
    tv_map_free(map);
}

/* Its centres fall on the lattice of the generated maps, and so on walls, corners and rays. */
static tv_grid roll_grid(const tv_map *map, tv_point through, dice *d) {
    const double angles[] = {0, 0, TV_TURN / 4, TV_TURN / 8, 1};
    tv_grid grid = {.step = ldexp(1, ilogb(map_extent(map)) - 3), .columns = 15, .rows = 13};
    grid.angle = angles[roll(d, COUNT(angles))];
    grid.origin = tv_sub(through, tv_grid_centre(&grid, 6 * 15 + 7));
    return grid;
}

TEST(the_count_of_observers_is_the_oracles_at_every_centre) {
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        dice d = dice_for(seed, 0);
        tv_point observers[3];
        tv_view_options own[3], view = tv_view_defaults();
        for (uint64_t i = 0; i < 3; i++) {
            observers[i] = i ? hard_point(map, seed, i) : hard_observer(map, seed, i);
            own[i] = hard_view(map, observers[i], seed, i);
        }
        view.ranges = (double[]){own[0].range, own[1].range, own[2].range};
        view.headings = (double[]){own[0].heading, own[1].heading, own[2].heading};
        view.fovs = (double[]){own[0].fov, own[1].fov, own[2].fov};
        tv_grid grid = roll_grid(map, observers[0], &d);
        raster field = raster_for(&grid, 1);
        tv_status status =
            tv_field_seen(map, &grid, observers, 3, &view, NULL, keep_tile, &field, NULL);
        if (map_magnitude(map) < TV_MAX_COORDINATE / 4) assert_ok(status);
        oracle *o = oracle_new(map);
        for (size_t cell = 0; cell < field.filled; cell++) {
            tv_point at = tv_grid_centre(&grid, cell);
            assert_int_equal(!isnan(field.values[cell]), oracle_inside(o, at));
            if (isnan(field.values[cell])) continue;
            int count = 0;
            for (int i = 0; i < 3; i++) count += oracle_views(o, observers[i], at, &own[i]);
            assert_near(field.values[cell], count, 0);
        }
        oracle_free(o);
        test_free(field.values);
        tv_map_free(map);
    }
}

TEST(counts_across_tiles_and_threads_equal_sight_lines) {
    tv_map *map = random_map(FAMILY_HALF_CELLS);
    const tv_grid grid = {{-1.0 / 128, -1.0 / 128}, 1.0 / 64, 0, 1501, 769};
    tv_point observers[40];
    for (uint64_t i = 0; i < COUNT(observers); i++) observers[i] = hard_observer(map, 5, i);
    tv_view_options view = tv_view_defaults();
    view.range = 2.5;
    tv_run_options run = tv_run_defaults();
    run.threads = 3;
    raster field = raster_for(&grid, 1);
    assert_ok(tv_field_seen(map, &grid, observers, COUNT(observers), &view, &run, keep_tile, &field,
                            NULL));
    assert_true(field.tile_count > 2);
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    for (size_t cell = 0; cell < field.cell_count; cell += 64) {
        int count = 0;
        for (size_t i = 0; i < COUNT(observers); i++) {
            bool visible = false;
            tv_query_sees(query, observers[i], tv_grid_centre(&grid, cell), &view, &visible, NULL);
            count += visible;
        }
        assert_near(isnan(field.values[cell]) ? 0 : field.values[cell], count, 0);
    }
    tv_query_free(query);
    test_free(field.values);
    tv_map_free(map);
}

static tv_status compute_both_fields(void *map) {
    const tv_grid grid = {{0, 0}, 2, 0, 5, 5};
    tv_measure area = TV_AREA;
    double values[25];
    raster field = {25, 1, 0, 0, values};
    tv_status status = tv_field_measures(map, &grid, NULL, NULL, &area, 1, keep_tile, &field, NULL);
    if (status != TV_OK) return status;
    assert_near(values[24], 100, 1e-12);
    field.filled = 0;
    status = tv_field_seen(map, &grid, &(tv_point){1, 1}, 1, NULL, NULL, keep_tile, &field, NULL);
    if (status == TV_OK) assert_near(values[24], 1, 0);
    return status;
}

TEST(fields_survive_a_failed_allocation) {
    tv_map *map = map_from_text(ROOM);
    survive_failing_allocation(compute_both_fields, map);
    tv_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_grid_covers_the_bounds_with_no_spare_row),
        cmocka_unit_test(absurd_grids_are_refused),
        cmocka_unit_test(measures_come_in_cell_order_across_tiles),
        cmocka_unit_test(a_huge_field_starts_with_a_small_tile_and_can_be_cancelled),
        cmocka_unit_test(the_count_of_observers_is_the_oracles_at_every_centre),
        cmocka_unit_test(counts_across_tiles_and_threads_equal_sight_lines),
        cmocka_unit_test(fields_survive_a_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
