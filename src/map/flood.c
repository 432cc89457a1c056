/* Which triangles are free. A depth-first flood goes from face to face, toggling the rings that it
 * crosses on the way in and out, so it always knows which polygons hold it. */
#include <stdlib.h>

#include "map/builder.h"

typedef struct group {
    int32_t holes; /* of the polygon that this group is the outside of, round the present face */
    bool entered;
} group;

typedef struct flood {
    tv_cdt *cdt;
    const tv_source *sources;
    group *groups;
    int32_t depth[2]; /* by role: the free polygons and the obstacles that hold the present face */
    bool *seen, *is_free;
    tv_numbers doors; /* edges into other faces; or ~edge, to go back out over */
    tv_numbers stack;
} flood;

static bool holds(const group *polygon) { return polygon->entered && !polygon->holes; }

static void toggle_ring(flood *f, const tv_source *ring) {
    group *own = &f->groups[ring->group], *polygon = &f->groups[ring->polygon];
    int32_t *depth = &f->depth[f->sources[ring->polygon].role];
    *depth -= holds(polygon);
    own->entered = !own->entered;
    if (ring->role == TV_HOLE) polygon->holes += own->entered ? 1 : -1;
    *depth += holds(polygon);
}

static void toggle(flood *f, int32_t label) {
    tv_cdt *cdt = f->cdt;
    for (TV_CDT_PUSH(cdt, f->stack, label); f->stack.count;) {
        tv_bundle bundle = tv_cdt_bundle(cdt, f->stack.items[--f->stack.count]);
        if (bundle.ring == UINT32_MAX) continue;
        if (bundle.parts[0] == TV_NONE) {
            toggle_ring(f, &f->sources[cdt->segments[bundle.ring].source]);
        } else {
            TV_CDT_PUSH(cdt, f->stack, bundle.parts[0]);
            TV_CDT_PUSH(cdt, f->stack, bundle.parts[1]);
        }
    }
}

static void fill_face(flood *f, int32_t first) {
    tv_cdt *cdt = f->cdt;
    bool is_free = f->depth[TV_FREE] && !f->depth[TV_OBSTACLE];
    f->seen[first] = true;
    for (TV_CDT_PUSH(cdt, f->stack, first); f->stack.count;) {
        int32_t triangle = f->stack.items[--f->stack.count];
        f->is_free[triangle] = is_free;
        for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            int32_t twin = cdt->twins[edge];
            if (twin == TV_NONE || f->seen[twin / 3]) continue;
            if (cdt->labels[edge] != TV_NONE) {
                TV_CDT_PUSH(cdt, f->doors, twin);
            } else {
                f->seen[twin / 3] = true;
                TV_CDT_PUSH(cdt, f->stack, twin / 3);
            }
        }
    }
}

bool tv_mark_free(tv_cdt *cdt, const tv_source *sources, size_t source_count, bool *is_free) {
    flood f = {.cdt = cdt,
               .sources = sources,
               .groups = calloc(source_count, sizeof(group)),
               .seen = calloc(cdt->triangle_count, sizeof(bool)),
               .is_free = is_free};
    if (tv_cdt_had(cdt, f.groups && f.seen)) fill_face(&f, cdt->vertex_corners[0] / 3);
    while (f.doors.count && cdt->status == TV_OK) {
        int32_t door = f.doors.items[--f.doors.count];
        if (door < 0) {
            toggle(&f, cdt->labels[~door]);
        } else if (!f.seen[door / 3]) {
            f.doors.items[f.doors.count++] = ~door;
            toggle(&f, cdt->labels[door]);
            fill_face(&f, door / 3);
        }
    }
    free(f.groups);
    free(f.seen);
    free(f.doors.items);
    free(f.stack.items);
    return cdt->status == TV_OK;
}
