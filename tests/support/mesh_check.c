#include "support/mesh_check.h"

#include <stdlib.h>

#include "geometry/predicates.h"
#include "map/map.h"

static bool in_range(int32_t number, size_t count) { return number >= 0 && (size_t)number < count; }

static const char *edge_fault(const tv_map *map, int32_t edge, bool delaunay) {
    int32_t twin = map->twins[edge];
    int32_t from = map->corners[tv_next(edge)], to = map->corners[tv_previous(edge)];
    if (twin < 0) {
        if (!in_range(~twin, map->info.wall_count)) return "an edge names no wall";
        if (map->wall_edges[~twin] != edge) return "a wall does not know its edge";
        const tv_wall *wall = &map->walls[~twin];
        return wall->from == from && wall->to == to ? NULL : "a wall and its edge differ";
    }
    if (!in_range(twin, 3 * map->info.triangle_count) || map->twins[twin] != edge) {
        return "twins are not mutual";
    }
    if (map->corners[tv_next(twin)] != to || map->corners[tv_previous(twin)] != from) {
        return "twins have different ends";
    }
    if (delaunay && edge < twin &&
        tv_incircle(tv_corner_point(map, edge), map->points[from], map->points[to],
                    tv_corner_point(map, twin)) > 0) {
        return "an edge is not Delaunay";
    }
    return NULL;
}

static const char *wall_fault(const tv_map *map, int32_t number) {
    const tv_wall *wall = &map->walls[number];
    if (map->twins[map->wall_edges[number]] != ~number) return "a wall is no edge";
    int32_t corner = tv_previous(map->wall_edges[number]);
    while (corner >= 0) corner = tv_turn_right(map, corner);
    if (wall->next != ~corner) return "a wall's next is not round its corner";
    if (wall->source != TV_NONE && !in_range(wall->source, map->info.source_count)) {
        return "a wall has no source";
    }
    const int32_t *others = NULL;
    int32_t back = TV_NONE;
    if (wall->back != TV_NONE) {
        const tv_wall *other = &map->walls[wall->back];
        bool matches = other->back == number && other->from == wall->to && other->to == wall->from;
        return matches ? NULL : "a thin wall's sides differ";
    }
    for (size_t i = tv_vertex_sectors(map, wall->to, &others); i--;) {
        if (map->walls[others[i]].to == wall->from) back = others[i];
    }
    return back == TV_NONE ? NULL : "a thin wall does not know its back";
}

static const char *vertex_fault(const tv_map *map, int32_t vertex, size_t *corners_seen) {
    const int32_t *walls = NULL;
    size_t count = tv_vertex_sectors(map, vertex, &walls);
    if (!count) return "a vertex is on no wall";
    for (size_t i = 0; i < count; i++) {
        if (map->walls[walls[i]].from != vertex) return "a sector is at another vertex";
        if (i && walls[i] <= walls[i - 1]) return "sectors are out of order";
        for (int32_t c = tv_sector_corner(map, walls[i]); c >= 0; c = tv_turn_left(map, c)) {
            ++*corners_seen;
        }
    }
    bool inside = true;
    int32_t triangle = tv_locate(map, map->points[vertex], &inside);
    if (triangle == TV_NONE || inside) return "a vertex is not located on an edge";
    const int32_t *corners = map->corners + 3 * triangle;
    bool is_corner = corners[0] == vertex || corners[1] == vertex || corners[2] == vertex;
    return is_corner ? NULL : "a vertex is repeated, or lies in a triangle that does not have it";
}

/* Its centre, if rounding leaves that within it, must be found in no other triangle. */
static const char *triangle_fault(const tv_map *map, int32_t triangle) {
    for (int k = 0; k < 3; k++) {
        if (!in_range(map->corners[3 * triangle + k], map->info.vertex_count)) {
            return "a corner names no vertex";
        }
    }
    tv_point a = tv_corner_point(map, 3 * triangle), b = tv_corner_point(map, 3 * triangle + 1);
    tv_point c = tv_corner_point(map, 3 * triangle + 2);
    if (tv_orient(a, b, c) <= 0) return "a triangle is not strictly counter-clockwise";
    tv_point centre = tv_scale(tv_add(tv_add(a, b), c), 1.0 / 3);
    if (tv_orient(a, b, centre) + tv_orient(b, c, centre) + tv_orient(c, a, centre) < 3)
        return NULL;
    bool inside = false;
    return tv_locate(map, centre, &inside) == triangle && inside ? NULL : "a centre is not located";
}

static const char *loop_fault(const tv_map *map) {
    bool *seen = calloc(map->info.wall_count, sizeof *seen);
    if (!seen) return NULL; /* tests make allocations fail on purpose */
    size_t loops = 0;
    for (size_t first = 0; first < map->info.wall_count; first++) {
        loops += !seen[first];
        for (size_t wall = first; !seen[wall]; wall = (size_t)map->walls[wall].next) {
            seen[wall] = true;
        }
    }
    free(seen);
    bool matches = loops == map->info.component_count + map->info.hole_count;
    return matches ? NULL : "the loops are not the components and the holes";
}

const char *mesh_fault(const tv_map *map, bool delaunay) {
    const tv_map_info *info = tv_map_describe(map);
    const char *fault = NULL;
    size_t corners_seen = 0;
    if (!info->triangle_count) return "there are no triangles";
    for (int32_t i = 0; !fault && in_range(i, info->triangle_count); i++) {
        fault = triangle_fault(map, i);
    }
    for (int32_t i = 0; !fault && in_range(i, 3 * info->triangle_count); i++) {
        fault = edge_fault(map, i, delaunay);
    }
    for (int32_t i = 0; !fault && in_range(i, info->wall_count); i++) fault = wall_fault(map, i);
    for (int32_t i = 0; !fault && in_range(i, info->vertex_count); i++) {
        fault = vertex_fault(map, i, &corners_seen);
    }
    if (fault) return fault;
    return corners_seen == 3 * info->triangle_count ? loop_fault(map) : "a corner is in no sector";
}
