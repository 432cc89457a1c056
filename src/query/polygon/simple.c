#include "query/polygon/simple.h"

#include "geometry/box.h"
#include "geometry/predicates.h"
#include "query/polygon/polygons.h"

/* ---- A star -----------------------------------------------------------------------------------
 *
 * Seen from the centre, a region's points come in spokes: runs that lie on one ray but for
 * rounding, which may put them slightly out of angular order.
 *
 *      after ------ last         If each spoke lies wholly left of the one before, edges can meet
 *                    |           only around a spoke. They do not when the spoke runs steadily
 *                  first ------ before     in or out, and stays on one side of both edges' lines.
 *
 *                  centre
 */

/* In pseudo-angles, of which a turn has 4: the most that an edge of a spoke advances, and a bound
 * far above the error of the difference of two. */
#define SPOKE_WIDTH 1e-7
#define ANGLE_ERROR 1e-13

typedef struct star {
    const tv_point *points;
    const double *angles;
    size_t count;
} star;

typedef struct spoke {
    size_t first, last;
    double low, high; /* of its angles, relative to the first */
} spoke;

/* From -1 to 3, rising with the angle. Opposite directions differ by 2. */
static double pseudo_angle(tv_point direction) {
    double slope = direction.y / (fabs(direction.x) + fabs(direction.y));
    return 1 + (slope - 1) * copysign(1, direction.x);
}

static size_t following(const star *ring, size_t i) { return i + 1 == ring->count ? 0 : i + 1; }
static size_t preceding(const star *ring, size_t i) { return (i ? i : ring->count) - 1; }

/* From -2 to 2, and NaN at the centre. */
static double advance(const star *ring, size_t from, size_t to) {
    double angle = ring->angles[to] - ring->angles[from];
    return TV_UNLIKELY(fabs(angle) > 2) ? angle - copysign(4, angle) : angle;
}

TV_INLINE spoke spoke_from(const star *ring, size_t first) {
    spoke run = {first, first, 0, 0};
    for (size_t next = following(ring, first);
         advance(ring, run.last, next) <= SPOKE_WIDTH && next != first;
         next = following(ring, next)) {
        double angle = advance(ring, first, next);
        run.low = angle < run.low ? angle : run.low;
        run.high = angle > run.high ? angle : run.high;
        run.last = next;
    }
    return run;
}

/* Whether the points run one way along an axis, so that the line through them is simple. */
static bool is_steady(const star *ring, size_t first, size_t last) {
    tv_point whole = tv_sub(ring->points[last], ring->points[first]);
    bool by_x = fabs(whole.x) > fabs(whole.y);
    for (size_t i = first; i != last; i = following(ring, i)) {
        tv_point step = tv_sub(ring->points[following(ring, i)], ring->points[i]);
        if (!(by_x ? step.x * whole.x > 0 : step.y * whole.y > 0)) return false;
    }
    return true;
}

/* The side of the line ab that points first to last all lie on, or 0. */
TV_INLINE int common_side(const star *ring, tv_point a, tv_point b, size_t first, size_t last) {
    int side = tv_orient(a, b, ring->points[first]);
    for (size_t i = first; i != last;) {
        i = following(ring, i);
        if (tv_orient(a, b, ring->points[i]) != side) return 0;
    }
    return side;
}

TV_INLINE int side_of_entry(const star *ring, size_t first, size_t last) {
    return common_side(ring, ring->points[preceding(ring, first)], ring->points[first],
                       following(ring, first), last);
}

TV_INLINE int side_of_exit(const star *ring, size_t first, size_t last) {
    return common_side(ring, ring->points[last], ring->points[following(ring, last)], first,
                       preceding(ring, last));
}

TV_INLINE bool is_clear(const star *ring, spoke run) {
    if (run.first == run.last) return true;
    return side_of_entry(ring, run.first, run.last) * side_of_exit(ring, run.first, run.last) < 0 &&
           (following(ring, run.first) == run.last || is_steady(ring, run.first, run.last));
}

/* Adds the angle between two spokes to *total. False unless all of `next` lies left of all of
 * `run`, by less than a half turn. */
TV_INLINE bool turns_left(const star *ring, spoke run, spoke next, double *total) {
    double angle = advance(ring, run.first, next.first);
    *total += angle;
    return angle + next.low - run.high > ANGLE_ERROR &&
           angle + next.high - run.low < 2 - ANGLE_ERROR;
}

static bool winds_once(const star *ring) {
    size_t start = 0;
    while (!(advance(ring, preceding(ring, start), start) > SPOKE_WIDTH)) {
        if (++start == ring->count) return false;
    }
    double total = 0;
    spoke run = spoke_from(ring, start);
    do {
        spoke next = spoke_from(ring, following(ring, run.last));
        if (!turns_left(ring, run, next, &total) || !is_clear(ring, run)) return false;
        run = next;
    } while (run.first != start);
    return total < 6;
}

/* The first and the last spoke begin and end at the apex, and have only one edge to clear. */
static bool fans_from(const star *ring, size_t apex) {
    spoke run = spoke_from(ring, following(ring, apex));
    if (!is_steady(ring, apex, run.last) || side_of_exit(ring, apex, run.last) <= 0) return false;
    double total = -run.low;
    do {
        spoke next = spoke_from(ring, following(ring, run.last));
        if (!turns_left(ring, run, next, &total)) return false;
        run = next;
    } while (following(ring, run.last) != apex && is_clear(ring, run));
    return following(ring, run.last) == apex && total + run.high < 4 - SPOKE_WIDTH &&
           is_steady(ring, run.first, apex) && side_of_entry(ring, run.first, apex) > 0;
}

bool tv_is_simple_star(tv_point *points, size_t count, tv_point centre) {
    if (count < 3) return false;
    double *angles = &points[count].x;
    for (size_t i = 0; i < count; i++) angles[i] = pseudo_angle(tv_sub(points[i], centre));
    star ring = {points, angles, count};
    if (winds_once(&ring)) return true;
    for (size_t i = 0; i < count; i++) {
        if (tv_same(points[i], centre)) return fans_from(&ring, i);
    }
    return false;
}

/* ---- The same where no spoke has three points, in loops that compilers make vector code of ----
 */

/* Turns angles into the advance from each to the next. Returns the sum of the first `count`. */
static double take_advances(double *angles, size_t count, size_t spare) {
    const double rounder = 0x1.8p54; /* doubles this large are multiples of 4, a whole turn */
    for (size_t i = 0; i < count + spare; i++) {
        double angle = angles[i + 1] - angles[i];
        angles[i] = angle - (angle + rounder - rounder);
    }
    double sums[2] = {0, count % 2 ? angles[count - 1] : 0};
    for (size_t i = 0; i + 1 < count; i += 2) {
        sums[0] += angles[i];
        sums[1] += angles[i + 1];
    }
    return sums[0] + sums[1];
}

/* The filter of tv_orient: 0 when it cannot tell. */
static double sure_turn(tv_point a, tv_point b, tv_point c) {
    double first = (b.x - a.x) * (c.y - b.y), second = (b.y - a.y) * (c.x - b.x);
    double doubt = 0x1p-51 * (fabs(first) + fabs(second)) + TV_UNDERFLOW;
    return fabs(first - second) > doubt ? first - second : 0;
}

static double not_above(double value, double limit) { return value < limit ? value : limit; }

bool tv_is_plain_star(tv_point *points, size_t count, tv_point centre) {
    if (count < 3) return false;
    for (size_t i = 0; i < 3; i++) points[count + i] = points[i];
    double *advances = &points[count + 3].x, *turns = advances + count + 3;
    for (size_t i = 0; i < count + 3; i++) advances[i] = pseudo_angle(tv_sub(points[i], centre));
    if (!(take_advances(advances, count, 2) < 6)) return false;
    for (size_t i = 0; i <= count; i++)
        turns[i] = sure_turn(points[i], points[i + 1], points[i + 2]);
    double faults = 0;
    for (size_t i = 0; i < count; i++) {
        double before = advances[i], own = advances[i + 1], after = advances[i + 2];
        double gap = own + not_above(before, 0) + not_above(after, 0);
        bool forward = (own > SPOKE_WIDTH) & (gap > ANGLE_ERROR) & (own < 2 - 3 * SPOKE_WIDTH);
        bool radial = (own <= SPOKE_WIDTH) & (after > SPOKE_WIDTH) & (turns[i] * turns[i + 1] < 0);
        faults = (forward | radial) ? faults : 1;
    }
    return faults == 0;
}

/* ---- Any ring -------------------------------------------------------------------------------- */

enum { BLOCK = 8, MOST_BLOCKS = 128 };

/* Whether edge i, which comes before edge k, meets it anywhere but at a corner that they share. */
static bool edges_meet(const tv_point *points, size_t count, size_t i, size_t k) {
    tv_point a = points[i], b = points[i + 1], c = points[k], d = points[k + 1 < count ? k + 1 : 0];
    if (k == i + 1 || k - i + 1 == count) {
        return tv_along(a, b, c, d) < 0 && tv_turn(a, b, c, d) == 0;
    }
    return tv_boxes_meet(tv_box_of(a, b), tv_box_of(c, d)) &&
           tv_orient(a, b, c) * tv_orient(a, b, d) <= 0 &&
           tv_orient(c, d, a) * tv_orient(c, d, b) <= 0;
}

static bool blocks_meet(const tv_point *points, size_t count, size_t first, size_t second,
                        tv_box second_box) {
    for (size_t i = first; i < first + BLOCK && i + 1 < count; i++) {
        if (!tv_boxes_meet(tv_box_of(points[i], points[i + 1]), second_box)) continue;
        for (size_t k = second > i ? second : i + 1; k < second + BLOCK && k < count; k++) {
            if (edges_meet(points, count, i, k)) return true;
        }
    }
    return false;
}

bool tv_is_simple_ring(const tv_point *points, size_t count) {
    if (count < 3 || count > (size_t)BLOCK * MOST_BLOCKS) return false;
    tv_box boxes[MOST_BLOCKS];
    for (size_t block = 0; block * BLOCK < count; block++) {
        size_t first = block * BLOCK;
        tv_box box = {points[first], points[first]};
        for (size_t i = first + 1; i <= first + BLOCK && i <= count; i++) {
            tv_box_include(&box, points[i < count ? i : 0]);
        }
        boxes[block] = box;
        for (size_t other = 0; other <= block; other++) {
            if (!tv_boxes_meet(boxes[other], box)) continue;
            if (blocks_meet(points, count, other * BLOCK, first, box)) return false;
        }
    }
    return tv_ring_turn(points, count) > 0;
}
