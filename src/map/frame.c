/* Longitude and latitude to metres and back, by the orthographic projection of WGS 84 onto the
 * plane that touches it at the origin (EPSG method 9840; PROJ's +proj=ortho). It has a closed form
 * both ways, holds at the poles, and shortens lengths by under 0.01% within 90 km of the origin.
 *
 * The work is in Earth-centred axes, turned so that the origin lies in the plane y = 0. */
#include "geometry/point.h"

#define RADIUS 6378137.0
#define FLATTENING (1 / 298.257223563)
#define SQUASH ((1 - FLATTENING) * (1 - FLATTENING)) /* (polar radius / RADIUS)^2 */
#define DEGREE (TV_TURN / 360)

/* A latitude's unit normal and its point on the ellipsoid, as (from the axis, along the axis). */
typedef struct parallel {
    tv_point up, place;
} parallel;

static parallel parallel_at(double latitude) {
    tv_point up = {cos(latitude * DEGREE), sin(latitude * DEGREE)};
    double normal = RADIUS / sqrt(up.x * up.x + SQUASH * up.y * up.y);
    return (parallel){up, {normal * up.x, normal * SQUASH * up.y}};
}

tv_point tv_frame_to_map(const tv_frame *frame, tv_point user_point) {
    if (!frame || !frame->lonlat) return user_point;
    parallel origin = parallel_at(frame->origin.y), here = parallel_at(user_point.y);
    double turn = remainder(user_point.x - frame->origin.x, 360) * DEGREE, along = cos(turn);
    tv_point offset = tv_sub((tv_point){here.place.x * along, here.place.y}, origin.place);
    tv_point point = {here.place.x * sin(turn), tv_cross(origin.up, offset)};
    /* The far side of the Earth, and latitudes past a pole, must not fold back onto the map. */
    double facing = here.up.x * along * origin.up.x + here.up.y * origin.up.y;
    if (facing < 0 || fabs(user_point.y) > 90) point.y += copysign(2 * RADIUS, point.y);
    return point;
}

tv_point tv_frame_from_map(const tv_frame *frame, tv_point map_point) {
    if (!frame || !frame->lonlat) return map_point;
    parallel origin = parallel_at(frame->origin.y);
    tv_point up = origin.up, north = {-up.y * map_point.y, up.x * map_point.y};
    /* The ellipsoid lies below the plane by the lesser root of a drop^2 - 2 b drop + c. */
    tv_point above = tv_add(origin.place, north);
    double a = up.x * up.x + up.y * up.y / SQUASH;
    double b = above.x * up.x + above.y * up.y / SQUASH;
    double c = map_point.x * map_point.x + north.x * north.x + north.y * north.y / SQUASH;
    double square = b * b - a * c;
    double drop = square > 0 ? c / (b + sqrt(square)) : b / a; /* the horizon, from past it */
    tv_point ground = tv_sub(above, tv_scale(up, drop));
    tv_point level = {ground.x, map_point.x};
    /* Longitudes run on past 180, so that a ring across the antimeridian stays in one piece. */
    return (tv_point){frame->origin.x + atan2(level.y, level.x) / DEGREE,
                      atan2(ground.y, SQUASH * tv_length(level)) / DEGREE};
}
