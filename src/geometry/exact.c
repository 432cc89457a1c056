#include "geometry/exact.h"

#include <string.h>

static void trim(tv_exact *number) {
    while (number->count > 0 && number->limb[number->count - 1] == 0) number->count--;
    int zeros = 0;
    while (zeros < number->count && number->limb[zeros] == 0) zeros++;
    number->count -= zeros;
    number->shift += zeros;
    for (int i = 0; zeros && i < number->count; i++) number->limb[i] = number->limb[i + zeros];
    if (number->count == 0) number->sign = number->shift = 0;
}

void tv_exact_set(tv_exact *result, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    uint64_t mantissa = bits & 0xfffffffffffffU;
    int exponent = (int)(bits >> 52 & 0x7ff);
    if (exponent) {
        mantissa |= (uint64_t)1 << 52;
    } else {
        exponent = 1;
    }
    int position = exponent - 1075 + 32 * 34; /* of the lowest bit, made positive */
    int offset = position % 32;
    result->sign = bits >> 63 ? -1 : 1;
    result->shift = position / 32 - 34;
    result->count = 3;
    result->limb[0] = (uint32_t)(mantissa << offset);
    result->limb[1] = (uint32_t)(mantissa >> (32 - offset));
    result->limb[2] = (uint32_t)(mantissa >> 32 >> (32 - offset));
    trim(result);
}

static uint32_t limb_at(const tv_exact *number, int place) {
    int index = place - number->shift;
    return index >= 0 && index < number->count ? number->limb[index] : 0;
}

static int lowest(const tv_exact *a, const tv_exact *b) {
    if (!a->sign || !b->sign) return a->shift + b->shift;
    return a->shift < b->shift ? a->shift : b->shift;
}

static int highest(const tv_exact *a, const tv_exact *b) {
    int top_a = a->shift + a->count, top_b = b->shift + b->count;
    if (!a->sign || !b->sign) return top_a + top_b;
    return top_a > top_b ? top_a : top_b;
}

static int compare_magnitudes(const tv_exact *a, const tv_exact *b) {
    for (int place = highest(a, b) - 1, low = lowest(a, b); place >= low; place--) {
        uint32_t of_a = limb_at(a, place), of_b = limb_at(b, place);
        if (of_a != of_b) return of_a > of_b ? 1 : -1;
    }
    return 0;
}

static void add_signed(tv_exact *result, const tv_exact *a, const tv_exact *b, int b_sign) {
    bool b_leads = compare_magnitudes(a, b) < 0;
    const tv_exact *large = b_leads ? b : a, *small = b_leads ? a : b;
    int64_t factor = a->sign == b_sign ? 1 : -1, carry = 0;
    result->sign = b_leads ? b_sign : a->sign;
    result->shift = lowest(a, b);
    result->count = highest(a, b) - result->shift + 1;
    for (int i = 0; i < result->count; i++) {
        carry += limb_at(large, result->shift + i) + factor * limb_at(small, result->shift + i);
        result->limb[i] = (uint32_t)carry;
        carry = (carry - result->limb[i]) / 0x100000000;
    }
    trim(result);
}

void tv_exact_add(tv_exact *result, const tv_exact *a, const tv_exact *b) {
    add_signed(result, a, b, b->sign);
}

void tv_exact_subtract(tv_exact *result, const tv_exact *a, const tv_exact *b) {
    add_signed(result, a, b, -b->sign);
}

void tv_exact_multiply(tv_exact *result, const tv_exact *a, const tv_exact *b) {
    result->sign = a->sign * b->sign;
    result->shift = a->shift + b->shift;
    result->count = a->count + b->count;
    memset(result->limb, 0, (size_t)result->count * sizeof *result->limb);
    for (int i = 0; i < a->count; i++) {
        uint64_t carry = 0;
        for (int k = 0; k < b->count; k++) {
            carry += (uint64_t)a->limb[i] * b->limb[k] + result->limb[i + k];
            result->limb[i + k] = (uint32_t)carry;
            carry >>= 32;
        }
        result->limb[i + b->count] = (uint32_t)carry;
    }
    trim(result);
}

static void set_difference(tv_exact *result, double a, double b) {
    tv_exact first, second;
    tv_exact_set(&first, a);
    tv_exact_set(&second, b);
    tv_exact_subtract(result, &first, &second);
}

void tv_exact_vector(tv_exact_point *result, tv_point from, tv_point to) {
    set_difference(&result->x, to.x, from.x);
    set_difference(&result->y, to.y, from.y);
}

void tv_exact_cross(tv_exact *result, const tv_exact_point *a, const tv_exact_point *b) {
    tv_exact first, second;
    tv_exact_multiply(&first, &a->x, &b->y);
    tv_exact_multiply(&second, &a->y, &b->x);
    tv_exact_subtract(result, &first, &second);
}

void tv_exact_dot(tv_exact *result, const tv_exact_point *a, const tv_exact_point *b) {
    tv_exact first, second;
    tv_exact_multiply(&first, &a->x, &b->x);
    tv_exact_multiply(&second, &a->y, &b->y);
    tv_exact_add(result, &first, &second);
}

int tv_exact_compare(const tv_exact *a, const tv_exact *b) {
    if (a->sign != b->sign) return a->sign > b->sign ? 1 : -1;
    return a->sign * compare_magnitudes(a, b);
}

/* The top three limbs, as a number below 2^96. */
static double leading(const tv_exact *number) {
    double sum = 0;
    for (int i = 1; i <= 3; i++) {
        sum = sum * 0x1p32 + limb_at(number, number->shift + number->count - i);
    }
    return number->sign * sum;
}

double tv_exact_ratio(const tv_exact *a, const tv_exact *b) {
    return ldexp(leading(a) / leading(b), 32 * (a->shift + a->count - b->shift - b->count));
}

/* The sign of a / b - (low + high) / 2. */
static int compare_to_middle(const tv_exact *a, const tv_exact *b, double low, double high) {
    tv_exact sum, product, twice;
    set_difference(&sum, low, -high);
    tv_exact_multiply(&product, &sum, b);
    tv_exact_add(&twice, a, a);
    return tv_exact_compare(&twice, &product) * b->sign;
}

double tv_exact_quotient(const tv_exact *a, const tv_exact *b) {
    if (!a->sign) return 0;
    /* A quotient just between two doubles goes to the lower. */
    double value = tv_exact_ratio(a, b);
    while (compare_to_middle(a, b, value, nextafter(value, INFINITY)) > 0) {
        value = nextafter(value, INFINITY);
    }
    while (compare_to_middle(a, b, nextafter(value, -INFINITY), value) <= 0) {
        value = nextafter(value, -INFINITY);
    }
    return value;
}
