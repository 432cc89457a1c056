/* Grids, and fields of isovist measures. */
#include "query/field/field.h"

#include <stdlib.h>

#include "base/parallel.h"
#include "base/stage.h"
#include "query/query.h"

/* Starting threads and warming their scratch memory then costs under a hundredth of a tile. */
enum { MEASURES_TILE = 1 << 17 };

tv_point tv_grid_centre(const tv_grid *grid, size_t cell) {
    size_t columns = grid->columns ? grid->columns : 1;
    return tv_cell_centre(grid, tv_direction(grid->angle), cell % columns, cell / columns);
}

void tv_tile_centres(const tv_tile *tile, size_t first, size_t count, tv_point *centres) {
    size_t column = first % tile->grid->columns, row = first / tile->grid->columns;
    for (size_t i = 0; i < count; i++) {
        centres[i] = tv_cell_centre(tile->grid, tile->turn, column, row);
        if (++column < tile->grid->columns) continue;
        column = 0;
        row++;
    }
}

static tv_status check_step(double step, tv_error *error) {
    if (step > 0 && isfinite(step)) return TV_OK;
    return TV_FAIL(error, TV_INVALID, "the step is %g, and must be finite and above 0", step);
}

static tv_status check_size(double columns, double rows, double step, tv_error *error) {
    double most = fmin(TV_MAX_FIELD_CELLS, (double)(SIZE_MAX / 2));
    if (columns <= most && rows <= most && columns * rows <= most) return TV_OK;
    return TV_FAIL(error, TV_TOO_LARGE,
                   "a step of %g makes %.12g by %.12g cells, and the limit is %g in all", step,
                   columns, rows, most);
}

/* Each coordinate runs one way along rows and along columns, so the corners are the extremes. */
static tv_status check_reach(const tv_grid *grid, tv_error *error) {
    if (!isfinite(grid->angle)) {
        return TV_FAIL(error, TV_INVALID, "the grid's angle is %g, and must be finite",
                       grid->angle);
    }
    for (size_t corner = 0; corner < 4 && grid->columns && grid->rows; corner++) {
        tv_point centre =
            tv_cell_centre(grid, tv_direction(grid->angle), corner % 2 * (grid->columns - 1),
                           corner / 2 * (grid->rows - 1));
        if (tv_in_limits(centre)) continue;
        return TV_FAIL(error, TV_INVALID,
                       "the grid has a cell at (%g, %g), not two numbers within %g of 0", centre.x,
                       centre.y, TV_MAX_COORDINATE);
    }
    return TV_OK;
}

tv_status tv_field_grid(const tv_map *map, double step, tv_grid *grid, tv_error *error) {
    if (!map) return TV_FAIL(error, TV_INVALID, "the map is NULL");
    if (check_step(step, error)) return TV_INVALID;
    tv_point size = tv_sub(map->info.bounds.max, map->info.bounds.min);
    /* A step that divides the side but for rounding, as 0.1 does, gets no further row of cells. */
    double slack = 1 - 0x1p-48;
    double columns = fmax(ceil(size.x / step * slack), 1),
           rows = fmax(ceil(size.y / step * slack), 1);
    if (check_size(columns, rows, step, error)) return TV_TOO_LARGE;
    *grid = (tv_grid){map->info.bounds.min, step, 0, (size_t)columns, (size_t)rows};
    return check_reach(grid, error);
}

tv_status tv_check_field(const tv_map *map, const tv_grid *grid, tv_field_visitor visit,
                         tv_error *error) {
    if (!map || !grid || !visit) {
        return TV_FAIL(error, TV_INVALID, "the %s is NULL",
                       !map    ? "map"
                       : !grid ? "grid"
                               : "visitor");
    }
    if (check_step(grid->step, error)) return TV_INVALID;
    if (check_size((double)grid->columns, (double)grid->rows, grid->step, error))
        return TV_TOO_LARGE;
    return check_reach(grid, error);
}

tv_status tv_run_field(const tv_field *field, const tv_grid *grid, const tv_run_options *run,
                       tv_error *error) {
    size_t total = grid->columns * grid->rows;
    double *values = tv_allocate(field->column_count, (field->tile_size + 1) * sizeof *values);
    if (!values) return TV_FAIL_MEMORY(error);
    tv_status status = TV_OK;
    tv_tile tile = {grid, tv_direction(grid->angle), 0, 0};
    for (; status == TV_OK && tile.first < total; tile.first += tile.count) {
        tile.count = total - tile.first < field->tile_size ? total - tile.first : field->tile_size;
        tv_stage stage;
        const tv_run_options *part =
            tv_stage_run(&stage, run, (double)tile.first / (double)total,
                         (double)(tile.first + tile.count) / (double)total);
        status = field->fill(field->self, &tile, part, values, error);
        if (status == TV_OK && !field->visit(field->user, tile.first, tile.count, values)) {
            status = TV_FAIL(error, TV_CANCELLED, "cancelled");
        }
    }
    free(values);
    return status;
}

typedef struct measuring {
    const tv_map *map;
    tv_view_options view;
    const tv_measure *measures;
    size_t measure_count;
    tv_point *centres;
} measuring;

static tv_status measure_tile(void *user, const tv_tile *tile, const tv_run_options *run,
                              double *values, tv_error *error) {
    const measuring *self = user;
    tv_tile_centres(tile, tile->first, tile->count, self->centres);
    return tv_batch_measures(self->map, self->centres, tile->count, &self->view, run,
                             self->measures, self->measure_count, values, NULL, error);
}

tv_status tv_field_measures(const tv_map *map, const tv_grid *grid, const tv_view_options *view,
                            const tv_run_options *run, const tv_measure *measures,
                            size_t measure_count, tv_field_visitor visit, void *user,
                            tv_error *error) {
    tv_status status = tv_check_field(map, grid, visit, error);
    if (status != TV_OK) return status;
    if (view && (view->ranges || view->headings || view->fovs)) {
        return TV_FAIL(error, TV_INVALID, "a field of measures takes one range and one cone");
    }
    if (tv_check_view(view, 0, error)) return TV_INVALID;
    size_t size = tv_tile_size(grid, MEASURES_TILE);
    measuring self = {map, view ? *view : tv_view_defaults(), measures, measure_count,
                      tv_allocate(size, sizeof *self.centres)};
    if (!self.centres) return TV_FAIL_MEMORY(error);
    self.view.snap = 0;
    tv_field field = {size, measure_tile, &self, measure_count, visit, user};
    status = tv_run_field(&field, grid, run, error);
    free(self.centres);
    return status;
}
