/* Observers and views that make ties. */
#include "support/dice.h"
#include "support/maps.h"

static tv_point roll_vertex(const tv_map_info *info, dice *d) {
    return info->vertices[roll(d, info->vertex_count)];
}

/* Quarters of the way, which are exact on a lattice. */
static tv_point roll_between(tv_point a, tv_point b, int first, int count, dice *d) {
    return tv_add(a, tv_scale(tv_sub(b, a), (first + roll(d, count)) / 4.0));
}

static tv_point roll_in_bounds(const tv_map_info *info, dice *d) {
    tv_point size = tv_sub(info->bounds.max, info->bounds.min), point = info->bounds.min;
    point.x += size.x * roll_unit(d);
    point.y += size.y * roll_unit(d);
    return point;
}

static tv_point roll_special(const tv_map *map, dice *d) {
    const tv_map_info *info = tv_map_describe(map);
    const tv_point *vertices = info->vertices;
    tv_wall wall = info->walls[roll(d, info->wall_count)];
    const int32_t *triangle = info->triangles + 3 * roll(d, info->triangle_count);
    tv_point a = roll_vertex(info, d), b = roll_vertex(info, d), any = roll_in_bounds(info, d);
    double step = ldexp(1, ilogb(map_extent(map)) - 2 - roll(d, 3));
    int corner = roll(d, 3);
    switch (roll(d, 8)) {
    case 0: return any;
    case 1: return (tv_point){step * round(any.x / step), step * round(any.y / step)};
    case 2: return (tv_point){a.x, any.y};
    case 3: return roll_between(vertices[wall.from], vertices[wall.to], 1, 3, d);
    case 4: return roll_between(vertices[wall.from], vertices[wall.to], -4, 13, d);
    case 5:
        return roll_between(vertices[triangle[corner]], vertices[triangle[(corner + 1) % 3]], 1, 3,
                            d);
    case 6: return roll_between(a, b, -4, 13, d);
    default: return a;
    }
}

static tv_point roll_hard(const tv_map *map, dice *d) {
    tv_point point = roll_special(map, d);
    if (roll(d, 4) == 0) point = nudge(d, point);
    return tv_in_limits(point) ? point : roll_vertex(tv_map_describe(map), d);
}

tv_point hard_point(const tv_map *map, uint64_t seed, uint64_t index) {
    dice d = dice_for(~seed, index);
    return roll_hard(map, &d);
}

tv_point hard_observer(const tv_map *map, uint64_t seed, uint64_t index) {
    dice d = dice_for(~seed, index);
    tv_point point = roll_hard(map, &d);
    while (tv_map_locate(map, point) == TV_NONE) point = roll_hard(map, &d);
    return point;
}

tv_view_options hard_view(const tv_map *map, tv_point observer, uint64_t seed, uint64_t index) {
    dice d = dice_for(seed ^ 0x5555555555555555U, index);
    tv_view_options view = tv_view_defaults();
    tv_point to = tv_sub(roll_vertex(tv_map_describe(map), &d), observer);
    double ranges[] = {map_extent(map) * roll_unit(&d), tv_length(to), fabs(to.x), fabs(to.y)};
    int range = roll(&d, 8), cone = roll(&d, 8);
    if (range < 4 && ranges[range] > 0) view.range = ranges[range];
    if (cone < 2) {
        int eighths = 1 + roll(&d, 7);
        view.fov = eighths * (TV_TURN / 8);
        view.heading = (roll(&d, 8) - eighths / 2.0) * (TV_TURN / 8);
    } else if (cone < 4) {
        view.fov = TV_TURN * (0.01 + 0.98 * roll_unit(&d));
        view.heading = cone == 2 ? 14 * roll_unit(&d) - 7 : atan2(to.y, to.x) + view.fov / 2;
    }
    return view;
}
