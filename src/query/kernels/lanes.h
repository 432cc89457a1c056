/* What the vector kernels share. They put the views of a group of observers in one queue, and
 * advance a vector of them by one triangle at each step, breadth first. */
#ifndef TV_LANES_H
#define TV_LANES_H

#include "query/fan.h"

enum {
    TV_GROUP = 32,        /* observers */
    TV_WIDEST = 16,       /* lanes */
    TV_LANE_RAYS = 65536, /* in a group: two ray numbers share a word */
    /* Each view begins at its own ray. The rest is room for whole vectors to be stored past the
     * end, and keeps the columns of a queue in different cache sets. */
    TV_LANE_ROOM = TV_LANE_RAYS + 208
};

/* A view's rays are compared as pseudo-angles: 2^30 * y / (|x| + |y|), mirrored where x < 0, so
 * that a turn is 2^32 and opposite directions differ by 2^31. From a lattice vector of taxicab
 * length L, whose coordinates are off by less than 1.002, the angle is off by less than
 * 1.002 * 2^30 / (L - 2.004), and by 193 more from single precision. That is under 2,250 for
 * L >= TV_ANGLE_NEAR. Nearer vertices get their angle from the doubles, which is off by 1. */
enum { TV_ANGLE_NEAR = 1 << 19, TV_ANGLE_DOUBT = 4608 };

/* In single precision the distance to an edge is off by less than this, in lattice units: twelve
 * roundings of 2^-24 on lengths below 2^31.5, and three more in comparing squares. */
enum { TV_RANGE_DOUBT = 4096 };

/* A larger map does not stay in the cache, and what its views will need is fetched ahead. */
enum { TV_CACHED_TRIANGLES = 1 << 15 };

/* A tally counts a view's expansions above its low byte, which holds the number of its eye. */
enum { TV_TALLY_ONE = 256 };
/* Its top bit says that no end of the view's edge is known to be in range. */
#define TV_TALLY_FAR 0x80000000U

/* A queue is five columns of words, and a view is named by its place in the first. The views that
 * have ended, the leaves, keep the first three. */
enum {
    TV_EDGES = 0,           /* to enter next, or where it stopped */
    TV_RAYS = TV_LANE_ROOM, /* the right ray's number above the left one's */
    TV_TALLIES = 2 * TV_LANE_ROOM,
    TV_RIGHT_ANGLES = 3 * TV_LANE_ROOM,
    TV_LEFT_ANGLES = 4 * TV_LANE_ROOM
};

typedef struct tv_lane_range {
    float within, beyond; /* squared lattice distances that are surely in range, and surely not */
} tv_lane_range;

typedef struct tv_lanes {
    tv_cell cells[TV_GROUP];
    tv_lane_range ranges[TV_GROUP];
    uint32_t columns[4][TV_GROUP]; /* the same two, a word at a time */
    tv_eye eyes[TV_GROUP];
    tv_fan *fan;
    bool ranged;         /* some eye has a range that matters */
    bool one_range;      /* all have the same */
    bool failed;         /* memory ran out */
    bool unlinked;       /* set it to have every view end as a leaf, and the rays left unlinked */
    uint64_t expansions; /* of all the eyes, near enough to pace the work */
    size_t group_size;   /* shrinks while regions are too large for a whole group */
    size_t leaf_count;
    _Alignas(64) uint32_t queues[2][5 * TV_LANE_ROOM], leaves[3 * TV_LANE_ROOM];
} tv_lanes;

/* Advances the first `count` views of `from` into `to`, and returns how many go on. The fan has
 * room for a new ray from each, and `from` is padded to a whole vector with edge 0 and tally 0. */
typedef size_t (*tv_advance)(tv_lanes *lanes, const uint32_t *from, size_t count, uint32_t *to);

size_t tv_advance_avx2(tv_lanes *lanes, const uint32_t *from, size_t count, uint32_t *to);
size_t tv_advance_avx512(tv_lanes *lanes, const uint32_t *from, size_t count, uint32_t *to);

/* The one dispatch point. Gives NULL for the scalar kernel. */
tv_status tv_choose_advance(tv_kernel wanted, tv_advance *advance, tv_error *error);

/* Expands the eyes seeded in lanes->fan, which are the first of lanes->eyes. TV_TOO_LARGE, with
 * the fan spoilt, when they have more rays or steps than a word can count. */
tv_status tv_expand_lanes(tv_lanes *lanes, tv_advance advance);

/* One bit a lane. */
typedef struct tv_lane_ways {
    unsigned right, left;
} tv_lane_ways;

/* Exact answers for the lanes in `doubt`, of the vector that begins at `from`. Those that split
 * also get the angle of their vertex, from the doubles, in `angles`. */
tv_lane_ways tv_settle_ways(tv_lanes *lanes, const uint32_t *from, unsigned doubt,
                            uint32_t *angles);
unsigned tv_settle_ranges(const tv_lanes *lanes, const uint32_t *from, unsigned doubt);

#endif
