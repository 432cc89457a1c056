/* Eight words at a time, for x86-64 alone. */
#ifndef TV_AVX2_H
#define TV_AVX2_H

#include <immintrin.h>

#include "base/base.h"
#include "query/kernels/avx2_tables.h"

#define LANES TV_INLINE TV_AVX2
enum { WIDTH = 8 };

typedef uint32_t words __attribute__((vector_size(32)));
typedef __m256 floats;
typedef __m256 mask; /* only the top bit of each lane counts */
typedef __m256i packer;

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
LANES mask either(mask a, mask b) { return _mm256_or_ps(a, b); }
LANES unsigned bits_of(mask lanes) { return (unsigned)_mm256_movemask_ps(lanes); }
LANES mask mask_of(unsigned bits) {
    return (mask)(splat(bits) << (words){31, 30, 29, 28, 27, 26, 25, 24});
}
LANES words choose(mask lanes, words yes, words no) {
    return (words)_mm256_blendv_ps((floats)no, (floats)yes, lanes);
}

LANES words widen(const void *bytes) { return (words)_mm256_cvtepu8_epi32(_mm_loadl_epi64(bytes)); }
/* For each of the lanes, how many of them come before it. */
LANES words ranks(unsigned lanes) { return widen(&tv_lane_ranks[lanes]); }
LANES packer packer_of(unsigned lanes) { return (packer)widen(&tv_lane_orders[lanes]); }
/* Moves the packer's lanes to the front. */
LANES words pack(packer order, words value) {
    return (words)_mm256_permutevar8x32_epi32((__m256i)value, order);
}

#endif
