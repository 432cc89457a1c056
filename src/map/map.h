/* The finished map: a triangulation of free space alone, whose boundary is the walls.
 *
 * Corner c = 3t + k of triangle t faces edge c, which runs counter-clockwise round the triangle
 * from corner tv_next(c) to corner tv_previous(c). So a view that enters a triangle over edge e
 * has corner e ahead of it, and leaves over tv_previous(e) on its left or tv_next(e) on its right:
 *
 *                       corner e
 *                        /    \
 *     edge tv_previous(e)      edge tv_next(e)
 *                      /        \
 *      corner tv_next(e) ------- corner tv_previous(e)
 *                          ^ edge e
 */
#ifndef TV_MAP_H
#define TV_MAP_H

#include "geometry/point.h"
#include "map/steps.h"

typedef struct tv_locator tv_locator;

struct tv_map {
    tv_map_info info; /* the counts, and the public face of the arrays below */
    tv_point *points;
    tv_wall *walls;
    int32_t *corners;    /* the vertex at each corner */
    int32_t *twins;      /* for each edge: the same edge in the next triangle, or ~wall */
    int32_t *wall_edges; /* the edge that each wall is */
    tv_steps steps;
    tv_locator *locator;
    /* The walls that leave vertex v are sectors[sector_starts[v]] up to those of v + 1. */
    int32_t *sectors, *sector_starts;
    int32_t *components; /* by triangle: the lowest triangle that it is joined to over no wall */
    double *area_sums;   /* for sampling: see sample.c */
    struct tv_wall_box *wall_tree; /* see wall_tree.h */
    int32_t *labels; /* where in `text` each source's label starts, or TV_NONE; NULL for no text */
    char *text;
    size_t text_size;
};

static inline int32_t tv_next(int32_t corner) { return corner % 3 == 2 ? corner - 2 : corner + 1; }
static inline int32_t tv_previous(int32_t corner) {
    return corner % 3 == 0 ? corner + 2 : corner - 1;
}
static inline tv_point tv_corner_point(const tv_map *map, int32_t corner) {
    return map->points[map->corners[corner]];
}

/* The next corner round the same vertex, or ~wall where a wall ends the turn. */
static inline int32_t tv_turn_left(const tv_map *map, int32_t corner) {
    int32_t twin = map->twins[tv_next(corner)];
    return twin < 0 ? twin : tv_next(twin);
}
static inline int32_t tv_turn_right(const tv_map *map, int32_t corner) {
    int32_t twin = map->twins[tv_previous(corner)];
    return twin < 0 ? twin : tv_previous(twin);
}

/* The free space round a vertex is one or more sectors. Each begins at a wall that leaves the
 * vertex, and turns left until a wall comes in, so a wall's number also names a sector. */
static inline int32_t tv_sector_corner(const tv_map *map, int32_t wall) {
    return tv_next(map->wall_edges[wall]);
}
static inline int32_t tv_sector_of(const tv_map *map, int32_t corner) {
    while (corner >= 0) corner = tv_turn_right(map, corner);
    return ~corner;
}
/* Whether the sector is wider than a half turn, as at the tip of a thin wall. */
bool tv_sector_is_reflex(const tv_map *map, int32_t wall);
/* The walls that leave a vertex, in rising order. Returns how many. */
size_t tv_vertex_sectors(const tv_map *map, int32_t vertex, const int32_t **walls);

/* As tv_map_locate, for a point within the limits. Tells whether it is clear of all three edges. */
int32_t tv_locate(const tv_map *map, tv_point point, bool *inside);

typedef struct tv_location {
    int32_t triangle;
    bool inside;
} tv_location;

/* The same for several points, whose loads then overlap. */
enum { TV_MOST_LOCATED = 128 };
void tv_locate_all(const tv_map *map, const tv_point *points, size_t count, tv_location *locations);

/* A copy of `map` with other triangles over the same vertices and walls, in any order. */
tv_status tv_map_with_mesh(const tv_map *map, const int32_t *corners, const int32_t *twins,
                           tv_mesh_kind kind, tv_map **result, tv_error *error);

#endif
