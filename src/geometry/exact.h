/* Binary fractions of any length: the slow, sure last stage of every predicate. */
#ifndef TV_EXACT_H
#define TV_EXACT_H

#include "geometry/point.h"

/* Holds any polynomial of degree 6 in doubles below 2^110: 6 * (110 + 1074) bits, and carries. */
enum { TV_EXACT_LIMBS = 240 };

/* sign * sum of limb[i] * 2^(32 * (shift + i)), with neither end limb 0. */
typedef struct tv_exact {
    int sign, shift, count;
    uint32_t limb[TV_EXACT_LIMBS];
} tv_exact;

typedef struct tv_exact_point {
    tv_exact x, y;
} tv_exact_point;

/* The result comes first, and must not be one of the operands. */
void tv_exact_set(tv_exact *result, double value);
void tv_exact_add(tv_exact *result, const tv_exact *a, const tv_exact *b);
void tv_exact_subtract(tv_exact *result, const tv_exact *a, const tv_exact *b);
void tv_exact_multiply(tv_exact *result, const tv_exact *a, const tv_exact *b);
void tv_exact_vector(tv_exact_point *result, tv_point from, tv_point to);
void tv_exact_cross(tv_exact *result, const tv_exact_point *a, const tv_exact_point *b);
void tv_exact_dot(tv_exact *result, const tv_exact_point *a, const tv_exact_point *b);

/* The sign of a - b. */
int tv_exact_compare(const tv_exact *a, const tv_exact *b);
/* a / b within a few ulps, however large or small they both are. b is not 0. */
double tv_exact_ratio(const tv_exact *a, const tv_exact *b);
/* a / b rounded to the nearest double, which must be below 2^110. b is not 0. */
double tv_exact_quotient(const tv_exact *a, const tv_exact *b);

#endif
