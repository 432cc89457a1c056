#include "parts.h"

#include "cells.h"

static tv_point vertex_at(const cli_job *job, int32_t vertex) {
    return user_point(job, job->info->vertices[vertex]);
}

static void list_vertices(cli_job *job) {
    ADD_COLUMNS(&job->out, "vertex", "x", "y");
    for (int32_t vertex = 0; (size_t)vertex < job->info->vertex_count; vertex++) {
        const tv_point point = vertex_at(job, vertex);
        tv_rows_integer(job->out.rows, vertex);
        tv_rows_point(job->out.rows, point);
        end_row(&job->out, tv_shape_point(&point));
    }
}

static void list_walls(cli_job *job) {
    tv_rows *rows = job->out.rows;
    add_wall_columns(&job->out);
    ADD_COLUMNS(&job->out, "from", "to", "back", "x1", "y1", "x2", "y2", "length");
    for (int32_t number = 0; (size_t)number < job->info->wall_count; number++) {
        const tv_wall *wall = &job->info->walls[number];
        const tv_point ends[] = {vertex_at(job, wall->from), vertex_at(job, wall->to)};
        put_wall(rows, job, number);
        tv_rows_integer(rows, wall->from);
        tv_rows_integer(rows, wall->to);
        tv_rows_integer(rows, wall->back);
        tv_rows_point(rows, ends[0]);
        tv_rows_point(rows, ends[1]);
        tv_rows_number(rows, wall_length(job, number));
        end_row(&job->out, tv_shape_line(ends, 2));
    }
}

void list_triangles(cli_job *job) {
    ADD_COLUMNS(&job->out, "triangle", "a", "b", "c");
    const size_t one_ring[] = {0, 1}, three_points[] = {0, 3};
    tv_point corners[3];
    const tv_polygons shape = {1, 1, 3, one_ring, three_points, corners};
    for (size_t triangle = 0; triangle < job->info->triangle_count; triangle++) {
        tv_rows_integer(job->out.rows, (int64_t)triangle);
        for (size_t i = 0; i < 3; i++) {
            const int32_t vertex = job->info->triangles[3 * triangle + i];
            tv_rows_integer(job->out.rows, vertex);
            corners[i] = vertex_at(job, vertex);
        }
        end_row(&job->out, tv_shape_polygons(&shape));
    }
}

bool list_parts(cli_job *job) {
    static void (*const LISTS[])(cli_job *) = {list_vertices, list_walls, list_triangles};
    const argument *choice = given(&job->args, FLAG_LIST);
    if (choice) LISTS[choice->whole](job);
    return choice;
}
