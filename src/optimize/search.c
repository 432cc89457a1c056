/* A round cuts the whole mesh into patches and solves them on threads. A pass weighs the edges near
 * the present mesh, and then runs several rounds. */
#include "optimize/search.h"

#include <stdlib.h>
#include <time.h>

#include "base/parallel.h"
#include "optimize/patch.h"

/* A pass that adds less than this share to the weight saved so far is the last. */
#define LEAST_PROGRESS 3e-4

typedef struct climb {
    tv_search *search;
    tv_table table;
    tv_patches patches;
    tv_solver *solvers;
    double *gains; /* of each patch */
    int32_t reach;
} climb;

static bool show(void *user, double done) {
    tv_meter *meter = user;
    meter->shown = fmax(meter->shown, meter->from + (meter->to - meter->from) * done);
    meter->cancelled =
        meter->cancelled || !meter->caller->progress(meter->caller->progress_user, meter->shown);
    return !meter->cancelled;
}

void tv_meter_start(tv_meter *meter, const tv_run_options *caller) {
    *meter = (tv_meter){.run = caller ? *caller : tv_run_defaults(), .caller = caller, .top = 1};
    if (meter->run.progress) meter->run.progress = show;
    meter->run.progress_user = meter;
    if (meter->run.threads == 0) meter->run.threads = tv_worker_count(caller, SIZE_MAX);
}

void tv_meter_step(tv_meter *meter, double share) {
    meter->from = meter->shown;
    meter->to = meter->from + (meter->top - meter->from) * share;
}

double tv_seconds(void) {
    struct timespec now = {0};
    (void)timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static bool is_late(const tv_search *search) {
    return search->deadline < INFINITY && tv_seconds() >= search->deadline;
}

static bool may_go_on(const tv_search *search) {
    return search->patches_left > 0 && !is_late(search);
}

static tv_status solve(void *user, int worker, size_t patch) {
    climb *all = user;
    all->gains[patch] = 0;
    if (is_late(all->search)) return TV_OK;
    tv_solver *solver = &all->solvers[worker];
    bool solved = tv_patch_solve(solver, &all->patches, patch, &all->table, &all->gains[patch]);
    return solved ? TV_OK : TV_NO_MEMORY;
}

static bool weigh_on(void *user, double done) {
    tv_search *search = user;
    return tv_report(&search->meter.run, done, NULL) == TV_OK && !is_late(search);
}

/* With no limit on the reach, only the patches keep the edges to weigh few. */
static tv_status weigh_for_round(climb *all, int round, tv_error *error) {
    bool by_patch = all->reach == TV_ANY_REACH;
    if (round > 0 && !by_patch) return TV_OK;
    tv_scout model = {.mesh = all->patches.mesh,
                      .open = by_patch ? all->patches.open : NULL,
                      .reach = all->reach};
    tv_meter *meter = &all->search->meter;
    tv_meter_step(meter, by_patch ? 0.05 : 0.4);
    tv_run_options run = meter->run;
    run.progress = weigh_on;
    run.progress_user = all->search;
    tv_error fault;
    tv_status status = tv_table_extend(&all->table, &model, &run, &fault);
    bool timed_out = status == TV_CANCELLED && !meter->cancelled;
    if (timed_out) all->search->deadline = -INFINITY;
    return status == TV_OK || timed_out ? TV_OK : TV_FAIL(error, status, "%s", fault.message);
}

static tv_status run_round(climb *all, int round, double *gain, tv_error *error) {
    tv_search *search = all->search;
    uint64_t seed = tv_random(search->seed, search->round++);
    tv_patches_cut(&all->patches, search->patch_size, search->patches_left, seed);
    search->patches_left -= all->patches.count;
    tv_status status = weigh_for_round(all, round, error);
    if (status != TV_OK) return status;
    tv_job job = {.task_count = all->patches.count, .work = solve, .user = all};
    tv_meter_step(&search->meter, 0.02);
    status = tv_run_job(&job, &search->meter.run, error);
    if (status != TV_OK) return status;
    tv_patches_mend(&all->patches);
    for (size_t i = 0; i < all->patches.count; i++) *gain += all->gains[i];
    return TV_OK;
}

static tv_status run_passes(climb *all, tv_error *error) {
    double saved = 0, gain = 0;
    do {
        gain = 0;
        for (int round = 0; round < all->search->rounds_per_pass && may_go_on(all->search);
             round++) {
            tv_status status = run_round(all, round, &gain, error);
            if (status != TV_OK) return status;
        }
        saved += gain;
    } while (gain > LEAST_PROGRESS * saved);
    return TV_OK;
}

tv_status tv_search_mesh(tv_search *search, tv_mesh *mesh, tv_weigher weigher, int32_t reach,
                         tv_error *error) {
    size_t triangles = (size_t)mesh->edge_count / 3;
    int workers = tv_worker_count(&search->meter.run, triangles);
    climb all = {.search = search, .table = {.weigher = weigher}, .reach = reach};
    all.solvers = tv_allocate((size_t)workers, sizeof *all.solvers);
    all.gains = tv_allocate(triangles, sizeof *all.gains);
    bool ready = tv_patches_open(&all.patches, mesh) && all.solvers && all.gains;
    tv_status status = ready ? TV_OK : TV_FAIL_MEMORY(error);
    if (ready) {
        tv_scout scout = {.mesh = mesh, .open = all.patches.open, .reach = reach};
        for (int i = 0; i < workers; i++) all.solvers[i] = (tv_solver){.scout = scout};
        status = run_passes(&all, error);
        for (int i = 0; i < workers; i++) tv_solver_release(&all.solvers[i]);
    }
    tv_patches_release(&all.patches);
    tv_table_release(&all.table);
    free(all.solvers);
    free(all.gains);
    return status;
}
