#include <stdlib.h>

#include "blocks.h"
#include "cells.h"

static void put_waypoints(cli_block *block, size_t index, const tv_path *path,
                          const tv_point *shown) {
    double travelled = 0;
    for (size_t i = 0; i < path->count || i == 0; i++) {
        tv_rows_integer(block->rows, (int64_t)(block->part.first + index));
        put_identity(block->rows, block->part.places, block->part.first + index);
        tv_rows_word(block->rows, tv_status_name(path->status));
        if (path->count) {
            if (i) travelled += distance_between(path->points[i - 1], path->points[i]);
            tv_rows_integer(block->rows, (int64_t)i);
            tv_rows_point(block->rows, shown[i]);
            tv_rows_integer(block->rows, path->vertices[i]);
            tv_rows_number(block->rows, i + 1 < path->count ? travelled : path->length);
        }
        end_block_row(block, tv_shape_point(path->count ? &shown[i] : NULL));
    }
}

static bool visit_path(void *user, size_t index, const tv_path *path) {
    cli_block *block = user;
    const cli_job *job = block->job;
    const slice *part = &block->part;
    block->outside_count += path->status == TV_OUTSIDE;
    if (block->picture)
        tv_picture_add_path(block->picture, part->points[index], part->goals[index], path);
    if (!block->rows) return true;

    tv_point *shown = allocate(path->count, sizeof *shown);
    for (size_t i = 0; i < path->count; i++)
        shown[i] = i && i + 1 < path->count ? user_point(job, path->points[i])
                                            : shown_point(job, part, index, i > 0);
    if (given(&job->args, FLAG_LIST)) {
        put_waypoints(block, index, path, shown);
    } else {
        start_block_row(block, index, path->status);
        tv_rows_number(block->rows, path->length);
        if (path->count)
            tv_rows_integer(block->rows, path->count > 2 ? (int64_t)path->count - 2 : 0);
        end_block_row(block, tv_shape_line(shown, path->count));
    }
    free(shown);
    return true;
}

static void plan_block(cli_block *block) {
    const slice *part = &block->part;
    tv_error error;
    must(tv_batch_paths(block->job->map, part->points, part->goals, part->count, &part->view,
                        &block->run, visit_path, block, &error),
         &error);
}

static void run(cli_job *job) {
    places pairs = read_pairs(job);
    if (given(&job->args, FLAG_LIST)) {
        add_column(&job->out, "pair");
        add_identity_columns(job, &pairs, "id", "name");
        ADD_COLUMNS(&job->out, "status", "waypoint", "x", "y", "vertex", "length");
    } else {
        add_place_columns(job, &pairs);
        ADD_COLUMNS(&job->out, "status", "length", "turns");
    }
    run_blocks(job, &pairs, SMALL_BLOCK, plan_block, NULL);
    free_places(&pairs);
}

const cli_verb PATH = {
    .name = "path",
    .summary = "the shortest path between two points",
    .usage = "MAP (--from X,Y --to X,Y | --pairs FILE) [options]",
    .description = "Gives a row for each pair, with the status ok, outside or unreachable, and the "
                   "length of the shortest path. GeoJSON and WKT hold the path itself.",
    .examples = "teavis path plan.geojson --from 3,4 --to 40,25 --list waypoints\n"
                "teavis path depot.yaml --clearance 0.3 --from 0,0 --to 12,4 -o path.png\n",
    .flags =
        (const flag_use[]){
            PAIR_FLAGS,
            {.id = FLAG_RANGE, .help = "count a path longer than D as unreachable"},
            {.id = FLAG_SNAP},
            {FLAG_LIST, "give a row for the start, each turn and the end, with the length so far",
             "waypoints"},
            {0}},
    .check = need_pairs,
    .run = run,
};
