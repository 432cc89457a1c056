#include "region.h"

#include <stdlib.h>

#include "cells.h"

/* The default for the few observers that can be typed. They would double the time of a long list.
 */
static const char ISOVIST_MEASURES[] = "area,perimeter,wall_length,occlusivity,compactness,drift,"
                                       "drift_angle,min_distance,max_distance";

typedef struct region_visit {
    cli_block *block;
    region_writer put;
} region_visit;

static bool visit_region(void *user, size_t index, const tv_region *region) {
    const region_visit *visit = user;
    cli_block *block = visit->block;
    block->outside_count += region->status == TV_OUTSIDE;
    if (block->picture)
        tv_picture_add_region(block->picture, region, label_of(&block->part, index));
    if (block->rows && visit->put) visit->put(block, index, region);
    return true;
}

void visit_regions(cli_block *block, region_writer put) {
    const slice *part = &block->part;
    tv_error error;
    must(tv_batch_regions(block->job->map, part->points, part->count, &part->view, &block->run,
                          visit_region, &(region_visit){block, put}, &error),
         &error);
}

/* An antenna runs out and back over one line. The way out, from the observer, stands for both. */
static size_t find_antennae(const cli_job *job, const tv_region *region, tv_point *ends) {
    size_t count = 0;
    for (size_t i = 0; i < region->count; i++) {
        if (region->edges[i] != TV_ANTENNA) continue;
        const tv_point from = region->points[i], to = region->points[next_in_lobe(region, i)];
        if (distance_between(region->observer, from) >= distance_between(region->observer, to))
            continue;
        count += add_segment(job, from, to, ends + count);
    }
    return count;
}

static void put_region(cli_block *block, size_t index, const tv_region *region) {
    const cli_job *job = block->job;
    const measures *wanted = block->user;
    start_block_row(block, index, region->status);
    for (size_t m = 0; m < wanted->count && job->out.layout.format != TV_ROWS_WKT; m++)
        tv_rows_number(block->rows, shown_measure(wanted->items[m],
                                                  tv_region_measure(region, wanted->items[m])));
    tv_shape shape = tv_shape_polygons(NULL);
    tv_point *antennae = NULL;
    if (region->count && tv_layout_has_shapes(&job->out.layout)) {
        tv_error error;
        must(tv_region_export(region, number_or(&job->args, FLAG_DEVIATION, 0), job->frame,
                              &block->polygons, &error),
             &error);
        shape.polygons = block->polygons;
        if (job->view.antennae) {
            shape.points = antennae = allocate(2 * region->count, sizeof *antennae);
            shape.count = find_antennae(job, region, antennae);
        }
    }
    end_block_row(block, shape);
    free(antennae);
}

static void outline_block(cli_block *block) { visit_regions(block, put_region); }

/* Measures alone need no polygon, and are quicker. */
static void measure_block(cli_block *block) {
    const slice *part = &block->part;
    const measures *wanted = block->user;
    double *values = allocate(part->count * wanted->count, sizeof *values);
    tv_status *statuses = allocate(part->count, sizeof *statuses);
    tv_error error;
    must(tv_batch_measures(block->job->map, part->points, part->count, &part->view, &block->run,
                           wanted->items, wanted->count, values, statuses, &error),
         &error);
    for (size_t i = 0; i < part->count; i++) {
        block->outside_count += statuses[i] == TV_OUTSIDE;
        start_block_row(block, i, statuses[i]);
        for (size_t m = 0; m < wanted->count; m++)
            tv_rows_number(block->rows,
                           shown_measure(wanted->items[m], values[m * part->count + i]));
        end_block_row(block, tv_shape_polygons(NULL));
    }
    free(values);
    free(statuses);
}

static void measure_regions(cli_job *job, const places *observers) {
    const measures wanted =
        read_measures(&job->args, given(&job->args, FLAG_AT) ? ISOVIST_MEASURES : "area,perimeter");
    add_place_columns(job, observers);
    add_column(&job->out, "status");
    add_columns(&job->out, wanted.names);
    if (job->out.picture || tv_layout_has_shapes(&job->out.layout)) {
        run_blocks(job, observers, SMALL_BLOCK, outline_block, &wanted);
    } else {
        run_blocks(job, observers, LARGE_BLOCK, measure_block, &wanted);
    }
}

static void check(const cli_job *job) {
    need_observers(job);
    forbid_together(&job->args, FLAG_LIST, FLAG_TARGETS);
    forbid_together(&job->args, FLAG_MEASURE, FLAG_LIST);
    forbid_together(&job->args, FLAG_MEASURE, FLAG_TARGETS);
    read_measures(&job->args, "all");
}

static void run(cli_job *job) {
    places observers = read_observers(job);
    if (given(&job->args, FLAG_LIST) || given(&job->args, FLAG_TARGETS)) {
        list_seen(job, &observers);
    } else {
        measure_regions(job, &observers);
    }
    free_places(&observers);
}

const cli_verb REGION = {
    .name = "region",
    .summary = "what an observer sees, and its isovist measures",
    .usage = "MAP (--at X,Y | --points FILE | --random N) [options]",
    .description = "Gives a row for each observer, with the measures of its visibility region. "
                   "GeoJSON and WKT hold the region itself, as valid polygons.",
    .examples = "teavis region plan.geojson --at 3,4 -o view.png\n"
                "teavis region plan.geojson --at 3,4 --range 10 --heading 90 --fov 60\n"
                "teavis region plan.geojson --points desks.csv --measure all -o out.csv\n"
                "teavis region plan.geojson --points cameras.csv -o views.geojson\n"
                "teavis region plan.geojson --at 3,4 --list walls\n",
    .flags =
        (const flag_use[]){
            OBSERVER_FLAGS,
            VIEW_FLAGS,
            {.id = FLAG_MEASURE},
            {FLAG_LIST,
             "give a row for each edge of the region, with what it and its first vertex are; for "
             "each wall seen, with how much; or for each map vertex seen",
             REGION_LISTS},
            {.id = FLAG_TARGETS},
            {.id = FLAG_ANTENNAE},
            {.id = FLAG_DEVIATION},
            {0}},
    .run = run,
    .check = check,
};
