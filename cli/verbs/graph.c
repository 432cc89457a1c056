#include "places.h"

/* The points at one end of the edges: a slice, or with NULL the map's vertices. */
static tv_point put_end(cli_job *job, const slice *side, size_t index) {
    const tv_point point =
        side ? shown_point(job, side, index, false) : user_point(job, job->info->vertices[index]);
    tv_rows_point(job->out.rows, point);
    return point;
}

static void list_edges(cli_job *job, const tv_graph *graph, const slice *from, const slice *to) {
    results *out = &job->out;
    ADD_COLUMNS(out, "from", "to", "distance", "x1", "y1", "x2", "y2");
    if (from) add_identity_columns(job, from->places, "from_id", "from_name");
    if (to) add_identity_columns(job, to->places, "to_id", "to_name");
    /* Sight is mutual, unless points have cones or ranges of their own. */
    const tv_view_options *view = from ? &from->view : &job->view;
    const bool mutual = from == to && view->fov >= TV_TURN && !view->fovs && !view->ranges;
    const bool once = mutual && !given(&job->args, FLAG_BOTH_WAYS);
    start_progress("writing");
    for (size_t row = 0; row < graph->row_count; row++) {
        if (row % 256 == 0) show_progress(NULL, (double)row / (double)graph->row_count);
        for (size_t edge = graph->offsets[row]; edge < graph->offsets[row + 1]; edge++) {
            const size_t column = (size_t)graph->columns[edge];
            if (once && column < row) continue;
            tv_rows_integer(out->rows, (int64_t)row);
            tv_rows_integer(out->rows, (int64_t)column);
            tv_rows_number(out->rows, graph->distances[edge]);
            tv_point ends[2];
            ends[0] = put_end(job, from, row);
            ends[1] = put_end(job, to, column);
            if (from) put_identity(out->rows, from->places, row);
            if (to) put_identity(out->rows, to->places, column);
            end_row(out, tv_shape_line(ends, 2));
        }
    }
}

static void deliver(cli_job *job, tv_graph *graph, const slice *from, const slice *to) {
    const tv_point *vertices = job->info->vertices;
    if (job->out.picture)
        tv_picture_add_graph(job->out.picture, graph, from ? from->points : vertices,
                             to ? to->points : vertices);
    if (job->out.rows) list_edges(job, graph, from, to);
    tv_graph_free(graph);
}

static void join_to_targets(cli_job *job, const slice *from) {
    places all = read_places(job, FLAG_TARGETS, TV_LIST_POINTS);
    slice to = take_slice(job, &all, 0, all.count);
    tv_targets *targets = locate_targets(job, &to);
    tv_graph *graph;
    tv_error error;
    must(tv_graph_targets(job->map, from->points, from->count, targets, &from->view, &job->run,
                          &graph, &error),
         &error);
    deliver(job, graph, from, &to);
    tv_targets_free(targets);
    free_slice(&to);
    free_places(&all);
}

static tv_graph_kind kind_of(const arguments *args, bool has_points) {
    if (given(args, FLAG_REFLEX)) return has_points ? TV_GRAPH_POINTS_TO_REFLEX : TV_GRAPH_REFLEX;
    if (!has_points) return TV_GRAPH_VERTICES;
    return given(args, FLAG_VERTICES) ? TV_GRAPH_POINTS_TO_VERTICES : TV_GRAPH_POINTS;
}

static void join(cli_job *job, const slice *points) {
    const tv_graph_kind kind = kind_of(&job->args, points->count > 0);
    tv_graph *graph;
    tv_error error;
    must(tv_graph_new(job->map, kind, points->points, points->count, &points->view, &job->run,
                      &graph, &error),
         &error);
    deliver(job, graph, points->count ? points : NULL, kind == TV_GRAPH_POINTS ? points : NULL);
}

static void check(const cli_job *job) {
    forbid_together(&job->args, FLAG_TARGETS, FLAG_VERTICES);
    forbid_together(&job->args, FLAG_TARGETS, FLAG_REFLEX);
    if (has_observers(job) || given(&job->args, FLAG_TARGETS)) need_observers(job);
}

static void run(cli_job *job) {
    places all = read_observers(job);
    slice points = take_slice(job, &all, 0, all.count);
    start_progress("graph");
    if (given(&job->args, FLAG_TARGETS)) {
        join_to_targets(job, &points);
    } else {
        join(job, &points);
    }
    record_observers(job, &points);
    free_slice(&points);
    free_places(&all);
}

const cli_verb GRAPH = {
    .name = "graph",
    .summary = "the visibility graph of map vertices or points",
    .usage = "MAP [--points FILE] [options]",
    .description =
        "Gives a row for each two that see each other: among the map's vertices; among your "
        "points; or from your points to the vertices or to --targets. from and to count from 0, "
        "in the order of your file or of 'teavis info --list vertices'.\n"
        "Within one set an edge comes once, with from below to. Where points have cones or ranges "
        "of their own, a row means that from sees to.",
    .examples = "teavis graph plan.geojson --reflex -o graph.png\n"
                "teavis graph plan.geojson --points desks.csv --range 15 -o links.csv\n"
                "teavis graph plan.geojson --points desks.csv --vertices\n",
    .flags = (const flag_use[]){OBSERVER_FLAGS,
                                {.id = FLAG_VERTICES},
                                {.id = FLAG_REFLEX},
                                {.id = FLAG_TARGETS, .help = "join the points to these instead"},
                                {.id = FLAG_BOTH_WAYS},
                                {.id = FLAG_RANGE},
                                {.id = FLAG_SNAP},
                                {0}},
    .check = check,
    .run = run,
};
