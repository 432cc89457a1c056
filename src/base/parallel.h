/* Numbered tasks on threads, with progress and cancelling. The only code that knows threads. */
#ifndef TV_PARALLEL_H
#define TV_PARALLEL_H

#include "base/base.h"

typedef struct tv_running tv_running;

typedef struct tv_job {
    size_t task_count;
    /* Tasks start in rising order. `worker` is below tv_worker_count, for per-thread scratch. */
    tv_status (*work)(void *user, int worker, size_t task);
    /* Optional. Follows each task on its worker, one at a time and in task order. */
    tv_status (*deliver)(void *user, int worker, size_t task);
    void *user;
    /* This job's part of the caller's progress. Both 0 stands for all of it. */
    double progress_from, progress_to;
} tv_job;

/* At least 1. `run` may be NULL, here and below. */
int tv_worker_count(const tv_run_options *run, size_t task_count);

/* `run` held to the count that tv_worker_count gave, since the processors may change under us. */
tv_run_options tv_run_with(const tv_run_options *run, int worker_count);

/* The calling thread is worker 0. Stops at the first status that is not TV_OK and returns it,
 * with its name as the message. Threads that cannot start leave their tasks to the others. */
tv_status tv_run_job(const tv_job *job, const tv_run_options *run, tv_error *error);

/* The same, but first sets *running, for long tasks to call tv_check_in with. */
tv_status tv_run_long_job(const tv_job *job, const tv_run_options *run, tv_running **running,
                          tv_error *error);
/* Reports that the worker is at `tasks`, its task's number and the share of it done. Any status but
 * TV_OK asks it to stop. */
tv_status tv_check_in(tv_running *running, int worker, double tasks);

/* Reports progress. TV_CANCELLED when the caller says so. */
tv_status tv_report(const tv_run_options *run, double done, tv_error *error);

#endif
