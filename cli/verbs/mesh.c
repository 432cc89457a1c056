#include <math.h>
#include <stdlib.h>

#include "cells.h"
#include "parts.h"
#include "places.h"

enum { COUNTED_OBSERVERS = 100000 };

static tv_mesh_kind kind_of(const arguments *args) {
    return (tv_mesh_kind)whole_or(args, FLAG_KIND, TV_MESH_OPTIMAL);
}

/* The mean over the observers that are in free space, at the range asked for. */
static double counted_expansions(const cli_job *job, const slice *observers) {
    const tv_measure measure = TV_EXPANSIONS;
    double *values = allocate(observers->count, sizeof *values), sum = 0, count = 0;
    tv_error error;
    start_progress("counting expansions");
    must(tv_batch_measures(job->map, observers->points, observers->count, &job->view, &job->run,
                           &measure, 1, values, NULL, &error),
         &error);
    for (size_t i = 0; i < observers->count; i++) {
        if (isnan(values[i])) continue;
        sum += values[i];
        count++;
    }
    free(values);
    return sum / count;
}

typedef struct cost {
    double expected, counted;
} cost;

static cost cost_of(const cli_job *job, const slice *observers) {
    if (!job->out.rows || given(&job->args, FLAG_QUICK)) return (cost){NAN, NAN};
    return (cost){expected_expansions(job),
                  observers->count ? counted_expansions(job, observers) : NAN};
}

static void put_summary(cli_job *job, double seconds, cost before, cost after, bool counted) {
    results *out = &job->out;
    ADD_COLUMNS(out, "kind", "expected_expansions", "seconds", "expected_before", "change_percent");
    if (counted) ADD_COLUMNS(out, "counted_expansions", "counted_before", "counted_change_percent");
    tv_rows_word(out->rows, tv_mesh_kind_name(job->info->mesh));
    tv_rows_number(out->rows, after.expected);
    tv_rows_number(out->rows, seconds);
    tv_rows_number(out->rows, before.expected);
    tv_rows_number(out->rows, 100 * (after.expected / before.expected - 1));
    if (counted) {
        tv_rows_number(out->rows, after.counted);
        tv_rows_number(out->rows, before.counted);
        tv_rows_number(out->rows, 100 * (after.counted / before.counted - 1));
    }
    end_row(out, tv_shape_polygons(NULL));
}

static void save(cli_job *job) {
    const size_t size = tv_map_encoded_size(job->map);
    void *bytes = allocate(size, 1);
    tv_error error;
    must(tv_map_encode(job->map, bytes, size, &error), &error);
    tv_output_write(&job->out.to[DATA].output, bytes, size);
    check_output(&job->out, DATA);
    free(bytes);
}

/* Those to count expansions with, where the exact figure is not for the queries to come. */
static places read_workload(cli_job *job) {
    if (given(&job->args, FLAG_WORKLOAD)) return read_places(job, FLAG_WORKLOAD, TV_LIST_POINTS);
    return (places){.count = isfinite(job->view.range) ? COUNTED_OBSERVERS : 0, .seed = UINT32_MAX};
}

static void check_workload(cli_job *job, const slice *workload) {
    record_outside(job, workload->places, count_outside(job, workload));
    if (job->outside_count == workload->count)
        fail("every point of the workload is outside free space: %s", job->why_outside);
}

static void run(cli_job *job) {
    places workload = read_workload(job);
    slice observers = take_slice(job, &workload, 0, workload.count);
    if (workload.file) check_workload(job, &observers);
    const bool summarised =
        !given(&job->args, FLAG_LIST) && !tv_layout_has_shapes(&job->out.layout);
    const cost before = summarised ? cost_of(job, &observers) : (cost){0};
    const double seconds =
        remesh(job, kind_of(&job->args), workload.list.points, workload.list.count);

    if (job->out.to[DATA].wanted) save(job);
    if (job->out.picture) tv_picture_add_mesh(job->out.picture);
    if (job->out.rows && summarised)
        put_summary(job, seconds, before, cost_of(job, &observers), observers.count > 0);
    if (job->out.rows && !summarised && !list_parts(job)) list_triangles(job);
    if (!given(&job->args, FLAG_OUTPUT) && summarised && !job->out.to[DATA].wanted &&
        !job->out.picture)
        note("the mesh is not kept: add -o FILE.tvm");
    free_slice(&observers);
    free_places(&workload);
}

static void check(const cli_job *job) {
    const arguments *args = &job->args;
    const tv_mesh_kind kind = kind_of(args);
    if (given(args, FLAG_WORKLOAD) && kind != TV_MESH_OPTIMAL)
        fail_usage("--workload is for --kind optimal");
    if (given(args, FLAG_SAMPLE_DISTANCE) && kind != TV_MESH_MINVT && kind != TV_MESH_MAXVT)
        note("--sample-distance changes only --kind minvt and maxvt");
    if (number_or(args, FLAG_PENALIZE, 0) > 0 && kind != TV_MESH_MINVT)
        note("--penalize changes only --kind minvt");
}

const cli_verb MESH = {
    .name = "mesh",
    .summary = "optimise the mesh, and keep it in a .tvm file",
    .usage = "MAP [--kind KIND] [-o FILE.tvm] [options]",
    .description =
        "Makes a mesh on which queries expand fewer edges. Their answers stay the same. Every "
        "verb takes the .tvm file as its map.\n"
        "The row gives the exact expected expansions of a uniform observer with no range, after "
        "and before. With --range or --workload it also counts them for those queries. A picture "
        "shows the mesh, and GeoJSON and WKT hold its triangles.",
    .examples = "teavis mesh plan.geojson -o plan.tvm\n"
                "teavis mesh plan.geojson --range 8 --workload log.csv -o plan.tvm -o mesh.svg\n"
                "teavis mesh scene.txt --kind minvt --sample-distance 4 --penalize 2\n",
    .flags = (const flag_use[]){{.id = FLAG_KIND},
                                {.id = FLAG_RANGE, .help = "optimise for queries of this range"},
                                {.id = FLAG_WORKLOAD},
                                {.id = FLAG_SAMPLE_DISTANCE},
                                {.id = FLAG_PENALIZE},
                                {.id = FLAG_PATCH_SIZE},
                                {.id = FLAG_ITERATIONS},
                                {.id = FLAG_TIME_LIMIT},
                                {.id = FLAG_SEED},
                                {.id = FLAG_QUICK},
                                {.id = FLAG_LIST, .value = MAP_PARTS},
                                {0}},
    .data_format = "tvm",
    .summary_row = true,
    .check = check,
    .run = run,
};
