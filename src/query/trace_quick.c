/* The polygon of an observer in general position, with no branch that depends on the map.
 *
 * Each ray gives its vertex. Where the wall on one side does not end at that vertex, the ray casts
 * a shadow: a place is left for its hit, and the hits are filled in afterwards. */
#include "query/outline.h"

/* The far side of a view: a wall and its ends, or TV_ARC and no ends. */
typedef struct side {
    int32_t edge, from, to;
} side;

TV_INLINE side side_at(const tv_wall *walls, int32_t stop, bool ranged) {
    if (!ranged) return (side){~stop, walls[~stop].from, walls[~stop].to};
    int32_t is_wall = -(int32_t)(stop < 0), wall = ~stop & is_wall;
    return (side){wall | (TV_ARC & ~is_wall), walls[wall].from | ~is_wall,
                  walls[wall].to | ~is_wall};
}

/* Returns the number of shadows. */
TV_INLINE size_t place_vertices(tv_outline *outline, const tv_fan *fan, const tv_eye *eye,
                                bool ranged) {
    const tv_link *links = fan->links.items;
    const int32_t *rays = fan->rays.items, *corners = fan->map->corners;
    const tv_point *map_points = fan->map->points;
    const tv_wall *walls = fan->map->walls;
    tv_point *points = outline->traced.points.items;
    int32_t *vertices = outline->traced.vertices.items, *edges = outline->traced.edges.items;
    tv_shadow *shadow = outline->shadows.items;
    const int32_t first_stop = links[eye->first].stop;
    side before = side_at(walls, first_stop, ranged);
    size_t index = 0;
    for (int32_t ray = links[eye->first].next; ray != TV_NONE; ray = links[ray].next) {
        int32_t stop = links[ray].stop, vertex = corners[rays[ray]];
        side after = side_at(walls, stop == TV_LOBE_END ? first_stop : stop, ranged);
        uint32_t hit_before = before.to != vertex, hit_after = after.from != vertex;
        if (ranged) {
            /* Both sides pass only a vertex beyond the range, and then an arc needs no point. */
            uint32_t both = hit_before & hit_after;
            hit_before ^= both & (before.edge == TV_ARC);
            hit_after ^= both & (after.edge == TV_ARC);
        }
        index += hit_before;
        points[index] = map_points[vertex];
        vertices[index] = vertex;
        edges[index] = after.edge;
        *shadow =
            (tv_shadow){2 * (uint32_t)index + hit_after, hit_after ? after.edge : before.edge};
        shadow += hit_before | hit_after;
        index += 1 + hit_after;
        before = after;
    }
    outline->traced.points.count = index;
    return (size_t)(shadow - outline->shadows.items);
}

TV_INLINE void place_hits(tv_outline *outline, const tv_map *map, tv_point at, size_t count,
                          bool ranged) {
    tv_point *points = outline->traced.points.items;
    int32_t *vertices = outline->traced.vertices.items, *edges = outline->traced.edges.items;
    for (const tv_shadow *shadow = outline->shadows.items; count--; shadow++) {
        size_t index = shadow->place / 2, after = shadow->place % 2, hit = index + 2 * after - 1;
        int32_t wall = shadow->wall;
        tv_point direction = tv_sub(points[index], at);
        edges[hit] = wall;
        edges[index + after - 1] = TV_OCCLUDING;
        if (ranged && wall == TV_ARC) {
            points[hit] = direction;
            vertices[hit] = TV_AT_RANGE;
            continue;
        }
        tv_point a = map->points[map->walls[wall].from], b = map->points[map->walls[wall].to];
        vertices[hit] = TV_RAY_HIT;
        if (TV_UNLIKELY(!tv_hit_quickly(at, direction, a, b, &points[hit]))) {
            tv_landing landing = tv_land(map, at, (tv_bearing){at, points[index]}, wall);
            points[hit] = landing.point;
            vertices[hit] = landing.vertex;
        }
    }
}

bool tv_trace_quickly(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool ranged) {
    size_t most = fan->rays.count;
    if (!tv_rings_restart(&outline->traced, 2 * most, 1) || !TV_RESERVE(outline->shadows, most)) {
        return false;
    }
    if (ranged) {
        place_hits(outline, fan->map, eye->at, place_vertices(outline, fan, eye, true), true);
    } else {
        place_hits(outline, fan->map, eye->at, place_vertices(outline, fan, eye, false), false);
    }
    tv_rings_end_lobe(&outline->traced);
    return true;
}
