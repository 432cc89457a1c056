/* Visibility graphs. Workers list the rows, a task of them at a time; the lists are then joined.
 * Between vertices, sight is symmetric unless there is a cone, so each row looks only upwards. */
#include <stdlib.h>
#include <string.h>

#include "base/parallel.h"
#include "query/graph/targets.h"
#include "query/graph/visible.h"

enum { TASK_ROWS = 64, FINISH_ROWS = 16 * TASK_ROWS };

typedef struct owned_graph {
    tv_graph face; /* first, so that it stands for the whole */
    size_t *offsets;
    int32_t *columns;
    double *distances;
    tv_status *statuses;
} owned_graph;

typedef TV_ARRAY(int32_t) row_list;

typedef struct maker {
    const tv_map *map;
    const tv_view_options *view;
    const tv_point *rows;
    size_t row_count;
    bool of_vertices;          /* the rows are the map's vertices */
    bool among;                /* the columns are the rows */
    bool halved;               /* each pair is listed by one of its rows only */
    bool only_reflex;          /* of vertices, in rows and columns */
    const tv_targets *targets; /* the columns; NULL when they are vertices */

    tv_targets *own_targets;
    tv_point *snapped;  /* behind `rows`, when points may move */
    uint8_t *reflex;    /* by vertex, when only those count */
    tv_query **queries; /* by worker */
    row_list *lists;    /* by task: its rows end to end */
    uint32_t *lengths;  /* of each row in its list */
    size_t task_count;
    owned_graph *made;
} maker;

static size_t task_end(const maker *self, size_t first, size_t size) {
    return self->row_count - first < size ? self->row_count : first + size;
}

static tv_status list_row(const maker *self, tv_query *query, size_t row) {
    tv_sight sight = tv_sight_of(self->view, row);
    query->indices.count = 0;
    if (self->reflex && self->of_vertices && !self->reflex[row]) return TV_OK;
    if (self->halved) return tv_list_visible_above(query, (int32_t)row, sight.range);
    sight.snap = 0;
    return tv_list_visible(query, self->rows[row], &sight, self->targets);
}

/* Copies the columns that the row keeps, and returns how many. */
static size_t keep_columns(const maker *self, size_t row, const tv_query *query, int32_t *kept) {
    const int32_t *seen = query->indices.items;
    size_t count = 0, seen_count = query->indices.count;
    if (!self->reflex && (self->halved || !self->among)) {
        if (seen_count) memcpy(kept, seen, seen_count * sizeof *kept);
        return seen_count;
    }
    for (size_t i = 0; i < seen_count; i++) {
        kept[count] = seen[i];
        count +=
            !(self->among && (size_t)seen[i] == row) && (!self->reflex || self->reflex[seen[i]]);
    }
    return count;
}

static tv_status list_task(void *user, int worker, size_t task) {
    const maker *self = user;
    tv_query *query = self->queries[worker];
    for (size_t row = task * TASK_ROWS, end = task_end(self, row, TASK_ROWS); row < end; row++) {
        tv_status status = list_row(self, query, row);
        size_t used = self->lists[task].count;
        if (status == TV_NO_MEMORY ||
            !TV_RESERVE(self->lists[task], used + query->indices.count + 1)) {
            return TV_NO_MEMORY;
        }
        self->made->statuses[row] = status;
        self->lengths[row] =
            (uint32_t)keep_columns(self, row, query, self->lists[task].items + used);
        self->lists[task].count += self->lengths[row];
    }
    return TV_OK;
}

/* Sets the offsets, and makes room for the edges. */
static bool size_rows(const maker *self) {
    owned_graph *made = self->made;
    size_t *offsets = made->offsets, row_count = self->row_count;
    for (size_t task = 0; self->halved && task < self->task_count; task++) {
        const int32_t *list = self->lists[task].items;
        for (size_t i = 0, count = self->lists[task].count; i < count; i++) offsets[list[i] + 1]++;
    }
    for (size_t row = 0; row < row_count; row++)
        offsets[row + 1] += offsets[row] + self->lengths[row];
    made->columns = tv_allocate(offsets[row_count], sizeof *made->columns);
    made->distances = tv_allocate(offsets[row_count], sizeof *made->distances);
    return made->columns && made->distances;
}

/* Appends `row` to the list of each of `columns`. */
static void scatter(int32_t row, const int32_t *columns, size_t count, int32_t **ends) {
    for (size_t i = 0; i < count; i++) *ends[columns[i]]++ = row;
}

/* Turns half of each pair into whole rising rows, by two transpositions. The first gives each row
 * the half that it lacks, kept for now where its distances will be. The second reads whole rows in
 * rising order, so that it writes them sorted. */
static bool mirror(const maker *self) {
    const owned_graph *made = self->made;
    size_t row_count = self->row_count;
    int32_t **ends = tv_allocate(row_count, sizeof *ends), *below = (void *)made->distances;
    if (!ends) return false;
    for (int pass = 0; pass < 2; pass++) {
        int32_t *into = pass ? made->columns : below;
        for (size_t row = 0; row < row_count; row++) ends[row] = into + made->offsets[row];
        const int32_t *above = NULL;
        for (size_t row = 0; row < row_count; above += self->lengths[row++]) {
            size_t first = made->offsets[row], length = self->lengths[row];
            if (row % TASK_ROWS == 0) above = self->lists[row / TASK_ROWS].items;
            scatter((int32_t)row, above, length, ends);
            if (pass)
                scatter((int32_t)row, below + first, made->offsets[row + 1] - first - length, ends);
        }
    }
    free(ends);
    return true;
}

static void free_lists(maker *self) {
    for (size_t task = 0; self->lists && task < self->task_count; task++) {
        free(self->lists[task].items);
    }
    free(self->lists);
}

static tv_status finish_task(void *user, int worker, size_t task) {
    const maker *self = user;
    const owned_graph *made = self->made;
    const tv_point *columns = self->targets ? self->targets->points : self->map->points;
    (void)worker;
    for (size_t row = task * FINISH_ROWS, end = task_end(self, row, FINISH_ROWS); row < end;
         row++) {
        size_t first = made->offsets[row], last = made->offsets[row + 1];
        if (!self->halved && row % TASK_ROWS == 0) {
            memcpy(made->columns + first, self->lists[row / TASK_ROWS].items,
                   self->lists[row / TASK_ROWS].count * sizeof *made->columns);
        }
        const tv_point from = self->rows[row];
        for (size_t i = first; i < last; i++) {
            made->distances[i] = tv_distance(from, columns[made->columns[i]]);
        }
    }
    return TV_OK;
}

static bool find_reflex(maker *self) {
    const tv_map *map = self->map;
    self->reflex = calloc(map->info.vertex_count, sizeof *self->reflex);
    for (size_t w = 0; self->reflex && w < map->info.wall_count; w++) {
        self->reflex[map->walls[w].from] |= tv_sector_is_reflex(map, (int32_t)w);
    }
    return self->reflex != NULL;
}

static bool snap_rows(maker *self) {
    self->snapped = tv_allocate(self->row_count, sizeof *self->snapped);
    for (size_t i = 0; self->snapped && i < self->row_count; i++) {
        self->snapped[i] = self->rows[i];
        tv_map_snap(self->map, &self->snapped[i], self->view->snap);
    }
    self->rows = self->snapped;
    return self->snapped != NULL;
}

static tv_status prepare(maker *self, tv_error *error) {
    size_t count = self->row_count;
    bool snaps = !self->of_vertices && self->view && self->view->snap > 0;
    if ((snaps && !snap_rows(self)) || (self->only_reflex && !find_reflex(self))) {
        return TV_FAIL_MEMORY(error);
    }
    self->task_count = (count + TASK_ROWS - 1) / TASK_ROWS;
    self->lists = calloc(self->task_count + 1, sizeof *self->lists);
    self->lengths = tv_allocate(count, sizeof *self->lengths);
    owned_graph *made = self->made = calloc(1, sizeof *made);
    if (!self->lists || !self->lengths || !made) return TV_FAIL_MEMORY(error);
    made->offsets = calloc(count + 1, sizeof *made->offsets);
    made->statuses = tv_allocate(count, sizeof *made->statuses);
    if (!made->offsets || !made->statuses) return TV_FAIL_MEMORY(error);
    if (self->of_vertices || !self->among) return TV_OK;
    tv_status status = tv_targets_new(self->map, self->rows, count, &self->own_targets, error);
    self->targets = self->own_targets;
    return status;
}

static tv_status make(maker *self, const tv_run_options *run, tv_error *error) {
    int workers = tv_worker_count(run, self->task_count);
    tv_run_options fixed = tv_run_with(run, workers);
    self->queries = tv_queries_new(self->map, workers);
    if (!self->queries) return TV_FAIL_MEMORY(error);
    tv_job job = {self->task_count, list_task, NULL, self, 0, 0.9};
    tv_status status = tv_run_job(&job, &fixed, error);
    tv_queries_free(self->queries, workers);
    if (status != TV_OK) return status;
    if (!size_rows(self) || (self->halved && !mirror(self))) return TV_FAIL_MEMORY(error);
    size_t finish_count = (self->row_count + FINISH_ROWS - 1) / FINISH_ROWS;
    return tv_run_job(&(tv_job){finish_count, finish_task, NULL, self, 0.9, 1}, &fixed, error);
}

static tv_graph *publish(const maker *self) {
    owned_graph *made = self->made;
    size_t column_count = self->targets ? self->targets->count : self->map->info.vertex_count;
    made->face = (tv_graph){self->row_count, column_count,  made->offsets[self->row_count],
                            made->offsets,   made->columns, made->distances,
                            made->statuses};
    return &made->face;
}

static tv_status build(maker *self, const tv_run_options *run, tv_graph **graph, tv_error *error) {
    if ((!self->of_vertices && tv_check_points(self->rows, self->row_count, "point", error)) ||
        tv_check_view(self->view, self->row_count, error)) {
        return TV_INVALID;
    }
    tv_status status = prepare(self, error);
    if (status == TV_OK) status = make(self, run, error);
    if (status == TV_OK) *graph = publish(self);
    if (status != TV_OK && self->made) tv_graph_free(&self->made->face);
    free_lists(self);
    free(self->lengths);
    free(self->reflex);
    free(self->snapped);
    tv_targets_free(self->own_targets);
    return status;
}

tv_status tv_graph_new(const tv_map *map, tv_graph_kind kind, const tv_point *points, size_t count,
                       const tv_view_options *view, const tv_run_options *run, tv_graph **graph,
                       tv_error *error) {
    *graph = NULL;
    if (!map) return TV_FAIL(error, TV_INVALID, "the map is NULL");
    if ((unsigned)kind > TV_GRAPH_POINTS_TO_REFLEX) {
        return TV_FAIL(error, TV_INVALID, "no kind of graph is number %d", (int)kind);
    }
    maker self = {.map = map, .view = view, .rows = points, .row_count = count};
    self.of_vertices = kind == TV_GRAPH_VERTICES || kind == TV_GRAPH_REFLEX;
    self.among = self.of_vertices || kind == TV_GRAPH_POINTS;
    self.only_reflex = kind == TV_GRAPH_REFLEX || kind == TV_GRAPH_POINTS_TO_REFLEX;
    if (self.of_vertices) {
        if (view && (view->ranges || view->headings || view->fovs)) {
            return TV_FAIL(error, TV_INVALID,
                           "a graph among vertices takes one range and one cone");
        }
        self.rows = map->points;
        self.row_count = map->info.vertex_count;
        self.halved = !view || view->fov >= TV_TURN;
    }
    return build(&self, run, graph, error);
}

tv_status tv_graph_targets(const tv_map *map, const tv_point *observers, size_t count,
                           const tv_targets *targets, const tv_view_options *view,
                           const tv_run_options *run, tv_graph **graph, tv_error *error) {
    *graph = NULL;
    if (tv_check_targets(targets, map, error)) return TV_INVALID;
    maker self = {
        .map = map, .view = view, .rows = observers, .row_count = count, .targets = targets};
    return build(&self, run, graph, error);
}

void tv_graph_free(tv_graph *graph) {
    owned_graph *made = (owned_graph *)graph;
    if (!made) return;
    free(made->offsets);
    free(made->columns);
    free(made->distances);
    free(made->statuses);
    free(made);
}
