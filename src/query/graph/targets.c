/* Building the bins and their trees. */
#include "query/graph/targets.h"

#include "geometry/box.h"
#include "query/query.h"

enum { LEAF_SIZE = 12, MOST_TARGETS = 1 << 30 };

/* The one or two bins of a point, or TV_NONE. */
typedef struct homes {
    int32_t bins[2];
} homes;

static homes homes_of(const tv_map *map, tv_point point) {
    bool inside = false;
    int32_t triangle = tv_locate(map, point, &inside);
    if (triangle == TV_NONE || inside) return (homes){{triangle, TV_NONE}};
    tv_site site = tv_site_in(map, triangle, point);
    if (site.vertex != TV_NONE) {
        return (homes){{(int32_t)map->info.triangle_count + site.vertex, TV_NONE}};
    }
    if (site.edge == TV_NONE) return (homes){{triangle, TV_NONE}};
    int32_t twin = map->twins[site.edge];
    if (twin >= 0) return (homes){{triangle, twin / 3}};
    int32_t back = map->walls[~twin].back;
    return (homes){{triangle, back == TV_NONE ? TV_NONE : map->wall_edges[back] / 3}};
}

/* A counting sort, which leaves the end of each bin's entries in `ends`, given all 0. */
static bool fill_bins(tv_targets *targets, const tv_point *points, uint32_t *ends,
                      size_t bin_count) {
    homes *all = tv_allocate(targets->count, sizeof *all);
    if (!all) return false;
    for (size_t i = 0; i < targets->count; i++) {
        all[i] = homes_of(targets->map, points[i]);
        for (int k = 0; k < 2 && all[i].bins[k] != TV_NONE; k++) ends[all[i].bins[k] + 1]++;
    }
    for (size_t bin = 0; bin < bin_count; bin++) ends[bin + 1] += ends[bin];
    targets->entries = tv_allocate(ends[bin_count], sizeof *targets->entries);
    for (size_t i = 0; targets->entries && i < targets->count; i++) {
        for (int k = 0; k < 2 && all[i].bins[k] != TV_NONE; k++) {
            targets->entries[ends[all[i].bins[k]]++] = (tv_target){points[i], (int32_t)i};
        }
    }
    free(all);
    return targets->entries != NULL;
}

static tv_box box_of(const tv_target *entries, uint32_t first, uint32_t end) {
    tv_box box = tv_empty_box();
    for (uint32_t i = first; i < end; i++) tv_box_include(&box, entries[i].point);
    return box;
}

static double key(const tv_target *entry, bool by_x) {
    return by_x ? entry->point.x : entry->point.y;
}

/* Hoare's selection, with random pivots: no entry before `middle` is above any from it on. */
static void part_at(tv_target *entries, int64_t low, int64_t high, int64_t middle, bool by_x) {
    while (low < high) {
        uint64_t pick = tv_random((uint64_t)low, (uint64_t)high) % (uint64_t)(high - low + 1);
        double pivot = key(&entries[low + (int64_t)pick], by_x);
        int64_t up = low, down = high;
        while (up <= down) {
            while (key(&entries[up], by_x) < pivot) up++;
            while (key(&entries[down], by_x) > pivot) down--;
            if (up > down) break;
            tv_target held = entries[up];
            entries[up++] = entries[down];
            entries[down--] = held;
        }
        if (down < middle) low = up;
        if (middle < up) high = down;
    }
}

static bool is_leaf(const tv_target_node *node) {
    return node->end - node->first <= LEAF_SIZE || tv_same(node->box.min, node->box.max);
}

static bool add_tree(tv_targets *targets, uint32_t first, uint32_t end) {
    size_t root = targets->nodes.count, depth = 0;
    uint32_t ends[33] = {end}; /* of the parts yet to come; each is half the one before */
    while (first < end) {
        tv_target_node node = {box_of(targets->entries, first, ends[depth]), first, ends[depth], 0};
        if (!TV_PUSH(targets->nodes, node)) return false;
        if (is_leaf(&node)) {
            first = ends[depth];
            while (depth > 0 && ends[depth] == first) depth--;
            continue;
        }
        tv_point size = tv_sub(node.box.max, node.box.min);
        ends[++depth] = first + (node.end - first) / 2;
        part_at(targets->entries, first, node.end - 1, ends[depth], size.x > size.y);
    }
    tv_target_node *nodes = targets->nodes.items;
    for (size_t i = targets->nodes.count; i-- > root;) {
        nodes[i].after = is_leaf(&nodes[i]) ? (uint32_t)i + 1 : nodes[nodes[i + 1].after].after;
    }
    return true;
}

static bool build(tv_targets *targets, const tv_point *points) {
    size_t bin_count = targets->map->info.triangle_count + targets->map->info.vertex_count;
    uint32_t *roots = targets->roots = calloc(bin_count + 1, sizeof *roots);
    targets->points = tv_allocate(targets->count, sizeof *points);
    if (!roots || !targets->points || !fill_bins(targets, points, roots, bin_count)) return false;
    for (size_t i = 0; i < targets->count; i++) targets->points[i] = points[i];
    uint32_t first = 0;
    for (size_t bin = 0; bin <= bin_count; bin++) {
        uint32_t end = roots[bin];
        roots[bin] = (uint32_t)targets->nodes.count;
        if (first < end && !add_tree(targets, first, end)) return false;
        first = end;
    }
    return true;
}

tv_status tv_targets_new(const tv_map *map, const tv_point *points, size_t count,
                         tv_targets **targets, tv_error *error) {
    *targets = NULL;
    if (!map) return TV_FAIL(error, TV_INVALID, "the map is NULL");
    if (count > MOST_TARGETS) {
        return TV_FAIL(error, TV_TOO_LARGE, "%zu targets are more than the limit of %d", count,
                       MOST_TARGETS);
    }
    if (tv_check_points(points, count, "target", error)) return TV_INVALID;
    tv_targets *made = malloc(sizeof *made);
    if (made) *made = (tv_targets){.map = map, .count = count};
    if (!made || !build(made, points)) {
        tv_targets_free(made);
        return TV_FAIL_MEMORY(error);
    }
    *targets = made;
    return TV_OK;
}

tv_status tv_check_targets(const tv_targets *targets, const tv_map *map, tv_error *error) {
    if (!targets) return TV_FAIL(error, TV_INVALID, "the targets are NULL");
    if (targets->map != map) return TV_FAIL(error, TV_INVALID, "the targets belong to another map");
    return TV_OK;
}

void tv_targets_free(tv_targets *targets) {
    if (!targets) return;
    free(targets->points);
    free(targets->entries);
    free(targets->nodes.items);
    free(targets->roots);
    free(targets);
}
