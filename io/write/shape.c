#include "write/shape.h"

#include "write/number.h"

enum { POINT, LINE, POLYGON, LINES, POLYGONS, COLLECTION, TYPE_COUNT };

/* All that tells the two notations apart. */
typedef struct notation {
    const char *starts[TYPE_COUNT], *end;
    const char *open, *close, *comma;
    const char *empty[4]; /* by tv_shape_kind */
    bool bracket_points;
} notation;

static const notation WKT = {
    {"POINT ", "LINESTRING ", "POLYGON ", "MULTILINESTRING ", "MULTIPOLYGON ",
     "GEOMETRYCOLLECTION "},
    "",
    "(",
    ")",
    ", ",
    {"POINT EMPTY", "LINESTRING EMPTY", "MULTILINESTRING EMPTY", "POLYGON EMPTY"},
    false,
};

#define TYPE(name) "{\"type\":\"" name "\",\"coordinates\":"
static const notation GEOJSON = {
    {TYPE("Point"), TYPE("LineString"), TYPE("Polygon"), TYPE("MultiLineString"),
     TYPE("MultiPolygon"), "{\"type\":\"GeometryCollection\",\"geometries\":"},
    "}",
    "[",
    "]",
    ",",
    {"null", "null", "null", "null"},
    true,
};

/* Points with commas between; when `closed`, the first comes again at the end. */
static void add_points(tv_text_buffer *text, const notation *style, const tv_point *points,
                       size_t count, bool closed) {
    const bool json = style->bracket_points;
    for (size_t i = 0; i < count + closed; i++) {
        const tv_point point = points[i < count ? i : 0];
        char *out = tv_buffer_room(text, 2 * TV_NUMBER_ROOM + 4);
        if (!out) return;
        if (i) *out++ = ',';
        if (i || json) *out++ = json ? '[' : ' ';
        out = tv_put_double(out, point.x);
        *out++ = json ? ',' : ' ';
        out = tv_put_double(out, point.y);
        if (json) *out++ = ']';
        tv_buffer_end_at(text, out);
    }
}

static void add_list(tv_text_buffer *text, const notation *style, const tv_point *points,
                     size_t count, bool closed) {
    tv_buffer_add(text, style->open);
    add_points(text, style, points, count, closed);
    tv_buffer_add(text, style->close);
}

static void add_point(tv_text_buffer *text, const notation *style, const tv_point *point) {
    tv_buffer_add(text, style->starts[POINT]);
    if (style->bracket_points) add_points(text, style, point, 1, false);
    if (!style->bracket_points) add_list(text, style, point, 1, false);
    tv_buffer_add(text, style->end);
}

static void add_line(tv_text_buffer *text, const notation *style, const tv_point *points,
                     size_t count) {
    size_t same = 1;
    while (same < count && points[same].x == points[0].x && points[same].y == points[0].y) same++;
    if (same == count) {
        add_point(text, style, points);
        return;
    }
    tv_buffer_add(text, style->starts[LINE]);
    add_list(text, style, points, count, false);
    tv_buffer_add(text, style->end);
}

static void add_segments(tv_text_buffer *text, const notation *style, const tv_point *ends,
                         size_t count) {
    tv_buffer_add(text, style->starts[LINES]);
    for (size_t i = 0; i < count; i += 2) {
        tv_buffer_add(text, i ? style->comma : style->open);
        add_list(text, style, ends + i, 2, false);
    }
    tv_buffer_add(text, style->close);
    tv_buffer_add(text, style->end);
}

static void add_polygons(tv_text_buffer *text, const notation *style, const tv_polygons *all) {
    const bool several = all->polygon_count > 1;
    tv_buffer_add(text, style->starts[several ? POLYGONS : POLYGON]);
    for (size_t p = 0; p < all->polygon_count; p++) {
        if (several) tv_buffer_add(text, p ? style->comma : style->open);
        for (size_t r = all->polygons[p]; r < all->polygons[p + 1]; r++) {
            tv_buffer_add(text, r > all->polygons[p] ? style->comma : style->open);
            add_list(text, style, all->points + all->rings[r], all->rings[r + 1] - all->rings[r],
                     true);
        }
        tv_buffer_add(text, style->close);
    }
    if (several) tv_buffer_add(text, style->close);
    tv_buffer_add(text, style->end);
}

static void add_collection(tv_text_buffer *text, const notation *style, const tv_shape *shape) {
    tv_buffer_add(text, style->starts[COLLECTION]);
    tv_buffer_add(text, style->open);
    add_polygons(text, style, shape->polygons);
    tv_buffer_add(text, style->comma);
    add_segments(text, style, shape->points, shape->count);
    tv_buffer_add(text, style->close);
    tv_buffer_add(text, style->end);
}

static void add_shape(tv_text_buffer *text, const notation *style, const tv_shape *shape) {
    const bool has_area = shape->polygons && shape->polygons->polygon_count;
    if (has_area && shape->count) {
        add_collection(text, style, shape);
    } else if (has_area) {
        add_polygons(text, style, shape->polygons);
    } else if (!shape->count) {
        tv_buffer_add(text, style->empty[shape->kind]);
    } else if (shape->kind >= TV_SHAPE_SEGMENTS) {
        add_segments(text, style, shape->points, shape->count);
    } else {
        add_line(text, style, shape->points, shape->count);
    }
}

void tv_write_wkt(tv_text_buffer *text, const tv_shape *shape) { add_shape(text, &WKT, shape); }

void tv_write_geojson(tv_text_buffer *text, const tv_shape *shape) {
    add_shape(text, &GEOJSON, shape);
}
