/* Copying the free part of a triangulation into a map, with its walls numbered along their loops.
 */
#include <stdlib.h>

#include "map/builder.h"

typedef struct extraction {
    const tv_cdt *cdt;
    const bool *is_free;
    tv_map *map;
    int32_t *vertices, *triangles; /* the map's number for each of the mesh's */
    int32_t *leaving;   /* for each of the map's vertices: its walls that have no number yet */
    int32_t wall_count; /* so far */
} extraction;

/* A wall that has no number yet. */
#define UNNUMBERED INT32_MIN

static int32_t edge_in_map(const extraction *e, int32_t edge) {
    return 3 * e->triangles[edge / 3] + edge % 3;
}

static void copy_triangles(const extraction *e) {
    const tv_cdt *cdt = e->cdt;
    for (int32_t t = 0, copy = 0; (size_t)t < cdt->triangle_count; t++) {
        if (!e->is_free[t]) continue;
        for (int32_t edge = 3 * t; edge < 3 * t + 3; edge++, copy++) {
            bool is_wall = cdt->labels[edge] != TV_NONE;
            int32_t twin = edge_in_map(e, cdt->twins[edge]);
            e->map->corners[copy] = e->vertices[cdt->corners[edge]];
            e->map->twins[copy] = is_wall ? UNNUMBERED : twin;
            e->leaving[e->vertices[tv_cdt_from(cdt, edge)]] += is_wall;
        }
    }
}

static void number_loop(extraction *e, int32_t first_edge) {
    const tv_cdt *cdt = e->cdt;
    tv_map *map = e->map;
    int32_t first_wall = e->wall_count, edge = first_edge;
    do {
        int32_t wall = e->wall_count++, twin = cdt->twins[edge], back = TV_NONE;
        if (e->is_free[twin / 3] && map->twins[edge_in_map(e, twin)] != UNNUMBERED) {
            back = ~map->twins[edge_in_map(e, twin)];
            map->walls[back].back = wall;
        }
        const tv_segment *segment = &cdt->segments[cdt->labels[edge]];
        bool on_bounds = (size_t)segment->source >= map->info.source_count;
        map->twins[edge_in_map(e, edge)] = ~wall;
        map->walls[wall] = (tv_wall){.from = e->vertices[tv_cdt_from(cdt, edge)],
                                     .to = e->vertices[tv_cdt_to(cdt, edge)],
                                     .next = wall + 1,
                                     .back = back,
                                     .source = on_bounds ? TV_NONE : segment->source,
                                     .segment = segment->index};
        e->leaving[map->walls[wall].from]--;
        edge = tv_next(edge);
        while (cdt->labels[edge] == TV_NONE) edge = tv_next(cdt->twins[edge]);
    } while (edge != first_edge);
    map->walls[e->wall_count - 1].next = first_wall;
}

/* Numbers the loops that leave one of the mesh's vertices. */
static void number_loops(extraction *e, int32_t vertex) {
    int32_t corner = e->cdt->vertex_corners[vertex];
    for (; e->leaving[e->vertices[vertex]]; corner = tv_cdt_turn(e->cdt, corner)) {
        int32_t edge = tv_previous(corner);
        if (e->is_free[edge / 3] && e->map->twins[edge_in_map(e, edge)] == UNNUMBERED) {
            number_loop(e, edge);
        }
    }
}

static bool copy_all(extraction *e, const tv_numbers *order) {
    const tv_cdt *cdt = e->cdt;
    tv_map_info *info = &e->map->info;
    info->vertex_count = order->count;
    for (size_t t = 0; t < cdt->triangle_count; t++) {
        if (!e->is_free[t]) continue;
        e->triangles[t] = (int32_t)info->triangle_count++;
        for (int k = 0; k < 3; k++) info->wall_count += cdt->labels[3 * t + k] != TV_NONE;
    }
    if (!tv_map_hold_mesh(e->map)) return false;
    for (size_t i = 0; i < order->count; i++) {
        e->vertices[order->items[i]] = (int32_t)i;
        /* Adding 0 turns -0 into 0. */
        e->map->points[i] = tv_add(cdt->points[order->items[i]], (tv_point){0, 0});
    }
    copy_triangles(e);
    for (size_t i = 0; i < order->count; i++) number_loops(e, order->items[i]);
    return true;
}

bool tv_extract(const tv_cdt *cdt, const bool *is_free, const tv_numbers *order, tv_map *map) {
    extraction e = {.cdt = cdt,
                    .is_free = is_free,
                    .map = map,
                    .vertices = tv_allocate(cdt->vertex_count, sizeof(int32_t)),
                    .triangles = calloc(cdt->triangle_count, sizeof(int32_t)),
                    .leaving = calloc(order->count, sizeof(int32_t))};
    bool ok = e.vertices && e.triangles && e.leaving && copy_all(&e, order);
    free(e.vertices);
    free(e.triangles);
    free(e.leaving);
    return ok;
}
