#include "query/cover/survey.h"

#include <stdlib.h>

#include "base/parallel.h"
#include "query/cover/carve.h"
#include "query/cover/segment.h"
#include "query/kernels/decide.h"

enum { OBSERVERS_A_TASK = 16 };

typedef struct worker {
    tv_gatherer gatherer;
    tv_sweeper sweeper;
} worker;

typedef enum coverage { UNTOUCHED, PARTLY_SEEN, WHOLLY_SEEN } coverage;

typedef struct survey {
    const tv_request *asked;
    tv_running *running;
    worker *workers;
    uint8_t *coverages; /* by triangle */
    tv_pieces pieces;
    /* Each partly seen triangle's pieces are order[starts[i]] to order[starts[i + 1] - 1]. */
    size_t *order;
    TV_ARRAY(size_t) starts;
    tv_border *borders;
} survey;

/* ---- Gathering ------------------------------------------------------------------------------- */

static tv_status gather_observers(void *user, int number, size_t task) {
    const survey *self = user;
    const tv_request *asked = self->asked;
    size_t first = task * OBSERVERS_A_TASK;
    for (size_t i = first; i < first + OBSERVERS_A_TASK && i < asked->count; i++) {
        tv_sight sight = tv_sight_of(asked->view, i);
        tv_status status =
            tv_gather_point(&self->workers[number].gatherer, asked->points[i], &sight);
        if (status == TV_NO_MEMORY) return status;
    }
    return TV_OK;
}

static bool ends_route(const tv_request *asked, size_t index) {
    size_t low = 0, high = asked->route_count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(asked->routes[middle] <= index ? &low : &high) = middle;
    }
    return index + 1 == asked->routes[high];
}

static tv_status gather_leg(void *user, int number, size_t task) {
    const survey *self = user;
    const tv_request *asked = self->asked;
    worker *own = &self->workers[number];
    tv_sight sight = tv_sight_of(asked->view, 0);
    own->sweeper.gatherer = &own->gatherer;
    own->sweeper.range = tv_range_matters(asked->map, sight.range) ? sight.range : INFINITY;
    own->sweeper.pace = (tv_pace){.running = self->running, .worker = number, .task = task};
    bool ok =
        !ends_route(asked, task)
            ? tv_gather_leg(&own->sweeper, tv_snapped(asked, task), tv_snapped(asked, task + 1))
            : tv_gather_point(&own->gatherer, asked->points[task], &sight) != TV_NO_MEMORY;
    return tv_pace_end(&own->sweeper.pace, ok);
}

static tv_status keep_pieces(void *user, int number, size_t task) {
    (void)task;
    survey *self = user;
    tv_pieces *found = &self->workers[number].gatherer.found;
    for (size_t i = 0; i < found->pieces.count; i++) {
        const tv_piece *piece = &found->pieces.items[i];
        uint8_t *state = &self->coverages[piece->triangle];
        if (*state == WHOLLY_SEEN) continue;
        *state = tv_piece_is_whole(piece) ? WHOLLY_SEEN : PARTLY_SEEN;
        if (*state == PARTLY_SEEN && !tv_pieces_copy(&self->pieces, found, i)) return TV_NO_MEMORY;
    }
    found->pieces.count = found->sides.count = found->samples.count = 0;
    return TV_OK;
}

static tv_status gather(survey *self, double deviation, const tv_run_options *run,
                        tv_error *error) {
    const tv_request *asked = self->asked;
    size_t tasks =
        asked->routes ? asked->count : (asked->count + OBSERVERS_A_TASK - 1) / OBSERVERS_A_TASK;
    tv_job job = {tasks, asked->routes ? gather_leg : gather_observers, keep_pieces, self, 0, 0.4};
    int count = tv_worker_count(run, tasks);
    self->workers = calloc((size_t)count, sizeof *self->workers);
    if (!self->workers) return TV_FAIL_MEMORY(error);
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        ok = tv_gatherer_init(&self->workers[i].gatherer, asked->map, deviation);
    }
    tv_run_options fixed = tv_run_with(run, count);
    tv_status status =
        ok ? tv_run_long_job(&job, &fixed, &self->running, error) : TV_FAIL_MEMORY(error);
    for (int i = 0; i < count; i++) {
        tv_gatherer_release(&self->workers[i].gatherer);
        tv_sweeper_release(&self->workers[i].sweeper);
    }
    free(self->workers);
    return status;
}

/* ---- Carving --------------------------------------------------------------------------------- */

/* A counting sort by triangle. */
static bool order_pieces(survey *self) {
    size_t triangle_count = self->asked->map->info.triangle_count, total = 0;
    const tv_piece *pieces = self->pieces.pieces.items;
    size_t *places = calloc(triangle_count, sizeof *places);
    self->order = tv_allocate(self->pieces.pieces.count, sizeof *self->order);
    bool ok = places && self->order;
    for (size_t i = 0; ok && i < self->pieces.pieces.count; i++) places[pieces[i].triangle]++;
    for (size_t triangle = 0; ok && triangle < triangle_count; triangle++) {
        if (self->coverages[triangle] != PARTLY_SEEN) continue;
        size_t count = places[triangle];
        places[triangle] = total;
        ok = TV_PUSH(self->starts, total);
        total += count;
    }
    for (size_t i = 0; ok && i < self->pieces.pieces.count; i++) {
        int32_t triangle = pieces[i].triangle;
        if (self->coverages[triangle] == PARTLY_SEEN) self->order[places[triangle]++] = i;
    }
    free(places);
    return ok && TV_PUSH(self->starts, total);
}

static tv_status carve_triangle(void *user, int number, size_t task) {
    const survey *self = user;
    const size_t *start = &self->starts.items[task];
    tv_pace pace = {.running = self->running, .worker = number, .task = task};
    bool ok = tv_carve(self->asked->map, &self->pieces, self->order + start[0], start[1] - start[0],
                       &pace, &self->borders[task]);
    return tv_pace_end(&pace, ok);
}

static bool add_untouched(const survey *self, tv_border *unseen) {
    const tv_map *map = self->asked->map;
    for (int32_t edge = 0; edge < 3 * (int32_t)map->info.triangle_count; edge++) {
        int32_t twin = map->twins[edge];
        if (self->coverages[edge / 3] != UNTOUCHED) continue;
        if (twin >= 0 && self->coverages[twin / 3] == UNTOUCHED) continue;
        tv_point from = tv_corner_point(map, tv_next(edge));
        if (!TV_PUSH(*unseen, tv_edge_between(from, tv_corner_point(map, tv_previous(edge))))) {
            return false;
        }
    }
    return true;
}

static tv_status carve(survey *self, const tv_run_options *run, tv_border *unseen,
                       tv_error *error) {
    if (!order_pieces(self)) return TV_FAIL_MEMORY(error);
    size_t count = self->starts.count - 1;
    self->borders = calloc(count + 1, sizeof *self->borders);
    if (!self->borders) return TV_FAIL_MEMORY(error);
    tv_job job = {count, carve_triangle, NULL, self, 0.4, 1};
    tv_status status = tv_run_long_job(&job, run, &self->running, error);
    bool ok = status == TV_OK && add_untouched(self, unseen);
    for (size_t i = 0; i < count; i++) {
        const tv_border *part = &self->borders[i];
        for (size_t k = 0; ok && k < part->count; k++) ok = TV_PUSH(*unseen, part->items[k]);
        free(part->items);
    }
    free(self->borders);
    if (status != TV_OK) return status;
    return ok && tv_border_reduce(unseen) ? TV_OK : TV_FAIL_MEMORY(error);
}

tv_status tv_survey(const tv_request *asked, double deviation, const tv_run_options *run,
                    tv_border *unseen, tv_error *error) {
    survey self = {.asked = asked, .coverages = calloc(asked->map->info.triangle_count, 1)};
    tv_status status =
        self.coverages ? gather(&self, deviation, run, error) : TV_FAIL_MEMORY(error);
    if (status == TV_OK) status = carve(&self, run, unseen, error);
    free(self.coverages);
    tv_pieces_release(&self.pieces);
    free(self.order);
    free(self.starts.items);
    return status;
}
