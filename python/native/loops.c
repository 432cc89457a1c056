/* The library's calls for one item, over arrays. */
#include <math.h>

#include "binding.h"

tv_status tv_py_add_sources(tv_builder *builder, size_t count, const tv_role *roles,
                            const int64_t *offsets, const tv_point *points,
                            const char *const *labels, tv_error *error) {
    tv_status status = tv_builder_set_label(builder, NULL, error);
    for (size_t i = 0; i < count && status == TV_OK; i++) {
        if (labels) status = tv_builder_set_label(builder, labels[i], error);
        if (status != TV_OK) break;
        size_t size = (size_t)(offsets[i + 1] - offsets[i]);
        status = tv_builder_add(builder, roles[i], points + offsets[i], size, error);
    }
    return status;
}

void tv_py_directions(const double *angles, size_t count, tv_point *directions) {
    for (size_t i = 0; i < count; i++) directions[i] = tv_direction(angles[i]);
}

void tv_py_centres(const tv_grid *grid, size_t first, size_t count, tv_point *centres) {
    for (size_t i = 0; i < count; i++) centres[i] = tv_grid_centre(grid, first + i);
}

void tv_py_locate(const tv_map *map, const tv_point *points, size_t count, int32_t *triangles) {
    for (size_t i = 0; i < count; i++) triangles[i] = tv_map_locate(map, points[i]);
}

void tv_py_snap(const tv_map *map, tv_point *points, size_t count, double distance) {
    for (size_t i = 0; i < count; i++) {
        if (!tv_map_snap(map, &points[i], distance)) points[i] = (tv_point){NAN, NAN};
    }
}

void tv_py_convert(const tv_frame *frame, bool to_map, tv_point *points, size_t count) {
    for (size_t i = 0; i < count; i++) {
        points[i] = (to_map ? tv_frame_to_map : tv_frame_from_map)(frame, points[i]);
    }
}

void tv_py_hit_walls(const tv_region *region, int32_t *walls) {
    for (size_t i = 0; i < region->count; i++) walls[i] = tv_region_hit_wall(region, i);
}
