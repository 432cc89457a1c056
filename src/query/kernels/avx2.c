/* The vector kernel on eight lanes. */
#include "query/kernels/lanes.h"

#if TV_HAS_LANES
#include <immintrin.h>

#define LANES TV_INLINE TV_AVX2
enum { WIDTH = 8 };

typedef uint32_t words __attribute__((vector_size(32)));
typedef __m256 floats;
typedef __m256 mask; /* only the top bit of each lane counts */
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
LANES mask negative(words a) { return (mask)a; }
LANES mask less(floats a, floats b) { return _mm256_cmp_ps(a, b, _CMP_LT_OQ); }
LANES mask both(mask a, mask b) { return _mm256_and_ps(a, b); }
LANES mask either(mask a, mask b) { return _mm256_or_ps(a, b); }
LANES unsigned bits_of(mask lanes) { return (unsigned)_mm256_movemask_ps(lanes); }
LANES mask mask_of(unsigned bits) {
    return (mask)(splat(bits) << (words){31, 30, 29, 28, 27, 26, 25, 24});
}
LANES words choose(mask lanes, words yes, words no) {
    return (words)_mm256_blendv_ps((floats)no, (floats)yes, lanes);
}

/* Two tables of eight bytes for each set of lanes: the lanes in order, and the rank of each. */
#define BIT(set, lane) ((set) >> (lane)&1U)
#define RANK(set, lane)                                                                            \
    ((uint32_t)((((set) & ((1U << (lane)) - 1)) * 0x08040201ULL >> 3 & 0x11111111U) % 15))
#define ORDER_BYTE(set, lane) ((uint64_t)BIT(set, lane) * (lane) << 8 * RANK(set, lane))
#define RANK_BYTE(set, lane) ((uint64_t)RANK(set, lane) << 8 * (lane))
#define ROW(F, s) (F(s, 1) | F(s, 2) | F(s, 3) | F(s, 4) | F(s, 5) | F(s, 6) | F(s, 7))
#define ROWS_4(F, s) ROW(F, s), ROW(F, (s) + 1), ROW(F, (s) + 2), ROW(F, (s) + 3)
#define ROWS_16(F, s) ROWS_4(F, s), ROWS_4(F, (s) + 4), ROWS_4(F, (s) + 8), ROWS_4(F, (s) + 12)
#define ROWS_64(F, s)                                                                              \
    ROWS_16(F, s), ROWS_16(F, (s) + 16), ROWS_16(F, (s) + 32), ROWS_16(F, (s) + 48)
#define ROWS_256(F) ROWS_64(F, 0U), ROWS_64(F, 64U), ROWS_64(F, 128U), ROWS_64(F, 192U)
static const uint64_t order_table[256] = {ROWS_256(ORDER_BYTE)};
static const uint64_t rank_table[256] = {ROWS_256(RANK_BYTE)};

LANES words widen(const void *bytes) { return (words)_mm256_cvtepu8_epi32(_mm_loadl_epi64(bytes)); }
/* For each of the lanes, how many of them come before it. */
LANES words ranks(unsigned lanes) { return widen(&rank_table[lanes]); }
LANES packer packer_of(unsigned lanes) { return (packer)widen(&order_table[lanes]); }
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
LANES records load_records(const void *table, const uint32_t *indices) {
    const __m128i *items = table;
    __m256i rows[4];
    for (int i = 0; i < 4; i++) {
        rows[i] = _mm256_loadu2_m128i(items + indices[i + 4], items + indices[i]);
    }
    return transpose(rows);
}

/* The two words of four eyes, which `tallies` name: two in each half of the vector. */
LANES floats load_four_pairs(const void *table, const uint32_t *tallies) {
    __m256d eyes[4];
    for (int i = 0; i < 4; i++) {
        double pair = 0;
        __builtin_memcpy(&pair, (const tv_cell *)table + (uint8_t)tallies[i + (i & 2)],
                         sizeof pair);
        eyes[i] = _mm256_set1_pd(pair);
    }
    return (floats)_mm256_blend_pd(_mm256_blend_pd(eyes[0], eyes[1], 2),
                                   _mm256_blend_pd(eyes[2], eyes[3], 8), 12);
}

LANES records load_eyes(const tv_lanes *lanes, const uint32_t *tallies) {
    floats cells[2], ranges[2];
    for (int i = 0; i < 2; i++) {
        cells[i] = load_four_pairs(lanes->cells, tallies + 2 * i);
        ranges[i] = load_four_pairs(lanes->ranges, tallies + 2 * i);
    }
    return (records){(words)_mm256_shuffle_ps(cells[0], cells[1], 0x88),
                     (words)_mm256_shuffle_ps(cells[0], cells[1], 0xdd),
                     (words)_mm256_shuffle_ps(ranges[0], ranges[1], 0x88),
                     (words)_mm256_shuffle_ps(ranges[0], ranges[1], 0xdd)};
}

#include "query/kernels/advance.h"

TV_AVX2 size_t tv_advance_avx2(tv_lanes *lanes, const uint32_t *from, size_t count, uint32_t *to) {
    return advance(lanes, from, count, to);
}
#endif
