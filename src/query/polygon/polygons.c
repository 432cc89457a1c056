#include "query/polygon/polygons.h"

#include <stdlib.h>

#include "geometry/predicates.h"
#include "map/builder.h"
#include "map/map.h"
#include "query/polygon/loops.h"

bool tv_contours_close(tv_contours *rings) {
    if (!rings->starts.count && !TV_PUSH(rings->starts, 0)) return false;
    if (rings->starts.items[rings->starts.count - 1] == rings->points.count) return true;
    return TV_PUSH(rings->starts, rings->points.count);
}

void tv_contours_release(tv_contours *rings) {
    free(rings->points.items);
    free(rings->starts.items);
}

void tv_contours_to_frame(tv_contours *rings, const tv_frame *frame) {
    if (!frame || !frame->lonlat) return;
    for (size_t i = 0; i < rings->points.count; i++) {
        rings->points.items[i] = tv_frame_from_map(frame, rings->points.items[i]);
    }
}

tv_ring_size tv_ring_measure(const tv_point *points, size_t count) {
    tv_ring_size size = {0};
    for (size_t i = 0, before = count - 1; i < count; before = i++) {
        size.area += tv_cross(tv_sub(points[before], points[0]), tv_sub(points[i], points[0])) / 2;
        size.perimeter += tv_distance(points[before], points[i]);
        size.rounding = fmax(size.rounding, tv_magnitude(points[i]));
    }
    size.rounding *= 0x1p-50;
    return size;
}

int tv_ring_turn(const tv_point *points, size_t count) {
    size_t least = 0;
    for (size_t i = 1; i < count; i++) {
        if (tv_precedes(points[i], points[least])) least = i;
    }
    return tv_orient(points[(least ? least : count) - 1], points[least],
                     points[least + 1 < count ? least + 1 : 0]);
}

void tv_shape_release(tv_shape *shape) {
    tv_contours_release(&shape->rings);
    free(shape->firsts.items);
}

void tv_polygons_free(tv_polygons *polygons) {
    if (!polygons) return;
    tv_shape_release((tv_shape *)polygons);
    free(polygons);
}

static bool publish(tv_shape *shape) {
    tv_contours *rings = &shape->rings;
    if (!tv_contours_close(rings) || !TV_PUSH(shape->firsts, tv_contour_count(rings))) return false;
    shape->polygons = (tv_polygons){.polygon_count = shape->firsts.count - 1,
                                    .ring_count = tv_contour_count(rings),
                                    .point_count = rings->points.count,
                                    .polygons = shape->firsts.items,
                                    .rings = rings->starts.items,
                                    .points = rings->points.items};
    return true;
}

bool tv_shape_accept(tv_shape *shape) {
    shape->firsts.count = 0;
    for (size_t i = 0; i < tv_contour_count(&shape->rings); i++) {
        if (!TV_PUSH(shape->firsts, i)) return false;
    }
    return publish(shape);
}

/* ---- From a map's walls to polygons ---------------------------------------------------------- */

typedef struct ring_place {
    int32_t part; /* of free space, joined by edges: one polygon */
    bool hole;
    size_t loop;
} ring_place;

static int compare_places(const void *first, const void *second) {
    const ring_place *a = first, *b = second;
    if (a->part != b->part) return a->part < b->part ? -1 : 1;
    if (a->hole != b->hole) return a->hole ? 1 : -1;
    return (a->loop > b->loop) - (a->loop < b->loop);
}

/* A ring that touches itself is not valid, so each is cut where it passes a vertex again. */
static bool walk_walls(const tv_map *map, tv_loops *loops) {
    bool *walked = calloc(map->info.wall_count, sizeof *walked);
    bool ok = walked != NULL;
    for (size_t first = 0; ok && first < map->info.wall_count; first++) {
        for (size_t wall = first; ok && !walked[wall]; wall = (size_t)map->walls[wall].next) {
            walked[wall] = true;
            ok = tv_loops_step(loops, wall, (size_t)map->walls[wall].from,
                               (size_t)map->walls[wall].to);
        }
    }
    free(walked);
    return ok;
}

static size_t loop_points(const tv_map *map, const tv_loops *loops, size_t loop, tv_point *points) {
    const size_t *walls = NULL;
    size_t count = tv_loop_edges(loops, loop, &walls);
    for (size_t i = 0; i < count; i++) points[i] = map->points[map->walls[walls[i]].from];
    return count;
}

/* The loops in the order of output, or NULL. */
static ring_place *order_loops(const tv_map *map, const tv_loops *loops, tv_point *scratch) {
    ring_place *places = tv_allocate(loops->ends.count, sizeof *places);
    for (size_t i = 0; places && i < loops->ends.count; i++) {
        const size_t *walls = NULL;
        tv_loop_edges(loops, i, &walls);
        bool hole = tv_ring_turn(scratch, loop_points(map, loops, i, scratch)) < 0;
        places[i] = (ring_place){map->components[map->wall_edges[walls[0]] / 3], hole, i};
    }
    if (places) qsort(places, loops->ends.count, sizeof *places, compare_places);
    return places;
}

static bool copy_loops(tv_shape *shape, const tv_map *map, const tv_loops *loops,
                       const ring_place *places, double scale) {
    tv_contours *rings = &shape->rings;
    bool outer_kept = false;
    for (size_t i = 0; i < loops->ends.count; i++) {
        tv_point *points = rings->points.items + rings->points.count;
        size_t count = loop_points(map, loops, places[i].loop, points);
        bool kept = !tv_is_hairline(tv_ring_measure(points, count), map->info.area);
        if (!places[i].hole) outer_kept = kept;
        if (!kept || !outer_kept) continue;
        for (size_t k = 0; k < count; k++) points[k] = tv_scale(points[k], 1 / scale);
        if (!places[i].hole && !TV_PUSH(shape->firsts, tv_contour_count(rings))) return false;
        rings->points.count += count;
        if (!tv_contours_close(rings)) return false;
    }
    return true;
}

/* Fills an empty shape with the free space of a map that has no thin walls, over `scale`. */
static bool add_free_space(tv_shape *shape, const tv_map *map, double scale) {
    tv_loops loops;
    bool ok = tv_loops_init(&loops, map->info.vertex_count) && walk_walls(map, &loops) &&
              TV_RESERVE(shape->rings.points, map->info.wall_count);
    ring_place *places = ok ? order_loops(map, &loops, shape->rings.points.items) : NULL;
    ok = places && copy_loops(shape, map, &loops, places, scale);
    free(places);
    tv_loops_release(&loops);
    return ok;
}

/* ---- Mending --------------------------------------------------------------------------------- */

/* Brings the points within the builder's limits. Returns the power of two that they grew by. */
static double fit_limits(tv_contours *rings) {
    double largest = 0;
    for (size_t i = 0; i < rings->points.count; i++) {
        largest = fmax(largest, tv_magnitude(rings->points.items[i]));
    }
    double scale = largest > 0x1p-900 && largest < 0x1p-30 ? ldexp(1, -ilogb(largest)) : 1;
    for (size_t i = 0; i < rings->points.count; i++) {
        tv_point *point = &rings->points.items[i];
        *point = tv_clamp_to_limits(tv_scale(tv_without_dust(*point), scale));
    }
    return scale;
}

static bool has_extent(const tv_contours *rings) {
    for (size_t i = 1; i < rings->points.count; i++) {
        tv_point offset = tv_sub(rings->points.items[i], rings->points.items[0]);
        if (tv_magnitude(offset) > TV_MIN_EXTENT) return true;
    }
    return false;
}

static tv_status build_rings(const tv_contours *rings, bool together, const tv_run_options *run,
                             tv_map **map, tv_error *error) {
    if (!has_extent(rings)) return TV_EMPTY;
    tv_builder *builder = tv_builder_new();
    if (!builder) return TV_FAIL_MEMORY(error);
    tv_status status = TV_OK;
    for (size_t i = 0; status == TV_OK && i < tv_contour_count(rings); i++) {
        const size_t *start = &rings->starts.items[i];
        status = tv_builder_add(builder, TV_FREE, rings->points.items + start[0],
                                start[1] - start[0], error);
    }
    if (together) tv_builder_join_rings(builder);
    if (status == TV_OK) status = tv_map_build_bare(builder, run, map, error);
    tv_builder_free(builder);
    return status;
}

tv_status tv_shape_mend(tv_shape *shape, bool together, const tv_run_options *run,
                        tv_error *error) {
    double scale = fit_limits(&shape->rings);
    tv_map *map = NULL;
    tv_error cause = {0};
    tv_status status = build_rings(&shape->rings, together, run, &map, &cause);
    if (status != TV_OK && status != TV_EMPTY) return TV_FAIL(error, status, "%s", cause.message);
    tv_contours_clear(&shape->rings);
    shape->firsts.count = 0;
    bool ok = (status == TV_EMPTY || add_free_space(shape, map, scale)) && publish(shape);
    tv_map_free(map);
    return ok ? TV_OK : TV_FAIL_MEMORY(error);
}
