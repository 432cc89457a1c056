#include "query/cover/straight.h"

#include "geometry/exact.h"
#include "geometry/pair.h"

/* A second point known to be on the line, or else `at`. */
static tv_point other_point(const tv_straight *line) {
    if (tv_same(line->at, line->tail)) return line->head;
    return tv_same(line->at, line->head) ? line->tail : line->at;
}

static bool is_given(const tv_straight *line, tv_point point) {
    return tv_same(point, line->at) || tv_same(point, other_point(line));
}

/* ---- With about 100 bits, which nearly always settles the rounding --------------------------- */

/* An operation on pairs is off by less than 2^-103 of its operands' size, and a crossing takes few.
 */
#define PAIR_ERROR 0x1p-98

typedef struct pair_vector {
    tv_pair x, y;
} pair_vector;

static pair_vector pair_vector_of(tv_point from, tv_point to) {
    return (pair_vector){tv_pair_sum(to.x, -from.x), tv_pair_sum(to.y, -from.y)};
}

static tv_pair pair_cross(pair_vector a, pair_vector b, double *error) {
    tv_pair first = tv_pair_multiply(a.x, b.y), second = tv_pair_multiply(a.y, b.x);
    *error = PAIR_ERROR * (fabs(first.high) + fabs(second.high)) + TV_UNDERFLOW;
    return tv_pair_subtract(first, second);
}

/* start + step * part, when every value within the error rounds to the same double. */
static bool round_surely(double start, tv_pair step, tv_pair part, double part_error,
                         double *result) {
    tv_pair way = tv_pair_multiply(step, part), sum = tv_pair_subtract(way, (tv_pair){-start, 0});
    double error =
        fabs(step.high) * part_error + PAIR_ERROR * (fabs(start) + fabs(way.high)) + TV_UNDERFLOW;
    *result = sum.high + (sum.low + error);
    return *result == sum.high + (sum.low - error);
}

/* Sets each coordinate that it is sure of, and NaN for the others. */
static tv_point meet_quickly(const tv_straight *a, const tv_straight *b) {
    pair_vector direction = pair_vector_of(a->tail, a->head),
                other = pair_vector_of(b->tail, b->head);
    double top_error = 0, bottom_error = 0;
    tv_pair top = pair_cross(pair_vector_of(a->at, b->at), other, &top_error);
    tv_pair bottom = pair_cross(direction, other, &bottom_error);
    tv_point point = {NAN, NAN};
    if (!(fabs(bottom.high) > 0x1p20 * bottom_error + 0x1p-400)) return point;
    tv_pair part = tv_pair_divide(top, bottom);
    double error =
        2 * (top_error + fabs(part.high) * bottom_error) / fabs(bottom.high) + TV_UNDERFLOW;
    if (!round_surely(a->at.x, direction.x, part, error, &point.x)) point.x = NAN;
    if (!round_surely(a->at.y, direction.y, part, error, &point.y)) point.y = NAN;
    return point;
}

/* ---- Exactly --------------------------------------------------------------------------------- */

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
    tv_exact from, top;
    tv_exact_set(&from, start);
    advance(&top, &from, step, way);
    return tv_exact_quotient(&top, &way->bottom);
}

/* A line along an axis fixes one coordinate. */
static tv_point keep_axes(tv_point point, const tv_straight *line) {
    return (tv_point){line->tail.x == line->head.x ? line->at.x : point.x,
                      line->tail.y == line->head.y ? line->at.y : point.y};
}

tv_meeting tv_meet(const tv_straight *a, const tv_straight *b) {
    if (is_given(b, a->at)) return (tv_meeting){a->at, true};
    if (is_given(b, other_point(a))) return (tv_meeting){other_point(a), true};
    tv_point point = keep_axes(keep_axes(meet_quickly(a, b), a), b);
    if (isnan(point.x) || isnan(point.y)) {
        share way;
        find_share(&way, a, b);
        if (isnan(point.x)) point.x = coordinate(a->at.x, &way.direction.x, &way);
        if (isnan(point.y)) point.y = coordinate(a->at.y, &way.direction.y, &way);
    }
    return (tv_meeting){point, false};
}

int tv_meeting_side_exact(const tv_straight *line, const tv_straight *a, const tv_straight *b) {
    if (tv_given_alike(line, a) || tv_given_alike(line, b)) return 0;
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
