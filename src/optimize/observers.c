#include "optimize/observers.h"

#include <stdlib.h>

#include "base/parallel.h"
#include "map/curve.h"

/* How many views to count: so many for each triangle, within bounds. */
#define VIEWS_PER_TRIANGLE 250
#define LEAST_VIEWS 2e4
#define MOST_VIEWS 2e8
#define MOST_LISTED 2e5 /* observers */
/* Of the bell about a workload's point, in spacings: twice its standard deviation. */
#define SCATTER_WIDTH 1.5

enum { POINTS_PER_TASK = 256, PILOT_POINTS = 256, NEIGHBOURS_TRIED = 16, SCATTER_TRIES = 4 };

/* ---- Counting -------------------------------------------------------------------------------- */

bool tv_look_round(tv_fan *fan, tv_point at, double range, uint64_t *expansions) {
    tv_fan_clear(fan);
    bool inside = false;
    int32_t triangle = tv_locate(fan->map, at, &inside);
    if (triangle == TV_NONE) return true;
    tv_eye eye = {.at = at, .range = range};
    if (!tv_seed_point(fan, &eye, triangle, inside, 0, TV_TURN) || !tv_expand(fan, &eye, 0)) {
        return false;
    }
    if (expansions) *expansions += eye.expansions;
    return true;
}

typedef struct counter {
    tv_fan fan;
    uint64_t expansions;
} counter;

typedef struct census {
    const tv_point *points;
    size_t count;
    double range;
    counter *counters;
} census;

static tv_status count_points(void *user, int worker, size_t task) {
    const census *all = user;
    counter *self = &all->counters[worker];
    size_t first = task * POINTS_PER_TASK;
    for (size_t i = first; i < first + POINTS_PER_TASK && i < all->count; i++) {
        if (!tv_look_round(&self->fan, all->points[i], all->range, &self->expansions)) {
            return TV_NO_MEMORY;
        }
    }
    return TV_OK;
}

tv_status tv_count_expansions(const tv_map *map, const tv_point *points, size_t count, double range,
                              const tv_run_options *run, double *mean, tv_error *error) {
    tv_job job = {.task_count = (count - 1) / POINTS_PER_TASK + 1, .work = count_points};
    int workers = tv_worker_count(run, job.task_count);
    census all = {points, count, range, tv_allocate((size_t)workers, sizeof(counter))};
    if (!all.counters) return TV_FAIL_MEMORY(error);
    for (int i = 0; i < workers; i++) all.counters[i] = (counter){.fan.map = map};
    job.user = &all;
    tv_status status = tv_run_job(&job, run, error);
    uint64_t total = 0;
    for (int i = 0; i < workers; i++) {
        total += all.counters[i].expansions;
        tv_fan_release(&all.counters[i].fan);
    }
    free(all.counters);
    *mean = (double)total / (double)count;
    return status;
}

/* How many observers like the pilots make the views wanted. */
static tv_status count_wanted(const tv_observers *observers, const tv_point *pilots, size_t count,
                              const tv_run_options *run, double *wanted, tv_error *error) {
    const tv_map *map = observers->map;
    double mean = 0;
    tv_status status = tv_count_expansions(map, pilots, count, observers->range, run, &mean, error);
    double views = VIEWS_PER_TRIANGLE * (double)map->info.triangle_count;
    *wanted = fmax(fmin(fmax(views, LEAST_VIEWS), MOST_VIEWS) / (mean + 1), PILOT_POINTS);
    return status;
}

/* ---- Uniform observers ----------------------------------------------------------------------- */

static double triangle_area(const tv_map *map, int32_t triangle) {
    tv_point first = tv_corner_point(map, 3 * triangle);
    return tv_cross(tv_sub(tv_corner_point(map, 3 * triangle + 1), first),
                    tv_sub(tv_corner_point(map, 3 * triangle + 2), first)) /
           2;
}

/* Maps the unit square onto a triangle, keeping areas in proportion. */
static tv_point point_in(const tv_map *map, int32_t triangle, double out, double across) {
    tv_point apex = tv_corner_point(map, 3 * triangle);
    tv_point right = tv_sub(tv_corner_point(map, 3 * triangle + 1), apex);
    tv_point left = tv_sub(tv_corner_point(map, 3 * triangle + 2), apex);
    tv_point base = tv_add(tv_scale(right, 1 - across), tv_scale(left, across));
    return tv_add(apex, tv_scale(base, sqrt(out)));
}

/* Small triangles get more than their share, because the edges to choose between are there. */
static double claim_of(const tv_map *map, int32_t triangle) {
    return sqrt(fmax(tv_share_of_map(map, triangle_area(map, triangle)), 0x1p-200));
}

tv_status tv_observers_spread(tv_observers *observers, double weight, const tv_run_options *run,
                              tv_error *error) {
    const tv_map *map = observers->map;
    int32_t triangles = (int32_t)map->info.triangle_count;
    tv_point pilots[PILOT_POINTS];
    tv_map_sample(map, observers->seed, 0, PILOT_POINTS, pilots);
    double wanted = 0, claims = 0;
    tv_status status = count_wanted(observers, pilots, PILOT_POINTS, run, &wanted, error);
    if (status != TV_OK) return status;
    size_t *starts = observers->starts = tv_allocate((size_t)triangles + 1, sizeof *starts);
    if (!starts) return TV_FAIL_MEMORY(error);
    for (int32_t t = 0; t < triangles; t++) claims += claim_of(map, t);
    starts[0] = 0;
    for (int32_t t = 0; t < triangles; t++) {
        starts[t + 1] = starts[t] + 1 + (size_t)(wanted * claim_of(map, t) / claims);
    }
    observers->count += starts[triangles];
    observers->spread_weight = weight;
    return TV_OK;
}

/* A triangle's observers are a golden-ratio lattice, which errs far less than random points. */
tv_observer tv_observer_at(const tv_observers *observers, size_t index) {
    if (index < observers->listed.count) return observers->listed.items[index];
    index -= observers->listed.count;
    const tv_map *map = observers->map;
    const size_t *starts = observers->starts;
    int32_t t = 0;
    for (int32_t left = (int32_t)map->info.triangle_count; left > 1; left -= left / 2) {
        if (starts[t + left / 2] <= index) t += left / 2;
    }
    double place = (double)(index - starts[t]), count = (double)(starts[t + 1] - starts[t]);
    double out = (place + tv_random_unit(observers->seed, 2 * (uint64_t)t)) / count;
    double across =
        place * 0.6180339887498949 + tv_random_unit(observers->seed, 2 * (uint64_t)t + 1);
    double share = tv_share_of_map(map, triangle_area(map, t)) / count;
    return (tv_observer){point_in(map, t, out, across - floor(across)),
                         observers->spread_weight * share};
}

/* ---- Observers like a workload --------------------------------------------------------------- */

/* About the distance to the third nearest other site, or to the farthest of fewer. The
 * sites are in curve order, so most of the near ones are near in the list too. */
static double spacing(const tv_point *sites, size_t count, size_t index) {
    double nearest[3] = {INFINITY, INFINITY, INFINITY};
    size_t first = index < NEIGHBOURS_TRIED ? 0 : index - NEIGHBOURS_TRIED;
    for (size_t i = first; i <= index + NEIGHBOURS_TRIED && i < count; i++) {
        double distance = i == index ? INFINITY : tv_distance(sites[i], sites[index]);
        for (int k = 0; k < 3; k++) {
            double farther = fmax(nearest[k], distance);
            nearest[k] = fmin(nearest[k], distance);
            distance = farther;
        }
    }
    return count > 1 ? nearest[count > 3 ? 2 : count - 2] : 0;
}

/* A point of free space in a bell about `centre`. It is then moved a little into its triangle, as
 * the counting takes no ties, and real observers stand on lattices and walls. */
static tv_point scatter(const tv_map *map, tv_point centre, double width, uint64_t seed) {
    uint64_t throws = 0;
    tv_point at = centre;
    for (int try = 0; try < SCATTER_TRIES && width > 0; try++) {
        tv_point offset = {-1.5, -1.5};
        for (int k = 0; k < 3; k++) {
            offset.x += tv_random_unit(seed, throws++);
            offset.y += tv_random_unit(seed, throws++);
        }
        tv_point moved = tv_add(centre, tv_scale(offset, width));
        if (tv_map_locate(map, moved) == TV_NONE) continue;
        at = moved;
        break;
    }
    tv_point inner = point_in(map, tv_map_locate(map, at), tv_random_unit(seed, throws),
                              tv_random_unit(seed, throws + 1));
    return tv_add(at, tv_scale(tv_sub(inner, at), 0x1p-10));
}

/* A workload is a sample of the observers to come, so most of a point's weight is scattered about
 * it, as far as its neighbours. One copy in four stays, in case the very same points come again. */
static bool list_about(tv_observers *observers, const tv_point *sites, size_t count, size_t copies,
                       double weight) {
    for (size_t i = 0; i < count; i++) {
        double width = SCATTER_WIDTH * spacing(sites, count, i);
        size_t scattered = width > 0 ? copies - copies / 4 : 0;
        for (size_t k = 0; k <= scattered && k < copies; k++) {
            bool stays = k == scattered;
            uint64_t seed = tv_random(observers->seed, observers->listed.count);
            tv_observer observer = {scatter(observers->map, sites[i], stays ? 0 : width, seed),
                                    weight / (double)(count * copies)};
            if (stays) observer.weight *= (double)(copies - scattered);
            if (!TV_PUSH(observers->listed, observer)) return false;
        }
    }
    observers->count = observers->listed.count;
    return true;
}

/* `kept` of the points in curve order: all of them, or a random sample. */
static tv_point *pick_sites(const tv_point *workload, size_t count, size_t kept, uint64_t seed) {
    tv_point *picked = tv_allocate(kept, sizeof *picked);
    if (!picked) return NULL;
    for (size_t i = 0; i < kept; i++) {
        picked[i] = workload[kept == count ? i : tv_random(seed, i) % count];
    }
    int32_t *order = tv_curve_order(picked, kept);
    tv_point *sites = order ? tv_allocate(kept, sizeof *sites) : NULL;
    for (size_t i = 0; sites && i < kept; i++) sites[i] = picked[order[i]];
    free(order);
    free(picked);
    return sites;
}

tv_status tv_observers_follow(tv_observers *observers, const tv_point *workload, size_t count,
                              double weight, const tv_run_options *run, tv_error *error) {
    tv_point pilots[PILOT_POINTS];
    for (size_t i = 0; i < PILOT_POINTS; i++) {
        pilots[i] = workload[tv_random(observers->seed, i) % count];
    }
    double wanted = 0;
    tv_status status = count_wanted(observers, pilots, PILOT_POINTS, run, &wanted, error);
    if (status != TV_OK) return status;
    wanted = fmin(wanted, MOST_LISTED);
    size_t kept = (double)count < wanted ? count : (size_t)wanted;
    tv_point *sites = pick_sites(workload, count, kept, observers->seed);
    bool listed = sites && list_about(observers, sites, kept, (size_t)wanted / kept, weight);
    free(sites);
    return listed ? TV_OK : TV_FAIL_MEMORY(error);
}

void tv_observers_release(tv_observers *observers) {
    free(observers->listed.items);
    free(observers->starts);
}
