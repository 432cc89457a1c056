/* Describing, optimising and storing maps. */
#include <stdlib.h>

#include "base/base.h"
#include "glue.h"

void EXPORT(freeMap)(web_map *held) {
    tv_cover_free(held->cover);
    tv_polygons_free(held->polygons);
    tv_query_free(held->query);
    tv_map_free(held->map);
    free(held);
}

tv_status web_adopt(tv_status status, tv_map *map) {
    if (status != TV_OK) return status;
    web_map *held = calloc(1, sizeof *held);
    if (!held) {
        tv_map_free(map);
        return TV_FAIL_MEMORY(&web_error);
    }
    held->map = map;
    status = tv_query_new(map, &held->query, &web_error);
    if (status == TV_OK) return ANSWER(ADDRESS(held));
    web_freeMap(held);
    return status;
}

/* In place, between longitude and latitude and the frame about (x, y). */
void EXPORT(project)(tv_point *points, size_t count, double x, double y, bool to_map) {
    tv_frame frame = {.lonlat = true, .origin = {x, y}};
    for (size_t i = 0; i < count; i++)
        points[i] = (to_map ? tv_frame_to_map : tv_frame_from_map)(&frame, points[i]);
}

tv_status EXPORT(describe)(const web_map *held) {
    const tv_map_info *info = tv_map_describe(held->map);
    return ANSWER(ADDRESS(info->vertices), info->vertex_count, ADDRESS(info->walls),
                  info->wall_count, ADDRESS(info->triangles), info->triangle_count, info->area,
                  info->bounds.min.x, info->bounds.min.y, info->bounds.max.x, info->bounds.max.y,
                  ADDRESS(tv_mesh_kind_name(info->mesh)), info->frame.lonlat, info->frame.origin.x,
                  info->frame.origin.y, ADDRESS(info->frame.crs));
}

const char *EXPORT(label)(const web_map *held, int32_t source) {
    return tv_map_label(held->map, source);
}

const char *EXPORT(meshName)(tv_mesh_kind kind) { return tv_mesh_kind_name(kind); }

tv_status EXPORT(optimize)(const web_map *held, tv_mesh_kind kind, double range,
                           const tv_point *workload, size_t count, uint32_t seed) {
    tv_run_options run = web_run();
    tv_mesh_options options = tv_mesh_defaults();
    options.kind = kind;
    options.range = range;
    options.workload = count ? workload : NULL;
    options.workload_count = count;
    options.seed = seed;
    tv_map *map = NULL;
    tv_status status = tv_map_optimize(held->map, &options, &run, &map, &web_error);
    return web_adopt(status, map);
}

tv_status EXPORT(expectedExpansions)(const web_map *held) {
    tv_run_options run = web_run();
    double expansions = 0;
    tv_status status = tv_map_expected_expansions(held->map, &run, &expansions, &web_error);
    return status == TV_OK ? ANSWER(expansions) : status;
}

size_t EXPORT(encodedSize)(const web_map *held) { return tv_map_encoded_size(held->map); }

tv_status EXPORT(encode)(const web_map *held, void *bytes, size_t size) {
    return tv_map_encode(held->map, bytes, size, &web_error);
}
