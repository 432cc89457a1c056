#include <math.h>
#include <stdlib.h>

#include "cells.h"
#include "region.h"

static const double DEFAULT_DEVIATION = 1e-4, LEAST_DEVIATION = 1e-9; /* of the range */

size_t next_in_lobe(const tv_region *region, size_t index) {
    size_t lobe = 0;
    while (region->lobes[lobe + 1] <= index) lobe++;
    return index + 1 < region->lobes[lobe + 1] ? index + 1 : region->lobes[lobe];
}

size_t add_segment(const cli_job *job, tv_point from, tv_point to, tv_point *ends) {
    ends[0] = user_point(job, from);
    ends[1] = user_point(job, to);
    return ends[0].x == ends[1].x && ends[0].y == ends[1].y ? 0 : 2;
}

static void start_list_row(cli_block *block, size_t index, tv_status status) {
    tv_rows_integer(block->rows, (int64_t)(block->part.first + index));
    start_block_row(block, index, status);
}

/* An observer that is outside has one row, which says so. */
static bool put_if_outside(cli_block *block, size_t index, tv_status status, tv_shape empty) {
    if (status != TV_OUTSIDE) return false;
    start_list_row(block, index, status);
    end_block_row(block, empty);
    return true;
}

static const char *kind_name(int32_t flag, const char *numbered) {
    switch (flag) {
    case TV_RAY_HIT: return "ray_hit";
    case TV_OBSERVER: return "observer";
    case TV_AT_RANGE: return "at_range";
    case TV_OCCLUDING: return "occluding";
    case TV_ARC: return "arc";
    case TV_CONE_SIDE: return "cone_side";
    case TV_ANTENNA: return "antenna";
    case TV_SEAM: return "seam";
    default: return numbered;
    }
}

static double arc_angle(const tv_region *region, tv_point from, tv_point to) {
    const tv_point a = {from.x - region->observer.x, from.y - region->observer.y};
    const tv_point b = {to.x - region->observer.x, to.y - region->observer.y};
    return fabs(atan2(a.x * b.y - a.y * b.x, a.x * b.x + a.y * b.y));
}

/* Ends the row with a line from `from` to `to`, which sweeps `angle` about the observer. */
static void end_with_edge(cli_block *block, const tv_region *region, tv_point from, tv_point to,
                          double angle) {
    const cli_job *job = block->job;
    size_t chords = 1;
    if (angle > 0 && tv_layout_has_shapes(&job->out.layout)) {
        const double asked = number_or(&job->args, FLAG_DEVIATION, 0) / region->range;
        const double deviation = asked > 0 ? fmax(asked, LEAST_DEVIATION) : DEFAULT_DEVIATION;
        chords = (size_t)ceil(angle / (2 * acos(1 - fmin(deviation, 1))));
    }
    tv_point *points = allocate(chords + 1, sizeof *points);
    const tv_point centre = region->observer;
    for (size_t i = 1; i < chords; i++) {
        const tv_point way = tv_direction(atan2(from.y - centre.y, from.x - centre.x) +
                                          angle * (double)i / (double)chords);
        points[i] = user_point(
            job, (tv_point){centre.x + region->range * way.x, centre.y + region->range * way.y});
    }
    points[0] = user_point(job, from);
    points[chords] = user_point(job, to);
    end_block_row(block, tv_shape_line(points, chords + 1));
    free(points);
}

static void put_edge(cli_block *block, const tv_region *region, size_t i) {
    tv_rows *rows = block->rows;
    const tv_point from = region->points[i], to = region->points[next_in_lobe(region, i)];
    const int32_t vertex = region->vertices[i], edge = region->edges[i];
    const double angle = edge == TV_ARC ? arc_angle(region, from, to) : 0;
    tv_rows_point(rows, user_point(block->job, from));
    tv_rows_point(rows, user_point(block->job, to));
    tv_rows_word(rows, kind_name(vertex, "vertex"));
    tv_rows_integer(rows, vertex);
    const bool constructed = vertex == TV_RAY_HIT || vertex == TV_AT_RANGE;
    tv_rows_integer(rows, constructed ? tv_region_hit_wall(region, i) : TV_NONE);
    tv_rows_word(rows, kind_name(edge, "wall"));
    tv_rows_number(rows, edge == TV_ARC ? angle * region->range : distance_between(from, to));
    put_wall(rows, block->job, edge);
    end_with_edge(block, region, from, to, angle);
}

static void put_edges(cli_block *block, size_t index, const tv_region *region) {
    if (put_if_outside(block, index, region->status, tv_shape_line(NULL, 0))) return;
    for (size_t lobe = 0; lobe < region->lobe_count; lobe++) {
        for (size_t i = region->lobes[lobe]; i < region->lobes[lobe + 1]; i++) {
            start_list_row(block, index, TV_OK);
            tv_rows_integer(block->rows, (int64_t)lobe);
            put_edge(block, region, i);
        }
    }
}

typedef struct piece {
    int32_t wall;
    size_t point;
} piece;

static int by_wall(const void *first, const void *second) {
    const piece *a = first, *b = second;
    if (a->wall != b->wall) return a->wall < b->wall ? -1 : 1;
    return (a->point > b->point) - (a->point < b->point);
}

static void put_walls(cli_block *block, size_t index, const tv_region *region) {
    if (put_if_outside(block, index, region->status, tv_shape_line(NULL, 0))) return;
    const cli_job *job = block->job;
    tv_seen_wall *walls = allocate(region->count, sizeof *walls);
    piece *pieces = allocate(region->count, sizeof *pieces);
    tv_point *ends = allocate(2 * region->count, sizeof *ends);
    for (size_t i = 0; i < region->count; i++) pieces[i] = (piece){region->edges[i], i};
    qsort(pieces, region->count, sizeof *pieces, by_wall);
    const size_t wall_count = tv_region_walls(region, walls);
    for (size_t w = 0, p = 0; w < wall_count; w++) {
        tv_shape seen = {.kind = TV_SHAPE_SEGMENTS, .points = ends};
        for (; p < region->count && pieces[p].wall <= walls[w].wall; p++) {
            const size_t i = pieces[p].point;
            if (pieces[p].wall == walls[w].wall)
                seen.count +=
                    add_segment(job, region->points[i], region->points[next_in_lobe(region, i)],
                                ends + seen.count);
        }
        start_list_row(block, index, TV_OK);
        put_wall(block->rows, job, walls[w].wall);
        tv_rows_number(block->rows, walls[w].length);
        tv_rows_number(block->rows, fmin(1, walls[w].length / wall_length(job, walls[w].wall)));
        end_block_row(block, seen);
    }
    free(ends);
    free(pieces);
    free(walls);
}

static void list_edges(cli_block *block) { visit_regions(block, put_edges); }
static void list_walls(cli_block *block) { visit_regions(block, put_walls); }

/* The points looked for. With no `located`, they are the map's vertices. */
typedef struct sought {
    slice part;
    tv_targets *located;
} sought;

static void put_seen_point(cli_block *block, size_t index, int32_t seen) {
    const cli_job *job = block->job;
    const sought *targets = block->user;
    const tv_point observer = block->part.points[index];
    const tv_point at = targets->located ? targets->part.points[seen] : job->info->vertices[seen];
    if (block->picture) tv_picture_add_sight(block->picture, observer, at, true);
    if (!block->rows) return;
    const tv_point shown = targets->located ? targets->part.user_points[seen] : user_point(job, at);
    start_list_row(block, index, TV_OK);
    tv_rows_integer(block->rows, seen);
    if (targets->located) put_identity(block->rows, targets->part.places, (size_t)seen);
    tv_rows_point(block->rows, shown);
    tv_rows_number(block->rows, distance_between(observer, at));
    end_block_row(block, tv_shape_point(&shown));
}

static void list_points(cli_block *block) {
    const sought *targets = block->user;
    if (block->picture) visit_regions(block, NULL);
    block->outside_count = 0;
    tv_query *query;
    tv_error error;
    must(tv_query_new(block->job->map, &query, &error), &error);
    for (size_t i = 0; i < block->part.count; i++) {
        const tv_view_options view = view_of(&block->part, i);
        const tv_point at = block->part.points[i];
        tv_indices seen = {0};
        const tv_status status =
            targets->located ? tv_query_targets(query, at, targets->located, &view, &seen, &error)
                             : tv_query_vertices(query, at, &view, &seen, &error);
        if (status != TV_OUTSIDE) must(status, &error);
        block->outside_count += status == TV_OUTSIDE;
        if (block->rows) put_if_outside(block, i, status, tv_shape_point(NULL));
        for (size_t k = 0; k < seen.count; k++) put_seen_point(block, i, seen.items[k]);
    }
    tv_query_free(query);
}

static void list_targets(cli_job *job, const places *observers) {
    places all = read_places(job, FLAG_TARGETS, TV_LIST_POINTS);
    sought targets = {.part = take_slice(job, &all, 0, all.count)};
    targets.located = locate_targets(job, &targets.part);
    add_column(&job->out, "target");
    add_identity_columns(job, &all, "target_id", "target_name");
    ADD_COLUMNS(&job->out, "target_x", "target_y", "distance");
    run_blocks(job, observers, SMALL_BLOCK, list_points, &targets);
    tv_targets_free(targets.located);
    free_slice(&targets.part);
    free_places(&all);
}

void list_seen(cli_job *job, const places *observers) {
    enum { EDGES, WALLS, VERTICES, TARGETS }; /* as in REGION_LISTS */
    results *out = &job->out;
    add_column(out, "observer");
    add_place_columns(job, observers);
    add_column(out, "status");
    switch (whole_or(&job->args, FLAG_LIST, TARGETS)) {
    case EDGES:
        ADD_COLUMNS(out, "lobe", "x1", "y1", "x2", "y2", "vertex_kind", "vertex", "hit_wall",
                    "edge_kind", "length");
        add_wall_columns(out);
        run_blocks(job, observers, SMALL_BLOCK, list_edges, NULL);
        break;
    case WALLS:
        add_wall_columns(out);
        ADD_COLUMNS(out, "length", "fraction");
        run_blocks(job, observers, SMALL_BLOCK, list_walls, NULL);
        break;
    case VERTICES:
        ADD_COLUMNS(out, "vertex", "vertex_x", "vertex_y", "distance");
        run_blocks(job, observers, SMALL_BLOCK, list_points, &(sought){0});
        break;
    default: list_targets(job, observers);
    }
}
