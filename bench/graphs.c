/* Times graphs, visible targets and shortest paths on one thread, as CSV.
 *
 *   build/bench/graphs MAP... */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "teavis_io.h"

enum { GRAPH_RUNS = 7, PATHS = 500, TARGETS = 1000000, OBSERVERS = 200 };
enum { GRAPH_MS, EDGES, PATH_US, WORST_PATH_US, TARGETS_MS, LOOK_US, SEEN, COLUMNS };

static tv_error error;

static void need(tv_status status) {
    if (status == TV_OK || status == TV_UNREACHABLE) return;
    (void)fprintf(stderr, "graphs: %s\n", error.message);
    exit(1);
}

static double seconds(void) {
    struct timespec now;
    (void)timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int rising(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The median of a few runs. */
static void time_graph(const tv_map *map, double *row) {
    tv_run_options run = tv_run_defaults();
    run.threads = 1;
    double times[GRAPH_RUNS];
    for (int i = 0; i < GRAPH_RUNS; i++) {
        tv_graph *graph = NULL;
        double start = seconds();
        need(tv_graph_new(map, TV_GRAPH_VERTICES, NULL, 0, NULL, &run, &graph, &error));
        times[i] = seconds() - start;
        row[EDGES] = (double)graph->edge_count;
        tv_graph_free(graph);
    }
    qsort(times, GRAPH_RUNS, sizeof *times, rising);
    row[GRAPH_MS] = 1e3 * times[GRAPH_RUNS / 2];
}

static void time_paths(tv_query *query, const tv_point *points, double *row) {
    for (size_t i = 0; i < PATHS; i++) {
        const tv_path *path = NULL;
        double start = seconds();
        need(tv_query_path(query, points[2 * i], points[2 * i + 1], NULL, &path, &error));
        double taken = 1e6 * (seconds() - start);
        row[PATH_US] += taken / PATHS;
        row[WORST_PATH_US] = fmax(row[WORST_PATH_US], taken);
    }
}

static void time_targets(const tv_map *map, tv_query *query, const tv_point *points, double *row) {
    tv_targets *targets = NULL;
    double start = seconds();
    need(tv_targets_new(map, points, TARGETS, &targets, &error));
    double built = seconds();
    for (size_t i = 0; i < OBSERVERS; i++) {
        tv_indices seen;
        need(tv_query_targets(query, points[i], targets, NULL, &seen, &error));
        row[SEEN] += (double)seen.count / OBSERVERS;
    }
    row[LOOK_US] = 1e6 * (seconds() - built) / OBSERVERS;
    row[TARGETS_MS] = 1e3 * (built - start);
    tv_targets_free(targets);
}

static void print_row(const char *name, const double *row) {
    printf("%s", name);
    for (int c = 0; c < COLUMNS; c++) printf(",%.2f", row[c]);
    printf("\n");
}

int main(int count, char **paths) {
    static tv_point points[TARGETS];
    if (count < 2) {
        (void)fprintf(stderr, "usage: graphs MAP...\n");
        return 2;
    }
    double means[COLUMNS] = {0};
    printf("map,vertex_graph_ms,edges,path_us,worst_path_us,million_targets_ms,look_us,seen\n");
    for (int i = 1; i < count; i++) {
        tv_map *map = NULL;
        tv_query *query = NULL;
        double row[COLUMNS] = {0};
        need(tv_read_map(paths[i], NULL, &map, &error));
        need(tv_query_new(map, &query, &error));
        tv_map_sample(map, 1, 0, TARGETS, points);
        time_graph(map, row);
        time_paths(query, points, row);
        time_targets(map, query, points, row);
        print_row(paths[i], row);
        for (int c = 0; c < COLUMNS; c++) means[c] += row[c] / (count - 1);
        tv_query_free(query);
        tv_map_free(map);
    }
    print_row("mean", means);
    return 0;
}
