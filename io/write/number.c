#include "write/number.h"

#include <stdlib.h>
#include <string.h>

#include "write/shortest.h"

/* Copies have a fixed size, which is much quicker than an exact one. */
enum { COPY = 24, DIGITS = 20 };

static const char PAIRS[] = "00010203040506070809101112131415161718192021222324"
                            "25262728293031323334353637383940414243444546474849"
                            "50515253545556575859606162636465666768697071727374"
                            "75767778798081828384858687888990919293949596979899";

static inline void put_four(char *out, uint32_t value) {
    memcpy(out, PAIRS + 2 * (value / 100), 2);
    memcpy(out + 2, PAIRS + 2 * (value % 100), 2);
}

static inline void put_eight(char *out, uint32_t value) {
    put_four(out, value / 10000);
    put_four(out + 4, value % 10000);
}

/* Writes `value` to end at buffer + DIGITS, and returns how many digits it has. */
static inline int spell(char *buffer, uint64_t value) {
    const uint64_t high = value / 100000000;
    int start = DIGITS - 8;
    put_eight(buffer + start, (uint32_t)(value % 100000000));
    if (high) {
        put_eight(buffer + 4, (uint32_t)(high % 100000000));
        put_four(buffer, (uint32_t)(high / 100000000));
        /* Computed values have 16 or 17 digits about equally often: do not branch on which. */
        start = (high < 10000000000U ? 2 : 0) + (high < 1000000000) + (high < 100000000);
    }
    while (buffer[start] == '0' && start < DIGITS - 1) start++;
    return DIGITS - start;
}

char *tv_put_integer(char *out, uint64_t value) {
    char buffer[DIGITS + COPY] = {0};
    const int count = spell(buffer, value);
    memcpy(out, buffer + DIGITS - count, COPY);
    return out + count;
}

static char *put_scientific(char *out, const char *digits, int count, int exponent) {
    *out++ = digits[0];
    if (count > 1) *out++ = '.';
    memcpy(out, digits + 1, COPY);
    out += count - 1;
    *out++ = 'e';
    *out++ = exponent < 0 ? '-' : '+';
    return tv_put_integer(out, (uint64_t)abs(exponent));
}

static inline char *put_decimal(char *out, tv_decimal decimal) {
    char buffer[DIGITS + COPY] = {0};
    const int count = spell(buffer, decimal.digits);
    const char *digits = buffer + DIGITS - count;
    const int whole = count + decimal.exponent; /* digits before the point */
    if (whole < -5 || whole > 21) return put_scientific(out, digits, count, whole - 1);
    if (whole <= 0) {
        memset(out, '0', 8);
        out[1] = '.';
        memcpy(out + 2 - whole, digits, COPY);
        return out + 2 - whole + count;
    }
    memcpy(out, digits, COPY);
    if (whole >= count) {
        memset(out + count, '0', COPY);
        return out + whole;
    }
    out[whole] = '.';
    memcpy(out + whole + 1, digits + whole, COPY);
    return out + count + 1;
}

char *tv_put_double(char *out, double value) {
    if (value == 0) return tv_put_integer(out, 0);
    *out = '-';
    return put_decimal(out + (value < 0), tv_shortest_decimal(value));
}

char *tv_put_rounded(char *out, double value, int digits) {
    if (value == 0) return tv_put_integer(out, 0);
    tv_decimal decimal = tv_shortest_decimal(value);
    uint64_t limit = 1, dropped = 0;
    for (int i = 0; i < digits; i++) limit *= 10;
    for (; decimal.digits >= limit && decimal.exponent < 0; decimal.exponent++) {
        dropped = decimal.digits % 10;
        decimal.digits /= 10;
    }
    decimal.digits += dropped >= 5;
    for (; decimal.digits % 10 == 0; decimal.exponent++) decimal.digits /= 10;
    *out = '-';
    return put_decimal(out + (value < 0), decimal);
}
