#include "map/finish.h"

#include <stdlib.h>
#include <string.h>

#include "geometry/box.h"
#include "geometry/exact.h"
#include "map/curve.h"

void *tv_map_hold(tv_map *map, size_t count, size_t item_size) {
    map->info.bytes += count * item_size;
    return tv_allocate(count, item_size);
}

void *tv_map_hold_copy(tv_map *map, const void *items, size_t count, size_t item_size) {
    void *copy = tv_map_hold(map, count, item_size);
    return copy && count ? memcpy(copy, items, count * item_size) : copy;
}

bool tv_map_hold_mesh(tv_map *map) {
    map->points = tv_map_hold(map, map->info.vertex_count, sizeof *map->points);
    map->walls = tv_map_hold(map, map->info.wall_count, sizeof *map->walls);
    map->corners = tv_map_hold(map, map->info.triangle_count, sizeof(int32_t[3]));
    map->twins = tv_map_hold(map, map->info.triangle_count, sizeof(int32_t[3]));
    return map->points && map->walls && map->corners && map->twins;
}

bool tv_frame_is_valid(const tv_frame *frame) {
    return !frame->lonlat || (fabs(frame->origin.x) <= 360 && fabs(frame->origin.y) <= 90);
}

bool tv_frame_copy(const tv_frame *frame, tv_frame *copy) {
    *copy = (tv_frame){.lonlat = frame->lonlat};
    if (frame->lonlat) copy->origin = frame->origin;
    if (!frame->crs) return true;
    size_t size = strlen(frame->crs) + 1;
    char *crs = malloc(size);
    copy->crs = crs ? memcpy(crs, frame->crs, size) : NULL;
    return crs;
}

bool tv_map_hold_names(tv_map *map, const tv_frame *frame, const int32_t *labels, const char *text,
                       size_t text_size) {
    if (!tv_frame_copy(frame, &map->info.frame)) return false;
    if (frame->crs) map->info.bytes += strlen(frame->crs) + 1;
    if (!text_size) return true;
    map->labels = tv_map_hold_copy(map, labels, map->info.source_count, sizeof *labels);
    map->text = tv_map_hold_copy(map, text, text_size, 1);
    map->text_size = text_size;
    return map->labels && map->text;
}

/* ---- Triangles in curve order ---- */

static int32_t *order_of_centres(const tv_map *map) {
    size_t count = map->info.triangle_count;
    tv_point *sums = tv_allocate(count, sizeof *sums);
    if (!sums) return NULL;
    for (int32_t t = 0; (size_t)t < count; t++) {
        sums[t] = tv_add(tv_add(tv_corner_point(map, 3 * t), tv_corner_point(map, 3 * t + 1)),
                         tv_corner_point(map, 3 * t + 2));
    }
    int32_t *order = tv_curve_order(sums, count);
    free(sums);
    return order;
}

bool tv_map_sort_triangles(tv_map *map) {
    size_t count = map->info.triangle_count;
    int32_t *order = order_of_centres(map), *ranks = tv_allocate(count, sizeof *ranks);
    int32_t *spare = tv_allocate(count, sizeof(int32_t[3]));
    bool ok = order && ranks && spare;
    if (ok) {
        for (size_t t = 0; t < count; t++) {
            ranks[order[t]] = (int32_t)t;
            memcpy(spare + 3 * t, map->corners + 3 * order[t], sizeof(int32_t[3]));
        }
        int32_t *twins = map->corners;
        map->corners = spare;
        for (size_t t = 0; t < count; t++) {
            for (int k = 0; k < 3; k++) {
                int32_t twin = map->twins[3 * order[t] + k];
                twins[3 * t + k] = twin < 0 ? twin : 3 * ranks[twin / 3] + twin % 3;
            }
        }
        spare = map->twins;
        map->twins = twins;
    }
    free(order);
    free(ranks);
    free(spare);
    return ok;
}

/* ---- Indices of the walls ---- */

static bool index_walls(tv_map *map) {
    size_t vertices = map->info.vertex_count, walls = map->info.wall_count;
    map->wall_edges = tv_map_hold(map, walls, sizeof *map->wall_edges);
    map->sectors = tv_map_hold(map, walls, sizeof *map->sectors);
    int32_t *starts = map->sector_starts = tv_map_hold(map, vertices + 1, sizeof *starts);
    if (!map->wall_edges || !map->sectors || !starts) return false;
    for (size_t edge = 0; edge < 3 * map->info.triangle_count; edge++) {
        if (map->twins[edge] < 0) map->wall_edges[~map->twins[edge]] = (int32_t)edge;
    }
    memset(starts, 0, (vertices + 1) * sizeof *starts);
    for (size_t wall = 0; wall < walls; wall++) starts[map->walls[wall].from]++;
    for (size_t vertex = 0; vertex < vertices; vertex++) starts[vertex + 1] += starts[vertex];
    for (size_t wall = walls; wall--;)
        map->sectors[--starts[map->walls[wall].from]] = (int32_t)wall;
    return true;
}

/* ---- Measures ---- */

static int32_t root_of(int32_t *parents, int32_t item) {
    while (parents[item] != item) item = parents[item] = parents[parents[item]];
    return item;
}

/* A component with h holes and w walls has w + 2 h - 2 triangles. */
static bool count_components(tv_map *map) {
    tv_map_info *info = &map->info;
    int32_t *parents = map->components = tv_map_hold(map, info->triangle_count, sizeof *parents);
    if (!parents) return false;
    info->component_count = info->triangle_count;
    for (int32_t t = 0; (size_t)t < info->triangle_count; t++) {
        parents[t] = t;
        for (int32_t edge = 3 * t, root = t; edge < 3 * t + 3; edge++) {
            if (map->twins[edge] < 0 || map->twins[edge] > edge) continue;
            int32_t other = root_of(parents, map->twins[edge] / 3);
            info->component_count -= other != root;
            parents[other > root ? other : root] = other < root ? other : root;
            root = parents[root];
        }
    }
    info->hole_count = (info->triangle_count + 2 * info->component_count - info->wall_count) / 2;
    for (size_t t = 0; t < info->triangle_count; t++) parents[t] = parents[parents[t]];
    return true;
}

/* From the walls, so that every mesh gives the same bits. The sum is compensated, and worked out
 * exactly when its terms are so large that their roundings would show. */
static double free_area(const tv_map *map) {
    tv_point origin = map->points[0];
    double sum = 0, lost = 0, size = 0;
    for (size_t i = 0; i < map->info.wall_count; i++) {
        tv_point from = map->points[map->walls[i].from], to = map->points[map->walls[i].to];
        double term = ((from.x - origin.x) + (to.x - origin.x)) * (to.y - from.y);
        double total = sum + term, part = total - sum;
        lost += (sum - (total - part)) + (term - part);
        sum = total;
        size += (fabs(from.x - origin.x) + fabs(to.x - origin.x)) * fabs(to.y - from.y);
    }
    if (sum > 0x1p-14 * size) return (sum + lost) / 2;

    tv_exact sums[2], term, two;
    tv_exact_point from, to;
    tv_exact_set(&sums[0], 0);
    for (size_t i = 0; i < map->info.wall_count; i++) {
        tv_exact_vector(&from, origin, map->points[map->walls[i].from]);
        tv_exact_vector(&to, origin, map->points[map->walls[i].to]);
        tv_exact_cross(&term, &from, &to);
        tv_exact_add(&sums[(i + 1) % 2], &sums[i % 2], &term);
    }
    tv_exact_set(&two, 2);
    return tv_exact_ratio(&sums[map->info.wall_count % 2], &two);
}

bool tv_map_measure(tv_map *map) {
    tv_map_info *info = &map->info;
    info->bytes += sizeof *map;
    info->vertices = map->points;
    info->walls = map->walls;
    info->triangles = map->corners;
    info->bounds = tv_box_round(map->points, info->vertex_count);
    info->area = free_area(map);
    return index_walls(map) && count_components(map);
}

bool tv_map_finish(tv_map *map) {
    /* The locator comes last, and takes what memory is left. */
    return tv_map_measure(map) && tv_steps_build(map) && tv_area_sums_build(map) &&
           tv_wall_tree_build(map) && tv_locator_build(map);
}
