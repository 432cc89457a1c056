/* The vector kernel on eight lanes. */
#include "query/kernels/lanes.h"

#if TV_HAS_LANES
#include <immintrin.h>

#define TARGET __attribute__((target("avx2,bmi2,popcnt")))
#define LANES TV_INLINE TARGET
enum { WIDTH = 8 };

typedef uint32_t words __attribute__((vector_size(32)));
typedef __m256 floats;
typedef __m256 mask;
typedef __m256i packer;
/* The four words of each lane's record. */
typedef struct records {
    words a, b, c, d;
} records;

LANES words splat(uint32_t value) { return (words)_mm256_set1_epi32((int)value); }
LANES words load(const void *from) { return (words)_mm256_loadu_si256(from); }
LANES void store(void *to, words value) { _mm256_storeu_si256(to, (__m256i)value); }

/* Comparisons take words as signed. */
LANES words least(words a, words b) { return (words)_mm256_min_epi32((__m256i)a, (__m256i)b); }
LANES floats clamp_to_unit(floats value) {
    return _mm256_min_ps(_mm256_max_ps(value, _mm256_setzero_ps()), _mm256_set1_ps(1));
}

LANES mask greater(words a, words b) { return (mask)_mm256_cmpgt_epi32((__m256i)a, (__m256i)b); }
LANES mask less(floats a, floats b) { return _mm256_cmp_ps(a, b, _CMP_LT_OQ); }
LANES mask both(mask a, mask b) { return _mm256_and_ps(a, b); }
LANES mask either(mask a, mask b) { return _mm256_or_ps(a, b); }
LANES unsigned bits_of(mask lanes) { return (unsigned)_mm256_movemask_ps(lanes); }
/* Only the top bit of each lane counts. */
LANES mask mask_of(unsigned bits) {
    return (mask)(splat(bits) << (words){31, 30, 29, 28, 27, 26, 25, 24});
}
LANES words choose(mask lanes, words yes, words no) {
    return (words)_mm256_blendv_ps((floats)no, (floats)yes, lanes);
}

/* Two tables of eight nibbles for each set of lanes: the lanes in order, and the rank of each. */
#define BIT(set, lane) ((set) >> (lane)&1U)
#define RANK(set, lane)                                                                            \
    ((uint32_t)((((set) & ((1U << (lane)) - 1)) * 0x08040201ULL >> 3 & 0x11111111U) % 15))
#define ORDER_NIBBLE(set, lane) (BIT(set, lane) * (lane) << 4 * RANK(set, lane))
#define RANK_NIBBLE(set, lane) (RANK(set, lane) << 4 * (lane))
#define ROW(F, s) (F(s, 1) | F(s, 2) | F(s, 3) | F(s, 4) | F(s, 5) | F(s, 6) | F(s, 7))
#define ROWS_4(F, s) ROW(F, s), ROW(F, (s) + 1), ROW(F, (s) + 2), ROW(F, (s) + 3)
#define ROWS_16(F, s) ROWS_4(F, s), ROWS_4(F, (s) + 4), ROWS_4(F, (s) + 8), ROWS_4(F, (s) + 12)
#define ROWS_64(F, s)                                                                              \
    ROWS_16(F, s), ROWS_16(F, (s) + 16), ROWS_16(F, (s) + 32), ROWS_16(F, (s) + 48)
#define ROWS_256(F) ROWS_64(F, 0U), ROWS_64(F, 64U), ROWS_64(F, 128U), ROWS_64(F, 192U)
static const uint32_t order_table[256] = {ROWS_256(ORDER_NIBBLE)};
static const uint32_t rank_table[256] = {ROWS_256(RANK_NIBBLE)};

LANES words nibbles(uint32_t row) { return splat(row) >> (words){0, 4, 8, 12, 16, 20, 24, 28}; }
/* For each of the lanes, how many of them come before it. */
LANES words ranks(unsigned lanes) { return nibbles(rank_table[lanes]) & 7; }
LANES packer packer_of(unsigned lanes) { return (packer)nibbles(order_table[lanes]); }
/* Moves the packer's lanes to the front. */
LANES words pack(packer order, words value) {
    return (words)_mm256_permutevar8x32_epi32((__m256i)value, order);
}

LANES void store_pairs(void *to, words first, words second) {
    __m256i low = _mm256_unpacklo_epi32((__m256i)first, (__m256i)second);
    __m256i high = _mm256_unpackhi_epi32((__m256i)first, (__m256i)second);
    _mm256_storeu2_m128i((__m128i *)to + 2, to, low);
    _mm256_storeu2_m128i((__m128i *)to + 3, (__m128i *)to + 1, high);
}

LANES records transpose(const __m256i rows[4]) {
    __m256i low01 = _mm256_unpacklo_epi32(rows[0], rows[1]);
    __m256i high01 = _mm256_unpackhi_epi32(rows[0], rows[1]);
    __m256i low23 = _mm256_unpacklo_epi32(rows[2], rows[3]);
    __m256i high23 = _mm256_unpackhi_epi32(rows[2], rows[3]);
    return (records){
        (words)_mm256_unpacklo_epi64(low01, low23), (words)_mm256_unpackhi_epi64(low01, low23),
        (words)_mm256_unpacklo_epi64(high01, high23), (words)_mm256_unpackhi_epi64(high01, high23)};
}

/* Plain loads and a transposition beat four gathers. */
LANES records load_records(const void *table, const int32_t *indices) {
    const __m128i *items = table;
    __m256i rows[4];
    for (int i = 0; i < 4; i++) {
        rows[i] = _mm256_loadu2_m128i(items + indices[i + 4], items + indices[i]);
    }
    return transpose(rows);
}

LANES records load_eyes(const tv_lanes *lanes, const uint32_t *tallies) {
    const __m128i *items = (const __m128i *)lanes->rows;
    __m256i rows[4];
    for (int i = 0; i < 4; i++) {
        rows[i] = _mm256_loadu2_m128i(items + (uint8_t)tallies[i + 4], items + (uint8_t)tallies[i]);
    }
    return transpose(rows);
}

#include "query/kernels/advance.h"

TARGET size_t tv_advance_avx2(tv_lanes *lanes, const tv_queue *from, size_t count, tv_queue *to) {
    return advance(lanes, from, count, to);
}
#endif
