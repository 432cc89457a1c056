/* One stage of long work, whose progress from 0 to 1 is a part of the caller's. */
#ifndef TV_STAGE_H
#define TV_STAGE_H

#include "base/base.h"

typedef struct tv_stage {
    tv_run_options run;
    const tv_run_options *whole;
    double from, to;
} tv_stage;

static inline bool tv_stage_report(void *user, double done) {
    const tv_stage *stage = user;
    double share = stage->from + (stage->to - stage->from) * done;
    return stage->whole->progress(stage->whole->progress_user,
                                  share < stage->to ? share : stage->to);
}

/* The options to run the stage with, which last as long as it does. `whole` may be NULL. */
static inline const tv_run_options *tv_stage_run(tv_stage *stage, const tv_run_options *whole,
                                                 double from, double to) {
    if (!whole || !whole->progress) return whole;
    *stage = (tv_stage){*whole, whole, from, to};
    stage->run.progress = tv_stage_report;
    stage->run.progress_user = stage;
    return &stage->run;
}

#endif
