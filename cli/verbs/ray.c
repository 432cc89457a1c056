#include <math.h>
#include <stdlib.h>

#include "blocks.h"
#include "cells.h"

/* Rays that go to the library in one call. */
typedef struct volley {
    size_t count;
    size_t observers[LARGE_BLOCK]; /* in the block */
    tv_point from[LARGE_BLOCK], directions[LARGE_BLOCK];
    double headings[LARGE_BLOCK], ranges[LARGE_BLOCK];
    tv_hit hits[LARGE_BLOCK];
} volley;

/* A file's angles come as radians. This gives back 30 degrees, not 29.999999999999996. */
static double file_degrees(double angle) {
    const double exact = degrees(angle), tidy = nearbyint(exact * 1e9) / 1e9;
    return fabs(tidy - exact) < 1e-12 ? tidy : exact;
}

/* A whole turn starts at the heading. A narrower scan is centred on it, with a beam on each side
 * of its opening. */
static double beam_heading(double heading, double fov, uint64_t beam, uint64_t beams) {
    if (beams == 1) return heading;
    if (fov >= 360) return heading + 360 * (double)beam / (double)beams;
    return heading + fov * (2 * (double)beam - (double)(beams - 1)) / (2 * (double)(beams - 1));
}

static void put_hit(cli_block *block, const volley *rays, size_t i) {
    const cli_job *job = block->job;
    const tv_hit *hit = &rays->hits[i];
    start_block_row(block, rays->observers[i], hit->status);
    tv_rows_number(block->rows, rays->headings[i]);
    if (hit->status != TV_OK) {
        end_block_row(block, tv_shape_line(NULL, 0));
        return;
    }
    const tv_point ends[] = {shown_point(job, &block->part, rays->observers[i], false),
                             user_point(job, hit->point)};
    tv_rows_number(block->rows, hit->distance);
    tv_rows_point(block->rows, ends[1]);
    put_wall(block->rows, job, hit->wall);
    tv_rows_integer(block->rows, hit->vertex);
    end_block_row(block, tv_shape_line(ends, 2));
}

/* Returns how many of the rays start outside. */
static uint64_t shoot(cli_block *block, volley *rays) {
    tv_view_options view = tv_view_defaults();
    view.ranges = rays->ranges;
    tv_error error;
    must(tv_batch_rays(block->job->map, rays->from, rays->directions, rays->count, &view,
                       &block->run, rays->hits, &error),
         &error);
    uint64_t outside_count = 0;
    for (size_t i = 0; i < rays->count; i++) {
        outside_count += rays->hits[i].status == TV_OUTSIDE;
        if (block->picture) tv_picture_add_ray(block->picture, rays->from[i], &rays->hits[i]);
        if (block->rows) put_hit(block, rays, i);
    }
    rays->count = 0;
    return outside_count;
}

static void scan_block(cli_block *block) {
    const arguments *args = &block->job->args;
    const slice *part = &block->part;
    const tv_view_options *view = &part->view;
    const uint64_t beams = whole_or(args, FLAG_BEAMS, 1);
    double heading = number_or(args, FLAG_HEADING, 0), fov = number_or(args, FLAG_FOV, 360);
    volley *rays = allocate(1, sizeof *rays);
    uint64_t outside_count = 0;
    for (size_t i = 0; i < part->count; i++) {
        if (view->headings) heading = file_degrees(view->headings[i]);
        if (view->fovs) fov = file_degrees(view->fovs[i]);
        for (uint64_t beam = 0; beam < beams; beam++) {
            const size_t ray = rays->count++;
            rays->observers[ray] = i;
            rays->from[ray] = part->points[i];
            rays->headings[ray] = beam_heading(heading, fov, beam, beams);
            rays->directions[ray] = tv_direction(radians(rays->headings[ray]));
            rays->ranges[ray] = view->ranges ? view->ranges[i] : view->range;
            if (rays->count == LARGE_BLOCK) outside_count += shoot(block, rays);
        }
    }
    if (rays->count) outside_count += shoot(block, rays);
    block->outside_count = beams > 1 ? outside_count / beams : outside_count;
    free(rays);
}

static void run(cli_job *job) {
    if (given(&job->args, FLAG_FOV) && !given(&job->args, FLAG_BEAMS))
        note("--fov spreads the rays of --beams; without it, one ray runs along the heading");
    places observers = read_observers(job);
    add_place_columns(job, &observers);
    ADD_COLUMNS(&job->out, "status", "heading", "distance", "hit_x", "hit_y");
    add_wall_columns(&job->out);
    add_column(&job->out, "vertex");
    const uint64_t beams = whole_or(&job->args, FLAG_BEAMS, 1);
    run_blocks(job, &observers, beams < LARGE_BLOCK ? LARGE_BLOCK / beams : 1, scan_block, NULL);
    free_places(&observers);
}

const cli_verb RAY = {
    .name = "ray",
    .summary = "where a ray or a lidar scan meets the walls",
    .usage = "MAP (--at X,Y | --points FILE | --random N) [options]",
    .description = "Gives a row for each ray, with the distance, the point and the wall that it "
                   "hits. When the range ends first, the ray ends there and wall is empty.",
    .examples = "teavis ray plan.geojson --at 3,4 --heading 45\n"
                "teavis ray depot.yaml --at 2,1 --beams 271 --fov 270 --range 12 -o scan.png\n",
    .flags =
        (const flag_use[]){
            OBSERVER_FLAGS,
            {.id = FLAG_HEADING,
             .help = "the ray's direction, in degrees counter-clockwise from +x (default 0)"},
            {.id = FLAG_BEAMS},
            {.id = FLAG_FOV,
             .help = "spread the beams over this many degrees, centred on the heading and with "
                     "one on each side (default: a whole turn, from the heading)"},
            {.id = FLAG_RANGE},
            {.id = FLAG_SNAP},
            {0}},
    .check = need_observers,
    .run = run,
};
