/* A mesh that can change, over the walls of a map. It is laid out as map.h draws it, but its
 * corners hold sectors, because the two sides of a thin wall share their vertices. */
#ifndef TV_OPTIMIZE_MESH_H
#define TV_OPTIMIZE_MESH_H

#include "map/map.h"

typedef struct tv_mesh {
    const tv_map *map;
    int32_t edge_count, sector_count;
    int32_t *sectors; /* at each corner */
    int32_t *twins;
    tv_point *points; /* of each sector */
} tv_mesh;

/* An edge that a mesh could have: two sectors that see each other past no vertex, a < b. */
typedef struct tv_pair {
    int32_t a, b;
} tv_pair;

static inline tv_point tv_sector_point(const tv_map *map, int32_t sector) {
    return map->points[map->walls[sector].from];
}
static inline tv_point tv_mesh_point(const tv_mesh *mesh, int32_t corner) {
    return mesh->points[mesh->sectors[corner]];
}
/* An area as a share of free space, whose own area may have rounded to 0. */
static inline double tv_share_of_map(const tv_map *map, double area) {
    return map->info.area > 0 ? area / map->info.area : 0;
}
static inline double tv_map_diagonal(const tv_map *map) {
    return tv_distance(map->info.bounds.min, map->info.bounds.max);
}

/* Copies the map's triangles. False when memory runs out; release the mesh either way. */
bool tv_mesh_open(tv_mesh *mesh, const tv_map *map);
void tv_mesh_release(tv_mesh *mesh);
tv_status tv_mesh_to_map(const tv_mesh *mesh, tv_mesh_kind kind, tv_map **map, tv_error *error);
/* Flips edges until the mesh is the constrained Delaunay one. */
tv_status tv_mesh_make_delaunay(tv_mesh *mesh, const tv_run_options *run, tv_error *error);

typedef struct tv_opening tv_opening;

/* Finds the edges that a corner could gain. One for each thread. */
typedef struct tv_scout {
    const tv_mesh *mesh;
    const bool *open; /* the edges that may be crossed, or NULL for all but walls */
    int32_t reach;    /* the most edges to cross */
    TV_ARRAY(int32_t) seen;
    TV_ARRAY(tv_opening) stack;
} tv_scout;

static inline bool tv_scout_may_cross(const tv_scout *scout, int32_t edge) {
    return scout->open ? scout->open[edge] : scout->mesh->twins[edge] >= 0;
}
/* Lists in `seen`, from right to left, the corner at the end of `corner`'s right side and then
 * those that it sees over the edge that it faces. False when memory runs out. */
bool tv_scout_look(tv_scout *scout, int32_t corner);
void tv_scout_release(tv_scout *scout);

#endif
