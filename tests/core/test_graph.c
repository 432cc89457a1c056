/* Visibility graphs, against sight over all pairs. */
#include <stdlib.h>

#include "support/trial.h"

#define PILLAR "F 0 0, 5 0, 10 0, 10 10, 0 10  O 4 4, 6 4, 6 6, 4 6  W 1 8, 2 8, 3 8"

/* The oracle knows cones, and plain sight is faster. */
static bool in_view(trial *t) {
    bool visible = false;
    tv_query_sees(t->query, t->from, t->to, &t->view, &visible, NULL);
    return visible && (t->view.fov >= TV_TURN || oracle_views(t->truth, t->from, t->to, &t->view));
}

/* Of the observer t->from with t->view. It leaves out column `skipped`. */
static void check_row(trial *t, const tv_graph *graph, size_t row, const tv_point *columns,
                      size_t skipped) {
    size_t next = graph->offsets[row], end = graph->offsets[row + 1];
    expect(t, graph->statuses[row] == (tv_map_locate(t->map, t->from) < 0 ? TV_OUTSIDE : TV_OK));
    for (size_t column = 0; column < graph->column_count; column++, t->cases++) {
        t->to = columns[column];
        bool listed = next < end && (size_t)graph->columns[next] == column;
        expect(t, listed == (column != skipped && in_view(t)));
        if (listed) expect(t, graph->distances[next++] == tv_distance(t->from, t->to));
    }
    expect(t, next == end && end <= graph->edge_count);
}

static void check_among_vertices(trial *t) {
    for (uint64_t i = 0; i < 2; i++) {
        if (i) t->view = hard_view(t->core, t->info->vertices[0], t->seed, 0);
        tv_graph *graph = NULL;
        assert_ok(tv_graph_new(t->map, TV_GRAPH_VERTICES, NULL, 0, &t->view, NULL, &graph, NULL));
        assert_int_equal(graph->row_count, t->info->vertex_count);
        assert_int_equal(graph->column_count, t->info->vertex_count);
        for (size_t row = 0; row < graph->row_count; row++) {
            t->from = t->info->vertices[row];
            check_row(t, graph, row, t->info->vertices, row);
        }
        tv_graph_free(graph);
    }
}

TEST(the_vertex_graph_equals_sight_over_all_pairs) { run_trials(3, check_among_vertices); }

enum { POINTS = 70 };

static void check_from_points(trial *t) {
    tv_point points[POINTS], snapped[POINTS];
    double ranges[POINTS], headings[POINTS], fovs[POINTS];
    tv_view_options view = {.ranges = ranges, .headings = headings, .fovs = fovs};
    view.snap = t->seed % 3 ? 0 : t->extent / 10;
    for (size_t i = 0; i < POINTS; i++) {
        snapped[i] = points[i] = hard_point(t->core, t->seed, i);
        tv_map_snap(t->map, &snapped[i], view.snap);
        tv_view_options own =
            i % 3 ? tv_view_defaults() : hard_view(t->core, snapped[i], t->seed, i);
        ranges[i] = own.range;
        headings[i] = own.heading;
        fovs[i] = own.fov;
    }
    tv_graph *graphs[3] = {0};
    tv_targets *targets = NULL;
    const tv_run_options run = {.threads = 1 + (int32_t)(t->seed % 2)};
    assert_ok(tv_targets_new(t->map, points + 1, POINTS - 1, &targets, NULL));
    assert_ok(tv_graph_new(t->map, TV_GRAPH_POINTS, points, POINTS, &view, &run, graphs, NULL));
    assert_ok(tv_graph_new(t->map, TV_GRAPH_POINTS_TO_VERTICES, points, POINTS, &view, &run,
                           graphs + 1, NULL));
    assert_ok(tv_graph_targets(t->map, points, POINTS, targets, &view, &run, graphs + 2, NULL));
    for (size_t row = 0; row < POINTS; row++) {
        t->from = snapped[row];
        t->view =
            (tv_view_options){.range = ranges[row], .heading = headings[row], .fov = fovs[row]};
        check_row(t, graphs[0], row, snapped, row);
        check_row(t, graphs[1], row, t->info->vertices, SIZE_MAX);
        check_row(t, graphs[2], row, points + 1, SIZE_MAX);
    }
    for (int i = 0; i < 3; i++) tv_graph_free(graphs[i]);
    tv_targets_free(targets);
}

TEST(graphs_of_points_equal_sight_with_each_rows_own_view) { run_trials(1, check_from_points); }

TEST(reflex_graphs_keep_the_pillars_corners_and_the_walls_tips) {
    tv_map *map = map_from_text(PILLAR);
    const tv_point *vertices = tv_map_describe(map)->vertices;
    tv_graph *graph = NULL;
    assert_ok(tv_graph_new(map, TV_GRAPH_REFLEX, NULL, 0, NULL, NULL, &graph, NULL));
    /* The pillar's four sides, the wall, and three corners from each tip. */
    assert_int_equal(graph->edge_count, 2 * (4 + 1 + 6));
    for (size_t v = 0; v < graph->row_count; v++) {
        tv_point p = vertices[v];
        bool reflex = p.y == 4 || p.y == 6 || (p.y == 8 && p.x != 2);
        assert_int_equal(graph->offsets[v + 1] > graph->offsets[v], reflex);
    }
    tv_graph_free(graph);
    assert_ok(tv_graph_new(map, TV_GRAPH_POINTS_TO_REFLEX, &(tv_point){2, 5}, 1, NULL, NULL, &graph,
                           NULL));
    assert_int_equal(graph->edge_count, 4);
    tv_graph_free(graph);
    tv_map_free(map);
}

/* Thousands of vertices: many tasks, and more than one word of the summary of marks. */
TEST(a_large_graph_is_the_same_on_any_threads_and_by_either_route) {
    tv_map *map = speckled_map(1, 90, 0);
    const tv_map_info *info = tv_map_describe(map);
    assert_true(info->vertex_count > 4096);
    tv_graph *graphs[3] = {0};
    for (int32_t i = 0; i < 3; i++) {
        assert_ok(tv_graph_new(map, i < 2 ? TV_GRAPH_VERTICES : TV_GRAPH_POINTS, info->vertices,
                               info->vertex_count, NULL, &(tv_run_options){.threads = 1 + 2 * i},
                               graphs + i, NULL));
        size_t count = graphs[0]->edge_count;
        assert_memory_equal(graphs[i]->offsets, graphs[0]->offsets,
                            (info->vertex_count + 1) * sizeof(size_t));
        assert_memory_equal(graphs[i]->columns, graphs[0]->columns, count * sizeof(int32_t));
        assert_memory_equal(graphs[i]->distances, graphs[0]->distances, count * sizeof(double));
    }
    for (int i = 0; i < 3; i++) tv_graph_free(graphs[i]);
    tv_map_free(map);
}

static tv_status make_each_kind(void *map) {
    const tv_point points[] = {{2, 5}, {8, 5}, {5, 9}, {-0.5, 5}};
    tv_view_options view = tv_view_defaults();
    view.snap = 1;
    tv_status status = TV_OK;
    for (int kind = 0; kind <= TV_GRAPH_POINTS_TO_REFLEX && status == TV_OK; kind++) {
        tv_graph *graph = NULL;
        status = tv_graph_new(map, (tv_graph_kind)kind, points, COUNT(points), &view, NULL, &graph,
                              NULL);
        assert_int_equal(graph != NULL, status == TV_OK);
        /* (5, 9) sees the three others, and (2, 5) sees (0, 5). */
        if (graph && kind == TV_GRAPH_POINTS) assert_int_equal(graph->edge_count, 8);
        tv_graph_free(graph);
    }
    return status;
}

TEST(graphs_survive_failing_allocation) {
    tv_map *map = map_from_text(PILLAR);
    survive_failing_allocation(make_each_kind, map);
    tv_map_free(map);
}

static bool cancel(void *user, double done) { return done < *(double *)user; }

TEST(a_graph_can_be_empty_refused_or_cancelled) {
    tv_map *map = map_from_text(PILLAR);
    tv_graph *graph = NULL;
    assert_ok(tv_graph_new(map, TV_GRAPH_POINTS, NULL, 0, NULL, NULL, &graph, NULL));
    assert_int_equal(graph->row_count + graph->edge_count + graph->offsets[0], 0);
    tv_graph_free(graph);
    tv_view_options view = tv_view_defaults();
    view.ranges = (double[]){1};
    assert_int_equal(tv_graph_new(map, TV_GRAPH_VERTICES, NULL, 0, &view, NULL, &graph, NULL),
                     TV_INVALID);
    assert_int_equal(tv_graph_new(map, (tv_graph_kind)5, NULL, 0, NULL, NULL, &graph, NULL),
                     TV_INVALID);
    assert_int_equal(tv_graph_new(map, TV_GRAPH_POINTS, NULL, 1, NULL, NULL, &graph, NULL),
                     TV_INVALID);
    for (int late = 0; late < 2; late++) {
        tv_run_options run = {.progress = cancel, .progress_user = &(double){late * 0.99}};
        assert_int_equal(tv_graph_new(map, TV_GRAPH_VERTICES, NULL, 0, NULL, &run, &graph, NULL),
                         TV_CANCELLED);
        assert_null(graph);
    }
    tv_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_vertex_graph_equals_sight_over_all_pairs),
        cmocka_unit_test(graphs_of_points_equal_sight_with_each_rows_own_view),
        cmocka_unit_test(reflex_graphs_keep_the_pillars_corners_and_the_walls_tips),
        cmocka_unit_test(a_large_graph_is_the_same_on_any_threads_and_by_either_route),
        cmocka_unit_test(graphs_survive_failing_allocation),
        cmocka_unit_test(a_graph_can_be_empty_refused_or_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
