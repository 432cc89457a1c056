/* Directed lines given by doubles, and exact decisions on the points where two of them cross. */
#ifndef TV_COVER_STRAIGHT_H
#define TV_COVER_STRAIGHT_H

#include "geometry/predicates.h"

/* Through `at`, in the direction from `tail` to `head`. As a half-plane it means its left side. */
typedef struct tv_straight {
    tv_point at, tail, head;
} tv_straight;

static inline tv_straight tv_through(tv_point from, tv_point to) {
    return (tv_straight){from, from, to};
}
static inline tv_straight tv_reversed(tv_straight line) {
    return (tv_straight){line.at, line.head, line.tail};
}
static inline tv_point tv_heading_of(const tv_straight *line) {
    return tv_sub(line->head, line->tail);
}
/* 1 when the point is on the left, -1 when on the right, 0 when on the line. */
static inline int tv_side_of(const tv_straight *line, tv_point point) {
    return tv_turn(line->tail, line->head, line->at, point);
}
/* 1 when the second line points to the left of the first. */
static inline int tv_turn_between(const tv_straight *a, const tv_straight *b) {
    return tv_turn(a->tail, a->head, b->tail, b->head);
}

/* Whether the same doubles give both lines, one way or the other: a quick proof of being one. */
static inline bool tv_given_alike(const tv_straight *a, const tv_straight *b) {
    if (tv_same(a->tail, b->tail) && tv_same(a->head, b->head) && tv_same(a->at, b->at))
        return true;
    return tv_same(a->tail, b->head) && tv_same(a->head, b->tail) && tv_same(a->at, b->at);
}

/* The crossing of two lines. It is rounded to the nearest doubles, so any two lines through one
 * point give the same, and the points of a line keep their order. */
typedef struct tv_meeting {
    tv_point point;
    bool exact; /* known to need no rounding */
} tv_meeting;

tv_meeting tv_meet(const tv_straight *a, const tv_straight *b);
int tv_meeting_side_exact(const tv_straight *line, const tv_straight *a, const tv_straight *b);

/* tv_side_of for the true crossing of a and b. */
static inline int tv_meeting_side(const tv_straight *line, const tv_meeting *meeting,
                                  const tv_straight *a, const tv_straight *b) {
    tv_point point = meeting->point, d = tv_heading_of(line), offset = tv_sub(point, line->at);
    double first = d.x * offset.y, second = d.y * offset.x;
    /* The error of tv_turn, and twice what rounding the point can add. */
    double doubt = 0x1p-51 * (fabs(first) + fabs(second)) +
                   0x1p-52 * (fabs(d.x * point.y) + fabs(d.y * point.x)) + TV_UNDERFLOW;
    if (fabs(first - second) > doubt) return first > second ? 1 : -1;
    return meeting->exact ? tv_side_of(line, point) : tv_meeting_side_exact(line, a, b);
}

#endif
