/* The local changes that the triangulation is made of. */
#include <stdlib.h>

#include "base/parallel.h"
#include "map/cdt/cdt.h"

void tv_cdt_free(tv_cdt *cdt) {
    free(cdt->points);
    free(cdt->vertex_corners);
    free(cdt->corners);
    free(cdt->twins);
    free(cdt->labels);
    free(cdt->unused.items);
    free(cdt->bundles.items);
    free(cdt->suspects.items);
    free(cdt->crossed.items);
    free(cdt->ears.items);
    free(cdt->diagonals.items);
    free(cdt->rim.items);
    *cdt = (tv_cdt){.status = cdt->status, .error = cdt->error, .run = cdt->run};
}

/* Grows one of several arrays with a common capacity. *least is the least that any has got. */
static void *grow(void *items, size_t capacity, size_t wanted, size_t item_size, size_t *least) {
    items = tv_grow(items, &capacity, wanted, item_size);
    if (capacity < *least) *least = capacity;
    return items;
}

bool tv_cdt_reserve(tv_cdt *cdt, size_t vertices, size_t triangles) {
    vertices += cdt->vertex_count;
    triangles += cdt->triangle_count;
    if (vertices > cdt->vertex_capacity) {
        size_t had = cdt->vertex_capacity, got = SIZE_MAX;
        cdt->points = grow(cdt->points, had, vertices, sizeof(tv_point), &got);
        cdt->vertex_corners = grow(cdt->vertex_corners, had, vertices, sizeof(int32_t), &got);
        cdt->vertex_capacity = got;
    }
    if (triangles > cdt->triangle_capacity) {
        size_t had = cdt->triangle_capacity, got = SIZE_MAX;
        cdt->corners = grow(cdt->corners, had, triangles, sizeof(int32_t[3]), &got);
        cdt->twins = grow(cdt->twins, had, triangles, sizeof(int32_t[3]), &got);
        cdt->labels = grow(cdt->labels, had, triangles, sizeof(int32_t[3]), &got);
        cdt->triangle_capacity = got;
    }
    return tv_cdt_had(cdt, vertices <= cdt->vertex_capacity && triangles <= cdt->triangle_capacity);
}

static void place(tv_cdt *cdt, int32_t corner, int32_t vertex) {
    cdt->corners[corner] = vertex;
    cdt->vertex_corners[vertex] = corner;
}

int32_t tv_cdt_triangle(tv_cdt *cdt, int32_t a, int32_t b, int32_t c) {
    int32_t first = cdt->unused.count ? cdt->unused.items[--cdt->unused.count]
                                      : 3 * (int32_t)cdt->triangle_count++;
    place(cdt, first, a);
    place(cdt, first + 1, b);
    place(cdt, first + 2, c);
    return first;
}

TV_INLINE void suspect(tv_cdt *cdt, int32_t edge) { TV_CDT_PUSH(cdt, cdt->suspects, edge); }

/* A new triangle from `vertex` to the ends of `edge`, whose twin it takes. Its first edge is that
 * one; its second comes into the vertex and its third leaves it. */
static int32_t triangle_on(tv_cdt *cdt, int32_t edge, int32_t vertex) {
    int32_t first = tv_cdt_triangle(cdt, vertex, tv_cdt_from(cdt, edge), tv_cdt_to(cdt, edge));
    tv_cdt_replace(cdt, first, edge);
    suspect(cdt, first);
    return first;
}

void tv_cdt_split_triangle(tv_cdt *cdt, int32_t corner, int32_t vertex) {
    int32_t next = tv_next(corner), previous = tv_previous(corner);
    int32_t second = triangle_on(cdt, next, vertex), third = triangle_on(cdt, previous, vertex);
    place(cdt, corner, vertex);
    tv_cdt_link(cdt, next, second + 2, TV_NONE);
    tv_cdt_link(cdt, second + 1, third + 2, TV_NONE);
    tv_cdt_link(cdt, third + 1, previous, TV_NONE);
    suspect(cdt, corner);
}

/* Ends `edge` at the vertex, and returns the new edge that goes on from there. */
static int32_t shorten(tv_cdt *cdt, int32_t edge, int32_t vertex) {
    int32_t rest = triangle_on(cdt, tv_next(edge), vertex);
    place(cdt, tv_previous(edge), vertex);
    tv_cdt_link(cdt, tv_next(edge), rest + 1, TV_NONE);
    suspect(cdt, tv_previous(edge));
    return rest + 2;
}

void tv_cdt_split_edge(tv_cdt *cdt, int32_t edge, int32_t vertex) {
    int32_t twin = cdt->twins[edge], label = cdt->labels[edge];
    int32_t edge_rest = shorten(cdt, edge, vertex), twin_rest = shorten(cdt, twin, vertex);
    tv_cdt_link(cdt, edge, twin_rest, label);
    tv_cdt_link(cdt, twin, edge_rest, label);
}

void tv_cdt_legalize(tv_cdt *cdt, bool star) {
    while (cdt->suspects.count) {
        int32_t edge = cdt->suspects.items[--cdt->suspects.count], twin = cdt->twins[edge];
        if (twin == TV_NONE || cdt->labels[edge] != TV_NONE) continue;
        int32_t next = tv_next(edge), previous = tv_next(next);
        int32_t near = cdt->corners[edge], far = cdt->corners[twin];
        int32_t from = cdt->corners[next], to = cdt->corners[previous];
        const tv_point *at = cdt->points;
        if (tv_incircle(at[near], at[from], at[to], at[far]) <= 0) continue;

        /* Flip. The edges before `edge` and `twin` stay, and those after become the diagonal. */
        int32_t twin_next = tv_next(twin), twin_previous = tv_next(twin_next);
        tv_cdt_replace(cdt, edge, twin_next);
        tv_cdt_replace(cdt, twin, next);
        tv_cdt_link(cdt, next, twin_next, TV_NONE);
        cdt->corners[previous] = far;
        cdt->corners[twin_previous] = near;
        cdt->vertex_corners[from] = next;
        cdt->vertex_corners[to] = twin_next;
        suspect(cdt, edge);
        suspect(cdt, twin_previous);
        if (star) continue;
        suspect(cdt, twin);
        suspect(cdt, previous);
    }
}

void tv_cdt_release(tv_cdt *cdt, int32_t edge) {
    tv_cdt_link(cdt, edge, cdt->twins[edge], TV_NONE);
    suspect(cdt, edge);
    tv_cdt_legalize(cdt, false);
}

int32_t tv_cdt_find_edge(const tv_cdt *cdt, int32_t from, int32_t to, int32_t *sparser) {
    int32_t at_from = cdt->vertex_corners[from], at_to = cdt->vertex_corners[to];
    do {
        int32_t into_from = tv_next(at_from), into_to = tv_next(at_to);
        if (tv_cdt_from(cdt, into_from) == to) return cdt->twins[into_from];
        if (tv_cdt_from(cdt, into_to) == from) return into_to;
        at_from = tv_next(cdt->twins[into_from]);
        at_to = tv_next(cdt->twins[into_to]);
    } while (at_from != cdt->vertex_corners[from] && at_to != cdt->vertex_corners[to]);
    if (sparser) *sparser = at_from == cdt->vertex_corners[from] ? from : to;
    return TV_NONE;
}

bool tv_cdt_proceed(tv_cdt *cdt, size_t step, size_t steps, double from, double to) {
    if (cdt->status != TV_OK) return false;
    /* Few steps may each be long. */
    if (steps > 16384 ? step % 256 : step % 16) return true;
    double share = from + (to - from) * (double)step / (double)steps;
    double done = cdt->progress_from + (cdt->progress_to - cdt->progress_from) * share;
    cdt->status = tv_report(cdt->run, done, cdt->error);
    return cdt->status == TV_OK;
}
