/* The C face of Dragonbox. */
#ifndef TV_SHORTEST_H
#define TV_SHORTEST_H

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* digits * 10^exponent. `digits` has 17 at most, and does not end in 0. */
typedef struct tv_decimal {
    uint64_t digits;
    int exponent;
} tv_decimal;

/* The shortest decimal that reads back as |value|, which is finite and not 0. */
tv_decimal tv_shortest_decimal(double value);

#ifdef __cplusplus
}
#endif
#endif
