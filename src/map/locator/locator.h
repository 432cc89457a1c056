/* Point location. Buckets cover the lattice of the steps, and a crowded one is cut into sixteen.
 * Where that does not help or memory runs short, as among long thin triangles, slabs take over. */
#ifndef TV_LOCATOR_H
#define TV_LOCATOR_H

#include "map/map.h"

/* A bucket is one word: a kind in the low two bits, and above them a number. */
enum {
    TV_BUCKET_WHOLE, /* 1 + the triangle that it is strictly within; 0 when outside free space */
    TV_BUCKET_LIST,  /* where its triangles start among the words; the last has TV_LAST set */
    TV_BUCKET_CUT,   /* where its 4 x 4 smaller buckets start */
    TV_BUCKET_SLABS
};
#define TV_LAST 0x80000000U

typedef struct tv_slabs tv_slabs;

struct tv_locator {
    uint32_t *words; /* the top buckets first, by rows */
    uint32_t columns;
    int shift_x, shift_y; /* a top bucket is 2^shift lattice units across */
    tv_slabs *slabs;
};

/* A lattice coordinate as a distance from the low corner of the bounds. */
static inline uint32_t tv_from_low(int32_t coordinate) {
    return (uint32_t)(coordinate + (int32_t)TV_LATTICE_REACH);
}

/* 1 when the point is strictly within the triangle, 0 on its edge, -1 outside. */
int tv_triangle_side(const tv_map *map, int32_t triangle, tv_point point);

/* Indexes the triangles that are `wanted`, in linear memory. NULL when that runs out. */
tv_slabs *tv_slabs_new(tv_map *map, const bool *wanted);
void tv_slabs_free(tv_slabs *slabs);
/* One of them that holds the point, or TV_NONE, in polylogarithmic time. */
int32_t tv_slabs_find(const tv_map *map, const tv_slabs *slabs, tv_point point);

#endif
