#include "picture/heat.h"

#include <math.h>
#include <stdlib.h>

#include "geometry/box.h"

#define FINE 1600 /* a smaller picture keeps up to two samples for each of its pixels */

static double clamp(double value, size_t most) { return fmin(fmax(value, 0), (double)most); }

/* The columns and rows that reach the view, with a border to blend from. */
static tv_box cells_in_view(const tv_grid *field, const tv_box *view) {
    if (!view) return (tv_box){{0, 0}, {(double)field->columns, (double)field->rows}};
    tv_box cells = tv_empty_box();
    for (int i = 0; i < 4; i++) {
        tv_point corner = {i & 1 ? view->max.x : view->min.x, i & 2 ? view->max.y : view->min.y};
        tv_point p = tv_grid_from_map(field, tv_direction(field->angle), corner);
        tv_box_include(&cells, p);
    }
    return (tv_box){
        {clamp(floor(cells.min.x) - 2, field->columns), clamp(floor(cells.min.y) - 2, field->rows)},
        {clamp(ceil(cells.max.x) + 2, field->columns), clamp(ceil(cells.max.y) + 2, field->rows)}};
}

tv_heat *tv_heat_new(const tv_grid *field, tv_heat_kind kind, tv_measure measure,
                     const tv_box *view, int32_t size) {
    tv_heat *heat = malloc(sizeof *heat);
    if (!heat) return NULL;
    tv_box cells = cells_in_view(field, view);
    double columns = cells.max.x - cells.min.x, rows = cells.max.y - cells.min.y;
    double block = fmax(1, ceil(fmax(columns, rows) / fmax(size, fmin(2 * size, FINE))));
    *heat = (tv_heat){.kind = kind,
                      .measure = measure,
                      .field = *field,
                      .first_column = (size_t)cells.min.x,
                      .first_row = (size_t)cells.min.y,
                      .block = (size_t)block,
                      .samples = {tv_grid_to_map(field, tv_direction(field->angle), cells.min),
                                  field->step * block, field->angle, (size_t)ceil(columns / block),
                                  (size_t)ceil(rows / block)}};
    size_t count = heat->samples.columns * heat->samples.rows + 1;
    heat->values = calloc(count, sizeof *heat->values);
    heat->weights = calloc(count, sizeof *heat->weights);
    if (heat->values && heat->weights) return heat;
    tv_heat_free(heat);
    return NULL;
}

void tv_heat_free(tv_heat *heat) {
    if (!heat) return;
    free(heat->values);
    free(heat->weights);
    free(heat);
}

static void add_cell(tv_heat *heat, size_t column, size_t row, double value) {
    heat->free_cells++;
    heat->zero_cells += value == 0;
    if (column < heat->first_column || row < heat->first_row) return;
    column = (column - heat->first_column) / heat->block;
    row = (row - heat->first_row) / heat->block;
    if (column >= heat->samples.columns || row >= heat->samples.rows) return;

    size_t sample = row * heat->samples.columns + column;
    double *kept = &heat->values[sample];
    uint32_t weight = ++heat->weights[sample];
    if (heat->kind == TV_HEAT_MEASURE)
        *kept += (value - *kept) / weight;
    else if (weight == 1 || (heat->kind == TV_HEAT_COUNT && value < *kept))
        *kept = value;
}

void tv_heat_add(tv_heat *heat, size_t first, size_t count, const double *values) {
    if (count == 0) return;
    size_t column = first % heat->field.columns, row = first / heat->field.columns;
    for (size_t i = 0; i < count; i++) {
        if (isfinite(values[i])) add_cell(heat, column, row, values[i]);
        if (++column == heat->field.columns) {
            column = 0;
            row++;
        }
    }
}
