#include "optimize/flow.h"

#include <stdlib.h>

#include "base/parallel.h"
#include "optimize/mesh.h"

enum { SECTORS_PER_TASK = 32 };

/* The part of view `index` between the lines through two points, whichever way they are met. */
static double area_between(const tv_flow *flow, size_t index, tv_point right, tv_point left) {
    const tv_map *map = flow->fan.map;
    const tv_wall *wall = &map->walls[~flow->rays.items[index].stop];
    tv_point start = tv_sub(map->points[wall->from], flow->from);
    tv_point along = tv_sub(map->points[wall->to], map->points[wall->from]);
    tv_point rays[2] = {tv_sub(right, flow->from), tv_sub(left, flow->from)};
    double shares[2]; /* of the wall, up to each line */
    for (int k = 0; k < 2; k++) {
        double share = tv_cross(start, rays[k]) / tv_cross(rays[k], along);
        shares[k] = share > 0 ? (share < 1 ? share : 1) : 0;
    }
    return tv_cross(start, along) * (shares[1] - shares[0]) / 2;
}

static bool list_rays(tv_flow *flow, const tv_eye *eye) {
    const tv_fan *fan = &flow->fan;
    if (!TV_RESERVE(flow->rays, fan->rays.count)) return false;
    tv_flow_ray *rays = flow->rays.items;
    size_t count = 0;
    flow->area = 0;
    for (int32_t ray = eye->first; ray != TV_NONE; ray = fan->links.items[ray].next, count++) {
        int32_t name = fan->rays.items[ray];
        tv_point through = tv_corner_point(fan->map, name);
        if (count > 0) {
            flow->area += area_between(flow, count - 1, rays[count - 1].through, through);
        }
        rays[count] = (tv_flow_ray){through, name, fan->links.items[ray].stop, flow->area};
        flow->levels[name] = 0;
    }
    flow->rays.count = count;
    return true;
}

/* The area to the right of the opposite of `ray`, which view `index` holds. */
static double area_behind(const tv_flow *flow, size_t index, const tv_flow_ray *ray) {
    const tv_flow_ray *view = &flow->rays.items[index];
    return view->area + area_between(flow, index, view->through, ray->through);
}

static int turn(const tv_flow *flow, size_t first, size_t second) {
    return tv_orient(flow->from, flow->rays.items[first].through, flow->rays.items[second].through);
}

/* A ray more than half a turn from one wall has its opposite in the sector. The opposite of the
 * first such ray is close to that wall, and the two then turn together. */
static void set_levels(tv_flow *flow) {
    const tv_flow_ray *rays = flow->rays.items;
    size_t last = flow->rays.count - 1, ray = 1;
    while (ray < last && turn(flow, 0, ray) >= 0) ray++;
    for (size_t view = 0; ray <= last; ray++) {
        while (view + 1 < ray && turn(flow, ray, view + 1) > 0) view++;
        flow->levels[rays[ray].name] = area_behind(flow, view, &rays[ray]);
    }
    for (ray = last - 1; ray > 0 && turn(flow, ray, last) >= 0;) ray--;
    for (size_t view = last - 1; ray != SIZE_MAX; ray--) {
        while (view > ray && turn(flow, ray, view) < 0) view--;
        flow->levels[rays[ray].name] = area_behind(flow, view, &rays[ray]) - flow->area;
    }
}

bool tv_flow_trace(tv_flow *flow, int32_t sector) {
    tv_fan *fan = &flow->fan;
    if (!flow->levels)
        flow->levels = tv_allocate(fan->map->info.triangle_count, 3 * sizeof(double));
    tv_eye eye = {.range = INFINITY};
    fan->tracing = true;
    tv_fan_clear(fan);
    if (!flow->levels || !tv_seed_sector(fan, &eye, sector) || !tv_expand(fan, &eye, 0)) {
        return false;
    }
    flow->from = eye.at;
    if (!list_rays(flow, &eye)) return false;
    flow->reflex = tv_sector_is_reflex(fan->map, sector);
    if (flow->reflex) set_levels(flow);
    return true;
}

void tv_flow_release(tv_flow *flow) {
    tv_fan_release(&flow->fan);
    free(flow->rays.items);
    free(flow->levels);
}

/* ---- The sum over a map's own edges ---------------------------------------------------------- */

typedef struct summer {
    tv_flow flow;
    double sum; /* of its last task */
} summer;

typedef struct tally {
    const tv_map *map;
    summer *summers;
    double ends; /* of visible pieces, integrated over all observers */
} tally;

/* The ends that the traced vertex makes: by itself on its own edges, and by its shadows. */
static double ends_of_pieces(const tv_flow *flow, int32_t sector) {
    const tv_fan *fan = &flow->fan;
    double ends = 0;
    for (size_t i = 0; i < fan->visits.count; i++) {
        const tv_visit *visit = &fan->visits.items[i];
        if (visit->parent != TV_NONE) {
            ends += tv_flow_between(flow, visit->right, visit->left);
        } else if (visit->edge / 3 != fan->map->wall_edges[sector] / 3) {
            ends += flow->area - fabs(flow->levels[visit->right]);
        }
    }
    return ends;
}

static tv_status sum_sectors(void *user, int worker, size_t task) {
    const tally *all = user;
    summer *self = &all->summers[worker];
    self->sum = 0;
    size_t first = task * SECTORS_PER_TASK;
    for (size_t i = first; i < first + SECTORS_PER_TASK && i < all->map->info.wall_count; i++) {
        if (!tv_flow_trace(&self->flow, (int32_t)i)) return TV_NO_MEMORY;
        self->sum += ends_of_pieces(&self->flow, (int32_t)i);
    }
    return TV_OK;
}

static tv_status add_in_order(void *user, int worker, size_t task) {
    (void)task;
    tally *all = user;
    all->ends += all->summers[worker].sum;
    return TV_OK;
}

tv_status tv_map_expected_expansions(const tv_map *map, const tv_run_options *run,
                                     double *expansions, tv_error *error) {
    if (!map || !expansions) return TV_FAIL(error, TV_INVALID, "the map or the result is NULL");
    tally all = {.map = map};
    tv_job job = {.task_count = (map->info.wall_count - 1) / SECTORS_PER_TASK + 1,
                  .work = sum_sectors,
                  .deliver = add_in_order,
                  .user = &all};
    int workers = tv_worker_count(run, job.task_count);
    all.summers = tv_allocate((size_t)workers, sizeof *all.summers);
    if (!all.summers) return TV_FAIL_MEMORY(error);
    for (int i = 0; i < workers; i++) all.summers[i] = (summer){.flow.fan.map = map};
    tv_status status = tv_run_job(&job, run, error);
    for (int i = 0; i < workers; i++) tv_flow_release(&all.summers[i].flow);
    free(all.summers);
    if (status == TV_OK) *expansions = tv_share_of_map(map, all.ends / 2);
    return status;
}
