/* Checking a mesh from outside. When all triangles turn left and every edge has a twin or a wall,
 * they cover each point as often as the walls wind round it. So it is enough that the walls bound
 * free space properly, which a triangulation of them alone shows. */
#include <stdlib.h>

#include "geometry/box.h"
#include "map/builder.h"
#include "map/tvm.h"

static bool below(int32_t number, size_t count) { return number >= 0 && (size_t)number < count; }

static const char *vertex_fault(const tv_map *map, int32_t vertex) {
    return tv_in_limits(map->points[vertex]) ? NULL : "is no point within the limits";
}

static const char *triangle_fault(const tv_map *map, int32_t triangle) {
    const int32_t *corners = map->corners + 3 * triangle;
    for (int k = 0; k < 3; k++) {
        if (!below(corners[k], map->info.vertex_count)) return "has a corner that is no vertex";
    }
    int turn = tv_orient(map->points[corners[0]], map->points[corners[1]], map->points[corners[2]]);
    return turn > 0 ? NULL : "is not counter-clockwise";
}

static const char *edge_fault(const tv_map *map, int32_t edge) {
    int32_t twin = map->twins[edge];
    int32_t from = map->corners[tv_next(edge)], to = map->corners[tv_previous(edge)];
    if (twin < 0) {
        if (!below(~twin, map->info.wall_count)) return "is a wall that does not exist";
        const tv_wall *wall = &map->walls[~twin];
        return wall->from == from && wall->to == to ? NULL : "has other ends than its wall";
    }
    if (!below(twin, 3 * map->info.triangle_count) || map->twins[twin] != edge ||
        map->corners[tv_next(twin)] != to || map->corners[tv_previous(twin)] != from) {
        return "does not match its twin";
    }
    if (map->info.mesh != TV_MESH_CDT || twin < edge) return NULL;
    int side = tv_incircle(tv_corner_point(map, edge), map->points[from], map->points[to],
                           tv_corner_point(map, twin));
    return side <= 0 ? NULL : "is not Delaunay, though the mesh is said to be";
}

/* For an edge that matches its twin or wall, as all others do. */
static const char *sequel_fault(const tv_map *map, int32_t edge) {
    if (map->twins[edge] >= 0) return NULL;
    int32_t next = tv_sector_of(map, tv_previous(edge));
    return map->walls[~map->twins[edge]].next == next ? NULL : "is a wall with a wrong next";
}

static const char *wall_fault(const tv_map *map, int32_t number) {
    const tv_wall *wall = &map->walls[number];
    bool known = wall->source == TV_NONE || below(wall->source, map->info.source_count);
    return known && below(wall->segment, TV_MAX_VERTICES) ? NULL : "has no such source or segment";
}

static tv_status check_each(const tv_map *map, const char *noun, size_t count,
                            const char *(*fault_of)(const tv_map *, int32_t), tv_error *error) {
    for (size_t i = 0; i < count; i++) {
        const char *fault = fault_of(map, (int32_t)i);
        if (fault) return TV_FAIL(error, TV_BAD_FILE, "%s %zu %s", noun, i, fault);
    }
    return TV_OK;
}

/* Each wall must be just one edge, and each vertex the start of a wall. */
static tv_status check_uses(const tv_map *map, tv_error *error) {
    const tv_map_info *info = &map->info;
    bool *is_edge = calloc(info->wall_count + info->vertex_count + 1, sizeof *is_edge);
    if (!is_edge) return TV_FAIL_MEMORY(error);
    bool *is_start = is_edge + info->wall_count;
    size_t edges = 0, walls = 0, vertices = 0;
    for (size_t edge = 0; edge < 3 * info->triangle_count; edge++) {
        int32_t wall = ~map->twins[edge];
        if (wall < 0) continue;
        edges++;
        walls += !is_edge[wall];
        vertices += !is_start[map->walls[wall].from];
        is_edge[wall] = is_start[map->walls[wall].from] = true;
    }
    free(is_edge);
    if (edges != walls || walls != info->wall_count) {
        return TV_FAIL(error, TV_BAD_FILE, "a wall is not just one edge of the mesh");
    }
    if (vertices < info->vertex_count) return TV_FAIL(error, TV_BAD_FILE, "a vertex is on no wall");
    tv_box box = tv_box_round(map->points, info->vertex_count);
    if (tv_longer_side(box) < TV_MIN_EXTENT) return TV_FAIL(error, TV_BAD_FILE, "it is too small");
    return TV_OK;
}

static void check_backs(const tv_map *map, tv_cdt *cdt, const bool *is_free) {
    for (size_t edge = 0; edge < 3 * cdt->triangle_count; edge++) {
        int32_t wall = cdt->labels[edge];
        if (!is_free[edge / 3] || wall == TV_NONE) continue;
        if (map->walls[wall].back == cdt->labels[cdt->twins[edge]]) continue;
        cdt->status = TV_FAIL(cdt->error, TV_BAD_FILE, "wall %d has a wrong back", (int)wall);
        return;
    }
}

static tv_status check_walls(const tv_map *map, tv_error *error) {
    const tv_map_info *info = &map->info;
    tv_cdt cdt = {.error = error};
    int32_t *vertices = tv_allocate(info->vertex_count, sizeof *vertices);
    tv_segment *walls = tv_allocate(info->wall_count, sizeof *walls);
    bool *is_free = NULL;
    if (tv_cdt_had(&cdt, vertices && walls)) {
        for (size_t i = 0; i < info->wall_count; i++) {
            walls[i] = (tv_segment){.from = map->walls[i].from, .to = map->walls[i].to};
        }
        if (tv_mesh_walls(&cdt, map->points, info->vertex_count, vertices, walls, info->wall_count,
                          &is_free)) {
            check_backs(map, &cdt, is_free);
        }
    }
    free(vertices);
    free(walls);
    free(is_free);
    tv_cdt_free(&cdt);
    return cdt.status;
}

tv_status tv_validate(const tv_map *map, tv_error *error) {
    size_t triangles = map->info.triangle_count;
    tv_status status = check_each(map, "vertex", map->info.vertex_count, vertex_fault, error);
    if (status == TV_OK) status = check_each(map, "triangle", triangles, triangle_fault, error);
    if (status == TV_OK) status = check_each(map, "edge", 3 * triangles, edge_fault, error);
    if (status == TV_OK) status = check_each(map, "edge", 3 * triangles, sequel_fault, error);
    if (status == TV_OK) status = check_each(map, "wall", map->info.wall_count, wall_fault, error);
    if (status == TV_OK) status = check_uses(map, error);
    return status == TV_OK ? check_walls(map, error) : status;
}
