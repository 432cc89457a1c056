/* Lets one long task, such as a leg or a triangle, report progress and be cancelled. */
#ifndef TV_COVER_PACE_H
#define TV_COVER_PACE_H

#include "base/parallel.h"

typedef struct tv_pace {
    tv_running *running;
    int worker;
    size_t task, steps; /* since it last checked in */
    tv_status status;
} tv_pace;

/* Counts steps of under a microsecond each. False when the task must stop. */
static inline bool tv_pace_on(tv_pace *pace, size_t steps) {
    pace->steps += steps;
    if (pace->steps < 1 << 14) return true;
    pace->steps = 0;
    pace->status = tv_check_in(pace->running, pace->worker, (double)pace->task);
    return pace->status == TV_OK;
}

/* The status of a task, which fails for want of memory unless it was told to stop. */
static inline tv_status tv_pace_end(const tv_pace *pace, bool done) {
    return done ? TV_OK : pace->status != TV_OK ? pace->status : TV_NO_MEMORY;
}

#endif
