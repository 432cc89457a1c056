/* The field of how many observers see each cell. */
#include <stdlib.h>
#include <string.h>

#include "base/parallel.h"
#include "query/field/scan.h"

/* A region is computed again for each tile that it reaches, so tiles are large. */
enum { SEEN_TILE = 1 << 19, OBSERVERS_A_TASK = 16, CELLS_A_TASK = 1 << 12, CELLS_AT_ONCE = 256 };

/* Keeps every sum of changes within 32 bits. */
#define MOST_OBSERVERS 500000000

typedef struct counting {
    const tv_map *map;
    const tv_point *observers;
    size_t count;
    const tv_view_options *view;
    tv_rows *rows; /* that each observer reaches, known after the first tile */
    tv_scanner *scanners;
    int scanner_count;
    const tv_tile *tile;
    double *values;
} counting;

static size_t task_count(size_t count, size_t each) { return (count + each - 1) / each; }

static tv_status scan_observers(void *user, int worker, size_t task) {
    const counting *self = user;
    tv_rows own = tv_tile_rows(self->tile);
    for (size_t i = task * OBSERVERS_A_TASK; i < (task + 1) * OBSERVERS_A_TASK && i < self->count;
         i++) {
        tv_rows *rows = &self->rows[i];
        if (self->tile->first && (rows->end <= own.first || rows->first >= own.end)) continue;
        tv_sight sight = tv_sight_of(self->view, i);
        if (!tv_scan_observer(&self->scanners[worker], self->tile, self->observers[i], &sight,
                              rows)) {
            return TV_NO_MEMORY;
        }
    }
    return TV_OK;
}

/* A cell that is seen is in free space, so only the others are located. */
static tv_status blank_outside(void *user, int worker, size_t task) {
    (void)worker;
    const counting *self = user;
    const tv_tile *tile = self->tile;
    size_t end = (task + 1) * CELLS_A_TASK < tile->count ? (task + 1) * CELLS_A_TASK : tile->count;
    for (size_t first = task * CELLS_A_TASK; first < end; first += CELLS_AT_ONCE) {
        tv_point centres[CELLS_AT_ONCE];
        size_t count = end - first < CELLS_AT_ONCE ? end - first : CELLS_AT_ONCE;
        tv_tile_centres(tile, tile->first + first, count, centres);
        for (size_t i = 0; i < count; i++) {
            double *value = &self->values[first + i];
            if (*value == 0 && tv_map_locate(self->map, centres[i]) == TV_NONE) *value = NAN;
        }
    }
    return TV_OK;
}

static tv_status count_tile(void *user, const tv_tile *tile, const tv_run_options *run,
                            double *values, tv_error *error) {
    counting *self = user;
    self->tile = tile;
    self->values = values;
    for (int i = 0; i < self->scanner_count; i++) {
        memset(self->scanners[i].changes, 0, (tile->count + 1) * sizeof(int32_t));
    }
    tv_run_options fixed = tv_run_with(run, self->scanner_count);
    tv_job scanning = {
        task_count(self->count, OBSERVERS_A_TASK), scan_observers, NULL, self, 0, 0.5};
    tv_status status = tv_run_job(&scanning, &fixed, error);
    if (status != TV_OK) return status;
    int32_t seen = 0;
    for (size_t cell = 0; cell < tile->count; cell++) {
        for (int i = 0; i < self->scanner_count; i++) seen += self->scanners[i].changes[cell];
        values[cell] = seen;
    }
    tv_job blanking = {task_count(tile->count, CELLS_A_TASK), blank_outside, NULL, self, 0.5, 1};
    return tv_run_job(&blanking, run, error);
}

static bool prepare(counting *self, size_t tile_size, const tv_run_options *run) {
    int count = tv_worker_count(run, task_count(self->count, OBSERVERS_A_TASK));
    self->rows = tv_allocate(self->count, sizeof *self->rows);
    self->scanners = calloc((size_t)count, sizeof *self->scanners);
    if (!self->rows || !self->scanners) return false;
    while (self->scanner_count < count) {
        tv_scanner *scanner = &self->scanners[self->scanner_count++];
        scanner->changes = tv_allocate(tile_size + 1, sizeof *scanner->changes);
        if (!scanner->changes || tv_query_new(self->map, &scanner->query, NULL)) return false;
    }
    return true;
}

static void release(counting *self) {
    for (int i = 0; i < self->scanner_count; i++) {
        tv_query_free(self->scanners[i].query);
        free(self->scanners[i].changes);
        free(self->scanners[i].crossed.items);
        free(self->scanners[i].doubted.items);
    }
    free(self->scanners);
    free(self->rows);
}

tv_status tv_field_seen(const tv_map *map, const tv_grid *grid, const tv_point *observers,
                        size_t count, const tv_view_options *view, const tv_run_options *run,
                        tv_field_visitor visit, void *user, tv_error *error) {
    tv_status status = tv_check_field(map, grid, visit, error);
    if (status != TV_OK) return status;
    if (count > MOST_OBSERVERS) {
        return TV_FAIL(error, TV_TOO_LARGE, "there are %zu observers, and the limit is %d", count,
                       MOST_OBSERVERS);
    }
    if (tv_check_points(observers, count, "observer", error) || tv_check_view(view, count, error)) {
        return TV_INVALID;
    }
    counting self = {.map = map, .observers = observers, .count = count, .view = view};
    tv_field field = {tv_tile_size(grid, SEEN_TILE), count_tile, &self, 1, visit, user};
    status = prepare(&self, field.tile_size, run) ? tv_run_field(&field, grid, run, error)
                                                  : TV_FAIL_MEMORY(error);
    release(&self);
    return status;
}
