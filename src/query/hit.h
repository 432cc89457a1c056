/* Where a ray meets a wall: the one place that constructs such points. */
#ifndef TV_HIT_H
#define TV_HIT_H

#include "query/fan.h"

/* A map vertex or TV_RAY_HIT, and its position. */
typedef struct tv_landing {
    tv_point point;
    int32_t vertex;
} tv_landing;

/* Where the ray from `from` along `bearing` meets the segment ab, which it crosses with a on its
 * right. Within rounding of the true point, however shallow the angle. */
tv_point tv_hit_point(tv_point from, tv_bearing bearing, tv_point a, tv_point b);

#define TV_HIT_DOUBT 0x1p-49
#define TV_HIT_SHALLOW 0x1p-12

/* The hit of tv_hit_point in plain doubles. False when they are not good enough: the ray may pass
 * through an end of the wall, or meets it at under 2^-12 radians. Otherwise the point is off by
 * less than 2^-36 of the distance to the wall's farther end. */
TV_INLINE bool tv_hit_quickly(tv_point from, tv_point direction, tv_point a, tv_point b,
                              tv_point *hit) {
    tv_point to_a = tv_sub(a, from), line = tv_sub(b, a);
    double before = tv_cross(to_a, direction), across = tv_cross(direction, line);
    double length = tv_taxicab(direction), line_size = length * tv_taxicab(line);
    double doubt = TV_HIT_DOUBT * (length * tv_taxicab(to_a) + line_size) + TV_UNDERFLOW;
    *hit = tv_add(a, tv_scale(line, before / across));
    double after = across - before, least = before < after ? before : after;
    return least > doubt && across > TV_HIT_SHALLOW * line_size;
}

/* Where a ray that reaches `wall` ends on it, the wall's ends included. */
tv_landing tv_land(const tv_map *map, tv_point from, tv_bearing bearing, int32_t wall);

#endif
