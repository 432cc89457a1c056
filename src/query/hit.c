#include "query/hit.h"

#include "geometry/exact.h"

static TV_NOINLINE tv_point hit_exactly(tv_point from, tv_bearing bearing, tv_point a, tv_point b) {
    tv_exact_point direction, to_a, line;
    tv_exact before, across;
    tv_exact_vector(&direction, bearing.tail, bearing.head);
    tv_exact_vector(&to_a, from, a);
    tv_exact_vector(&line, a, b);
    tv_exact_cross(&before, &to_a, &direction);
    tv_exact_cross(&across, &direction, &line);
    double share = across.sign ? tv_exact_ratio(&before, &across) : 0;
    return share >= 1 ? b : tv_add(a, tv_scale(tv_sub(b, a), fmax(share, 0)));
}

tv_point tv_hit_point(tv_point from, tv_bearing bearing, tv_point a, tv_point b) {
    tv_point hit;
    if (tv_hit_quickly(from, tv_sub(bearing.head, bearing.tail), a, b, &hit)) return hit;
    return hit_exactly(from, bearing, a, b);
}

tv_landing tv_land(const tv_map *map, tv_point from, tv_bearing bearing, int32_t wall) {
    int32_t first = map->walls[wall].from, second = map->walls[wall].to;
    tv_point a = map->points[first], b = map->points[second];
    if (!tv_turn(bearing.tail, bearing.head, from, a)) return (tv_landing){a, first};
    if (!tv_turn(bearing.tail, bearing.head, from, b)) return (tv_landing){b, second};
    return (tv_landing){tv_hit_point(from, bearing, a, b), TV_RAY_HIT};
}
