#include "geometry/predicates.h"

#include "geometry/exact.h"
#include "geometry/pair.h"

/* No two points within the limits are this far apart. */
#define BEYOND_ALL (4 * TV_MAX_COORDINATE)

static int sign_of(double value) { return (value > 0) - (value < 0); }

/* What rounding took from to - from. */
static tv_point vector_error(tv_point from, tv_point to) {
    return (tv_point){tv_pair_sum(to.x, -from.x).low, tv_pair_sum(to.y, -from.y).low};
}

static TV_NOINLINE int turn_by_limbs(tv_point a, tv_point b, tv_point c, tv_point d) {
    tv_exact_point u, v;
    tv_exact cross;
    tv_exact_vector(&u, a, b);
    tv_exact_vector(&v, c, d);
    tv_exact_cross(&cross, &u, &v);
    return cross.sign;
}

int tv_turn_exact(tv_point a, tv_point b, tv_point c, tv_point d) {
    tv_point u = tv_sub(b, a), v = tv_sub(d, c);
    tv_point u_error = vector_error(a, b), v_error = vector_error(c, d);
    double first = u.x * v.y, second = u.y * v.x;
    double rest = tv_pair_product(u.x, v.y).low - tv_pair_product(u.y, v.x).low;
    if (fabs(first) > TV_UNDERFLOW && tv_taxicab(u_error) + tv_taxicab(v_error) == 0) {
        /* Rounding keeps order, so only equal products need their errors. Lattices end here. */
        return sign_of(first != second ? first - second : rest);
    }
    /* With the errors of first order put back, under 2^-102 of the products is unaccounted for. */
    double cross = (first - second) + (rest + (tv_cross(u, v_error) + tv_cross(u_error, v)));
    if (fabs(cross) > 0x1p-100 * (fabs(first) + fabs(second)) + TV_UNDERFLOW) return sign_of(cross);
    /* A rounded difference has the right sign. */
    int first_sign = sign_of(u.x) * sign_of(v.y), second_sign = sign_of(u.y) * sign_of(v.x);
    if (first_sign != second_sign || first_sign == 0) return sign_of(first_sign - second_sign);
    if (tv_same(a, c) && tv_same(b, d)) return 0;
    return turn_by_limbs(a, b, c, d);
}

static TV_NOINLINE int incircle_by_limbs(const tv_point corners[3], tv_point d) {
    tv_exact_point to[3];
    tv_exact terms[3], lift, cross, sum;
    for (int i = 0; i < 3; i++) tv_exact_vector(&to[i], d, corners[i]);
    for (int i = 0; i < 3; i++) {
        tv_exact_dot(&lift, &to[i], &to[i]);
        tv_exact_cross(&cross, &to[(i + 1) % 3], &to[(i + 2) % 3]);
        tv_exact_multiply(&terms[i], &lift, &cross);
    }
    tv_exact_add(&sum, &terms[0], &terms[1]);
    terms[2].sign = -terms[2].sign;
    return tv_exact_compare(&sum, &terms[2]);
}

static double cross_size(tv_point a, tv_point b) { return fabs(a.x * b.y) + fabs(a.y * b.x); }

/* Whether ab and cd are the diagonals of a rectangle along the axes, as grid maps are full of. */
static bool are_diagonals(tv_point a, tv_point b, tv_point c, tv_point d) {
    tv_point first = {a.x, b.y}, second = {b.x, a.y};
    return (tv_same(c, first) && tv_same(d, second)) || (tv_same(c, second) && tv_same(d, first));
}

int tv_incircle(tv_point a, tv_point b, tv_point c, tv_point d) {
    tv_point u = tv_sub(a, d), v = tv_sub(b, d), w = tv_sub(c, d);
    double uu = tv_dot(u, u), vv = tv_dot(v, v), ww = tv_dot(w, w);
    double value = uu * tv_cross(v, w) + vv * tv_cross(w, u) + ww * tv_cross(u, v);
    double size = uu * cross_size(v, w) + vv * cross_size(w, u) + ww * cross_size(u, v);
    /* Eleven roundings at most. What underflows is then multiplied by less than 2^205. */
    if (fabs(value) > 0x1p-49 * size + 0x1p-800) return sign_of(value);
    if (are_diagonals(a, b, c, d) || are_diagonals(b, c, a, d) || are_diagonals(c, a, b, d)) {
        return 0;
    }
    return incircle_by_limbs((tv_point[]){a, b, c}, d);
}

/* The sign of top - range^2 * bottom. */
static int compare_to_square(const tv_exact *top, const tv_exact *bottom, double range) {
    tv_exact length, square, product;
    tv_exact_set(&length, range);
    tv_exact_multiply(&square, &length, &length);
    tv_exact_multiply(&product, &square, bottom);
    return tv_exact_compare(top, &product);
}

int tv_compare_distance(tv_point from, tv_point to, double range) {
    if (range > BEYOND_ALL) return -1;
    tv_point d = tv_sub(to, from);
    double square = tv_dot(d, d), limit = range * range;
    if (fabs(square - limit) > 0x1p-50 * (square + limit) + TV_UNDERFLOW) {
        return square > limit ? 1 : -1;
    }
    tv_exact_point vector;
    tv_exact top, one;
    tv_exact_vector(&vector, from, to);
    tv_exact_dot(&top, &vector, &vector);
    tv_exact_set(&one, 1);
    return compare_to_square(&top, &one, range);
}

/* ((a - from) x (b - a))^2, and b - a. */
static void squared_height(tv_exact *result, tv_exact_point *line, tv_point from, tv_point a,
                           tv_point b) {
    tv_exact_point offset;
    tv_exact cross;
    tv_exact_vector(&offset, from, a);
    tv_exact_vector(line, a, b);
    tv_exact_cross(&cross, &offset, line);
    tv_exact_multiply(result, &cross, &cross);
}

int tv_compare_line_distance(tv_point from, tv_point a, tv_point b, double range) {
    if (range > BEYOND_ALL) return -1;
    tv_point offset = tv_sub(a, from), line = tv_sub(b, a);
    double cross = tv_cross(offset, line), size = cross_size(offset, line);
    double limit = range * range * tv_dot(line, line), excess = cross * cross - limit;
    if (fabs(excess) > 0x1p-49 * (size * size + limit) + 0x1p-800) return sign_of(excess);
    tv_exact_point exact_line;
    tv_exact top, bottom;
    squared_height(&top, &exact_line, from, a, b);
    tv_exact_dot(&bottom, &exact_line, &exact_line);
    return compare_to_square(&top, &bottom, range);
}

int tv_compare_segment_distance(tv_point from, tv_point a, tv_point b, double range) {
    if (tv_along(a, b, a, from) <= 0) return tv_compare_distance(from, a, range);
    if (tv_along(b, a, b, from) <= 0) return tv_compare_distance(from, b, range);
    return tv_compare_line_distance(from, a, b, range);
}

int tv_compare_hit_distance(tv_point from, tv_point tail, tv_point head, tv_point a, tv_point b,
                            double range) {
    if (range > BEYOND_ALL) return -1;
    /* The distance is |ray| * (offset x line) / (ray x line). */
    tv_point offset = tv_sub(a, from), line = tv_sub(b, a), ray = tv_sub(head, tail);
    double height = tv_cross(offset, line), height_size = cross_size(offset, line);
    double slope = tv_cross(ray, line), slope_size = cross_size(ray, line);
    double length = tv_dot(ray, ray), limit = range * range;
    double excess = height * height * length - slope * slope * limit;
    double size = height_size * height_size * length + slope_size * slope_size * limit;
    if (fabs(excess) > 0x1p-48 * size + 0x1p-620) return sign_of(excess);

    tv_exact_point exact_line, exact_ray;
    tv_exact square, factor, top, bottom;
    squared_height(&square, &exact_line, from, a, b);
    tv_exact_vector(&exact_ray, tail, head);
    tv_exact_dot(&factor, &exact_ray, &exact_ray);
    tv_exact_multiply(&top, &square, &factor);
    tv_exact_cross(&factor, &exact_ray, &exact_line);
    tv_exact_multiply(&bottom, &factor, &factor);
    return compare_to_square(&top, &bottom, range);
}

/* start + step * top / bottom, rounded once. */
static double advance(double start, const tv_exact *step, const tv_exact *top,
                      const tv_exact *bottom) {
    if (!step->sign) return start;
    tv_exact first, second, sum;
    tv_exact_set(&sum, start);
    tv_exact_multiply(&first, &sum, bottom);
    tv_exact_multiply(&second, step, top);
    tv_exact_add(&sum, &first, &second);
    return tv_exact_quotient(&sum, bottom);
}

tv_point tv_crossing(tv_point a, tv_point b, tv_point c, tv_point d) {
    tv_exact_point first, second, offset;
    tv_exact top, bottom;
    tv_exact_vector(&first, a, b);
    tv_exact_vector(&second, c, d);
    tv_exact_vector(&offset, a, c);
    tv_exact_cross(&top, &offset, &second);
    tv_exact_cross(&bottom, &first, &second);
    return (tv_point){advance(a.x, &first.x, &top, &bottom), advance(a.y, &first.y, &top, &bottom)};
}

tv_point tv_foot(tv_point from, tv_point a, tv_point b) {
    tv_exact_point line, offset;
    tv_exact top, bottom;
    tv_exact_vector(&line, a, b);
    tv_exact_vector(&offset, a, from);
    tv_exact_dot(&top, &offset, &line);
    tv_exact_dot(&bottom, &line, &line);
    return (tv_point){advance(a.x, &line.x, &top, &bottom), advance(a.y, &line.y, &top, &bottom)};
}
