/* A region as valid polygons. */
#include <stdlib.h>
#include <string.h>

#include "query/polygon/polygons.h"
#include "query/polygon/simple.h"

tv_status tv_check_deviation(double deviation, tv_error *error) {
    if (deviation >= 0) return TV_OK;
    return TV_FAIL(error, TV_INVALID, "the deviation must be 0 or more, not %g", deviation);
}

/* Adds the points strictly between the ends of an arc, and room for `spare` more. A region is a
 * star about its observer, so no chord can cross a wall. */
static bool sample_arc(tv_contours *rings, const tv_region *region, tv_point from, tv_point to,
                       double widest, size_t spare) {
    tv_point radius = tv_sub(from, region->observer), end = tv_sub(to, region->observer);
    double angle = atan2(tv_cross(radius, end), tv_dot(radius, end));
    if (!(angle > widest)) return true;
    size_t chords = (size_t)ceil(angle / widest);
    if (!TV_RESERVE(rings->points, rings->points.count + chords + spare)) return false;
    tv_point turn = {cos(angle / (double)chords), sin(angle / (double)chords)};
    for (size_t i = 1; i < chords; i++) {
        radius = tv_rotate(radius, turn);
        rings->points.items[rings->points.count++] = tv_add(region->observer, radius);
    }
    return true;
}

static bool is_straight(const int32_t *edges, size_t count) {
    int found = 0;
    for (size_t i = 0; i < count; i++) found |= (edges[i] == TV_ARC) | (edges[i] == TV_ANTENNA);
    return !found;
}

static bool add_lobe(tv_contours *rings, const tv_region *region, size_t lobe, double deviation) {
    size_t first = region->lobes[lobe], count = region->lobes[lobe + 1] - first;
    const tv_point *points = region->points + first;
    const int32_t *edges = region->edges + first;
    if (!TV_RESERVE(rings->points, rings->points.count + count + 1)) return false;
    if (is_straight(edges, count)) {
        memcpy(rings->points.items + rings->points.count, points, count * sizeof *points);
        rings->points.count += count;
        return tv_contours_close(rings);
    }
    for (size_t i = 0; i < count; i++) {
        if (edges[i] == TV_ANTENNA) {
            /* The next such edge comes back to this point. */
            while (++i < count && edges[i] != TV_ANTENNA) continue;
            continue;
        }
        rings->points.items[rings->points.count++] = points[i];
        if (edges[i] == TV_ARC &&
            !sample_arc(rings, region, points[i], points[i + 1 < count ? i + 1 : 0],
                        tv_chord_angle(deviation, region->range), count - i)) {
            return false;
        }
    }
    return tv_contours_close(rings);
}

/* Drops each point that equals the one before it. Returns how many are left. */
static size_t drop_repeats(tv_point *points, size_t count) {
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        if (!tv_same(points[i], points[kept - 1])) points[kept++] = points[i];
    }
    return kept - (kept > 1 && tv_same(points[0], points[kept - 1]));
}

/* Whether the only ring is valid as it is, once dust and repeated points are gone. */
static bool is_valid(tv_contours *rings, tv_point centre) {
    tv_point *points = rings->points.items;
    size_t count = rings->points.count;
    for (size_t i = 0; i < count; i++) points[i] = tv_without_dust(points[i]);
    if (tv_is_plain_star(points, count, centre)) return true;
    count = rings->points.count = rings->starts.items[1] = drop_repeats(points, count);
    return tv_is_simple_star(points, count, centre) || tv_is_simple_ring(points, count);
}

static tv_status fill_shape(tv_shape *shape, const tv_region *region, double deviation,
                            const tv_frame *frame, tv_error *error) {
    tv_contours *rings = &shape->rings;
    tv_contours_clear(rings);
    for (size_t lobe = 0; region->count && lobe < region->lobe_count; lobe++) {
        if (!add_lobe(rings, region, lobe, deviation)) return TV_FAIL_MEMORY(error);
    }
    size_t room = rings->points.count + tv_star_room(rings->points.count);
    if (!TV_RESERVE(rings->points, room)) return TV_FAIL_MEMORY(error);
    tv_contours_to_frame(rings, frame);
    tv_point centre = region->observer;
    if (frame && frame->lonlat) centre = tv_frame_from_map(frame, centre);
    size_t count = tv_contour_count(rings);
    if (count > 1 || (count == 1 && !is_valid(rings, centre))) {
        return tv_shape_mend(shape, false, NULL, error);
    }
    return tv_shape_accept(shape) ? TV_OK : TV_FAIL_MEMORY(error);
}

tv_status tv_region_export(const tv_region *region, double deviation, const tv_frame *frame,
                           tv_polygons **polygons, tv_error *error) {
    tv_status status = tv_check_deviation(deviation, error);
    if (status != TV_OK) return status;
    tv_shape *shape = *polygons ? (tv_shape *)*polygons : calloc(1, sizeof *shape);
    if (!shape) return TV_FAIL_MEMORY(error);
    shape->polygons = (tv_polygons){0};
    status = fill_shape(shape, region, deviation, frame, error);
    if (status == TV_OK) {
        *polygons = &shape->polygons;
    } else if (!*polygons) {
        tv_polygons_free(&shape->polygons);
    }
    return status;
}
