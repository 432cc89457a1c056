#include "read/faces.h"

#include <stdlib.h>
#include <string.h>

#include "map/map.h"
#include "read/formats.h"

typedef enum wall_kind { DROPPED, BOUNDARY, THIN } wall_kind;

typedef struct tracer {
    tv_reading *reading;
    const tv_map *map;
    tv_flags *joints;
    uint8_t *kinds; /* of each wall */
    bool *traced;
    int32_t *parts;   /* of each triangle: kept faces that thin walls part are one part */
    int32_t *degrees; /* of each vertex: how many boundary and thin edges meet there */
} tracer;

static int32_t triangle_of(const tv_map *map, int32_t wall) { return map->wall_edges[wall] / 3; }

/* Numbers the connected sets of triangles, and returns how many, or -1 when memory runs out. The
 * flood passes the walls that `kinds`, unless NULL, calls thin. */
static int32_t flood(const tv_map *map, const uint8_t *kinds, int32_t *sets) {
    size_t triangle_count = map->info.triangle_count, depth = 0;
    int32_t *stack = tv_allocate(triangle_count, sizeof *stack), count = 0;
    if (!stack) return -1;
    memset(sets, 0xff, triangle_count * sizeof *sets);
    for (size_t seed = 0; seed < triangle_count; seed++) {
        if (sets[seed] != TV_NONE) continue;
        sets[seed] = count;
        for (stack[depth++] = (int32_t)seed; depth > 0;) {
            int32_t triangle = stack[--depth];
            for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
                int32_t twin = map->twins[edge];
                if (twin < 0 && (!kinds || kinds[~twin] != THIN)) continue;
                int32_t beyond = twin < 0 ? triangle_of(map, map->walls[~twin].back) : twin / 3;
                if (sets[beyond] != TV_NONE) continue;
                sets[beyond] = count;
                stack[depth++] = beyond;
            }
        }
        count++;
    }
    free(stack);
    return count;
}

bool tv_find_faces(tv_reading *reading, tv_faces *faces) {
    if (reading->shapes.points.count == 0) {
        return TV_STOP(reading, TV_EMPTY, "the map is empty: it has no segments");
    }
    if (!tv_build_shapes(reading, NULL, NULL, &faces->map)) return false;
    const tv_map *map = faces->map;
    faces->of_triangle = tv_allocate(map->info.triangle_count, sizeof *faces->of_triangle);
    faces->count = faces->of_triangle ? flood(map, NULL, faces->of_triangle) : -1;
    faces->kept = faces->count > 0 ? tv_allocate((size_t)faces->count, sizeof(bool)) : NULL;
    if (!faces->kept) return TV_EXHAUSTED(reading);
    for (int32_t face = 0; face < faces->count; face++) faces->kept[face] = true;
    for (int32_t wall = 0; (size_t)wall < map->info.wall_count; wall++) {
        if (map->walls[wall].back != TV_NONE) continue;
        faces->kept[faces->of_triangle[triangle_of(map, wall)]] = false;
    }
    return true;
}

void tv_faces_free(tv_faces *faces) {
    tv_map_free(faces->map);
    free(faces->of_triangle);
    free(faces->kept);
}

static bool is_kept(const tv_map *map, const tv_faces *faces, int32_t wall) {
    return wall != TV_NONE && (!faces || faces->kept[faces->of_triangle[triangle_of(map, wall)]]);
}

static void classify_walls(tracer *t, const tv_faces *faces) {
    for (int32_t i = 0; (size_t)i < t->map->info.wall_count; i++) {
        tv_wall wall = t->map->walls[i];
        if (!is_kept(t->map, faces, i)) continue;
        t->kinds[i] = is_kept(t->map, faces, wall.back) ? THIN : BOUNDARY;
        t->degrees[wall.from] += t->kinds[i] == THIN ? 1 : 2;
    }
}

static bool begin(tracer *t, int32_t wall, int role) {
    return tv_set_label(t->reading, tv_map_label(t->map, t->map->walls[wall].source)) &&
           tv_begin_shape(t->reading, role);
}

static bool add_vertex(tracer *t, int32_t vertex) {
    return tv_add_point(t->reading, t->map->points[vertex]) &&
           (!t->joints || TV_PUSH(*t->joints, t->degrees[vertex] > 2) || TV_EXHAUSTED(t->reading));
}

static bool add_ring(tracer *t, int32_t wall, int role) {
    const tv_wall *walls = t->map->walls;
    if (!begin(t, wall, role)) return false;
    while (!t->traced[wall]) {
        t->traced[wall] = true;
        if (!add_vertex(t, walls[wall].from)) return false;
        wall = walls[wall].next;
        while (t->kinds[wall] == THIN) wall = walls[walls[wall].back].next;
    }
    return true;
}

typedef struct ring_start {
    int32_t part, wall;
    tv_point point;
} ring_start;

static int by_part_and_place(const void *first, const void *second) {
    const ring_start *a = first, *b = second;
    if (a->part != b->part) return a->part < b->part ? -1 : 1;
    if (a->point.x != b->point.x) return a->point.x < b->point.x ? -1 : 1;
    if (a->point.y != b->point.y) return a->point.y < b->point.y ? -1 : 1;
    return (a->wall > b->wall) - (a->wall < b->wall);
}

/* A part's leftmost vertex is on its outer ring, and its other rings are holes. */
static bool add_polygons(tracer *t, bool as_written) {
    const tv_map *map = t->map;
    ring_start *starts = tv_allocate(map->info.wall_count, sizeof *starts);
    if (!starts) return TV_EXHAUSTED(t->reading);
    size_t count = 0;
    for (int32_t wall = 0; (size_t)wall < map->info.wall_count; wall++) {
        if (t->kinds[wall] != BOUNDARY) continue;
        starts[count++] = (ring_start){t->parts[triangle_of(map, wall)], wall,
                                       map->points[map->walls[wall].from]};
    }
    qsort(starts, count, sizeof *starts, by_part_and_place);
    bool ok = true;
    int outer = as_written ? tv_ring_role(t->reading, 0) : TV_FREE;
    for (size_t i = 0; ok && i < count; i++) {
        bool hole = i > 0 && starts[i].part == starts[i - 1].part;
        ok = t->traced[starts[i].wall] || add_ring(t, starts[i].wall, hole ? TV_HOLE : outer);
    }
    free(starts);
    return ok;
}

/* Follows a thin wall up to its end or its next joint. */
static bool add_line(tracer *t, int32_t wall) {
    const tv_wall *walls = t->map->walls;
    if (!begin(t, wall, TV_THIN_WALL) || !add_vertex(t, walls[wall].from)) return false;
    for (bool more = true; more && !t->traced[wall]; wall = walls[wall].next) {
        t->traced[wall] = t->traced[walls[wall].back] = true;
        if (!add_vertex(t, walls[wall].to)) return false;
        more = t->degrees[walls[wall].to] == 2;
    }
    return true;
}

/* Open lines go first, from their ends. What is left are closed loops. */
static bool add_lines(tracer *t, bool loops) {
    for (int32_t wall = 0; (size_t)wall < t->map->info.wall_count; wall++) {
        if (t->kinds[wall] != THIN || t->traced[wall]) continue;
        if ((loops || t->degrees[t->map->walls[wall].from] != 2) && !add_line(t, wall))
            return false;
    }
    return true;
}

bool tv_add_outlines(tv_reading *reading, const tv_map *map, const tv_faces *faces,
                     tv_flags *joints) {
    tracer t = {reading,
                map,
                joints,
                calloc(map->info.wall_count, sizeof *t.kinds),
                calloc(map->info.wall_count, sizeof *t.traced),
                tv_allocate(map->info.triangle_count, sizeof *t.parts),
                calloc(map->info.vertex_count, sizeof *t.degrees)};
    bool ok = t.kinds && t.traced && t.parts && t.degrees;
    if (ok) classify_walls(&t, faces);
    ok = ((ok && flood(map, t.kinds, t.parts) >= 0) || TV_EXHAUSTED(reading)) &&
         add_polygons(&t, faces != NULL) && add_lines(&t, false) && add_lines(&t, true);
    free(t.kinds);
    free(t.traced);
    free(t.parts);
    free(t.degrees);
    return ok;
}
