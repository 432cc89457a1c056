#if !defined(_WIN32) && !defined(_GNU_SOURCE)
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for sched_getaffinity */
#endif
#include "base/parallel.h"

#include "base/threads.h"

enum { MOST_WORKERS = 256 };

struct tv_running {
    const tv_job *job;
    const tv_run_options *run;
    tv_monitor monitor; /* guards the fields below */
    size_t started, delivered;
    tv_status status;
};

typedef struct helper {
    tv_running *all;
    int number;
    tv_thread thread;
} helper;

tv_run_options tv_run_defaults(void) { return (tv_run_options){0}; }

int tv_worker_count(const tv_run_options *run, size_t task_count) {
    if (task_count < 2 || !TV_HAS_THREADS) return 1;
    int count = run && run->threads > 0 ? run->threads : tv_processor_count();
    if (count > MOST_WORKERS) count = MOST_WORKERS;
    if ((size_t)count > task_count) count = (int)task_count;
    return count < 1 ? 1 : count;
}

tv_run_options tv_run_with(const tv_run_options *run, int worker_count) {
    tv_run_options fixed = run ? *run : tv_run_defaults();
    if (fixed.threads >= 0) fixed.threads = worker_count; /* tv_run_job refuses the others */
    return fixed;
}

tv_status tv_report(const tv_run_options *run, double done, tv_error *error) {
    if (!run || !run->progress || run->progress(run->progress_user, done)) return TV_OK;
    return TV_FAIL(error, TV_CANCELLED, "cancelled");
}

static tv_status report_tasks(const tv_running *all, double done) {
    const tv_job *job = all->job;
    double to = job->progress_to > 0 ? job->progress_to : 1;
    double share = job->task_count ? done / (double)job->task_count : 1;
    return tv_report(all->run, job->progress_from + (to - job->progress_from) * share, NULL);
}

tv_status tv_check_in(tv_running *running, int worker, double tasks) {
    tv_monitor_enter(&running->monitor);
    tv_status status = running->status;
    tv_monitor_leave(&running->monitor);
    return status == TV_OK && worker == 0 ? report_tasks(running, tasks) : status;
}

static tv_status deliver_in_turn(tv_running *all, int number, size_t task) {
    tv_monitor_enter(&all->monitor);
    while (all->delivered != task && all->status == TV_OK) tv_monitor_wait(&all->monitor);
    tv_status status = all->status;
    tv_monitor_leave(&all->monitor);
    if (status == TV_OK) status = all->job->deliver(all->job->user, number, task);
    if (status != TV_OK) return status;
    tv_monitor_enter(&all->monitor);
    all->delivered++;
    tv_monitor_wake_all(&all->monitor);
    tv_monitor_leave(&all->monitor);
    return TV_OK;
}

/* Records how the last task ended and claims another. */
static bool claim(tv_running *all, tv_status last, size_t *task) {
    tv_monitor_enter(&all->monitor);
    if (last != TV_OK && all->status == TV_OK) {
        all->status = last;
        tv_monitor_wake_all(&all->monitor);
    }
    bool claimed = all->status == TV_OK && all->started < all->job->task_count;
    if (claimed) *task = all->started++;
    tv_monitor_leave(&all->monitor);
    return claimed;
}

static TV_THREAD_RESULT work_until_done(void *argument) {
    const helper *self = argument;
    const tv_job *job = self->all->job;
    tv_status status = TV_OK;
    size_t task = 0;
    while (claim(self->all, status, &task)) {
        status = self->number == 0 ? report_tasks(self->all, (double)task) : TV_OK;
        if (status == TV_OK) status = job->work(job->user, self->number, task);
        if (status == TV_OK && job->deliver) {
            status = deliver_in_turn(self->all, self->number, task);
        }
    }
    return 0;
}

tv_status tv_run_job(const tv_job *job, const tv_run_options *run, tv_error *error) {
    tv_running *running = NULL;
    return tv_run_long_job(job, run, &running, error);
}

tv_status tv_run_long_job(const tv_job *job, const tv_run_options *run, tv_running **running,
                          tv_error *error) {
    if (run && run->threads < 0) {
        return TV_FAIL(error, TV_INVALID, "the thread count %d is negative", (int)run->threads);
    }
    tv_running all = {.job = job, .run = run};
    if (!tv_monitor_init(&all.monitor)) return TV_FAIL_MEMORY(error);
    *running = &all;
    helper workers[MOST_WORKERS];
    workers[0] = (helper){.all = &all};
    int count = 1;
    for (int wanted = tv_worker_count(run, job->task_count); count < wanted; count++) {
        workers[count] = (helper){.all = &all, .number = count};
        if (!tv_thread_start(&workers[count].thread, work_until_done, &workers[count])) break;
    }
    work_until_done(&workers[0]);
    for (int i = 1; i < count; i++) tv_thread_join(workers[i].thread);
    tv_monitor_destroy(&all.monitor);
    *running = NULL;

    tv_status status =
        all.status == TV_OK ? report_tasks(&all, (double)job->task_count) : all.status;
    if (status == TV_NO_MEMORY) return TV_FAIL_MEMORY(error);
    return status == TV_OK ? TV_OK : TV_FAIL(error, status, "%s", tv_status_name(status));
}
