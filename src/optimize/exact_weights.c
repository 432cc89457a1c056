/* Exact weights. No flow is lost in a triangle, so the flow over an edge that the mesh lacks is the
 * flow over the chain of mesh edges along either side of it:
 *
 *            o-----o         left chain
 *           / \   / \
 *     from o===\=/===o to
 *           `---o---'        right chain
 *
 * A vertex's flow crosses a straight edge one way only, which its side of the edge gives. No ray is
 * ever tested against the edge, so collinear vertices need no care. */
#include <stdlib.h>

#include "optimize/weights.h"

/* Files a flow out of a triangle over `edge`, under the lower of the edge and its twin. */
static bool file_flow(tv_clerk *clerk, int32_t edge, double amount) {
    if (amount == 0) return true;
    int32_t twin = clerk->flow.fan.map->twins[edge];
    bool turned = twin >= 0 && twin < edge;
    tv_entry entry = {turned ? twin : edge,
                      {.flow = {clerk->flow.from, turned ? -amount : amount}}};
    return TV_PUSH(clerk->entries, entry);
}

/* The flow comes in over the vertex's own edges, each of which carries the level of its ray. */
static bool file_source(tv_clerk *clerk, int32_t sector, const tv_visit *visit) {
    const tv_map *map = clerk->flow.fan.map;
    int32_t corner = visit->edge - visit->edge % 3;
    while (map->corners[corner] != map->walls[sector].from) corner++;
    const double *levels = clerk->flow.levels;
    return file_flow(clerk, tv_previous(corner), levels[visit->right]) &&
           (map->twins[tv_next(corner)] >= 0 ||
            file_flow(clerk, tv_next(corner), -levels[visit->left]));
}

/* Sectors are taken by their walls' edges, which follow a space-filling curve. */
static bool write_flows(const tv_ledger *ledger, tv_clerk *clerk, size_t edge) {
    int32_t sector = ~ledger->map->twins[edge];
    tv_exact_weights *exact = ledger->user;
    if (sector < 0 || exact->shadowless[sector]) return true;
    tv_flow *flow = &clerk->flow;
    if (!tv_flow_trace(flow, sector)) return false;
    exact->areas[sector] = flow->area;
    exact->shadowless[sector] = !flow->reflex;
    if (!flow->reflex) return true;
    for (size_t i = 0; i < flow->fan.visits.count; i++) {
        const tv_visit *visit = &flow->fan.visits.items[i];
        double amount = tv_flow_between(flow, visit->right, visit->left);
        bool filed = visit->parent == TV_NONE ? file_source(clerk, sector, visit)
                                              : file_flow(clerk, visit->edge, -amount);
        if (!filed) return false;
    }
    for (size_t i = 0; i + 1 < flow->rays.count; i++) {
        const tv_flow_ray *ray = &flow->rays.items[i];
        double amount = tv_flow_between(flow, ray[0].name, ray[1].name);
        if (!file_flow(clerk, ledger->map->wall_edges[~ray->stop], amount)) return false;
    }
    return true;
}

/* Flows over the pair's edge, from its right to its left. */
typedef struct crossing {
    double shadows;  /* of other vertices, each signed to be positive */
    double from, to; /* of its own ends: their levels along it */
} crossing;

static int32_t key_of(const tv_map *map, int32_t edge) {
    int32_t twin = map->twins[edge];
    return twin >= 0 && twin < edge ? twin : edge;
}

/* Adds the flows out over a chain's edge. `side` is 1 for the left chain and -1 for the right. */
static void add_flows(const tv_ledger *ledger, const tv_clerk *clerk, int32_t edge, double side,
                      crossing *sums) {
    int32_t key = key_of(ledger->map, edge);
    tv_point from = clerk->from, to = clerk->to;
    crossing here = {0, 0, 0};
    for (size_t i = ledger->starts[key]; i < ledger->starts[key + 1]; i++) {
        tv_point source = ledger->records[i].flow.from;
        double amount = ledger->records[i].flow.amount;
        if (TV_UNLIKELY(tv_same(source, from))) {
            here.from += amount;
        } else if (TV_UNLIKELY(tv_same(source, to))) {
            here.to += amount;
        } else {
            here.shadows -= amount * tv_orient(from, to, source);
        }
    }
    double sign = key == edge ? side : -side;
    sums->shadows += sign * here.shadows;
    sums->from += sign * here.from;
    sums->to += sign * here.to;
}

/* The edge that triangle `step` of the way has on the chain of one side, or TV_NONE. */
static int32_t chain_edge(const tv_map *map, const tv_clerk *clerk, size_t step, bool left) {
    const int32_t *way = clerk->way.items;
    if (step == 0) return left ? tv_next(way[0]) : tv_previous(way[0]);
    int32_t entry = map->twins[way[step - 1]];
    int32_t edge = left ? tv_previous(entry) : tv_next(entry);
    return step < clerk->way.count && way[step] == edge ? TV_NONE : edge;
}

static size_t chain_records(const tv_ledger *ledger, const tv_clerk *clerk, bool left) {
    size_t count = 0;
    for (size_t step = 0; step <= clerk->way.count; step++) {
        int32_t edge = chain_edge(ledger->map, clerk, step, left);
        if (edge == TV_NONE) continue;
        int32_t key = key_of(ledger->map, edge);
        count += ledger->starts[key + 1] - ledger->starts[key];
    }
    return count;
}

static double read_flows(const tv_ledger *ledger, const tv_clerk *clerk) {
    crossing sums = {0, 0, 0};
    if (clerk->way.count == 0) {
        add_flows(ledger, clerk, clerk->along, 1, &sums);
    } else {
        bool left = chain_records(ledger, clerk, true) <= chain_records(ledger, clerk, false);
        for (size_t step = 0; step <= clerk->way.count; step++) {
            int32_t edge = chain_edge(ledger->map, clerk, step, left);
            if (edge != TV_NONE) add_flows(ledger, clerk, edge, left ? 1 : -1, &sums);
        }
    }
    return sums.shadows - fabs(sums.from) - fabs(sums.to);
}

tv_status tv_weigh_exactly(void *exact_weights, const tv_weighing *weighing,
                           const tv_run_options *run, tv_error *error) {
    tv_exact_weights *exact = exact_weights;
    const tv_map *map = exact->ledger.map;
    if (!exact->areas) {
        exact->areas = tv_allocate(map->info.wall_count, sizeof *exact->areas);
        exact->shadowless = calloc(map->info.wall_count, sizeof *exact->shadowless);
        if (!exact->areas || !exact->shadowless) return TV_FAIL_MEMORY(error);
        exact->ledger = (tv_ledger){.map = map,
                                    .observer_count = 3 * map->info.triangle_count,
                                    .write = write_flows,
                                    .read = read_flows,
                                    .user = exact,
                                    .volume_size = exact->ledger.volume_size};
    }
    tv_status status = tv_ledger_weigh(&exact->ledger, weighing, run, error);
    for (size_t i = 0; status == TV_OK && i < weighing->count; i++) {
        tv_pair pair = weighing->pairs[i];
        double ends = weighing->weights[i] + exact->areas[pair.a] + exact->areas[pair.b];
        weighing->weights[i] = tv_share_of_map(map, ends / 2);
    }
    return status;
}

void tv_exact_weights_release(tv_exact_weights *exact) {
    tv_ledger_release(&exact->ledger);
    free(exact->areas);
    free(exact->shadowless);
}
