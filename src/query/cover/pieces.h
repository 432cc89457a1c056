/* What is seen, as overlapping pieces of mesh triangles. */
#ifndef TV_COVER_PIECES_H
#define TV_COVER_PIECES_H

#include "query/cover/rim.h"
#include "query/query.h"

enum { TV_MOST_SIDES = 4 };

/* The part of a triangle that is left of its sides and, when it has samples, within their chords.
 * With neither it is the whole triangle. */
typedef struct tv_piece {
    int32_t triangle, side_count;
    size_t first_side, first_sample, sample_count;
    tv_curve curve;
    double inner, outer; /* the chords lie between these distances from the pole */
} tv_piece;

/* Zero is the empty state. */
typedef struct tv_pieces {
    TV_ARRAY(tv_piece) pieces;
    TV_ARRAY(tv_straight) sides;
    TV_ARRAY(tv_point) samples;
} tv_pieces;

/* One thread's means of finding pieces. */
typedef struct tv_gatherer {
    const tv_map *map;
    double deviation;
    tv_query *query;
    tv_rim rim;
    tv_pieces found;
} tv_gatherer;

static inline tv_wedge tv_wedge_of(const tv_query *query, int32_t right, int32_t left) {
    tv_bearing from = tv_ray_bearing(query->fan.map, &query->eye, right);
    tv_bearing to = tv_ray_bearing(query->fan.map, &query->eye, left);
    return (tv_wedge){{query->eye.at, from.tail, from.head}, {query->eye.at, to.tail, to.head}};
}

static inline bool tv_piece_is_whole(const tv_piece *piece) {
    return !piece->side_count && !piece->sample_count;
}

/* Each of these returns false when memory runs out. */

bool tv_gatherer_init(tv_gatherer *self, const tv_map *map, double deviation);
bool tv_gather_sides(tv_gatherer *self, int32_t triangle, const tv_straight *sides, int count);
/* A wedge about the pole of `rim`, which is NULL when there is no range. */
bool tv_gather_wedge(tv_gatherer *self, int32_t triangle, const tv_wedge *wedge, const tv_rim *rim);
bool tv_pieces_copy(tv_pieces *to, const tv_pieces *from, size_t index);

/* Gathers an observer's region. TV_OK, TV_OUTSIDE or TV_NO_MEMORY. */
tv_status tv_gather_point(tv_gatherer *self, tv_point observer, const tv_sight *sight);

void tv_gatherer_release(tv_gatherer *self);
void tv_pieces_release(tv_pieces *pieces);

#endif
