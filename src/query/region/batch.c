/* Regions and measures of many observers, on threads. */
#include <stdlib.h>

#include "base/parallel.h"
#include "query/region/copy.h"
#include "query/region/group.h"
#include "query/region/measures.h"

/* Observers in a task whose regions must wait for their turn. */
enum { MOST_WAITING = 512 };
/* Expansions between two looks at whether to go on: about a millisecond. */
enum { CHECK_IN_WORK = 1 << 17 };

typedef struct batch batch;

typedef struct worker {
    const batch *all;
    tv_query *query;
    size_t task, taken;         /* regions of that task so far */
    uint64_t work;              /* since it last checked in */
    TV_ARRAY(uint64_t) waiting; /* region blocks, end to end */
} worker;

struct batch {
    tv_series series; /* all the observers */
    tv_status (*take)(worker *self, size_t index, const tv_region *region);
    size_t task_size;
    tv_running *running;
    worker *workers;
    tv_region_visitor visit;
    void *user;
    const tv_measure *measures;
    size_t measure_count;
    uint32_t wanted;
    double *values;
    tv_status *statuses;
};

static tv_status visit_now(worker *self, size_t index, const tv_region *region) {
    const batch *all = self->all;
    return all->visit(all->user, index, region) ? TV_OK : TV_CANCELLED;
}

static tv_status keep_for_later(worker *self, size_t index, const tv_region *region) {
    size_t end = self->waiting.count + tv_region_block_size(region) / sizeof(uint64_t);
    (void)index;
    if (!TV_RESERVE(self->waiting, end)) return TV_NO_MEMORY;
    tv_region_to_block(region, self->waiting.items + self->waiting.count);
    self->waiting.count = end;
    return TV_OK;
}

static tv_status visit_kept(void *user, int number, size_t task) {
    const batch *all = user;
    worker *self = &all->workers[number];
    tv_status status = TV_OK;
    for (size_t at = 0, index = task * all->task_size; at < self->waiting.count && !status;) {
        const tv_region *region = tv_region_in_block(self->waiting.items + at);
        status = visit_now(self, index++, region);
        at += tv_region_block_size(region) / sizeof(uint64_t);
    }
    self->waiting.count = 0;
    return status;
}

static tv_status measure(worker *self, size_t index, const tv_region *region) {
    const batch *all = self->all;
    double values[TV_MEASURE_COUNT];
    bool inside = region->status == TV_OK;
    if (inside) tv_measure_region(region, all->wanted, values);
    for (size_t m = 0; m < all->measure_count; m++) {
        all->values[m * all->series.count + index] = inside ? values[all->measures[m]] : NAN;
    }
    if (all->statuses) all->statuses[index] = region->status;
    return TV_OK;
}

static tv_status keep_pace(worker *self, uint64_t expansions) {
    const batch *all = self->all;
    self->taken++;
    self->work += expansions + 32;
    if (!TV_UNLIKELY(self->work > CHECK_IN_WORK)) return TV_OK;
    self->work = 0;
    double tasks = (double)self->task + (double)self->taken / (double)all->task_size;
    return tv_check_in(all->running, (int)(self - all->workers), tasks);
}

static tv_status take(void *user, size_t index, const tv_region *region) {
    worker *self = user;
    tv_status status = keep_pace(self, region->expansions);
    return status == TV_OK ? self->all->take(self, index, region) : status;
}

static tv_status take_area(void *user, size_t index, double area, uint64_t expansions) {
    worker *self = user;
    const batch *all = self->all;
    all->values[index] = area;
    if (all->statuses) all->statuses[index] = TV_OK;
    return keep_pace(self, expansions);
}

static tv_status look(void *user, int number, size_t task) {
    const batch *all = user;
    tv_series series = all->series;
    series.first = task * all->task_size;
    series.count -= series.first;
    if (series.count > all->task_size) series.count = all->task_size;
    series.user = &all->workers[number];
    all->workers[number].task = task;
    all->workers[number].taken = 0;
    return tv_look_series(all->workers[number].query, &series);
}

/* Long tasks sort well, and short ones share out evenly. */
static size_t task_size_for(size_t count, int worker_count, size_t most) {
    size_t size =
        count / (worker_count > 1 ? 8 * (size_t)worker_count : 1) / TV_GROUP * TV_GROUP + TV_GROUP;
    return size < most ? size : most;
}

static tv_status run_batch(batch *all, const tv_map *map, const tv_run_options *run,
                           tv_error *error) {
    tv_series *series = &all->series;
    if (!map) return TV_FAIL(error, TV_INVALID, "the map is NULL");
    if (tv_check_points(series->observers, series->count, "observer", error) ||
        tv_check_view(series->view, series->count, error)) {
        return TV_INVALID;
    }
    tv_status status =
        tv_choose_advance(run ? run->kernel : TV_KERNEL_AUTO, &series->advance, error);
    if (status != TV_OK) return status;

    int count = tv_worker_count(run, (series->count + TV_GROUP - 1) / TV_GROUP);
    bool waits = !series->any_order && count > 1;
    if (waits) all->take = keep_for_later;
    all->task_size = task_size_for(series->count, count, waits ? MOST_WAITING : TV_MOST_IN_SERIES);
    tv_job job = {.task_count = (series->count + all->task_size - 1) / all->task_size,
                  .work = look,
                  .deliver = waits ? visit_kept : NULL,
                  .user = all};
    tv_run_options fixed = tv_run_with(run, count);

    all->workers = calloc((size_t)count, sizeof *all->workers);
    if (!all->workers) return TV_FAIL_MEMORY(error);
    for (int i = 0; i < count && status == TV_OK; i++) {
        all->workers[i].all = all;
        status = tv_query_new(map, &all->workers[i].query, error);
    }
    if (status == TV_OK) status = tv_run_long_job(&job, &fixed, &all->running, error);
    for (int i = 0; i < count; i++) {
        tv_query_free(all->workers[i].query);
        free(all->workers[i].waiting.items);
    }
    free(all->workers);
    return status;
}

tv_status tv_batch_regions(const tv_map *map, const tv_point *observers, size_t count,
                           const tv_view_options *view, const tv_run_options *run,
                           tv_region_visitor visit, void *user, tv_error *error) {
    if (!visit) return TV_FAIL(error, TV_INVALID, "the visitor is NULL");
    batch all = {
        .series = {observers, view, 0, count, run && run->unordered, NULL, take, NULL, NULL},
        .take = visit_now,
        .visit = visit,
        .user = user};
    return run_batch(&all, map, run, error);
}

static bool sees_all_round(const tv_view_options *view) {
    return !view ||
           (!view->ranges && !view->fovs && view->range == INFINITY && view->fov >= TV_TURN);
}

tv_status tv_batch_measures(const tv_map *map, const tv_point *observers, size_t count,
                            const tv_view_options *view, const tv_run_options *run,
                            const tv_measure *measures, size_t measure_count, double *values,
                            tv_status *statuses, tv_error *error) {
    batch all = {.series = {observers, view, 0, count, true, NULL, take, NULL, NULL},
                 .take = measure,
                 .measures = measures,
                 .measure_count = measure_count,
                 .values = values,
                 .statuses = statuses};
    if (measure_count && (!measures || (count && !values))) {
        return TV_FAIL(error, TV_INVALID, "the array of measures or of values is NULL");
    }
    for (size_t m = 0; m < measure_count; m++) {
        if (!tv_measure_name(measures[m])) {
            return TV_FAIL(error, TV_INVALID, "no measure is number %d", (int)measures[m]);
        }
        all.wanted |= 1U << measures[m];
    }
    if (measure_count == 1 && measures[0] == TV_AREA && sees_all_round(view))
        all.series.take_area = take_area;
    return run_batch(&all, map, run, error);
}
