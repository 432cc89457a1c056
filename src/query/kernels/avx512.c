/* The vector kernel on sixteen lanes. The AVX2 files say what each function does. A test that
 * brings its own intrinsics, to run this on any processor, defines TARGET first. */
#include "query/kernels/lanes.h"

#if TV_HAS_LANES
#ifndef TARGET
#include <immintrin.h>
#define TARGET __attribute__((target("avx512f,avx512dq,bmi,bmi2,popcnt")))
#endif

#define LANES TV_INLINE TARGET
enum { WIDTH = 16 };

typedef uint32_t words __attribute__((vector_size(64)));
typedef __m512 floats;
typedef uint16_t mask;
typedef uint16_t packer;
typedef struct records {
    words a, b, c, d;
} records;

LANES words splat(uint32_t value) { return (words)_mm512_set1_epi32((int)value); }
LANES words load(const void *from) { return (words)_mm512_loadu_si512(from); }
LANES void store(void *to, words value) { _mm512_storeu_si512(to, (__m512i)value); }

LANES words least(words a, words b) { return (words)_mm512_min_epi32((__m512i)a, (__m512i)b); }
LANES floats clamp_to_unit(floats value) {
    return _mm512_min_ps(_mm512_max_ps(value, _mm512_setzero_ps()), _mm512_set1_ps(1));
}

LANES mask greater(words a, words b) { return _mm512_cmpgt_epi32_mask((__m512i)a, (__m512i)b); }
LANES mask negative(words a) { return _mm512_movepi32_mask((__m512i)a); }
LANES mask less(floats a, floats b) { return _mm512_cmp_ps_mask(a, b, _CMP_LT_OQ); }
LANES mask either(mask a, mask b) { return a | b; }
LANES unsigned bits_of(mask lanes) { return lanes; }
LANES mask mask_of(unsigned bits) { return (mask)bits; }
LANES words choose(mask lanes, words yes, words no) {
    return (words)_mm512_mask_blend_epi32(lanes, (__m512i)no, (__m512i)yes);
}

/* Expanding and compressing merge into their source: the zeroing forms wait on their destination
 * on some processors, and the forms that write to memory are slow. */
LANES words ranks(unsigned lanes) {
    const __m512i counting = (__m512i)(words){0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return (words)_mm512_mask_expand_epi32(counting, (mask)lanes, counting);
}
LANES packer packer_of(unsigned lanes) { return (packer)lanes; }
LANES words pack(packer order, words value) {
    return (words)_mm512_mask_compress_epi32((__m512i)value, order, (__m512i)value);
}

/* Picks from 32 words by the low five bits of each index. */
LANES words pick(words indices, words low, words high) {
    return (words)_mm512_permutex2var_epi32((__m512i)low, (__m512i)indices, (__m512i)high);
}

LANES void store_pairs(void *to, words first, words second) {
    const words zip = {0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23};
    store(to, pick(zip, first, second));
    store((uint32_t *)to + WIDTH, pick(zip + 8, first, second));
}

LANES __m512i load_row(const __m128i *items, const uint32_t *indices) {
    __m512i row = _mm512_castsi128_si512(_mm_loadu_si128(items + indices[0]));
    row = _mm512_inserti32x4(row, _mm_loadu_si128(items + indices[4]), 1);
    row = _mm512_inserti32x4(row, _mm_loadu_si128(items + indices[8]), 2);
    return _mm512_inserti32x4(row, _mm_loadu_si128(items + indices[12]), 3);
}

LANES records load_records(const void *table, const uint32_t *indices) {
    __m512i rows[4];
    for (int i = 0; i < 4; i++) rows[i] = load_row(table, indices + i);
    __m512i low01 = _mm512_unpacklo_epi32(rows[0], rows[1]);
    __m512i high01 = _mm512_unpackhi_epi32(rows[0], rows[1]);
    __m512i low23 = _mm512_unpacklo_epi32(rows[2], rows[3]);
    __m512i high23 = _mm512_unpackhi_epi32(rows[2], rows[3]);
    return (records){
        (words)_mm512_unpacklo_epi64(low01, low23), (words)_mm512_unpackhi_epi64(low01, low23),
        (words)_mm512_unpacklo_epi64(high01, high23), (words)_mm512_unpackhi_epi64(high01, high23)};
}

_Static_assert(TV_GROUP == 2 * WIDTH, "one permutation must reach every eye");

LANES words eye_column(const uint32_t *column, words tallies) {
    return pick(tallies, load(column), load(column + WIDTH));
}

LANES records load_eyes(const tv_lanes *lanes, const uint32_t *tallies) {
    words eyes = load(tallies);
    return (records){eye_column(lanes->columns[0], eyes), eye_column(lanes->columns[1], eyes),
                     eye_column(lanes->columns[2], eyes), eye_column(lanes->columns[3], eyes)};
}

#include "query/kernels/advance.h"

TARGET size_t tv_advance_avx512(tv_lanes *lanes, const uint32_t *from, size_t count, uint32_t *to) {
    return advance(lanes, from, count, to);
}
#endif
