/* The paper's weights for MinVT and MaxVT, and its penalty on long edges. */
#include <stdlib.h>

#include "base/parallel.h"
#include "optimize/unseen.h"
#include "optimize/weights.h"

#define PENALTY 1000.0
/* The end samples stand this share of the edge short of its vertices, to see what it sees. */
#define END_MARGIN 1e-6

enum { PAIRS_PER_TASK = 4, CORNERS_PER_TASK = 256, OCTAVES = 64, BINS_PER_OCTAVE = 256 };
enum { BINS = OCTAVES * BINS_PER_OCTAVE, SAMPLES_PER_CHECK_IN = 64 };

typedef struct sampler {
    tv_fan fan;
    tv_unseen unseen;
} sampler;

typedef struct sampling {
    const tv_sampled_weights *options;
    const tv_weighing *weighing;
    sampler *samplers;
    tv_running *running;
} sampling;

static tv_status weigh_pair(const sampling *all, int worker, size_t number) {
    const tv_sampled_weights *options = all->options;
    sampler *self = &all->samplers[worker];
    tv_pair pair = all->weighing->pairs[number];
    double *weight = &all->weighing->weights[number];
    const tv_map *map = options->map;
    tv_point a = tv_sector_point(map, pair.a), b = tv_sector_point(map, pair.b);
    double length = tv_distance(a, b);
    if (length >= options->longest) {
        *weight = PENALTY + length / tv_map_diagonal(map);
        return TV_OK;
    }
    if (!tv_unseen_reset(&self->unseen, map, a, b, options->range)) return TV_NO_MEMORY;
    int32_t gaps =
        length > options->sample_distance ? (int32_t)ceil(length / options->sample_distance) : 0;
    for (int32_t i = 0; i <= gaps; i++) {
        double share = gaps ? fmin(fmax((double)i / gaps, END_MARGIN), 1 - END_MARGIN) : 0.5;
        tv_point at = tv_add(a, tv_scale(tv_sub(b, a), share));
        if (!tv_look_round(&self->fan, at, options->range, NULL) ||
            !tv_unseen_sweep(&self->unseen, &self->fan, at)) {
            return TV_NO_MEMORY;
        }
        if ((i + 1) % SAMPLES_PER_CHECK_IN) continue;
        tv_status status =
            tv_check_in(all->running, worker, ((double)number + share) / PAIRS_PER_TASK);
        if (status != TV_OK) return status;
    }
    *weight = tv_share_of_map(map, self->unseen.seen);
    return TV_OK;
}

static tv_status weigh_pairs(void *user, int worker, size_t task) {
    const sampling *all = user;
    size_t first = task * PAIRS_PER_TASK;
    for (size_t i = first; i < first + PAIRS_PER_TASK && i < all->weighing->count; i++) {
        tv_status status = weigh_pair(all, worker, i);
        if (status != TV_OK) return status;
    }
    return TV_OK;
}

tv_status tv_weigh_by_samples(void *sampled_weights, const tv_weighing *weighing,
                              const tv_run_options *run, tv_error *error) {
    sampling all = {sampled_weights, weighing, NULL, NULL};
    tv_job job = {.task_count = (weighing->count + PAIRS_PER_TASK - 1) / PAIRS_PER_TASK,
                  .work = weigh_pairs,
                  .user = &all};
    int workers = tv_worker_count(run, job.task_count);
    all.samplers = tv_allocate((size_t)workers, sizeof *all.samplers);
    if (!all.samplers) return TV_FAIL_MEMORY(error);
    for (int i = 0; i < workers; i++) {
        all.samplers[i] = (sampler){.fan = {.map = all.options->map, .tracing = true}};
    }
    tv_status status = tv_run_long_job(&job, run, &all.running, error);
    for (int i = 0; i < workers; i++) {
        tv_fan_release(&all.samplers[i].fan);
        tv_unseen_release(&all.samplers[i].unseen);
    }
    free(all.samplers);
    return status;
}

/* ---- The penalty ----------------------------------------------------------------------------- */

/* A histogram of lengths, longest first. */
typedef struct measurer {
    tv_scout scout;
    uint64_t counts[BINS];
} measurer;

static size_t bin_of(double share_of_diagonal) {
    int exponent = 0;
    double fraction = frexp(share_of_diagonal / 2, &exponent);
    if (fraction == 0 || -exponent >= OCTAVES) return BINS - 1;
    return (size_t)(-exponent * BINS_PER_OCTAVE + 2 * BINS_PER_OCTAVE - 1) -
           (size_t)(fraction * 2 * BINS_PER_OCTAVE);
}

static double top_of(size_t bin) {
    double fraction = 1 - (double)(bin % BINS_PER_OCTAVE) / (2 * BINS_PER_OCTAVE);
    return 2 * ldexp(fraction, -(int)(bin / BINS_PER_OCTAVE));
}

static tv_status measure_corners(void *user, int worker, size_t task) {
    measurer *self = (measurer *)user + worker;
    const tv_mesh *mesh = self->scout.mesh;
    double diagonal = tv_map_diagonal(mesh->map);
    int32_t first = (int32_t)task * CORNERS_PER_TASK;
    for (int32_t corner = first; corner < first + CORNERS_PER_TASK && corner < mesh->edge_count;
         corner++) {
        if (!tv_scout_look(&self->scout, corner)) return TV_NO_MEMORY;
        size_t walls = mesh->twins[tv_previous(corner)] < 0;
        for (size_t i = walls; i < self->scout.seen.count; i++) {
            tv_point end = tv_mesh_point(mesh, self->scout.seen.items[i]);
            self->counts[bin_of(tv_distance(tv_mesh_point(mesh, corner), end) / diagonal)]++;
        }
    }
    return TV_OK;
}

tv_status tv_penalty_length(const tv_mesh *mesh, double percent, const tv_run_options *run,
                            double *length, tv_error *error) {
    tv_job job = {.task_count = (size_t)(mesh->edge_count - 1) / CORNERS_PER_TASK + 1,
                  .work = measure_corners};
    int workers = tv_worker_count(run, job.task_count);
    measurer *all = job.user = calloc((size_t)workers, sizeof *all);
    if (!all) return TV_FAIL_MEMORY(error);
    for (int i = 0; i < workers; i++) all[i].scout = (tv_scout){.mesh = mesh, .reach = INT32_MAX};
    tv_status status = tv_run_job(&job, run, error);
    uint64_t total = 0, longer = 0;
    for (int i = 0; i < workers; i++) tv_scout_release(&all[i].scout);
    for (size_t bin = 0; bin < BINS; bin++) {
        for (int i = 1; i < workers; i++) all->counts[bin] += all[i].counts[bin];
        total += all->counts[bin];
    }
    size_t bin = 0;
    while (bin < BINS - 1 && (double)longer * 100 < percent * (double)total) {
        longer += all->counts[bin++];
    }
    *length = top_of(bin) * tv_map_diagonal(mesh->map);
    free(all);
    return status;
}
