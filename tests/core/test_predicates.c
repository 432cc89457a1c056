/* The predicates and their long arithmetic against GMP, on ties, one-ulp misses and extremes. */
#include <gmp.h>

#include "support/test.h"

#include "geometry/exact.h"
#include "geometry/predicates.h"
#include "support/dice.h"

/* ---- Rationals as expressions. Each lasts for the next few hundred operations. ---- */

typedef mpq_srcptr number;
typedef struct vector {
    number x, y;
} vector;

static mpq_t pool[512];

static mpq_ptr fresh(void) {
    static size_t used;
    return pool[used++ % COUNT(pool)];
}

static number apply(void (*operation)(mpq_ptr, number, number), number a, number b) {
    mpq_ptr result = fresh();
    operation(result, a, b);
    return result;
}

static number of(double value) {
    mpq_ptr result = fresh();
    mpq_set_d(result, value);
    return result;
}

static number plus(number a, number b) { return apply(mpq_add, a, b); }
static number minus(number a, number b) { return apply(mpq_sub, a, b); }
static number times(number a, number b) { return apply(mpq_mul, a, b); }
static number over(number a, number b) { return apply(mpq_div, a, b); }
static number square(number a) { return times(a, a); }
static int sign(number a) { return mpq_sgn(a); }
static vector between(tv_point a, tv_point b) {
    return (vector){minus(of(b.x), of(a.x)), minus(of(b.y), of(a.y))};
}
static number cross(vector a, vector b) { return minus(times(a.x, b.y), times(a.y, b.x)); }
static number dot(vector a, vector b) { return plus(times(a.x, b.x), times(a.y, b.y)); }

static number of_exact(const tv_exact *value) {
    mpq_ptr result = fresh();
    mpq_set_ui(result, 0, 1);
    mpz_import(mpq_numref(result), value->count, -1, sizeof *value->limb, 0, 0, value->limb);
    if (value->shift > 0) mpq_mul_2exp(result, result, 32 * value->shift);
    if (value->shift < 0) mpq_div_2exp(result, result, -32 * value->shift);
    return times(result, of(value->sign));
}

static void check_nearest(double got, number wanted) {
    number miss = square(minus(of(got), wanted));
    assert_true(mpq_cmp(miss, square(minus(of(nextafter(got, INFINITY)), wanted))) <= 0);
    assert_true(mpq_cmp(miss, square(minus(of(nextafter(got, -INFINITY)), wanted))) <= 0);
}

/* ---- Hard points ---- */

enum { POINTS = 5, CASES = 4000 };

static double any_size(dice *d) {
    double value = roll_unit(d) - 0.5;
    return ldexp(value, 99 - roll(d, roll(d, 2) ? 1180 : 120));
}

/* On a lattice, a line or a circle, exactly or after rounding; or of wildly different sizes. */
static void hard_points(uint64_t seed, tv_point points[POINTS]) {
    static const int powers[] = {0, 0, 0, 94, -100, -270, -450, -535, -1040, -1074};
    static const tv_point circle[] = {{3, 4}, {4, 3}, {5, 0}, {-3, 4}, {0, -5}, {-4, -3}};
    dice d = dice_for(seed, 0);
    double scale = ldexp(1, powers[roll(&d, COUNT(powers))]), slope = roll_unit(&d);
    double shift = roll(&d, 3) ? 0 : slope * 7;
    for (int i = 0; i < POINTS; i++) {
        tv_point point = circle[roll(&d, COUNT(circle))];
        double share = roll_unit(&d);
        if (seed % 5 == 1) point = (tv_point){round(4 * share), roll(&d, 4)};
        if (seed % 5 == 2) point = (tv_point){share - 0.3, slope * (share - 0.3)};
        if (seed % 5 == 3) point = tv_direction(TV_TURN * share);
        points[i] = tv_scale(tv_add(point, (tv_point){shift, -shift}), scale);
        if (seed % 5 == 4) {
            points[i].x = any_size(&d);
            points[i].y = roll(&d, 2) ? points[i].x : any_size(&d);
        }
        if (roll(&d, 6) == 0) points[i] = nudge(&d, points[i]);
        if (i && roll(&d, 16) == 0) points[i] = points[roll(&d, i)];
    }
}

TEST(turns_have_the_exact_sign) {
    for (uint64_t seed = 0; seed < seed_count(4 * (uint64_t)CASES); seed++) {
        tv_point p[POINTS];
        hard_points(seed, p);
        vector u = between(p[0], p[1]), v = between(p[2], p[3]);
        assert_int_equal(tv_turn(p[0], p[1], p[2], p[3]), sign(cross(u, v)));
        assert_int_equal(tv_along(p[0], p[1], p[2], p[3]), sign(dot(u, v)));
        assert_int_equal(tv_orient(p[0], p[1], p[2]), sign(cross(u, between(p[0], p[2]))));
    }
}

TEST(the_circle_test_has_the_exact_sign) {
    for (uint64_t seed = 0; seed < seed_count(CASES); seed++) {
        tv_point p[POINTS];
        hard_points(seed, p);
        number sum = of(0);
        for (int i = 0; i < 3; i++) {
            vector u = between(p[3], p[i]);
            number area = cross(between(p[3], p[(i + 1) % 3]), between(p[3], p[(i + 2) % 3]));
            sum = plus(sum, times(dot(u, u), area));
        }
        assert_int_equal(tv_incircle(p[0], p[1], p[2], p[3]), sign(sum));
    }
}

/* A double within an ulp or two of the root, or the root itself. */
static double range_near(number squared, uint64_t seed) {
    mpf_t root;
    mpf_init2(root, 128);
    mpf_set_q(root, squared);
    mpf_sqrt(root, root);
    double range = mpf_cmp_d(root, 1e31) > 0 ? 1e31 : mpf_get_d(root);
    mpf_clear(root);
    return seed % 3 ? nextafter(range, seed % 3 == 1 ? INFINITY : 0) : range;
}

static int beyond(number squared, double range) { return sign(minus(squared, square(of(range)))); }

TEST(distances_compare_exactly_with_a_range) {
    for (uint64_t seed = 0; seed < seed_count(CASES / 2); seed++) {
        tv_point p[POINTS];
        hard_points(seed, p);
        vector to_a = between(p[0], p[1]), to_b = between(p[0], p[2]);
        vector line = between(p[1], p[2]), ray = between(p[3], p[4]);
        number squared = dot(to_a, to_a);
        double range = range_near(squared, seed);
        assert_int_equal(tv_compare_distance(p[0], p[1], range), beyond(squared, range));
        assert_int_equal(tv_compare_distance(p[0], p[1], INFINITY), -1);
        if (tv_same(p[1], p[2])) continue;

        squared = over(square(cross(to_a, line)), dot(line, line));
        range = range_near(squared, seed);
        assert_int_equal(tv_compare_line_distance(p[0], p[1], p[2], range), beyond(squared, range));
        if (sign(dot(to_a, line)) > 0) squared = dot(to_a, to_a);
        if (sign(dot(to_b, line)) < 0) squared = dot(to_b, to_b);
        range = range_near(squared, seed);
        assert_int_equal(tv_compare_segment_distance(p[0], p[1], p[2], range),
                         beyond(squared, range));
        if (!sign(cross(ray, line))) continue;

        squared = times(dot(ray, ray), square(over(cross(to_a, line), cross(ray, line))));
        range = range_near(squared, seed);
        if (range > TV_MAX_COORDINATE) continue;
        assert_int_equal(tv_compare_hit_distance(p[0], p[3], p[4], p[1], p[2], range),
                         beyond(squared, range));
    }
}

TEST(a_crossing_is_the_nearest_pair_of_doubles) {
    for (uint64_t seed = 0; seed < seed_count(CASES); seed++) {
        tv_point p[POINTS];
        hard_points(seed, p);
        vector u = between(p[0], p[1]), v = between(p[2], p[3]);
        if (!sign(cross(u, v))) continue;
        number share = over(cross(between(p[0], p[2]), v), cross(u, v));
        if (sign(share) < 0 || mpq_cmp_ui(share, 1, 1) > 0) continue;
        tv_point got = tv_crossing(p[0], p[1], p[2], p[3]);
        check_nearest(got.x, plus(of(p[0].x), times(u.x, share)));
        check_nearest(got.y, plus(of(p[0].y), times(u.y, share)));
    }
}

TEST(a_foot_is_the_nearest_pair_of_doubles) {
    for (uint64_t seed = 0; seed < seed_count(CASES / 4); seed++) {
        tv_point p[POINTS];
        hard_points(seed, p);
        if (tv_same(p[1], p[2])) continue;
        vector line = between(p[1], p[2]);
        number share = over(dot(between(p[1], p[0]), line), dot(line, line));
        tv_point got = tv_foot(p[0], p[1], p[2]);
        check_nearest(got.y, plus(of(p[1].y), times(share, line.y)));
        check_nearest(got.x, plus(of(p[1].x), times(share, line.x)));
    }
}

TEST(long_numbers_hold_polynomials_of_degree_six) {
    for (uint64_t seed = 0; seed < seed_count(CASES / 8); seed++) {
        dice d = dice_for(seed, 1);
        tv_exact product, a, b, sum, next;
        tv_exact_set(&product, 1);
        number wanted = of(1);
        for (int degree = 0; degree < 6; degree++) {
            double first = seed ? any_size(&d) : 1e30, second = seed ? any_size(&d) : 5e-324;
            tv_exact_set(&a, first);
            tv_exact_set(&b, second);
            assert_int_equal(tv_exact_compare(&a, &b), (first > second) - (first < second));
            (degree % 2 ? tv_exact_add : tv_exact_subtract)(&sum, &a, &b);
            tv_exact_multiply(&next, &product, &sum);
            number factor = (degree % 2 ? plus : minus)(of(first), of(second));
            if (product.sign) check_nearest(tv_exact_quotient(&next, &product), factor);
            wanted = times(wanted, factor);
            product = next;
            assert_true(mpq_equal(of_exact(&product), wanted));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(turns_have_the_exact_sign),
        cmocka_unit_test(the_circle_test_has_the_exact_sign),
        cmocka_unit_test(distances_compare_exactly_with_a_range),
        cmocka_unit_test(a_crossing_is_the_nearest_pair_of_doubles),
        cmocka_unit_test(a_foot_is_the_nearest_pair_of_doubles),
        cmocka_unit_test(long_numbers_hold_polynomials_of_degree_six),
    };
    for (size_t i = 0; i < COUNT(pool); i++) mpq_init(pool[i]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
