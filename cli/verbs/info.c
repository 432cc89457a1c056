#include <math.h>

#include "cells.h"
#include "parts.h"

static void put_counts(tv_rows *rows, const tv_map_info *info) {
    const size_t counts[] = {info->vertex_count, info->wall_count, info->hole_count,
                             info->component_count, info->triangle_count};
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
        tv_rows_integer(rows, (int64_t)counts[i]);
}

static void put_extent(tv_rows *rows, const cli_job *job) {
    tv_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < job->info->vertex_count; i++) {
        const tv_point point = user_point(job, job->info->vertices[i]);
        box.min = (tv_point){fmin(box.min.x, point.x), fmin(box.min.y, point.y)};
        box.max = (tv_point){fmax(box.max.x, point.x), fmax(box.max.y, point.y)};
    }
    tv_rows_point(rows, box.min);
    tv_rows_point(rows, box.max);
}

/* Free space, as valid polygons, is what no observers leave unseen. */
static void end_with_free_space(cli_job *job) {
    tv_cover *cover = NULL;
    if (tv_layout_has_shapes(&job->out.layout)) {
        tv_cover_options options = tv_cover_defaults();
        options.frame = job->frame;
        tv_error error;
        must(tv_cover_points(job->map, NULL, 0, NULL, &options, &job->run, &cover, &error), &error);
    }
    end_row(&job->out, tv_shape_polygons(cover ? &cover->unseen : NULL));
    tv_cover_free(cover);
}

static void run(cli_job *job) {
    tv_rows *rows = job->out.rows;
    if (!rows || list_parts(job)) return;
    ADD_COLUMNS(&job->out, "vertices", "walls", "holes", "components", "triangles", "area", "mesh",
                "expected_expansions", "coords", "min_x", "min_y", "max_x", "max_y", "bytes");
    put_counts(rows, job->info);
    tv_rows_number(rows, job->info->area);
    tv_rows_word(rows, tv_mesh_kind_name(job->info->mesh));
    tv_rows_number(rows, expected_expansions(job));
    tv_rows_word(rows, job->frame->lonlat ? "lonlat" : "planar");
    put_extent(rows, job);
    tv_rows_integer(rows, (int64_t)job->info->bytes);
    end_with_free_space(job);
}

const cli_verb INFO = {
    .name = "info",
    .summary = "a map's size, area and mesh",
    .usage = "MAP [options]",
    .description =
        "Counts a map's vertices, walls, holes, components and triangles, and gives its free area "
        "and extent. expected_expansions is the exact mean number of mesh edges that a region "
        "crosses, which is what a query costs. Its geometry is the free space.",
    .examples = "teavis info plan.dxf --layer walls\n"
                "teavis info depot.yaml -o depot-map.png\n",
    .flags = (const flag_use[]){{.id = FLAG_QUICK}, {.id = FLAG_LIST, .value = MAP_PARTS}, {0}},
    .run = run,
};
