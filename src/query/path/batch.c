/* Many shortest paths, on threads. */
#include <stdlib.h>
#include <string.h>

#include "base/parallel.h"
#include "query/path/path.h"

enum { TASK_SIZE = 32 };

/* One task's paths, which wait here for their turn, with their points end to end. */
typedef struct shelf {
    tv_path paths[TASK_SIZE];
    TV_ARRAY(tv_point) points;
    TV_ARRAY(int32_t) vertices; /* points.count counts these too */
} shelf;

typedef struct batch {
    const tv_point *from, *to;
    size_t count;
    const tv_view_options *view;
    tv_path_visitor visit;
    void *user;
    tv_query **queries; /* by worker */
    shelf *shelves;     /* by worker; NULL when no path need wait */
} batch;

static size_t size_of_task(const batch *all, size_t task) {
    size_t left = all->count - task * TASK_SIZE;
    return left < TASK_SIZE ? left : TASK_SIZE;
}

static bool shelve(shelf *own, size_t slot, const tv_path *path) {
    size_t first = slot ? own->points.count : 0, end = first + path->count;
    if (!TV_RESERVE(own->points, end) || !TV_RESERVE(own->vertices, end)) return false;
    own->paths[slot] = *path;
    own->points.count = end;
    if (!path->count) return true;
    memcpy(own->points.items + first, path->points, path->count * sizeof *path->points);
    memcpy(own->vertices.items + first, path->vertices, path->count * sizeof *path->vertices);
    return true;
}

static tv_status find_paths(void *user, int worker, size_t task) {
    const batch *all = user;
    for (size_t slot = 0; slot < size_of_task(all, task); slot++) {
        size_t i = task * TASK_SIZE + slot;
        tv_sight sight = tv_sight_of(all->view, i);
        const tv_path *path = tv_find_path(all->queries[worker], all->from[i], all->to[i], &sight);
        if (!path || (all->shelves && !shelve(&all->shelves[worker], slot, path))) {
            return TV_NO_MEMORY;
        }
        if (!all->shelves && !all->visit(all->user, i, path)) return TV_CANCELLED;
    }
    return TV_OK;
}

static tv_status visit_shelved(void *user, int worker, size_t task) {
    const batch *all = user;
    shelf *own = &all->shelves[worker];
    for (size_t slot = 0, first = 0; slot < size_of_task(all, task); slot++) {
        tv_path *path = &own->paths[slot];
        if (path->count) {
            path->points = own->points.items + first;
            path->vertices = own->vertices.items + first;
            first += path->count;
        }
        if (!all->visit(all->user, task * TASK_SIZE + slot, path)) return TV_CANCELLED;
    }
    return TV_OK;
}

tv_status tv_batch_paths(const tv_map *map, const tv_point *from, const tv_point *to, size_t count,
                         const tv_view_options *view, const tv_run_options *run,
                         tv_path_visitor visit, void *user, tv_error *error) {
    if (!map) return TV_FAIL(error, TV_INVALID, "the map is NULL");
    if (!visit) return TV_FAIL(error, TV_INVALID, "the visitor is NULL");
    if (tv_check_points(from, count, "start", error) || tv_check_points(to, count, "goal", error) ||
        tv_check_view(view, count, error)) {
        return TV_INVALID;
    }
    size_t task_count = (count + TASK_SIZE - 1) / TASK_SIZE;
    int workers = tv_worker_count(run, task_count);
    tv_run_options fixed = tv_run_with(run, workers);
    bool waits = workers > 1 && !fixed.unordered;

    batch all = {from, to, count, view, visit, user, tv_queries_new(map, workers), NULL};
    if (waits) all.shelves = calloc((size_t)workers, sizeof *all.shelves);
    tv_job job = {task_count, find_paths, waits ? visit_shelved : NULL, &all, 0, 0};
    tv_status status = all.queries && (all.shelves || !waits) ? tv_run_job(&job, &fixed, error)
                                                              : TV_FAIL_MEMORY(error);
    for (int i = 0; all.shelves && i < workers; i++) {
        free(all.shelves[i].points.items);
        free(all.shelves[i].vertices.items);
    }
    free(all.shelves);
    tv_queries_free(all.queries, workers);
    return status;
}
