#include "map/wall_tree.h"

#include "geometry/box.h"
#include "map/finish.h"

static tv_wall_box unite(tv_wall_box a, tv_wall_box b) {
    return (tv_wall_box){
        {a.min.x < b.min.x ? a.min.x : b.min.x, a.min.y < b.min.y ? a.min.y : b.min.y},
        {a.max.x > b.max.x ? a.max.x : b.max.x, a.max.y > b.max.y ? a.max.y : b.max.y}};
}

bool tv_wall_tree_build(tv_map *map) {
    size_t leaves = tv_leaf_count(map);
    tv_wall_box *tree = map->wall_tree = tv_map_hold(map, 2 * leaves, sizeof *tree);
    if (!tree) return false;
    for (size_t node = 0; node < 2 * leaves; node++) {
        tree[node] = (tv_wall_box){{INT32_MAX, INT32_MAX}, {INT32_MIN, INT32_MIN}};
    }
    for (int32_t edge = 0; (size_t)edge < 3 * map->info.triangle_count; edge++) {
        if (map->twins[edge] >= 0) continue;
        tv_wall_box *leaf = &tree[leaves + (size_t)edge / 3 / TV_LEAF_TRIANGLES];
        tv_cell from = map->steps.ahead[tv_next(edge)].apex;
        tv_cell to = map->steps.ahead[tv_previous(edge)].apex;
        *leaf = unite(*leaf, unite((tv_wall_box){from, from}, (tv_wall_box){to, to}));
    }
    for (size_t node = leaves - 1; node; node--) {
        tree[node] = unite(tree[2 * node], tree[2 * node + 1]);
    }
    return true;
}

size_t tv_leaf_walls(const tv_map *map, size_t node, const tv_wall *walls[TV_LEAF_WALLS]) {
    size_t first = (node - tv_leaf_count(map)) * TV_LEAF_WALLS, count = 0;
    size_t end = 3 * map->info.triangle_count;
    for (size_t edge = first; edge < first + TV_LEAF_WALLS && edge < end; edge++) {
        if (map->twins[edge] < 0) walls[count++] = &map->walls[~map->twins[edge]];
    }
    return count;
}

/* Of the nearest point within the bounds. It keeps order along each axis, so boxes that meet do so
 * on the lattice too. */
static tv_cell nearest_cell(const tv_map *map, tv_point point) {
    tv_box bounds = map->info.bounds;
    point.x = fmin(fmax(point.x, bounds.min.x), bounds.max.x);
    point.y = fmin(fmax(point.y, bounds.min.y), bounds.max.y);
    return tv_to_lattice(&map->steps, point);
}

bool tv_walls_near(const tv_map *map, tv_box box, bool (*visit)(void *user, tv_point a, tv_point b),
                   void *user) {
    tv_cell low = nearest_cell(map, box.min), high = nearest_cell(map, box.max);
    size_t stack[TV_TREE_DEPTH] = {1};
    for (size_t depth = 1; depth;) {
        size_t node = stack[--depth];
        tv_cell min = map->wall_tree[node].min, max = map->wall_tree[node].max;
        if (min.x > high.x || min.y > high.y || max.x < low.x || max.y < low.y) continue;
        if (node < tv_leaf_count(map)) {
            stack[depth++] = 2 * node;
            stack[depth++] = 2 * node + 1;
            continue;
        }
        const tv_wall *walls[TV_LEAF_WALLS];
        for (size_t i = tv_leaf_walls(map, node, walls); i--;) {
            tv_point a = map->points[walls[i]->from], b = map->points[walls[i]->to];
            if (tv_boxes_meet(box, tv_box_of(a, b)) && !visit(user, a, b)) return false;
        }
    }
    return true;
}
