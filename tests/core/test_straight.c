#include "support/test.h"

#include <gmp.h>

#include "query/cover/straight.h"
#include "support/dice.h"

static tv_point roll_point(dice *d, double scale, double shift) {
    double x = roll_unit(d), y = roll_unit(d);
    if (roll(d, 2)) return (tv_point){shift + scale * floor(8 * x) / 8, scale * floor(8 * y) / 8};
    return (tv_point){shift + scale * x, scale * y};
}

/* (b - a) x (d - c). */
static void set_cross(mpq_t result, tv_point a, tv_point b, tv_point c, tv_point d) {
    const double terms[][2] = {{b.x, d.y},  {-b.x, c.y}, {-a.x, d.y}, {a.x, c.y},
                               {-b.y, d.x}, {b.y, c.x},  {a.y, d.x},  {-a.y, c.x}};
    mpq_t first, second;
    mpq_inits(first, second, NULL);
    mpq_set_ui(result, 0, 1);
    for (size_t i = 0; i < COUNT(terms); i++) {
        mpq_set_d(first, terms[i][0]);
        mpq_set_d(second, terms[i][1]);
        mpq_mul(first, first, second);
        mpq_add(result, result, first);
    }
    mpq_clears(first, second, NULL);
}

/* Fails unless no double is nearer than `got` to at + (head - tail) * part. */
static void assert_nearest(double got, double at, double tail, double head, const mpq_t part) {
    mpq_t truth, other, miss;
    mpq_inits(truth, other, miss, NULL);
    mpq_set_d(truth, head);
    mpq_set_d(other, tail);
    mpq_sub(truth, truth, other);
    mpq_mul(truth, truth, part);
    mpq_set_d(other, at);
    mpq_add(truth, truth, other);
    mpq_set_d(miss, got);
    mpq_sub(miss, miss, truth);
    mpq_set_d(other, nextafter(got, mpq_sgn(miss) > 0 ? -INFINITY : INFINITY));
    mpq_sub(other, other, truth);
    mpq_abs(miss, miss);
    mpq_abs(other, other);
    assert_true(mpq_cmp(miss, other) <= 0);
    mpq_clears(truth, other, miss, NULL);
}

TEST(lines_meet_at_the_nearest_doubles) {
    mpq_t part, bottom;
    mpq_inits(part, bottom, NULL);
    for (uint64_t seed = 0; seed < seed_count(4000); seed++) {
        dice d = dice_for(seed, 0);
        double scale = ldexp(0.1 * (1 + roll(&d, 10)), 30 * ((int)(seed % 5) - 3));
        double shift = seed % 3 ? 0 : 1e7 * scale;
        tv_point p[6];
        for (size_t i = 0; i < COUNT(p); i++) p[i] = roll_point(&d, scale, shift);
        tv_straight a = {p[0], p[1], p[2]}, b = {p[3], p[4], p[5]};
        /* Nearly parallel, and meeting nearby. */
        if (seed % 4 == 0)
            b = (tv_straight){nudge(&d, a.at), a.tail, tv_add(a.head, tv_scale(p[5], 1e-14))};
        set_cross(bottom, a.tail, a.head, b.tail, b.head);
        if (mpq_sgn(bottom) == 0) continue;
        set_cross(part, a.at, b.at, b.tail, b.head);
        mpq_div(part, part, bottom);
        if (fabs(mpq_get_d(part)) > 1e6) continue;
        tv_point got = tv_meet(&a, &b).point;
        assert_nearest(got.x, a.at.x, a.tail.x, a.head.x, part);
        assert_nearest(got.y, a.at.y, a.tail.y, a.head.y, part);
    }
    mpq_clears(part, bottom, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(lines_meet_at_the_nearest_doubles)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
