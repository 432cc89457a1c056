/* Four points at a time, in doubles. */
#ifndef TV_AVX2_POINTS_H
#define TV_AVX2_POINTS_H

#include "query/kernels/avx2.h"

_Static_assert(2ULL * TV_MAX_VERTICES * sizeof(tv_point) < UINT32_MAX, "offsets must fit a word");

typedef __m256d doubles;
typedef struct points {
    doubles x, y;
} points;

/* Offsets are in bytes, and so need no scaling one by one. */
LANES double *at_offset(const tv_point *array, uint32_t offset) {
    return (double *)((char *)array + offset);
}

/* From points 0 and 2, and points 1 and 3. It is its own inverse. */
LANES points unzip(doubles even, doubles odd) {
    return (points){_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd)};
}

LANES points load_points(const tv_point *array, const uint32_t offsets[4]) {
    doubles even = _mm256_loadu2_m128d(at_offset(array, offsets[2]), at_offset(array, offsets[0]));
    doubles odd = _mm256_loadu2_m128d(at_offset(array, offsets[3]), at_offset(array, offsets[1]));
    return unzip(even, odd);
}

LANES void store_points(tv_point *array, const uint32_t offsets[4], points value) {
    _mm256_storeu2_m128d(at_offset(array, offsets[2]), at_offset(array, offsets[0]),
                         _mm256_unpacklo_pd(value.x, value.y));
    _mm256_storeu2_m128d(at_offset(array, offsets[3]), at_offset(array, offsets[1]),
                         _mm256_unpackhi_pd(value.x, value.y));
}

LANES points subtract(points a, points b) { return (points){a.x - b.x, a.y - b.y}; }
LANES doubles cross(points a, points b) { return a.x * b.y - a.y * b.x; }
LANES doubles magnitude(doubles a) { return _mm256_andnot_pd(_mm256_set1_pd(-0.0), a); }
LANES doubles taxicab(points a) { return magnitude(a.x) + magnitude(a.y); }
LANES doubles above(doubles a, doubles b) { return _mm256_cmp_pd(a, b, _CMP_GT_OQ); }
LANES unsigned signs_of(doubles a) { return (unsigned)_mm256_movemask_pd(a); }

#endif
