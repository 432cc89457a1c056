/* Numbers of about 106 bits, as the sum of two doubles (Dekker). Underflow is the caller's to
 * bound. */
#ifndef TV_PAIR_H
#define TV_PAIR_H

typedef struct tv_pair {
    double high, low; /* `high` is the sum, rounded */
} tv_pair;

/* Exactly a + b (Knuth). */
static inline tv_pair tv_pair_sum(double a, double b) {
    double sum = a + b, b_part = sum - a;
    return (tv_pair){sum, (a - (sum - b_part)) + (b - b_part)};
}

static inline double tv_high_half(double value) {
    double scaled = value * 134217729.0;
    return scaled - (scaled - value);
}

/* Exactly a * b. */
static inline tv_pair tv_pair_product(double a, double b) {
    double a_high = tv_high_half(a), a_low = a - a_high, b_high = tv_high_half(b),
           b_low = b - b_high;
    return (tv_pair){a * b,
                     ((a_high * b_high - a * b) + a_high * b_low + a_low * b_high) + a_low * b_low};
}

static inline tv_pair tv_pair_subtract(tv_pair a, tv_pair b) {
    tv_pair sum = tv_pair_sum(a.high, -b.high);
    return tv_pair_sum(sum.high, sum.low + (a.low - b.low));
}

static inline tv_pair tv_pair_multiply(tv_pair a, tv_pair b) {
    tv_pair product = tv_pair_product(a.high, b.high);
    return tv_pair_sum(product.high, product.low + (a.high * b.low + a.low * b.high));
}

static inline tv_pair tv_pair_divide(tv_pair a, tv_pair b) {
    double first = a.high / b.high;
    tv_pair rest = tv_pair_subtract(a, tv_pair_multiply(b, (tv_pair){first, 0}));
    return tv_pair_sum(first, rest.high / b.high);
}

#endif
