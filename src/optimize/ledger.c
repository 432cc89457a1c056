#include "optimize/ledger.h"

#include <stdlib.h>
#include <string.h>

#include "base/parallel.h"
#include "geometry/box.h"

enum { OBSERVERS_PER_TASK = 32, PAIRS_PER_TASK = 512, RECORDS_PER_VOLUME = 4000000 };

/* Stops the job that writes a volume. */
#define VOLUME_FULL TV_TOO_LARGE

typedef struct office {
    tv_ledger *ledger;
    const tv_weighing *weighing;
    tv_clerk *clerks;
    TV_ARRAY(tv_entry) entries;
    size_t first, end; /* the observers of this volume */
} office;

/* ---- Writing --------------------------------------------------------------------------------- */

static size_t task_end(const office *all, size_t task) {
    size_t end = all->first + (task + 1) * OBSERVERS_PER_TASK;
    return end < all->ledger->observer_count ? end : all->ledger->observer_count;
}

static tv_status write_entries(void *user, int worker, size_t task) {
    const office *all = user;
    all->clerks[worker].entries.count = 0;
    for (size_t i = all->first + task * OBSERVERS_PER_TASK; i < task_end(all, task); i++) {
        if (!all->ledger->write(all->ledger, &all->clerks[worker], i)) return TV_NO_MEMORY;
    }
    return TV_OK;
}

static tv_status gather_entries(void *user, int worker, size_t task) {
    office *all = user;
    const tv_clerk *clerk = &all->clerks[worker];
    size_t count = clerk->entries.count;
    if (!TV_RESERVE(all->entries, all->entries.count + count)) return TV_NO_MEMORY;
    if (count > 0) {
        memcpy(all->entries.items + all->entries.count, clerk->entries.items,
               count * sizeof(tv_entry));
    }
    all->entries.count += count;
    all->end = task_end(all, task);
    size_t size = all->ledger->volume_size ? all->ledger->volume_size : RECORDS_PER_VOLUME;
    return all->entries.count < size ? TV_OK : VOLUME_FULL;
}

/* A counting sort, which keeps each key's records in the order of their observers. */
static bool file_entries(tv_ledger *ledger, const tv_entry *entries, size_t count) {
    size_t keys = 4 * ledger->map->info.triangle_count;
    tv_ledger_release(ledger);
    ledger->starts = calloc(keys + 2, sizeof *ledger->starts);
    ledger->records = tv_allocate(count, sizeof *ledger->records);
    if (!ledger->starts || !ledger->records) return false;
    size_t *next = ledger->starts + 1;
    for (size_t i = 0; i < count; i++) next[entries[i].key + 1]++;
    for (size_t key = 0; key < keys; key++) next[key + 1] += next[key];
    for (size_t i = 0; i < count; i++) ledger->records[next[entries[i].key]++] = entries[i].record;
    return true;
}

static tv_box box_of_records(const tv_ledger *ledger) {
    size_t triangles = ledger->map->info.triangle_count;
    const size_t *starts = ledger->starts, *homes = starts + 3 * triangles;
    tv_box box = tv_empty_box();
    for (size_t t = 0; t < triangles; t++) {
        if (starts[3 * t] == starts[3 * t + 3] && homes[t] == homes[t + 1]) continue;
        for (int32_t k = 0; k < 3; k++) {
            tv_box_include(&box, tv_corner_point(ledger->map, 3 * (int32_t)t + k));
        }
    }
    return box;
}

static double share_done(const office *all, size_t observers) {
    return (double)observers / (double)all->ledger->observer_count;
}

static tv_status write_volume(office *all, const tv_run_options *run, tv_error *error) {
    tv_ledger *ledger = all->ledger;
    double done = share_done(all, all->first);
    tv_job job = {.task_count = (ledger->observer_count - all->first - 1) / OBSERVERS_PER_TASK + 1,
                  .work = write_entries,
                  .deliver = gather_entries,
                  .user = all,
                  .progress_from = done,
                  .progress_to = done + (1 - done) / 5};
    tv_error fault;
    all->entries.count = 0;
    tv_status status = tv_run_job(&job, run, &fault);
    if (status != TV_OK && status != VOLUME_FULL) {
        return TV_FAIL(error, status, "%s", fault.message);
    }
    if (!file_entries(ledger, all->entries.items, all->entries.count)) return TV_FAIL_MEMORY(error);
    ledger->box = box_of_records(ledger);
    ledger->whole = all->first == 0 && all->end == ledger->observer_count;
    return TV_OK;
}

/* ---- Reading --------------------------------------------------------------------------------- */

static bool find_way(const tv_map *map, tv_clerk *clerk, tv_pair pair) {
    tv_point from = clerk->from, to = clerk->to;
    int32_t goal = map->walls[pair.b].from, edge = tv_sector_corner(map, pair.a);
    clerk->way.count = 0;
    for (;; edge = tv_turn_left(map, edge)) {
        clerk->along = tv_next(edge);
        if (map->corners[tv_previous(edge)] == goal) return true;
        if (tv_orient(from, tv_corner_point(map, tv_previous(edge)), to) < 0 &&
            tv_orient(from, tv_corner_point(map, tv_next(edge)), to) > 0) {
            break;
        }
    }
    while (TV_PUSH(clerk->way, edge)) {
        int32_t apex = map->twins[edge];
        if (map->corners[apex] == goal) return true;
        bool on_left = tv_orient(from, to, tv_corner_point(map, apex)) > 0;
        edge = on_left ? tv_next(apex) : tv_previous(apex);
    }
    return false;
}

static bool boxes_meet(tv_box a, tv_box b) {
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

static tv_status read_pairs(void *user, int worker, size_t task) {
    const office *all = user;
    tv_clerk *clerk = &all->clerks[worker];
    size_t first = task * PAIRS_PER_TASK;
    for (size_t i = first; i < first + PAIRS_PER_TASK && i < all->weighing->count; i++) {
        tv_pair pair = all->weighing->pairs[i];
        clerk->from = tv_sector_point(all->ledger->map, pair.a);
        clerk->to = tv_sector_point(all->ledger->map, pair.b);
        if (!boxes_meet(all->ledger->box, tv_box_of(clerk->from, clerk->to))) continue;
        if (!find_way(all->ledger->map, clerk, pair)) return TV_NO_MEMORY;
        all->weighing->weights[i] += all->ledger->read(all->ledger, clerk);
    }
    return TV_OK;
}

static tv_status read_volume(office *all, const tv_run_options *run, tv_error *error) {
    tv_job job = {.task_count = (all->weighing->count + PAIRS_PER_TASK - 1) / PAIRS_PER_TASK,
                  .work = read_pairs,
                  .user = all,
                  .progress_from = share_done(all, all->first),
                  .progress_to = share_done(all, all->end)};
    return tv_run_job(&job, run, error);
}

tv_status tv_ledger_weigh(tv_ledger *ledger, const tv_weighing *weighing, const tv_run_options *run,
                          tv_error *error) {
    int workers = tv_worker_count(run, SIZE_MAX);
    office all = {ledger, weighing, tv_allocate((size_t)workers, sizeof(tv_clerk)), {0}, 0, 0};
    if (!all.clerks) return TV_FAIL_MEMORY(error);
    for (int i = 0; i < workers; i++) all.clerks[i] = (tv_clerk){.flow.fan.map = ledger->map};
    tv_status status = TV_OK;
    for (; status == TV_OK && all.first < ledger->observer_count; all.first = all.end) {
        all.end = ledger->observer_count;
        if (!ledger->whole) status = write_volume(&all, run, error);
        if (status == TV_OK) status = read_volume(&all, run, error);
    }
    for (int i = 0; i < workers; i++) {
        tv_flow_release(&all.clerks[i].flow);
        free(all.clerks[i].entries.items);
        free(all.clerks[i].way.items);
    }
    free(all.clerks);
    free(all.entries.items);
    return status;
}

void tv_ledger_release(tv_ledger *ledger) {
    free(ledger->starts);
    free(ledger->records);
    ledger->starts = NULL;
    ledger->records = NULL;
    ledger->whole = false;
}
