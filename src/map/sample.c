/* Uniform points in free space. map->area_sums[i] is the weight of the triangles in blocks 0 to i.
 */
#include "map/finish.h"
#include "map/locator/locator.h"

enum { BLOCK = 4, ATTEMPTS = 8 };

static size_t block_count(const tv_map *map) {
    return (map->info.triangle_count + BLOCK - 1) / BLOCK;
}

/* Twice the area, as well as doubles tell it; 0 past the last triangle. */
static double weight_of(const tv_map *map, size_t triangle) {
    if (triangle >= map->info.triangle_count) return 0;
    const int32_t *corners = map->corners + 3 * triangle;
    tv_point first = map->points[corners[0]];
    return fabs(
        tv_cross(tv_sub(map->points[corners[1]], first), tv_sub(map->points[corners[2]], first)));
}

bool tv_area_sums_build(tv_map *map) {
    map->area_sums = tv_map_hold(map, block_count(map), sizeof *map->area_sums);
    if (!map->area_sums) return false;
    double sum = 0;
    for (size_t triangle = 0; triangle < map->info.triangle_count; triangle++) {
        map->area_sums[triangle / BLOCK] = sum += weight_of(map, triangle);
    }
    return true;
}

static int32_t choose_triangle(const tv_map *map, double share) {
    size_t block = 0, count = block_count(map);
    double wanted = share * map->area_sums[count - 1];
    while (count > 1) {
        size_t half = count / 2;
        block += map->area_sums[block + half - 1] <= wanted ? half : 0;
        count -= half;
    }
    double sum = block ? map->area_sums[block - 1] : 0;
    size_t triangle = block * BLOCK;
    while ((triangle + 1) % BLOCK && triangle + 1 < map->info.triangle_count) {
        sum += weight_of(map, triangle);
        if (sum > wanted) break;
        triangle++;
    }
    return (int32_t)triangle;
}

/* Rounding can put a point outside its triangle, and a sliver may hold no doubles but its ends. */
static tv_point sample(const tv_map *map, uint64_t seed) {
    for (uint64_t roll = 0;; roll += 3) {
        int32_t triangle = choose_triangle(map, tv_random_unit(seed, roll));
        double u = tv_random_unit(seed, roll + 1), v = tv_random_unit(seed, roll + 2);
        if (u + v > 1) {
            u = 1 - u;
            v = 1 - v;
        }
        tv_point first = tv_corner_point(map, 3 * triangle);
        tv_point along = tv_sub(tv_corner_point(map, 3 * triangle + 1), first);
        tv_point across = tv_sub(tv_corner_point(map, 3 * triangle + 2), first);
        tv_point point = tv_add(first, tv_add(tv_scale(along, u), tv_scale(across, v)));
        if (tv_triangle_side(map, triangle, point) >= 0) return point;
        if (roll == 3 * ATTEMPTS) return first;
    }
}

void tv_map_sample(const tv_map *map, uint64_t seed, uint64_t first, size_t count,
                   tv_point *points) {
    uint64_t stream = tv_random(seed, 0);
    for (size_t i = 0; i < count; i++) points[i] = sample(map, tv_random(stream, first + i));
}
