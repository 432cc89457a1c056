/* Decimal text to the nearest double. Up to 19 digits and 22 decimals, which is nearly all that
 * programs print, take one division and an exact correction in integers. The rest go to strtod. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "read/text.h"
#include "teavis_io.h"

enum {
    MAX_POWER = 22,   /* of ten that a double holds exactly */
    MAX_DIGITS = 19,  /* that 64 bits hold */
    TIE_DIGITS = 768, /* the most in a number halfway between two doubles */
};
#define EACH_BYTE 0x0101010101010101U
#define HIDDEN_BIT ((uint64_t)1 << 52)

static const double tens[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                              1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                              1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
static const uint64_t fives[] = {1,
                                 5,
                                 25,
                                 125,
                                 625,
                                 3125,
                                 15625,
                                 78125,
                                 390625,
                                 1953125,
                                 9765625,
                                 48828125,
                                 244140625,
                                 1220703125,
                                 6103515625,
                                 30517578125,
                                 152587890625,
                                 762939453125,
                                 3814697265625,
                                 19073486328125,
                                 95367431640625,
                                 476837158203125,
                                 2384185791015625};

/* The first byte is the lowest, on any processor. Compilers make this one load. */
TV_INLINE uint64_t load_eight(const char *at) {
    const unsigned char *b = (const unsigned char *)at;
    return b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
           (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 |
           (uint64_t)b[7] << 56;
}

/* The number that eight bytes of 0 to 9 spell: pairs are joined, then fours, then all. */
TV_INLINE uint64_t join_eight(uint64_t digits) {
    digits = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ffU;
    digits = (digits * 100 + (digits >> 16)) & 0x0000ffff0000ffffU;
    return (digits * 10000 + (digits >> 32)) & 0xffffffffU;
}

/* The place of the first byte whose top bit is set. */
TV_INLINE unsigned first_marked(uint64_t marks) {
#if defined(__GNUC__)
    return (unsigned)__builtin_ctzll(marks) / 8;
#else
    return (unsigned)((((marks - 1) & ~marks) >> 7 & EACH_BYTE) * EACH_BYTE >> 56);
#endif
}

/* Appends a run of digits to *sum, which may wrap round, and returns where the run ends. */
TV_INLINE const char *add_few_digits(const char *at, const char *end, uint64_t *sum) {
    for (; at < end && tv_is_digit(*at); at++) *sum = *sum * 10 + (uint64_t)(*at - '0');
    return at;
}

/* The same, quicker for a long run. */
TV_INLINE const char *add_digits(const char *at, const char *end, uint64_t *sum) {
    static const uint32_t shifts[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    for (; end - at >= 8; at += 8) {
        uint64_t digits = load_eight(at) ^ EACH_BYTE * '0';
        uint64_t others = ((digits + EACH_BYTE * (0x80 - 10)) | digits) & EACH_BYTE * 0x80;
        if (others) {
            unsigned count = first_marked(others);
            *sum = *sum * shifts[count] + join_eight(digits << 8 << (56 - 8 * count));
            return at + count;
        }
        *sum = *sum * 100000000 + join_eight(digits);
    }
    return add_few_digits(at, end, sum);
}

/* Rounds digits / 10^decimals, for digits of 2^53 or more. The quotient m 2^e in doubles is within
 * 1.5 units of the last place. Its error, scaled until all terms are whole, is then small enough
 * to survive arithmetic modulo 2^64. */
TV_INLINE bool divide(uint64_t digits, int decimals, double *value) {
    double quotient = (double)digits / tens[decimals];
    uint64_t bits;
    memcpy(&bits, &quotient, sizeof bits);
    uint64_t m = (bits & (HIDDEN_BIT - 1)) | HIDDEN_BIT;
    if (m == HIDDEN_BIT) return false; /* the spacing of doubles changes here */
    uint64_t unit = fives[decimals];
    int shift = 1075 - (int)(bits >> 52) - decimals;
    if (shift >= 0) {
        digits <<= shift;
    } else {
        unit <<= -shift;
    }
    int64_t twice = (int64_t)(2 * (digits - m * unit)), odd = (int64_t)(m & 1);
    bits += (uint64_t)((twice + odd > (int64_t)unit) - (twice - odd < -(int64_t)unit));
    memcpy(value, &bits, sizeof bits);
    return true;
}

TV_INLINE bool scale(uint64_t digits, int64_t exponent, double *value) {
    if (exponent < -MAX_POWER || exponent > MAX_POWER) return false;
    if (digits >= 2 * HIDDEN_BIT) return exponent <= 0 && divide(digits, (int)-exponent, value);
    *value = exponent < 0 ? (double)digits / tens[-exponent] : (double)digits * tens[exponent];
    return true;
}

/* Any number of digits, with a point among them that `exponent` already allows for. */
static TV_NOINLINE double scale_slowly(tv_text mantissa, int64_t exponent) {
    char text[TIE_DIGITS + 32];
    int64_t count = 0, kept = 0;
    uint64_t head = 0;
    for (const char *c = mantissa.at; c < mantissa.end; c++) {
        if (*c == '.' || (count == 0 && *c == '0')) continue;
        if (count++ < MAX_DIGITS) head = head * 10 + (uint64_t)(*c - '0');
        if (kept < TIE_DIGITS || (kept == TIE_DIGITS && *c != '0')) text[kept++] = *c;
    }
    if (count == 0) return 0;
    int64_t dropped = count > MAX_DIGITS ? count - MAX_DIGITS : 0;
    double low, high;
    if (scale(head, exponent + dropped, &low) &&
        scale(head + (dropped > 0), exponent + dropped, &high) && low == high) {
        return low;
    }
    /* With no decimal mark in the text, the locale has no say. */
    (void)snprintf(text + kept, sizeof text - (size_t)kept, "e%lld",
                   (long long)(exponent + count - kept));
    return strtod(text, NULL);
}

/* Returns where an exponent such as "e-3" ends, which is `start` when there is none. */
TV_INLINE const char *add_exponent(const char *start, const char *end, int64_t *exponent) {
    const char *at = start + 1;
    bool negative = at < end && *at == '-';
    at += at < end && (*at == '-' || *at == '+');
    if (at == end || !tv_is_digit(*at)) return start;
    int64_t power = 0;
    for (; at < end && tv_is_digit(*at); at++) {
        if (power < 100000000000) power = power * 10 + (*at - '0');
    }
    *exponent += negative ? -power : power;
    return at;
}

size_t tv_parse_number(const char *text, size_t size, double *value) {
    static const double signs[] = {1, -1};
    if (size == 0) return 0;
    const char *end = text + size, *start = text + ((*text == '-') | (*text == '+'));
    uint64_t digits = 0;
    const char *at = add_few_digits(start, end, &digits);
    int64_t count = at - start, exponent = 0;
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = add_digits(fraction, end, &digits);
        exponent = fraction - at;
        count -= exponent;
    }
    if (count == 0) return 0;
    tv_text mantissa = {start, at};
    if (at < end && (*at | 0x20) == 'e') at = add_exponent(at, end, &exponent);
    double magnitude;
    if (TV_UNLIKELY(count > MAX_DIGITS || !scale(digits, exponent, &magnitude))) {
        magnitude = scale_slowly(mantissa, exponent);
    }
    *value = magnitude * signs[*text == '-'];
    return (size_t)(at - text);
}
