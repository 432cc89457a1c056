/* Errors, growing arrays and compiler hints, for every part of the library. */
#ifndef TV_BASE_H
#define TV_BASE_H

#include "teavis.h"

#if defined(__GNUC__)
#define TV_INLINE static inline __attribute__((always_inline))
#define TV_NOINLINE __attribute__((noinline))
#define TV_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define TV_PREFETCH(address) __builtin_prefetch(address)
#else
#define TV_INLINE static inline
#define TV_NOINLINE
#define TV_UNLIKELY(condition) (condition)
#define TV_PREFETCH(address) ((void)(address))
#endif

#if defined(__MINGW32__) && !defined(__clang__)
#define TV_PRINTF(string, first) __attribute__((format(gnu_printf, string, first)))
#elif defined(__GNUC__)
#define TV_PRINTF(string, first) __attribute__((format(printf, string, first)))
#else
#define TV_PRINTF(string, first)
#endif

/* The vector kernels need GNU C's vectors and a target for each function. */
#if defined(__GNUC__) && defined(__x86_64__)
#define TV_HAS_LANES 1
#define TV_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))
#else
#define TV_HAS_LANES 0
#endif

/* The place of the lowest bit that is set. There must be one. */
static inline unsigned tv_lowest_bit(uint64_t bits) {
#if defined(__GNUC__)
    return (unsigned)__builtin_ctzll(bits);
#else
    unsigned place = 0;
    while (!(bits >> place & 1)) place++;
    return place;
#endif
}

#define TV_PI (TV_TURN / 2)

/* Fills in `error`, which may be NULL. */
void tv_set_error(tv_error *error, tv_status status, const char *format, ...) TV_PRINTF(3, 4);
/* The same as an expression whose value is `status`, in a form that analysers can follow. */
#define TV_FAIL(error, status, ...) (tv_set_error(error, status, __VA_ARGS__), (status))
#define TV_FAIL_MEMORY(error) TV_FAIL(error, TV_NO_MEMORY, "out of memory")

/* malloc for `count` items: NULL on overflow too, and never NULL for a count of 0 alone. */
void *tv_allocate(size_t count, size_t item_size);

/* An array that grows. Zero is the empty state, and free(array.items) releases it. */
#define TV_ARRAY(type)                                                                             \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses) */                                      \
        size_t count, capacity;                                                                    \
    }
/* Makes room for `wanted` items in all. False, with the array intact, when memory runs out. */
#define TV_RESERVE(array, wanted)                                                                  \
    ((wanted) <= (array).capacity ||                                                               \
     ((array).items = tv_grow((array).items, &(array).capacity, wanted, sizeof *(array).items),    \
      (wanted) <= (array).capacity))
#define TV_PUSH(array, ...)                                                                        \
    (TV_RESERVE(array, (array).count + 1) && ((array).items[(array).count++] = (__VA_ARGS__), true))
/* Returns the grown block, or the old one with *capacity unchanged. */
void *tv_grow(void *items, size_t *capacity, size_t wanted, size_t item_size);

/* Number `index` of the random sequence that `seed` fixes (SplitMix64). */
static inline uint64_t tv_random(uint64_t seed, uint64_t index) {
    uint64_t z = seed + (index + 1) * 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* The same in [0, 1). */
static inline double tv_random_unit(uint64_t seed, uint64_t index) {
    return (double)(tv_random(seed, index) >> 11) * 0x1p-53;
}

#endif
