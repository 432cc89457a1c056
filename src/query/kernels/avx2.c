/* The vector kernel on eight lanes. */
#include "query/kernels/lanes.h"

#if TV_HAS_LANES
#include "query/kernels/avx2.h"

/* The four words of each lane's record. */
typedef struct records {
    words a, b, c, d;
} records;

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
