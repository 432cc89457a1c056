#include <math.h>
#include <stdlib.h>

#include "cells.h"
#include "places.h"
#include "raster/raster.h"

static const double MOST_DEFAULT_CELLS = 1000; /* along the longer side */

typedef struct field_run {
    cli_job *job;
    tv_grid grid;
    measures columns;
    tv_raster *raster;
    double *converted; /* a tile, in the command's units */
    size_t free_cell_count;
} field_run;

/* 1, 2 or 5 times a power of ten. */
static double default_step(tv_box bounds) {
    const double least =
        fmax(bounds.max.x - bounds.min.x, bounds.max.y - bounds.min.y) / MOST_DEFAULT_CELLS;
    const double exponent = floor(log10(least)), power = pow(10, fabs(exponent));
    static const double FACTORS[] = {1, 2, 5, 10};
    double step = 0;
    for (int i = 0; i < 4 && step < least; i++)
        step = exponent < 0 ? FACTORS[i] / power : FACTORS[i] * power;
    return step;
}

static const double *in_degrees(field_run *field, size_t count, const double *values) {
    const measures *columns = &field->columns;
    for (size_t m = 0; m < columns->count; m++) {
        if (columns->items[m] != TV_DRIFT_ANGLE) continue;
        double *copy = reallocate(field->converted, columns->count * count, sizeof *copy);
        memcpy(copy, values, columns->count * count * sizeof *copy);
        for (size_t i = m * count; i < (m + 1) * count; i++) copy[i] = degrees(copy[i]);
        return field->converted = copy;
    }
    return values;
}

static void put_cell(field_run *field, size_t cell, const double *values, size_t stride) {
    results *out = &field->job->out;
    const tv_point centre = user_point(field->job, tv_grid_centre(&field->grid, cell));
    tv_rows_point(out->rows, centre);
    for (size_t m = 0; m < field->columns.count; m++) tv_rows_number(out->rows, values[m * stride]);
    end_row(out, tv_shape_point(&centre));
}

static bool visit_tile(void *user, size_t first, size_t count, const double *values) {
    field_run *field = user;
    const results *out = &field->job->out;
    if (out->picture && !tv_picture_add_cells(out->picture, first, count, values)) return false;
    values = in_degrees(field, count, values);
    for (size_t i = 0; i < count; i++) {
        if (isnan(values[i])) continue;
        field->free_cell_count++;
        if (out->rows) put_cell(field, first + i, values + i, count);
    }
    return !field->raster || tv_raster_add_cells(field->raster, first, count, values);
}

static void start_outputs(field_run *field) {
    cli_job *job = field->job;
    ADD_COLUMNS(&job->out, "x", "y");
    add_columns(&job->out, field->columns.names);
    tv_error error;
    if (job->out.to[DATA].wanted)
        must(tv_raster_new(job->out.to[DATA].output.file, &field->grid, job->frame,
                           field->columns.names, field->columns.count, &field->raster, &error),
             &error);
    start_progress("field");
}

/* A visit that fails cancels the field, and the cause is then the raster's or the picture's. */
static void finish_outputs(field_run *field, tv_status status, tv_error *error) {
    if (status != TV_CANCELLED) must(status, error);
    const char *path = field->job->out.to[DATA].path;
    if (field->raster && tv_raster_finish(field->raster, error) != TV_OK)
        fail("%s: %s", path ? path : "standard output", error->message);
    if (status == TV_CANCELLED) finish_results(&field->job->out);
    must(status, error);
    tv_raster_free(field->raster);
    free(field->converted);
}

static void measure_cells(field_run *field) {
    cli_job *job = field->job;
    field->columns = read_measures(&job->args, "area");
    if (job->out.picture)
        tv_picture_start_measure(job->out.picture, &field->grid, field->columns.items[0]);
    start_outputs(field);
    tv_error error;
    finish_outputs(field,
                   tv_field_measures(job->map, &field->grid, &job->view, &job->run,
                                     field->columns.items, field->columns.count, visit_tile, field,
                                     &error),
                   &error);
}

static void count_observers(field_run *field) {
    cli_job *job = field->job;
    places all = read_observers(job);
    slice points = take_slice(job, &all, 0, all.count);
    field->columns = (measures){.names = {"seen"}, .count = 1};
    if (job->out.picture) tv_picture_start_seen(job->out.picture, &field->grid);
    start_outputs(field);
    tv_error error;
    finish_outputs(field,
                   tv_field_seen(job->map, &field->grid, points.points, points.count, &points.view,
                                 &job->run, visit_tile, field, &error),
                   &error);
    record_observers(job, &points);
    free_slice(&points);
    free_places(&all);
}

static void check(const cli_job *job) {
    if (has_observers(job) && given(&job->args, FLAG_MEASURE))
        fail_usage("with observers, field counts how many see each cell, and takes no --measure");
    if (!has_observers(job) && given(&job->args, FLAG_SNAP))
        fail_usage("--snap moves the observers of --points or --at, and there are none");
    read_measures(&job->args, "all");
}

static void run(cli_job *job) {
    field_run field = {.job = job};
    const double step = number_or(&job->args, FLAG_STEP, default_step(job->info->bounds));
    tv_error error;
    must(tv_field_grid(job->map, step, &field.grid, &error), &error);
    if (!given(&job->args, FLAG_STEP))
        note("using --step %g, for %zu x %zu cells", step, field.grid.columns, field.grid.rows);
    if (has_observers(job)) {
        count_observers(&field);
    } else {
        measure_cells(&field);
    }
    if (field.free_cell_count) return;
    job->query_count = job->outside_count = field.grid.columns * field.grid.rows;
    (void)snprintf(job->why_outside, sizeof job->why_outside,
                   "no cell has its centre there; try a --step below %g", step);
}

const cli_verb FIELD = {
    .name = "field",
    .summary = "a measure, or a count of observers, on a grid over the map",
    .usage = "MAP [--step S] [--measure NAME | --points FILE] [options]",
    .description =
        "Measures the region at the centre of every cell, and gives a row for each cell in free "
        "space. With observers, the column seen counts how many of them see the cell, so 0 is a "
        "blind spot.\n"
        "A picture is a heat map of the first measure. -o FILE.tif is a georeferenced raster with "
        "a band for each measure.",
    .examples = "teavis field plan.geojson -o area.png\n"
                "teavis field town.geojson --step 2 --range 99 --measure area,drift -o out.tif\n"
                "teavis field plan.geojson --points cameras.csv -o blind-spots.png\n",
    .flags = (const flag_use[]){{.id = FLAG_STEP},
                                {.id = FLAG_MEASURE, .help = MEASURE_HELP " (default area)"},
                                OBSERVER_FLAGS,
                                VIEW_FLAGS,
                                {0}},
    .data_format = "tif",
    .check = check,
    .run = run,
};
