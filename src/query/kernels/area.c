/* The scalar twin of area.h. */
#include "query/kernels/area.h"

tv_area_grids tv_area_grids_of(const tv_map *map) {
    int exponent = 0;
    (void)frexp(map->info.area, &exponent);
    double high = ldexp(1, exponent + 2);
    return (tv_area_grids){high, 1.5 * 0x1p-26 * high};
}

static double twice_view_area(tv_point right, tv_point left, tv_point to_wall, tv_point along,
                              double spoilt) {
    double whole = tv_cross(to_wall, along);
    double divisor = tv_cross(right, along) * tv_cross(left, along);
    if (!(divisor > TV_LEAST_DIVISOR)) return spoilt;
    double part = whole * whole * tv_cross(right, left) / divisor;
    part = part < whole ? part : whole;
    return part > 0 ? part : 0;
}

tv_area_sum tv_sum_views(const tv_fan *fan, const tv_eye *eye, tv_area_grids grids) {
    const tv_map *map = fan->map;
    const tv_link *links = fan->links.items;
    tv_area_sum sum = {0, 0};
    for (int32_t ray = eye->first; ray != TV_NONE; ray = links[ray].next) {
        if (links[ray].stop == TV_LOBE_END) continue;
        const tv_wall *wall = &map->walls[~links[ray].stop];
        tv_point right = tv_corner_point(map, fan->rays.items[ray]);
        tv_point left = tv_corner_point(map, fan->rays.items[links[ray].next]);
        tv_point from = map->points[wall->from], to = map->points[wall->to];
        double term = twice_view_area(tv_sub(right, eye->at), tv_sub(left, eye->at),
                                      tv_sub(from, eye->at), tv_sub(to, from), grids.high);
        double high = term + grids.high - grids.high;
        sum.high += high;
        sum.low += term - high + grids.low - grids.low;
    }
    return sum;
}
