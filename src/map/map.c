/* What a finished map tells, and copies of it. */
#include "map/map.h"

#include <stdlib.h>
#include <string.h>

#include "geometry/predicates.h"
#include "map/finish.h"

void tv_map_free(tv_map *map) {
    if (!map) return;
    tv_locator_free(map->locator);
    tv_steps_free(&map->steps);
    void *held[] = {map->points,
                    map->walls,
                    map->corners,
                    map->twins,
                    map->wall_edges,
                    map->sectors,
                    map->sector_starts,
                    map->area_sums,
                    map->wall_tree,
                    map->components,
                    map->labels,
                    map->text,
                    (void *)map->info.frame.crs};
    for (size_t i = 0; i < sizeof held / sizeof *held; i++) free(held[i]);
    free(map);
}

const tv_map_info *tv_map_describe(const tv_map *map) { return &map->info; }

const char *tv_map_label(const tv_map *map, int32_t source) {
    if (!map->labels || source < 0 || (size_t)source >= map->info.source_count) return NULL;
    return map->labels[source] == TV_NONE ? NULL : map->text + map->labels[source];
}

const char *tv_mesh_kind_name(tv_mesh_kind kind) {
    static const char *const names[] = {"cdt",        "optimal",    "minvt", "maxvt",
                                        "min-length", "max-length", "custom"};
    return (size_t)kind < sizeof names / sizeof *names ? names[kind] : NULL;
}

size_t tv_vertex_sectors(const tv_map *map, int32_t vertex, const int32_t **walls) {
    *walls = map->sectors + map->sector_starts[vertex];
    return (size_t)(map->sector_starts[vertex + 1] - map->sector_starts[vertex]);
}

static bool copy_with_mesh(const tv_map *map, const int32_t *corners, const int32_t *twins,
                           tv_map *copy) {
    const tv_map_info *info = &map->info;
    copy->info.vertex_count = info->vertex_count;
    copy->info.wall_count = info->wall_count;
    copy->info.triangle_count = info->triangle_count;
    copy->info.source_count = info->source_count;
    if (!tv_map_hold_mesh(copy)) return false;
    memcpy(copy->points, map->points, info->vertex_count * sizeof *map->points);
    memcpy(copy->walls, map->walls, info->wall_count * sizeof *map->walls);
    memcpy(copy->corners, corners, 3 * info->triangle_count * sizeof *corners);
    memcpy(copy->twins, twins, 3 * info->triangle_count * sizeof *twins);
    return tv_map_hold_names(copy, &info->frame, map->labels, map->text, map->text_size) &&
           tv_map_sort_triangles(copy) && tv_map_finish(copy);
}

tv_status tv_map_with_mesh(const tv_map *map, const int32_t *corners, const int32_t *twins,
                           tv_mesh_kind kind, tv_map **result, tv_error *error) {
    tv_map *copy = calloc(1, sizeof *copy);
    *result = NULL;
    if (!copy || !copy_with_mesh(map, corners, twins, copy)) {
        tv_map_free(copy);
        return TV_FAIL_MEMORY(error);
    }
    copy->info.mesh = kind;
    *result = copy;
    return TV_OK;
}

bool tv_sector_is_reflex(const tv_map *map, int32_t wall) {
    int32_t corner = tv_sector_corner(map, wall);
    while (corner >= 0) corner = tv_turn_left(map, corner);
    int32_t before = map->walls[~corner].from, after = map->walls[wall].to;
    tv_point here = map->points[map->walls[wall].from];
    return before == after || tv_orient(map->points[before], here, map->points[after]) < 0;
}
