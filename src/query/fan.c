#include "query/fan.h"

#include <stdlib.h>

bool tv_fan_reserve(tv_fan *fan, size_t ray_count) {
    /* The scalar kernel checks one capacity, so the others grow first and stay ahead of it. */
    if (ray_count <= fan->rays.capacity) return true;
    size_t wanted = 2 * fan->rays.capacity + 64;
    if (wanted < ray_count) wanted = ray_count;
    return TV_RESERVE(fan->links, wanted) && TV_RESERVE(fan->stack, wanted) &&
           TV_RESERVE(fan->rays, wanted);
}

void tv_fan_release(tv_fan *fan) {
    free(fan->rays.items);
    free(fan->links.items);
    free(fan->ties.items);
    free(fan->visits.items);
    free(fan->seeds.items);
    free(fan->stack.items);
}

tv_site tv_site_in(const tv_map *map, int32_t triangle, tv_point point) {
    tv_site site = {TV_NONE, TV_NONE};
    for (int32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        if (tv_same(tv_corner_point(map, corner), point)) {
            return (tv_site){map->corners[corner], TV_NONE};
        }
    }
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        tv_point from = tv_corner_point(map, tv_next(edge));
        if (!tv_orient(from, tv_corner_point(map, tv_previous(edge)), point)) site.edge = edge;
    }
    return site;
}
