/* One sight line through the mesh, by the rule that docs/visibility.md states. */
#ifndef TV_WALK_H
#define TV_WALK_H

#include "query/fan.h"

/* Whether `from`, which `triangle` holds, sees `to`: any point within the limits. */
bool tv_walk_to(const tv_map *map, tv_point from, int32_t triangle, tv_point to);

typedef struct tv_walk {
    tv_point from;
    int32_t triangle; /* that holds `from` */
    tv_bearing bearing;
    double range;
    /* Optional. Gets each vertex in range that the line reaches, nearest first, but none at `from`.
     * False ends the walk there. */
    bool (*reach)(void *user, int32_t vertex);
    void *user;
    /* Optional. Gets each triangle that the line runs through, and one beside each edge it follows.
     */
    void (*enter)(void *user, int32_t triangle);
} tv_walk;

/* Follows the line until it is blocked or out of range. */
tv_hit tv_walk_ray(const tv_map *map, const tv_walk *walk);

/* The two ways for a ray to end, other than at a vertex. */
tv_hit tv_hit_at_range(const tv_walk *walk);
tv_hit tv_hit_on_wall(const tv_map *map, const tv_walk *walk, int32_t wall);

#endif
