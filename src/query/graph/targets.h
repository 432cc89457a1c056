/* Points sorted into bins: one for each triangle, then one for each vertex. A point at a vertex is
 * in that bin alone, and a point on an edge is in the triangles on both sides. Each bin is a k-d
 * tree, so that a thin view or a short range pays little for a crowded triangle. */
#ifndef TV_TARGETS_H
#define TV_TARGETS_H

#include "query/fan.h"
#include "query/graph/visible_marks.h"

typedef struct tv_target {
    tv_point point;
    int32_t index;
} tv_target;

/* Nodes are in preorder: a node's first child follows it, unless it is a leaf. */
typedef struct tv_target_node {
    tv_box box;
    uint32_t first, end; /* of the entries */
    uint32_t after;      /* the first node that is not below this one */
} tv_target_node;

struct tv_targets {
    const tv_map *map;
    size_t count;
    tv_point *points; /* as given, inside or not */
    tv_target *entries;
    TV_ARRAY(tv_target_node) nodes;
    uint32_t *roots; /* bin i is nodes roots[i] to roots[i + 1] - 1 */
};

/* The closed angle, under half a turn, between two rays from `at`, as far as `range`. */
typedef struct tv_wedge {
    tv_point at;
    double range;
    tv_bearing right, left;
    bool thin; /* they are one ray */
} tv_wedge;

/* Refuses NULL, and targets of another map. */
tv_status tv_check_targets(const tv_targets *targets, const tv_map *map, tv_error *error);

static inline bool tv_has_targets(const tv_targets *targets, int32_t triangle) {
    return targets->roots[triangle] < targets->roots[triangle + 1];
}

void tv_mark_targets_in(const tv_targets *targets, int32_t triangle, const tv_wedge *wedge,
                        const tv_marks *marks);
void tv_mark_targets_at(const tv_targets *targets, int32_t vertex, const tv_marks *marks);

#endif
