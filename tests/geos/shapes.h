/* The library's polygons as GEOS sees them. */
#ifndef SHAPES_H
#define SHAPES_H

#include "support/test.h"

#include <geos_c.h>

#include "support/maps.h"

/* The set-up and tear-down of a group of tests. */
int start_geos(void **state);
int stop_geos(void **state);

/* Fails the test unless they are valid and their rings run the stated ways. */
GEOSGeometry *valid_shape(const tv_polygons *polygons);
double valid_area(const tv_polygons *polygons);
bool is_simple_counter_clockwise(const tv_point *points, size_t count);

/* 0 for a point inside, and INFINITY for an empty shape. */
double distance_to_shape(const GEOSGeometry *shape, tv_point point);
/* Fails the test unless the point is within `slack` of the seen or the unseen part, as told. */
void assert_sorted(const GEOSGeometry *seen, const GEOSGeometry *unseen, tv_point point,
                   bool is_seen, double slack);

/* How far rounding may move a constructed point of the map. */
double map_rounding(const tv_map *map);
void assert_same_cover(const tv_cover *a, const tv_cover *b);

#endif
