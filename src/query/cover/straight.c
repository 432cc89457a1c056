#include "query/cover/straight.h"

#include "geometry/exact.h"

/* A second point known to be on the line, or else `at`. */
static tv_point other_point(const tv_straight *line) {
    if (tv_same(line->at, line->tail)) return line->head;
    return tv_same(line->at, line->head) ? line->tail : line->at;
}

static bool is_given(const tv_straight *line, tv_point point) {
    return tv_same(point, line->at) || tv_same(point, other_point(line));
}

static bool same_line(const tv_straight *a, const tv_straight *b) {
    return is_given(a, b->at) && ((tv_same(a->tail, b->tail) && tv_same(a->head, b->head)) ||
                                  (tv_same(a->tail, b->head) && tv_same(a->head, b->tail)));
}

/* The lines cross at a->at + direction * top / bottom. */
typedef struct share {
    tv_exact_point direction;
    tv_exact top, bottom;
} share;

static void find_share(share *result, const tv_straight *a, const tv_straight *b) {
    tv_exact_point other, offset;
    tv_exact_vector(&result->direction, a->tail, a->head);
    tv_exact_vector(&other, b->tail, b->head);
    tv_exact_vector(&offset, a->at, b->at);
    tv_exact_cross(&result->top, &offset, &other);
    tv_exact_cross(&result->bottom, &result->direction, &other);
}

/* start + step * top / bottom, times bottom. */
static void advance(tv_exact *result, const tv_exact *start, const tv_exact *step,
                    const share *way) {
    tv_exact first, second;
    tv_exact_multiply(&first, start, &way->bottom);
    tv_exact_multiply(&second, step, &way->top);
    tv_exact_add(result, &first, &second);
}

static double coordinate(double start, const tv_exact *step, const share *way) {
    if (!step->sign) return start;
    tv_exact from, top;
    tv_exact_set(&from, start);
    advance(&top, &from, step, way);
    return tv_exact_quotient(&top, &way->bottom);
}

tv_meeting tv_meet(const tv_straight *a, const tv_straight *b) {
    if (is_given(b, a->at)) return (tv_meeting){a->at, true};
    if (is_given(b, other_point(a))) return (tv_meeting){other_point(a), true};
    share way;
    find_share(&way, a, b);
    tv_point point = {
        b->tail.x == b->head.x ? b->at.x : coordinate(a->at.x, &way.direction.x, &way),
        b->tail.y == b->head.y ? b->at.y : coordinate(a->at.y, &way.direction.y, &way)};
    return (tv_meeting){point, false};
}

int tv_meeting_side_exact(const tv_straight *line, const tv_straight *a, const tv_straight *b) {
    if (same_line(line, a) || same_line(line, b)) return 0;
    share way;
    tv_exact_point direction, offset;
    tv_exact start, step, side;
    find_share(&way, a, b);
    tv_exact_vector(&direction, line->tail, line->head);
    tv_exact_vector(&offset, line->at, a->at);
    tv_exact_cross(&start, &direction, &offset);
    tv_exact_cross(&step, &direction, &way.direction);
    advance(&side, &start, &step, &way);
    return side.sign * way.bottom.sign;
}
