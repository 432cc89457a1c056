/* Sample observers, for the objectives that have no closed form: a range, or a workload. */
#ifndef TV_OPTIMIZE_OBSERVERS_H
#define TV_OPTIMIZE_OBSERVERS_H

#include "optimize/mesh.h"
#include "query/fan.h"

typedef struct tv_observer {
    tv_point at;
    double weight;
} tv_observer;

/* The listed observers come first. The rest are spread evenly through each triangle in turn, and
 * are made when asked for. Start with zeros, `map`, `range` and `seed`. */
typedef struct tv_observers {
    const tv_map *map;
    double range;
    uint64_t seed;
    size_t count;
    TV_ARRAY(tv_observer) listed;
    size_t *starts; /* of each triangle's, counted from the first that is not listed */
    double spread_weight;
} tv_observers;

/* Lists observers at and around one or more points of free space, weighing `weight` in all. */
tv_status tv_observers_follow(tv_observers *observers, const tv_point *workload, size_t count,
                              double weight, const tv_run_options *run, tv_error *error);
/* Then spreads uniform ones, weighing `weight` in all. */
tv_status tv_observers_spread(tv_observers *observers, double weight, const tv_run_options *run,
                              tv_error *error);
tv_observer tv_observer_at(const tv_observers *observers, size_t index);
void tv_observers_release(tv_observers *observers);

/* Expands all round from a point into a cleared fan; from outside, it does nothing. Adds to
 * `expansions`, which may be NULL. False when memory runs out. */
bool tv_look_round(tv_fan *fan, tv_point at, double range, uint64_t *expansions);

/* The mean expansions of one or more points. */
tv_status tv_count_expansions(const tv_map *map, const tv_point *points, size_t count, double range,
                              const tv_run_options *run, double *mean, tv_error *error);

#endif
