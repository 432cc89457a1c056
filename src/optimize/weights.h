/* The ways to weigh an edge. Each works in the mesh of the map that it is given, whatever the mesh
 * being searched, and each weight is a mean over observers. */
#ifndef TV_OPTIMIZE_WEIGHTS_H
#define TV_OPTIMIZE_WEIGHTS_H

#include "optimize/ledger.h"
#include "optimize/observers.h"

/* The expected expansions of an edge for a uniform observer with no range. Start with zeros and
 * ledger.map. */
typedef struct tv_exact_weights {
    tv_ledger ledger;
    double *areas;    /* that each sector sees */
    bool *shadowless; /* for each sector: it was found to have no flow, and need not look again */
} tv_exact_weights;

tv_status tv_weigh_exactly(void *exact_weights, const tv_weighing *weighing,
                           const tv_run_options *run, tv_error *error);
void tv_exact_weights_release(tv_exact_weights *exact);

/* A ledger that counts an edge's expansions by the observers, which must outlive it. */
tv_ledger tv_counting_ledger(tv_observers *observers);

/* The paper's weight: the share of free space that samples along the edge see in all. */
typedef struct tv_sampled_weights {
    const tv_map *map;
    double range, sample_distance;
    double longest; /* an edge of this length or more is penalised, not weighed */
} tv_sampled_weights;

tv_status tv_weigh_by_samples(void *sampled_weights, const tv_weighing *weighing,
                              const tv_run_options *run, tv_error *error);
/* The length that `percent` of all the edges that a mesh could have reach, to 1 part in 256. */
tv_status tv_penalty_length(const tv_mesh *mesh, double percent, const tv_run_options *run,
                            double *length, tv_error *error);

#endif
