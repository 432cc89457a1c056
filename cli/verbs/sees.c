#include <stdlib.h>

#include "blocks.h"
#include "cells.h"

static void answer_block(cli_block *block) {
    const cli_job *job = block->job;
    const slice *part = &block->part;
    bool *visible = allocate(part->count, sizeof *visible);
    tv_status *statuses = allocate(part->count, sizeof *statuses);
    tv_error error;
    must(tv_batch_sees(job->map, part->points, part->goals, part->count, &part->view, &block->run,
                       visible, statuses, &error),
         &error);
    for (size_t i = 0; i < part->count; i++) {
        block->outside_count += statuses[i] == TV_OUTSIDE;
        if (block->picture)
            tv_picture_add_sight(block->picture, part->points[i], part->goals[i], visible[i]);
        if (!block->rows) continue;
        const tv_point ends[] = {shown_point(job, part, i, false), shown_point(job, part, i, true)};
        start_block_row(block, i, statuses[i]);
        tv_rows_integer(block->rows, visible[i]);
        tv_rows_number(block->rows, distance_between(part->points[i], part->goals[i]));
        end_block_row(block, tv_shape_line(ends, 2));
    }
    free(statuses);
    free(visible);
}

static void run(cli_job *job) {
    places pairs = read_pairs(job);
    add_place_columns(job, &pairs);
    ADD_COLUMNS(&job->out, "status", "visible", "distance");
    run_blocks(job, &pairs, LARGE_BLOCK, answer_block, NULL);
    free_places(&pairs);
}

const cli_verb SEES = {
    .name = "sees",
    .summary = "whether one point sees another",
    .usage = "MAP (--from X,Y --to X,Y | --pairs FILE) [options]",
    .description = "Gives a row for each pair, with visible 1 or 0. A sight line may graze a "
                   "corner and run along a wall. The status is outside when either point is.",
    .examples = "teavis sees plan.geojson --from 3,4 --to 20,12\n"
                "teavis sees plan.geojson --pairs links.csv --range 30 -o links.png\n",
    .flags = (const flag_use[]){PAIR_FLAGS, {.id = FLAG_RANGE}, {.id = FLAG_SNAP}, {0}},
    .check = need_pairs,
    .run = run,
};
