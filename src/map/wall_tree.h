/* A tree of boxes round the walls. It is implicit: node 1 is the root, node n has children 2n and
 * 2n + 1, and each leaf is a block of triangles, which their order keeps close together. */
#ifndef TV_WALL_TREE_H
#define TV_WALL_TREE_H

#include "map/map.h"

enum { TV_LEAF_TRIANGLES = 16, TV_LEAF_WALLS = 3 * TV_LEAF_TRIANGLES, TV_TREE_DEPTH = 32 };

/* On the lattice of the steps. A box round no wall has min above max. */
typedef struct tv_wall_box {
    tv_cell min, max;
} tv_wall_box;

/* Also the number of the first leaf's node. */
static inline size_t tv_leaf_count(const tv_map *map) {
    return (map->info.triangle_count + TV_LEAF_TRIANGLES - 1) / TV_LEAF_TRIANGLES;
}

/* Lists the walls of a leaf's node, and returns how many. */
size_t tv_leaf_walls(const tv_map *map, size_t node, const tv_wall *walls[TV_LEAF_WALLS]);

/* Visits each wall whose box meets `box`. False when a visit is, which ends the search. */
bool tv_walls_near(const tv_map *map, tv_box box, bool (*visit)(void *user, tv_point a, tv_point b),
                   void *user);

#endif
