/* The paper's Algorithm 1: improve a mesh patch by patch. */
#ifndef TV_OPTIMIZE_SEARCH_H
#define TV_OPTIMIZE_SEARCH_H

#include "optimize/table.h"

#define TV_ANY_REACH INT32_MAX

/* Shows many steps of unknown number to the caller as one share that only rises. */
typedef struct tv_meter {
    tv_run_options run; /* for the steps to report to, each from 0 to 1 */
    const tv_run_options *caller;
    double from, to, shown;
    double top;     /* that the steps approach; 1 unless a later stage needs the rest */
    bool cancelled; /* kept, since a job that is ending for another reason may not notice */
} tv_meter;

void tv_meter_start(tv_meter *meter, const tv_run_options *caller);
/* Begins a step that takes this share of what is left. */
void tv_meter_step(tv_meter *meter, double share);

typedef struct tv_search {
    int32_t patch_size, rounds_per_pass;
    size_t patches_left;
    double deadline; /* by tv_seconds, or INFINITY */
    uint64_t seed, round;
    tv_meter meter;
} tv_search;

double tv_seconds(void);

/* Searches until the mesh stops improving or a limit is met. A new edge crosses at most `reach`
 * edges of the mesh that it improves. */
tv_status tv_search_mesh(tv_search *search, tv_mesh *mesh, tv_weigher weigher, int32_t reach,
                         tv_error *error);

#endif
