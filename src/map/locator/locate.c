/* Finding the triangle that holds a point. */
#include "geometry/box.h"
#include "geometry/predicates.h"
#include "map/locator/locator.h"

int tv_triangle_side(const tv_map *map, int32_t triangle, tv_point point) {
    int least = 1;
    for (int32_t k = 0, first = 3 * triangle; k < 3 && least >= 0; k++) {
        int side = tv_orient(tv_corner_point(map, first + k),
                             tv_corner_point(map, first + tv_next(k)), point);
        least = side < least ? side : least;
    }
    return least;
}

static int64_t least_of(int64_t a, int64_t b) { return a < b ? a : b; }

/* Twice the least area that the point makes with an edge, in lattice units. It reads the records
 * that the query is about to need. */
TV_INLINE int64_t lattice_clearance(const tv_step *steps, tv_cell point) {
    int64_t ax = steps[0].apex.x - point.x, ay = steps[0].apex.y - point.y;
    int64_t bx = steps[1].apex.x - point.x, by = steps[1].apex.y - point.y;
    int64_t cx = steps[2].apex.x - point.x, cy = steps[2].apex.y - point.y;
    return least_of(least_of(ax * by - ay * bx, bx * cy - by * cx), cx * ay - cy * ax);
}

/* Each of the four differences in an area is below 2^31, and off by less than 1.002. */
#define DOUBT ((int64_t)9 << 30)

TV_INLINE int32_t search_list(const tv_map *map, const uint32_t *list, tv_point point, tv_cell cell,
                              bool *inside) {
    for (;; list++) {
        int32_t triangle = (int32_t)(*list & ~TV_LAST);
        int64_t clearance = lattice_clearance(map->steps.ahead + 3 * (size_t)triangle, cell);
        if (clearance > -DOUBT) {
            int side = clearance > DOUBT ? 1 : tv_triangle_side(map, triangle, point);
            *inside = side > 0;
            if (side >= 0) return triangle;
        }
        if (*list & TV_LAST) return TV_NONE;
    }
}

TV_INLINE uint32_t bucket_at(const tv_locator *locator, tv_cell cell) {
    uint32_t x = tv_from_low(cell.x), y = tv_from_low(cell.y);
    int shift_x = locator->shift_x, shift_y = locator->shift_y;
    uint32_t bucket = locator->words[(y >> shift_y) * locator->columns + (x >> shift_x)];
    while (TV_UNLIKELY(bucket % 4 == TV_BUCKET_CUT)) {
        shift_x -= 2;
        shift_y -= 2;
        bucket = locator->words[bucket / 4 + (y >> shift_y) % 4 * 4 + (x >> shift_x) % 4];
    }
    return bucket;
}

int32_t tv_locate(const tv_map *map, tv_point point, bool *inside) {
    const tv_locator *locator = map->locator;
    *inside = false;
    if (TV_UNLIKELY(!tv_box_holds(&map->info.bounds, point))) return TV_NONE;
    tv_cell cell = tv_to_lattice(&map->steps, point);
    uint32_t bucket = bucket_at(locator, cell);
    if (bucket % 4 == TV_BUCKET_WHOLE) {
        *inside = bucket != 0;
        return (int32_t)(bucket / 4) - 1;
    }
    if (bucket % 4 == TV_BUCKET_LIST) {
        return search_list(map, locator->words + bucket / 4, point, cell, inside);
    }
    int32_t triangle = tv_slabs_find(map, locator->slabs, point);
    *inside = triangle != TV_NONE && tv_triangle_side(map, triangle, point) > 0;
    return triangle;
}

/* A point that is still going down its bucket's list. */
typedef struct search {
    tv_cell cell;
    uint32_t word, index;
} search;

/* Tries one more triangle for each search, with no branch but for close calls. Returns how many go
 * on. */
TV_INLINE size_t try_triangles(const tv_map *map, const tv_point *points, search *searches,
                               size_t count, tv_location *locations) {
    const uint32_t *words = map->locator->words;
    const tv_step *steps = map->steps.ahead;
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        search next = searches[i];
        uint32_t word = words[next.word++], triangle = word & ~TV_LAST;
        int64_t clearance = lattice_clearance(steps + 3 * (size_t)triangle, next.cell);
        tv_location *location = &locations[next.index];
        if (TV_UNLIKELY((uint64_t)clearance + DOUBT <= 2 * DOUBT)) {
            location->triangle = tv_locate(map, points[next.index], &location->inside);
            continue;
        }
        uint32_t missed = clearance < 0;
        location->triangle = (int32_t)(triangle | (0U - missed));
        location->inside = !missed;
        searches[left] = next;
        left += missed & ~word >> 31;
    }
    return left;
}

void tv_locate_all(const tv_map *map, const tv_point *points, size_t count,
                   tv_location *locations) {
    search searches[TV_MOST_LOCATED];
    const tv_locator locator = *map->locator;
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        tv_cell cell = {0, 0};
        uint32_t bucket = TV_BUCKET_WHOLE;
        if (tv_box_holds(&map->info.bounds, points[i])) {
            cell = tv_to_lattice(&map->steps, points[i]);
            bucket = bucket_at(&locator, cell);
        }
        locations[i] = (tv_location){(int32_t)(bucket / 4) - 1, bucket != 0};
        if (TV_UNLIKELY(bucket % 4 == TV_BUCKET_SLABS))
            locations[i].triangle = tv_locate(map, points[i], &locations[i].inside);
        searches[left] = (search){cell, bucket / 4, (uint32_t)i};
        left += bucket % 4 == TV_BUCKET_LIST;
    }
    while (left) left = try_triangles(map, points, searches, left, locations);
}

int32_t tv_map_locate(const tv_map *map, tv_point point) {
    bool inside = false;
    return tv_locate(map, point, &inside);
}
