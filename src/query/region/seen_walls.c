/* Which walls a region touches. */
#include <stdlib.h>

#include "geometry/point.h"

int32_t tv_region_hit_wall(const tv_region *region, size_t index) {
    if (index >= region->count) return TV_NONE;
    if (region->vertices[index] != TV_RAY_HIT && region->vertices[index] != TV_AT_RANGE) {
        return TV_NONE;
    }
    if (region->edges[index] >= 0) return region->edges[index];
    /* Several lobes each begin at the observer, so only a lone ring wraps round to its end. */
    int32_t before = region->edges[(index ? index : region->count) - 1];
    return before >= 0 ? before : TV_NONE;
}

static int by_wall_then_length(const void *first, const void *second) {
    const tv_seen_wall *a = first, *b = second;
    if (a->wall != b->wall) return a->wall < b->wall ? -1 : 1;
    return (a->length > b->length) - (a->length < b->length);
}

size_t tv_region_walls(const tv_region *region, tv_seen_wall *walls) {
    size_t parts = 0, count = 0;
    for (size_t lobe = 0; lobe < region->lobe_count; lobe++) {
        size_t from = region->lobes[lobe + 1] - 1;
        for (size_t to = region->lobes[lobe]; to < region->lobes[lobe + 1]; from = to++) {
            double length = tv_distance(region->points[from], region->points[to]);
            if (region->edges[from] < 0 || length == 0) continue;
            walls[parts++] = (tv_seen_wall){region->edges[from], length};
        }
    }
    if (parts > 1) qsort(walls, parts, sizeof *walls, by_wall_then_length);
    for (size_t i = 0; i < parts; i++) {
        if (count && walls[count - 1].wall == walls[i].wall) {
            walls[count - 1].length += walls[i].length;
        } else {
            walls[count++] = walls[i];
        }
    }
    return count;
}
