/* Geometry as WKT or GeoJSON. */
#ifndef TV_WRITE_SHAPE_H
#define TV_WRITE_SHAPE_H

#include "teavis.h"
#include "write/text.h"

typedef enum tv_shape_kind {
    TV_SHAPE_POINT,
    TV_SHAPE_LINE,
    TV_SHAPE_SEGMENTS, /* `points` holds the two ends of each */
    TV_SHAPE_POLYGONS  /* with any such segments beside them */
} tv_shape_kind;

/* A shape with no points and no polygons is empty. A line of no length is written as a point. */
typedef struct tv_shape {
    tv_shape_kind kind;
    const tv_point *points;
    size_t count;
    const tv_polygons *polygons;
} tv_shape;

static inline tv_shape tv_shape_point(const tv_point *point) {
    return (tv_shape){TV_SHAPE_POINT, point, point ? 1 : 0, NULL};
}

static inline tv_shape tv_shape_line(const tv_point *points, size_t count) {
    return (tv_shape){TV_SHAPE_LINE, points, count, NULL};
}

static inline tv_shape tv_shape_polygons(const tv_polygons *polygons) {
    return (tv_shape){TV_SHAPE_POLYGONS, NULL, 0, polygons};
}

void tv_write_wkt(tv_text_buffer *text, const tv_shape *shape);
/* An empty shape is null. */
void tv_write_geojson(tv_text_buffer *text, const tv_shape *shape);

#endif
