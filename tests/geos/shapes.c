#include "geos/shapes.h"

#include <stdlib.h>

int start_geos(void **state) {
    (void)state;
    initGEOS(NULL, NULL);
    return 0;
}

int stop_geos(void **state) {
    (void)state;
    finishGEOS();
    return 0;
}

static GEOSGeometry *make_ring(const tv_point *points, size_t count) {
    assert_true(count >= 3);
    GEOSCoordSequence *sequence = GEOSCoordSeq_create((unsigned)count + 1, 2);
    for (size_t i = 0; i <= count; i++) {
        tv_point point = points[i < count ? i : 0];
        GEOSCoordSeq_setXY(sequence, (unsigned)i, point.x, point.y);
    }
    return GEOSGeom_createLinearRing(sequence);
}

static bool runs_counter_clockwise(const GEOSGeometry *ring) {
    char answer = 0;
    assert_true(GEOSCoordSeq_isCCW(GEOSGeom_getCoordSeq(ring), &answer));
    return answer;
}

bool is_simple_counter_clockwise(const tv_point *points, size_t count) {
    GEOSGeometry *ring = make_ring(points, count);
    bool answer = GEOSisValid(ring) == 1 && runs_counter_clockwise(ring);
    GEOSGeom_destroy(ring);
    return answer;
}

GEOSGeometry *valid_shape(const tv_polygons *polygons) {
    GEOSGeometry **rings = test_calloc(polygons->ring_count + 1, sizeof *rings);
    GEOSGeometry **parts = test_calloc(polygons->polygon_count + 1, sizeof *parts);
    assert_int_equal(polygons->polygons[polygons->polygon_count], polygons->ring_count);
    assert_int_equal(polygons->rings[polygons->ring_count], polygons->point_count);
    for (size_t i = 0; i < polygons->polygon_count; i++) {
        size_t first = polygons->polygons[i], end = polygons->polygons[i + 1];
        for (size_t k = first; k < end; k++) {
            const tv_point *points = polygons->points + polygons->rings[k];
            size_t count = polygons->rings[k + 1] - polygons->rings[k];
            assert_memory_not_equal(points, points + count - 1, sizeof *points);
            rings[k] = make_ring(points, count);
            assert_int_equal(runs_counter_clockwise(rings[k]), k == first);
        }
        parts[i] =
            GEOSGeom_createPolygon(rings[first], rings + first + 1, (unsigned)(end - first - 1));
    }
    GEOSGeometry *shape =
        GEOSGeom_createCollection(GEOS_MULTIPOLYGON, parts, (unsigned)polygons->polygon_count);
    test_free(rings);
    test_free(parts);
    if (GEOSisValid(shape) != 1) fail_msg("%s", GEOSisValidReason(shape));
    return shape;
}

double valid_area(const tv_polygons *polygons) {
    GEOSGeometry *shape = valid_shape(polygons);
    double area = 0;
    assert_true(GEOSArea(shape, &area));
    GEOSGeom_destroy(shape);
    return area;
}

double distance_to_shape(const GEOSGeometry *shape, tv_point point) {
    if (GEOSisEmpty(shape)) return INFINITY;
    GEOSGeometry *dot = GEOSGeom_createPointFromXY(point.x, point.y);
    double distance = 0;
    assert_true(GEOSDistance(shape, dot, &distance));
    GEOSGeom_destroy(dot);
    return distance;
}

void assert_sorted(const GEOSGeometry *seen, const GEOSGeometry *unseen, tv_point point,
                   bool is_seen, double slack) {
    double distance = distance_to_shape(is_seen ? seen : unseen, point);
    if (distance <= slack) return;
    fail_msg("(%.17g, %.17g) is %g from the %s part", point.x, point.y, distance,
             is_seen ? "seen" : "unseen");
}

double map_rounding(const tv_map *map) {
    return 1e-14 * map_magnitude(map) + 1e-10 * map_extent(map);
}

static void assert_same_polygons(const tv_polygons *a, const tv_polygons *b) {
    assert_int_equal(a->ring_count, b->ring_count);
    assert_int_equal(a->point_count, b->point_count);
    assert_memory_equal(a->rings, b->rings, (a->ring_count + 1) * sizeof *a->rings);
    if (a->point_count)
        assert_memory_equal(a->points, b->points, a->point_count * sizeof *a->points);
}

void assert_same_cover(const tv_cover *a, const tv_cover *b) {
    assert_memory_equal(&a->area, &b->area, sizeof a->area);
    assert_same_polygons(&a->seen, &b->seen);
    assert_same_polygons(&a->unseen, &b->unseen);
}
