#include "optimize/table.h"

#include <stdlib.h>

#include "base/parallel.h"

enum { SECTORS_PER_TASK = 256 };

typedef TV_ARRAY(tv_pair) pair_list;

typedef struct finder {
    tv_scout scout;
    pair_list found;
} finder;

typedef struct survey {
    const tv_table *table;
    const tv_mesh *mesh;
    int32_t *first_corners; /* of each sector */
    finder *finders;
    pair_list unknown; /* in the table's order */
} survey;

static int compare_ends(const void *first, const void *second) {
    return ((const tv_pair *)first)->b - ((const tv_pair *)second)->b;
}

static bool find_in_row(const survey *all, finder *self, int32_t a) {
    const tv_mesh *mesh = all->mesh;
    size_t start = self->found.count;
    size_t walls = 1; /* the first corner seen is along the wall that begins the sector */
    for (int32_t corner = all->first_corners[a]; corner >= 0; walls = 0) {
        if (!tv_scout_look(&self->scout, corner)) return false;
        for (size_t i = walls; i < self->scout.seen.count; i++) {
            int32_t b = mesh->sectors[self->scout.seen.items[i]];
            if (b < a || !isnan(tv_table_weight(all->table, mesh, a, b))) continue;
            if (!TV_PUSH(self->found, (tv_pair){a, b})) return false;
        }
        int32_t twin = mesh->twins[tv_next(corner)];
        corner = twin < 0 ? twin : tv_next(twin);
    }
    size_t count = self->found.count - start;
    if (count > 1) qsort(self->found.items + start, count, sizeof(tv_pair), compare_ends);
    return true;
}

static tv_status find_in_rows(void *user, int worker, size_t task) {
    survey *all = user;
    finder *self = &all->finders[worker];
    self->found.count = 0;
    int32_t first = (int32_t)task * SECTORS_PER_TASK;
    for (int32_t a = first; a < first + SECTORS_PER_TASK && a < all->mesh->sector_count; a++) {
        if (!find_in_row(all, self, a)) return TV_NO_MEMORY;
    }
    return TV_OK;
}

static tv_status keep_found(void *user, int worker, size_t task) {
    (void)task;
    survey *all = user;
    const pair_list *found = &all->finders[worker].found;
    for (size_t i = 0; i < found->count; i++) {
        if (!TV_PUSH(all->unknown, found->items[i])) return TV_NO_MEMORY;
    }
    return TV_OK;
}

static tv_status find_unknown(survey *all, const tv_scout *model, const tv_run_options *run,
                              tv_error *error) {
    const tv_mesh *mesh = all->mesh;
    tv_job job = {.task_count = (size_t)(mesh->sector_count - 1) / SECTORS_PER_TASK + 1,
                  .work = find_in_rows,
                  .deliver = keep_found,
                  .user = all,
                  .progress_to = 0.02};
    int workers = tv_worker_count(run, job.task_count);
    all->first_corners = tv_allocate((size_t)mesh->sector_count, sizeof *all->first_corners);
    all->finders = tv_allocate((size_t)workers, sizeof *all->finders);
    tv_status status = all->first_corners && all->finders ? TV_OK : TV_FAIL_MEMORY(error);
    if (status == TV_OK) {
        for (int32_t edge = 0; edge < mesh->edge_count; edge++) {
            if (mesh->twins[edge] < 0) all->first_corners[~mesh->twins[edge]] = tv_next(edge);
        }
        for (int i = 0; i < workers; i++) all->finders[i] = (finder){.scout = *model};
        status = tv_run_job(&job, run, error);
        for (int i = 0; i < workers; i++) {
            tv_scout_release(&all->finders[i].scout);
            free(all->finders[i].found.items);
        }
    }
    free(all->first_corners);
    free(all->finders);
    return status;
}

static bool merge(tv_table *table, int32_t rows, const tv_weighing *news) {
    size_t total = (table->starts ? table->starts[rows] : 0) + news->count;
    tv_table merged = {table->weigher, tv_allocate((size_t)rows + 1, sizeof(size_t)),
                       tv_allocate(total, sizeof(int32_t)), tv_allocate(total, sizeof(double))};
    if (!merged.starts || !merged.ends || !merged.weights) {
        tv_table_release(&merged);
        return false;
    }
    size_t old = 0, fresh = 0;
    for (int32_t row = 0; row < rows; row++) {
        size_t old_end = table->starts ? table->starts[row + 1] : 0;
        merged.starts[row] = old + fresh;
        for (size_t at = old + fresh;; at++) {
            bool in_row = fresh < news->count && news->pairs[fresh].a == row;
            if (in_row && (old == old_end || news->pairs[fresh].b < table->ends[old])) {
                merged.ends[at] = news->pairs[fresh].b;
                merged.weights[at] = table->weigher.sign * news->weights[fresh++];
            } else if (old < old_end) {
                merged.ends[at] = table->ends[old];
                merged.weights[at] = table->weights[old++];
            } else {
                break;
            }
        }
    }
    merged.starts[rows] = total;
    tv_table_release(table);
    *table = merged;
    return true;
}

tv_status tv_table_extend(tv_table *table, const tv_scout *model, const tv_run_options *run,
                          tv_error *error) {
    if (!table->weigher.weigh) return TV_OK;
    survey all = {.table = table, .mesh = model->mesh};
    tv_status status = find_unknown(&all, model, run, error);
    if (status == TV_OK && all.unknown.count > 0) {
        tv_weighing news = {all.unknown.items, calloc(all.unknown.count, sizeof(double)),
                            all.unknown.count};
        status = news.weights ? table->weigher.weigh(table->weigher.user, &news, run, error)
                              : TV_FAIL_MEMORY(error);
        if (status == TV_OK && !merge(table, all.mesh->sector_count, &news)) {
            status = TV_FAIL_MEMORY(error);
        }
        free(news.weights);
    }
    free(all.unknown.items);
    return status;
}

void tv_table_release(tv_table *table) {
    free(table->starts);
    free(table->ends);
    free(table->weights);
}
