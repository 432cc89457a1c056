/* tv_map_optimize: checks the options, and gives each kind of mesh its weights. */
#include <stdlib.h>

#include "base/parallel.h"
#include "optimize/search.h"
#include "optimize/weights.h"

/* The paper's size, and one that leaves room for the long edges of the heaviest meshes. */
#define PATCH_SIZE 450
#define LONG_PATCH_SIZE 1000
/* MaxVT gains in rare leaps, and its rounds cost little beside its weights. */
#define ROUNDS_PER_PASS 8
#define MAXVT_ROUNDS_PER_PASS 24
/* The most present edges that a new one may cross, by what a weight costs. */
#define EXACT_REACH 8
#define COUNTED_REACH 4
#define SAMPLED_REACH 3

/* A finer sampling than this along the map's diagonal is a mistake of units. */
#define MOST_SAMPLES 1e5

enum { TRIAL_POINTS = 20000, PAIRS_PER_REPORT = 1024 };

typedef struct task {
    tv_mesh_options options;
    const tv_map *delaunay;
    tv_mesh mesh;
    tv_search search;
    const tv_run_options *run;
    TV_ARRAY(tv_point) trial; /* points on which the result must not lose to the Delaunay mesh */
} task;

tv_mesh_options tv_mesh_defaults(void) {
    return (tv_mesh_options){
        .kind = TV_MESH_OPTIMAL, .range = INFINITY, .sample_distance = 2, .time_limit = INFINITY};
}

/* ---- Options --------------------------------------------------------------------------------- */

static bool is_sampled(tv_mesh_kind kind) { return kind == TV_MESH_MINVT || kind == TV_MESH_MAXVT; }

static int32_t patch_size_of(const tv_mesh_options *options) {
    if (options->patch_size) return options->patch_size;
    bool heaviest = options->kind == TV_MESH_MAXVT || options->kind == TV_MESH_MAX_LENGTH;
    return heaviest ? LONG_PATCH_SIZE : PATCH_SIZE;
}

static tv_status check_numbers(const tv_mesh_options *options, tv_error *error) {
    if (!(options->range > 0)) {
        return TV_FAIL(error, TV_INVALID, "the range must be above 0, not %g", options->range);
    }
    if (!(options->sample_distance > 0)) {
        return TV_FAIL(error, TV_INVALID, "the sample distance must be above 0, not %g",
                       options->sample_distance);
    }
    if (!(options->penalize >= 0 && options->penalize <= 100)) {
        return TV_FAIL(error, TV_INVALID, "the percentage to penalize must be 0 to 100, not %g",
                       options->penalize);
    }
    if (options->patch_size != 0 && options->patch_size < 4) {
        return TV_FAIL(error, TV_INVALID, "the patch size must be at least 4 vertices, not %d",
                       (int)options->patch_size);
    }
    if (options->iterations < 0) {
        return TV_FAIL(error, TV_INVALID, "the iteration limit %d is negative",
                       (int)options->iterations);
    }
    if (!(options->time_limit >= 0)) {
        return TV_FAIL(error, TV_INVALID, "the time limit must be 0 or more, not %g",
                       options->time_limit);
    }
    return TV_OK;
}

static tv_status check_kind(const tv_map *map, const tv_mesh_options *options, tv_error *error) {
    tv_mesh_kind kind = options->kind;
    if ((unsigned)kind > TV_MESH_CUSTOM) {
        return TV_FAIL(error, TV_INVALID, "there is no mesh kind %d", (int)kind);
    }
    if (kind == TV_MESH_CUSTOM && !options->weight) {
        return TV_FAIL(error, TV_INVALID, "a custom mesh needs a weight function");
    }
    if (kind != TV_MESH_CUSTOM && options->weight) {
        return TV_FAIL(error, TV_INVALID, "only a custom mesh takes a weight function");
    }
    if (kind != TV_MESH_OPTIMAL && options->workload_count > 0) {
        return TV_FAIL(error, TV_INVALID, "only an optimal mesh takes a workload");
    }
    if (options->workload_count > 0 && !options->workload) {
        return TV_FAIL(error, TV_INVALID, "the workload is NULL");
    }
    if (is_sampled(kind) && tv_map_diagonal(map) > MOST_SAMPLES * options->sample_distance) {
        return TV_FAIL(error, TV_TOO_LARGE,
                       "the sample distance %g is under 1/100000 of the map's diagonal, %g",
                       options->sample_distance, tv_map_diagonal(map));
    }
    return TV_OK;
}

static tv_status keep_workload(task *work, const tv_map *map, tv_error *error) {
    size_t count = work->options.workload_count;
    for (size_t i = 0; i < count; i++) {
        tv_point point = work->options.workload[i];
        if (!tv_in_limits(point)) {
            return TV_FAIL(error, TV_INVALID, "workload point %zu is not finite, or is past %g", i,
                           TV_MAX_COORDINATE);
        }
        if (tv_map_locate(map, point) == TV_NONE) continue;
        if (!TV_PUSH(work->trial, point)) return TV_FAIL_MEMORY(error);
    }
    if (count == 0 || work->trial.count > 0) return TV_OK;
    return TV_FAIL(error, TV_INVALID, "every point of the workload is outside free space");
}

/* ---- The kinds ------------------------------------------------------------------------------- */

static tv_status search(task *work, tv_weigher weigher, int32_t reach, tv_error *error) {
    return tv_search_mesh(&work->search, &work->mesh, weigher, reach, error);
}

static tv_status search_exactly(task *work, double sign, tv_error *error) {
    tv_exact_weights exact = {.ledger.map = work->delaunay};
    tv_weigher weigher = {tv_weigh_exactly, &exact, sign};
    tv_status status = search(work, weigher, sign > 0 ? EXACT_REACH : TV_ANY_REACH, error);
    tv_exact_weights_release(&exact);
    return status;
}

/* Counted weights, with a share of the exact ones where those stand for the uniform observer. */
typedef struct mixture {
    tv_ledger counted;
    tv_exact_weights exact;
    double exact_share;
} mixture;

static tv_status weigh_mixture(void *user, const tv_weighing *weighing, const tv_run_options *run,
                               tv_error *error) {
    mixture *mix = user;
    if (mix->exact_share > 0) {
        tv_status status = tv_weigh_exactly(&mix->exact, weighing, run, error);
        if (status != TV_OK) return status;
        for (size_t i = 0; i < weighing->count; i++) weighing->weights[i] *= mix->exact_share;
    }
    return tv_ledger_weigh(&mix->counted, weighing, run, error);
}

/* A workload counts as its points and one uniform observer more, who decides where none looks. */
static tv_status search_by_counts(task *work, tv_error *error) {
    const tv_map *map = work->delaunay;
    tv_observers observers = {.map = map, .range = work->options.range, .seed = work->options.seed};
    double uniform = 1 / ((double)work->trial.count + 1);
    tv_status status = TV_OK;
    if (work->trial.count > 0) {
        status = tv_observers_follow(&observers, work->trial.items, work->trial.count, 1 - uniform,
                                     work->run, error);
    }
    bool ranged = observers.range < INFINITY;
    if (status == TV_OK && ranged)
        status = tv_observers_spread(&observers, uniform, work->run, error);
    mixture mix = {tv_counting_ledger(&observers), {.ledger.map = map}, ranged ? 0 : uniform};
    if (status == TV_OK) {
        status = search(work, (tv_weigher){weigh_mixture, &mix, 1}, COUNTED_REACH, error);
    }
    tv_ledger_release(&mix.counted);
    tv_exact_weights_release(&mix.exact);
    tv_observers_release(&observers);
    return status;
}

static tv_status search_by_samples(task *work, double sign, tv_error *error) {
    const tv_mesh_options *options = &work->options;
    tv_sampled_weights sampled = {work->delaunay, options->range, options->sample_distance,
                                  INFINITY};
    tv_status status = TV_OK;
    if (options->penalize > 0 && sign > 0) {
        tv_meter_step(&work->search.meter, 0.02);
        status =
            tv_penalty_length(&work->mesh, options->penalize, work->run, &sampled.longest, error);
    }
    /* Samples are too dear to spend on every long edge, so cheaper weights find the way. */
    if (status == TV_OK && sign < 0) {
        work->search.meter.top = 0.1;
        status = options->range < INFINITY
                     ? search(work, (tv_weigher){.sign = sign}, TV_ANY_REACH, error)
                     : search_exactly(work, sign, error);
        work->search.meter.top = 1;
    }
    if (status != TV_OK) return status;
    return search(work, (tv_weigher){tv_weigh_by_samples, &sampled, sign}, SAMPLED_REACH, error);
}

static tv_status ask_caller(void *user, const tv_weighing *weighing, const tv_run_options *run,
                            tv_error *error) {
    const task *work = user;
    for (size_t i = 0; i < weighing->count; i++) {
        if (i % PAIRS_PER_REPORT == 0) {
            tv_status status = tv_report(run, (double)i / (double)weighing->count, error);
            if (status != TV_OK) return status;
        }
        int32_t a = work->delaunay->walls[weighing->pairs[i].a].from;
        int32_t b = work->delaunay->walls[weighing->pairs[i].b].from;
        int32_t low = a < b ? a : b, high = a < b ? b : a;
        double weight = work->options.weight(work->options.weight_user, low, high);
        if (!isfinite(weight)) {
            return TV_FAIL(error, TV_INVALID, "the weight between vertices %d and %d is not finite",
                           (int)low, (int)high);
        }
        weighing->weights[i] = weight * 0x1p-32; /* so that no sum overflows */
    }
    return TV_OK;
}

static bool is_counted(const task *work) {
    return work->options.kind == TV_MESH_OPTIMAL &&
           (work->options.range < INFINITY || work->options.workload_count > 0);
}

static tv_status search_for_kind(task *work, tv_error *error) {
    switch (work->options.kind) {
    case TV_MESH_OPTIMAL:
        return is_counted(work) ? search_by_counts(work, error) : search_exactly(work, 1, error);
    case TV_MESH_MINVT: return search_by_samples(work, 1, error);
    case TV_MESH_MAXVT: return search_by_samples(work, -1, error);
    case TV_MESH_MIN_LENGTH: return search(work, (tv_weigher){.sign = 1}, TV_ANY_REACH, error);
    case TV_MESH_MAX_LENGTH: return search(work, (tv_weigher){.sign = -1}, TV_ANY_REACH, error);
    case TV_MESH_CUSTOM:
        return search(work, (tv_weigher){ask_caller, work, 1}, TV_ANY_REACH, error);
    default: return TV_OK;
    }
}

/* ---- The whole ------------------------------------------------------------------------------- */

/* Counted weights are estimates, so the result is tried, and gives way if it loses. */
static tv_status try_against_delaunay(task *work, tv_map **map, tv_error *error) {
    if (work->trial.count == 0) {
        if (!TV_RESERVE(work->trial, (size_t)TRIAL_POINTS)) return TV_FAIL_MEMORY(error);
        work->trial.count = TRIAL_POINTS;
        tv_map_sample(work->delaunay, ~work->options.seed, 0, TRIAL_POINTS, work->trial.items);
    }
    const tv_map *rivals[2] = {work->delaunay, *map};
    double means[2];
    for (int i = 0; i < 2; i++) {
        tv_meter_step(&work->search.meter, 0.4);
        tv_status status = tv_count_expansions(rivals[i], work->trial.items, work->trial.count,
                                               work->options.range, work->run, &means[i], error);
        if (status != TV_OK) return status;
    }
    if (means[1] <= means[0]) return TV_OK;
    tv_map_free(*map);
    *map = NULL;
    return tv_map_with_mesh(work->delaunay, work->delaunay->corners, work->delaunay->twins,
                            TV_MESH_OPTIMAL, map, error);
}

/* Every search starts from the Delaunay mesh, which is made into `restored` if the map lacks it. */
static tv_status optimize(task *work, const tv_map *map, tv_map **restored, tv_map **result,
                          tv_error *error) {
    const tv_mesh_options *options = &work->options;
    tv_status status = keep_workload(work, map, error);
    if (status == TV_OK && !tv_mesh_open(&work->mesh, map)) status = TV_FAIL_MEMORY(error);
    if (status == TV_OK && map->info.mesh != TV_MESH_CDT) {
        tv_meter_step(&work->search.meter, 0.02);
        status = tv_mesh_make_delaunay(&work->mesh, work->run, error);
        if (status == TV_OK && options->kind != TV_MESH_CDT) {
            status = tv_mesh_to_map(&work->mesh, TV_MESH_CDT, restored, error);
        }
    }
    work->delaunay = *restored ? *restored : map;
    if (status == TV_OK) status = search_for_kind(work, error);
    if (status == TV_OK) status = tv_mesh_to_map(&work->mesh, options->kind, result, error);
    if (status == TV_OK && is_counted(work)) status = try_against_delaunay(work, result, error);
    return status;
}

tv_status tv_map_optimize(const tv_map *map, const tv_mesh_options *options,
                          const tv_run_options *run, tv_map **optimized, tv_error *error) {
    if (optimized) *optimized = NULL;
    if (!map || !optimized) return TV_FAIL(error, TV_INVALID, "the map or the result is NULL");
    task work = {.options = options ? *options : tv_mesh_defaults()};
    options = &work.options;
    tv_status status = check_numbers(options, error);
    if (status == TV_OK) status = check_kind(map, options, error);
    if (status != TV_OK) return status;
    if (options->range >= tv_map_diagonal(map)) work.options.range = INFINITY;
    work.search = (tv_search){
        .patch_size = patch_size_of(options),
        .rounds_per_pass = options->kind == TV_MESH_MAXVT ? MAXVT_ROUNDS_PER_PASS : ROUNDS_PER_PASS,
        .patches_left = options->iterations ? (size_t)options->iterations : SIZE_MAX,
        .deadline = tv_seconds() + options->time_limit,
        .seed = options->seed};
    tv_meter_start(&work.search.meter, run);
    work.run = &work.search.meter.run;

    tv_map *restored = NULL, *result = NULL;
    status = optimize(&work, map, &restored, &result, error);
    if (status == TV_OK) status = tv_report(run, 1, error);
    tv_mesh_release(&work.mesh);
    tv_map_free(restored);
    free(work.trial.items);
    if (status == TV_OK) {
        *optimized = result;
    } else {
        tv_map_free(result);
    }
    return status;
}
