#include "geometry/point.h"

tv_point tv_direction(double angle) {
    const double half = 0.70710678118654752440; /* of the square root of 2 */
    const tv_point eighths[] = {{1, 0},  {half, half},   {0, 1},  {-half, half},
                                {-1, 0}, {-half, -half}, {0, -1}, {half, -half}};
    /* No double is such a multiple, so those that a few roundings make of one stand for it. */
    double count = rint(angle / (TV_TURN / 8));
    if (fabs(count) < 1024 &&
        fabs(angle - count * (TV_TURN / 8)) <= 0x1p-50 * fmax(fabs(angle), 4)) {
        return eighths[((int)count + 1024) % 8];
    }
    return (tv_point){cos(angle), sin(angle)};
}
