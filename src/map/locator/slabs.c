/* An interval tree of triangles, for where buckets fail. A node holds the triangles that span its
 * vertical line, from the lowest up; the others go to the child on their side. Those of a node's
 * triangles that reach a point's x are in the same order there, so they are searched by halves,
 * and a tree of how far each block of them reaches finds the next one that does. */
#include <stdlib.h>

#include "geometry/predicates.h"
#include "map/finish.h"
#include "map/locator/locator.h"

enum { LEFT, RIGHT, BLOCK = 16, FEW = 48 };

typedef struct slab {
    double x; /* its triangles start at or before this, and end after it */
    int32_t first, count;
    int32_t children[2]; /* 0 for none */
    bool sorted;         /* a leaf's triangles are in no order */
} slab;

struct tv_slabs {
    slab *nodes;
    int32_t *triangles;
    /* By side: how far left or right the triangles reach, signed so that more is farther. Each is
     * an implicit tree whose leaves, from `leaves` on, are blocks of `triangles`. */
    double *reaches[2];
    size_t leaves;
};

static double signed_x(tv_point point, int side) { return side == LEFT ? -point.x : point.x; }

static double reach_of(const tv_map *map, int32_t triangle, int side) {
    double reach = -INFINITY;
    for (int k = 0; k < 3; k++) {
        double x = signed_x(tv_corner_point(map, 3 * triangle + k), side);
        reach = x > reach ? x : reach;
    }
    return reach;
}

/* ---- Searching ---- */

/* For a point within the triangle's range of x: 1 when it is above, -1 below, 0 when held. */
static int vertical_side(const tv_map *map, int32_t triangle, tv_point point) {
    for (int k = 0; k < 3; k++) {
        tv_point a = tv_corner_point(map, 3 * triangle + k);
        tv_point b = tv_corner_point(map, 3 * triangle + tv_next(k));
        bool spans =
            a.x < b.x ? a.x <= point.x && point.x <= b.x : b.x <= point.x && point.x <= a.x;
        if (spans && tv_orient(a, b, point) < 0) return a.x < b.x ? -1 : 1;
    }
    return 0;
}

/* The first place from `place` on whose triangle reaches that far; `end` or more if none does. */
static size_t next_reaching(const tv_map *map, const tv_slabs *slabs, size_t place, size_t end,
                            int side, double far) {
    const double *tree = slabs->reaches[side];
    while (place < end) {
        size_t node = slabs->leaves + place / BLOCK;
        if (tree[node] >= far) {
            if (reach_of(map, slabs->triangles[place], side) >= far) break;
            place++;
            continue;
        }
        do { /* to the next subtree on the right */
            while (node % 2) node /= 2;
            if (!node) return end;
        } while (tree[++node] < far);
        while (node < slabs->leaves) node = 2 * node + (tree[2 * node] < far);
        place = (node - slabs->leaves) * BLOCK;
    }
    return place;
}

static int32_t search_node(const tv_map *map, const tv_slabs *slabs, const slab *node,
                           tv_point point) {
    size_t low = (size_t)node->first, high = low + (size_t)node->count;
    int side = point.x > node->x;
    for (; !node->sorted && low < high; low++) {
        if (tv_triangle_side(map, slabs->triangles[low], point) >= 0) return slabs->triangles[low];
    }
    while (low < high) {
        size_t middle = (low + high) / 2;
        size_t place = next_reaching(map, slabs, middle, high, side, signed_x(point, side));
        int above = place < high ? vertical_side(map, slabs->triangles[place], point) : -1;
        if (above == 0) return slabs->triangles[place];
        if (above > 0) {
            low = place + 1;
        } else {
            high = middle;
        }
    }
    return TV_NONE;
}

int32_t tv_slabs_find(const tv_map *map, const tv_slabs *slabs, tv_point point) {
    int32_t index = 0;
    do {
        const slab *node = &slabs->nodes[index];
        int32_t triangle = search_node(map, slabs, node, point);
        if (triangle != TV_NONE) return triangle;
        /* On the line itself, triangles that end there are still to be tried. */
        index = node->children[point.x > node->x];
    } while (index);
    return TV_NONE;
}

/* ---- Building ---- */

typedef struct entry {
    double left, right;
    tv_point floor[2]; /* its lower side just after the node's line, from left to right */
    int32_t triangle;
} entry;

static void find_floor(const tv_map *map, entry *item, double x) {
    for (int k = 0; k < 3; k++) {
        tv_point a = tv_corner_point(map, 3 * item->triangle + k);
        tv_point b = tv_corner_point(map, 3 * item->triangle + tv_next(k));
        if (a.x > x || b.x <= x) continue;
        item->floor[0] = a;
        item->floor[1] = b;
    }
}

/* Two floors share some range of x and do not cross, so the one that starts later decides. */
static int compare_floors(const void *first, const void *second) {
    const tv_point *a = ((const entry *)first)->floor, *b = ((const entry *)second)->floor;
    bool a_later = a[0].x > b[0].x;
    const tv_point *early = a_later ? b : a, *late = a_later ? a : b;
    int side = tv_same(a[0], b[0]) ? 0 : tv_orient(early[0], early[1], late[0]);
    if (side == 0) side = tv_orient(early[0], early[1], late[1]);
    return a_later ? side : -side;
}

/* The median of where some of the triangles start. That triangle itself spans the line. */
static double choose_line(const entry *items, size_t count) {
    double sample[9];
    for (size_t i = 0; i < 9; i++) {
        double x = items[tv_random(count, i) % count].left;
        size_t place = i;
        for (; place && sample[place - 1] > x; place--) sample[place] = sample[place - 1];
        sample[place] = x;
    }
    return sample[4];
}

static void swap_entries(entry *a, entry *b) {
    entry kept = *a;
    *a = *b;
    *b = kept;
}

/* Keeps the triangles that span a line in the node, and gives the rest to its children. */
static void divide(const tv_map *map, entry *entries, slab *node, slab children[2]) {
    entry *items = entries + node->first;
    double x = node->x = choose_line(items, (size_t)node->count);
    int32_t low = 0, high = node->count;
    for (int32_t i = 0; i < high;) {
        if (items[i].left > x) {
            swap_entries(&items[i], &items[--high]);
        } else if (items[i++].right <= x) {
            swap_entries(&items[i - 1], &items[low++]);
        }
    }
    for (int32_t i = low; i < high; i++) find_floor(map, &items[i], x);
    qsort(items + low, (size_t)(high - low), sizeof *items, compare_floors);
    children[LEFT] = (slab){.first = node->first, .count = low};
    children[RIGHT] = (slab){.first = node->first + high, .count = node->count - high};
    node->first += low;
    node->count = high - low;
    node->sorted = true;
}

static bool build_nodes(tv_map *map, tv_slabs *slabs, entry *entries, size_t count) {
    TV_ARRAY(slab) nodes = {0};
    bool ok = TV_PUSH(nodes, (slab){.count = (int32_t)count});
    for (size_t i = 0; ok && i < nodes.count; i++) {
        if (nodes.items[i].count <= FEW) continue;
        slab children[2];
        divide(map, entries, &nodes.items[i], children);
        for (int side = LEFT; ok && side <= RIGHT; side++) {
            if (!children[side].count) continue;
            nodes.items[i].children[side] = (int32_t)nodes.count;
            ok = TV_PUSH(nodes, children[side]);
        }
    }
    if (ok) slabs->nodes = tv_map_hold_copy(map, nodes.items, nodes.count, sizeof(slab));
    free(nodes.items);
    return slabs->nodes;
}

static bool build_reaches(tv_map *map, tv_slabs *slabs, const entry *entries, size_t count) {
    size_t leaves = 1;
    while (leaves * BLOCK < count) leaves *= 2;
    slabs->leaves = leaves;
    for (int side = LEFT; side <= RIGHT; side++) {
        double *tree = slabs->reaches[side] = tv_map_hold(map, 2 * leaves, sizeof *tree);
        if (!tree) return false;
        for (size_t node = 0; node < 2 * leaves; node++) tree[node] = -INFINITY;
        for (size_t i = 0; i < count; i++) {
            double *leaf = &tree[leaves + i / BLOCK];
            *leaf = fmax(*leaf, side == LEFT ? -entries[i].left : entries[i].right);
        }
        for (size_t node = leaves - 1; node; node--) {
            tree[node] = fmax(tree[2 * node], tree[2 * node + 1]);
        }
    }
    slabs->triangles = tv_map_hold(map, count, sizeof *slabs->triangles);
    for (size_t i = 0; slabs->triangles && i < count; i++) {
        slabs->triangles[i] = entries[i].triangle;
    }
    return slabs->triangles;
}

tv_slabs *tv_slabs_new(tv_map *map, const bool *wanted) {
    TV_ARRAY(entry) entries = {0};
    tv_slabs *slabs = tv_map_hold_copy(map, &(tv_slabs){0}, 1, sizeof *slabs);
    bool ok = slabs && TV_RESERVE(entries, 1);
    for (int32_t t = 0; ok && (size_t)t < map->info.triangle_count; t++) {
        if (!wanted[t]) continue;
        entry item = {
            .left = -reach_of(map, t, LEFT), .right = reach_of(map, t, RIGHT), .triangle = t};
        ok = TV_PUSH(entries, item);
    }
    ok = ok && build_nodes(map, slabs, entries.items, entries.count) &&
         build_reaches(map, slabs, entries.items, entries.count);
    free(entries.items);
    if (!ok) tv_slabs_free(slabs);
    return ok ? slabs : NULL;
}

void tv_slabs_free(tv_slabs *slabs) {
    if (!slabs) return;
    free(slabs->nodes);
    free(slabs->triangles);
    free(slabs->reaches[LEFT]);
    free(slabs->reaches[RIGHT]);
    free(slabs);
}
