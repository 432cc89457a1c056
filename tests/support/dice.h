/* Seeded random choices. C leaves the order of operands open, so roll once a statement. */
#ifndef DICE_H
#define DICE_H

#include "geometry/point.h"

typedef struct dice {
    uint64_t seed, rolls;
} dice;

static inline dice dice_for(uint64_t seed, uint64_t index) {
    return (dice){tv_random(seed, index), 0};
}

/* 0 to count - 1. */
static inline int roll(dice *d, size_t count) {
    return (int)(tv_random(d->seed, d->rolls++) % count);
}

static inline double roll_unit(dice *d) { return tv_random_unit(d->seed, d->rolls++); }

/* Moves each coordinate by one ulp either way, or not at all. */
static inline tv_point nudge(dice *d, tv_point point) {
    int ways = roll(d, 9);
    if (ways % 3) point.x = nextafter(point.x, ways % 3 == 1 ? INFINITY : -INFINITY);
    if (ways / 3) point.y = nextafter(point.y, ways / 3 == 1 ? INFINITY : -INFINITY);
    return point;
}

#endif
