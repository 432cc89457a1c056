/* A set of small numbers that comes out in rising order, with no sorting and no repeats. */
#ifndef TV_VISIBLE_MARKS_H
#define TV_VISIBLE_MARKS_H

#include <stdlib.h>

#include "base/base.h"

/* Zero is the empty state. */
typedef struct tv_marks {
    uint64_t *words;   /* a bit for each number */
    uint64_t *summary; /* a bit for each word that is not 0; in the same block */
    size_t summary_count;
} tv_marks;

/* Makes room in an empty set for the numbers below `count`. */
static inline bool tv_marks_reserve(tv_marks *marks, size_t count) {
    size_t wanted = count / 4096 + 1;
    if (wanted <= marks->summary_count) return true;
    uint64_t *words = calloc(65 * wanted, sizeof *words);
    if (!words) return false;
    free(marks->words);
    *marks = (tv_marks){words, words + 64 * wanted, wanted};
    return true;
}

static inline void tv_mark(const tv_marks *marks, int32_t number) {
    uint32_t bit = (uint32_t)number;
    marks->words[bit / 64] |= UINT64_C(1) << bit % 64;
    marks->summary[bit / 4096] |= UINT64_C(1) << bit / 64 % 64;
}

/* Empties the set, whose numbers are below `count`, into `numbers`. Returns how many it held. */
static inline size_t tv_marks_drain(const tv_marks *marks, size_t count, int32_t *numbers) {
    int32_t *end = numbers;
    for (uint32_t top = 0; top <= count / 4096; top++) {
        for (uint64_t used = marks->summary[top]; used; used &= used - 1) {
            uint32_t index = 64 * top + tv_lowest_bit(used);
            for (uint64_t word = marks->words[index]; word; word &= word - 1) {
                *end++ = (int32_t)(64 * index + tv_lowest_bit(word));
            }
            marks->words[index] = 0;
        }
        marks->summary[top] = 0;
    }
    return (size_t)(end - numbers);
}

#endif
