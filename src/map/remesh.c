/* The mesh of finished walls: for the builder's second pass, and to check the walls of a file. */
#include <stdlib.h>

#include "map/builder.h"

static bool refuse(tv_cdt *cdt, const char *fault) {
    if (cdt->status == TV_OK) cdt->status = TV_FAIL(cdt->error, TV_BAD_FILE, "%s", fault);
    return false;
}

/* Leaves each wall's number on its left alone. Its edge goes to seeds[]. */
static bool label_left_sides(tv_cdt *cdt, int32_t *seeds) {
    for (size_t edge = 0; edge < 3 * cdt->triangle_count; edge++) cdt->labels[edge] = TV_NONE;
    for (size_t wall = 0; wall < cdt->segment_count; wall++) {
        const tv_segment *ends = &cdt->segments[wall];
        int32_t edge = seeds[wall] = tv_cdt_find_edge(cdt, ends->from, ends->to, NULL);
        if (edge == TV_NONE) return refuse(cdt, "a wall runs through a vertex");
        if (cdt->labels[edge] != TV_NONE) return refuse(cdt, "two walls coincide");
        cdt->labels[edge] = (int32_t)wall;
    }
    return true;
}

/* Floods from the left of every wall, and must meet no wall from its right. */
static bool flood_left_sides(tv_cdt *cdt, tv_numbers *stack, bool *is_free) {
    while (stack->count) {
        int32_t triangle = stack->items[--stack->count] / 3;
        if (is_free[triangle]) continue;
        is_free[triangle] = true;
        for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            int32_t twin = cdt->twins[edge];
            if (cdt->labels[edge] != TV_NONE) continue;
            if (twin == TV_NONE || cdt->labels[twin] != TV_NONE) {
                return refuse(cdt, "parts of free space overlap");
            }
            if (!is_free[twin / 3] && !TV_CDT_PUSH(cdt, *stack, twin)) return false;
        }
    }
    return true;
}

bool tv_mesh_walls(tv_cdt *cdt, const tv_point *points, size_t point_count, int32_t *vertices,
                   tv_segment *walls, size_t wall_count, bool **is_free) {
    *is_free = NULL;
    if (!tv_cdt_triangulate(cdt, points, point_count, vertices)) return false;
    if (cdt->vertex_count - TV_BOX_VERTICES < point_count) {
        return refuse(cdt, "two vertices coincide");
    }
    for (size_t i = 0; i < wall_count; i++) {
        walls[i].from = vertices[walls[i].from];
        walls[i].to = vertices[walls[i].to];
    }
    cdt->segments = walls;
    cdt->segment_count = wall_count; /* all as thin walls, which need no bundles */
    if (!tv_cdt_constrain(cdt, false)) return refuse(cdt, "two walls cross");

    tv_numbers stack = {0};
    *is_free = calloc(cdt->triangle_count, sizeof **is_free);
    bool ok = tv_cdt_had(cdt, *is_free && TV_RESERVE(stack, wall_count + 1)) &&
              label_left_sides(cdt, stack.items);
    stack.count = wall_count;
    ok = ok && flood_left_sides(cdt, &stack, *is_free);
    free(stack.items);
    return ok;
}
