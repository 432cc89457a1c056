#include "query/kernels/finish.h"

void tv_land_shadow(tv_rings *rings, const tv_map *map, tv_point at, const tv_cast *cast) {
    tv_bearing bearing = {at, rings->points.items[cast->vertex]};
    tv_landing landing = tv_land(map, at, bearing, cast->wall);
    rings->points.items[cast->hit] = landing.point;
    rings->vertices.items[cast->hit] = landing.vertex;
}

void tv_place_hits(tv_rings *rings, const tv_map *map, tv_point at, const tv_shadow *shadows,
                   size_t count) {
    tv_point *points = rings->points.items;
    for (size_t i = 0; i < count; i++) {
        tv_cast cast = tv_flag_shadow(rings->vertices.items, rings->edges.items, shadows[i]);
        tv_point direction = points[cast.hit] = tv_sub(points[cast.vertex], at);
        if (cast.wall == TV_ARC) continue;
        const tv_wall *wall = &map->walls[cast.wall];
        if (TV_UNLIKELY(!tv_hit_quickly(at, direction, map->points[wall->from],
                                        map->points[wall->to], &points[cast.hit]))) {
            tv_land_shadow(rings, map, at, &cast);
        }
    }
}

tv_point_bits tv_sort_points(const tv_rings *rings, size_t first, size_t count,
                             const tv_circle *circle) {
    tv_point_bits bits = {0, 0, 0};
    for (size_t i = first + count; i-- > first;) {
        tv_point offset = tv_sub(rings->points.items[i], circle->at);
        double square = tv_dot(offset, offset);
        bool placed = rings->vertices.items[i] != TV_AT_RANGE;
        bits.within = 2 * bits.within + (placed & (square < circle->within));
        bits.not_beyond = 2 * bits.not_beyond + (placed & (square <= circle->beyond));
        bits.walls = 2 * bits.walls + (rings->edges.items[i] >= 0);
    }
    return bits;
}
