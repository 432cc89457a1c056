/* --clearance and --simplify. GEOS only ever sees lines, which cannot be invalid; the builder
 * then settles whatever touches or overlaps. */
#include <stdlib.h>

#include "read/faces.h"
#include "read/full/geos.h"

enum { QUARTER_SEGMENTS = 16, PIECE_POINTS = 64 };

static size_t point_count(tv_shape shape) { return shape.count + (shape.role != TV_THIN_WALL); }

/* The line through `count` points of a shape from point `first` on, going round a ring. */
static GEOSGeometry *make_line(tv_geos *geos, const tv_point *points, tv_shape shape, size_t first,
                               size_t count) {
    GEOSCoordSequence *line = GEOSCoordSeq_create_r(geos->context, (unsigned)count, 2);
    for (size_t i = 0; line && i < count; i++) {
        tv_point point = points[shape.first + (first + i) % shape.count];
        GEOSCoordSeq_setXY_r(geos->context, line, (unsigned)i, point.x, point.y);
    }
    return line ? GEOSGeom_createLineString_r(geos->context, line) : NULL;
}

/* GEOS is slow on long lines and unsure on closed ones, so each goes in open pieces. */
static bool add_margins(tv_geos *geos, tv_shape shape) {
    tv_reading *reading = geos->reading;
    size_t edges = point_count(shape) - 1,
           most = edges < 2 * PIECE_POINTS ? (edges + 1) / 2 : PIECE_POINTS;
    reading->shapes.label = shape.label;
    for (size_t first = 0; first < edges; first += most) {
        size_t count = (edges - first < most ? edges - first : most) + 1;
        GEOSGeometry *line = make_line(geos, reading->shapes.points.items, shape, first, count);
        if (!line) return tv_geos_failed(geos, "--clearance failed");
        GEOSGeometry *margin =
            GEOSBuffer_r(geos->context, line, reading->options.clearance, QUARTER_SEGMENTS);
        GEOSGeom_destroy_r(geos->context, line);
        if (!tv_take_geometry(geos, margin, TV_OBSTACLE, "--clearance failed")) return false;
    }
    return true;
}

bool tv_add_cleared(tv_reading *reading, const tv_map *map) {
    const tv_box bounds = tv_map_describe(map)->bounds;
    tv_point size = tv_sub(bounds.max, bounds.min);
    if (2 * reading->options.clearance >= fmin(size.x, size.y)) {
        return TV_STOP(reading, TV_EMPTY, "nothing is left");
    }
    tv_geos geos;
    bool ok = tv_open_geos(reading, &geos) && tv_add_outlines(reading, map, NULL, NULL);
    for (size_t i = 0, count = reading->shapes.list.count; ok && i < count; i++) {
        ok = add_margins(&geos, reading->shapes.list.items[i]);
    }
    tv_close_geos(&geos);
    return ok;
}

/* The shapes cut at their joints, which must stay, or gaps would open between walls. */
typedef struct chains {
    TV_ARRAY(GEOSGeometry *) lines;
    TV_ARRAY(size_t) owners; /* the shape of each */
} chains;

static bool cut_shape(tv_geos *geos, const tv_shapes *shapes, size_t index, const bool *joints,
                      chains *cut) {
    tv_shape shape = shapes->list.items[index];
    const bool *joint = joints + shape.first;
    size_t first = 0, last = point_count(shape) - 1;
    for (size_t i = first + 1; i <= last; i++) {
        if (i < last && !joint[i]) continue;
        if (!TV_PUSH(cut->owners, index) || !TV_RESERVE(cut->lines, cut->lines.count + 1)) {
            return TV_EXHAUSTED(geos->reading);
        }
        GEOSGeometry *line = make_line(geos, shapes->points.items, shape, first, i - first + 1);
        if (!line) return tv_geos_failed(geos, "--simplify failed");
        cut->lines.items[cut->lines.count++] = line;
        first = i;
    }
    return true;
}

static bool join_chains(tv_geos *geos, const tv_shapes *before, const chains *cut,
                        const GEOSGeometry *simple) {
    tv_reading *reading = geos->reading;
    bool ok = (size_t)GEOSGetNumGeometries_r(geos->context, simple) == cut->owners.count ||
              tv_geos_failed(geos, "--simplify lost a wall");
    for (size_t i = 0; ok && i < cut->owners.count; i++) {
        tv_shape shape = before->list.items[cut->owners.items[i]];
        reading->shapes.label = shape.label;
        bool continues = i > 0 && cut->owners.items[i] == cut->owners.items[i - 1];
        ok = (continues || tv_begin_shape(reading, shape.role)) &&
             tv_add_geos_points(geos, GEOSGetGeometryN_r(geos->context, simple, (int)i));
    }
    /* Both sides of an obstacle may flatten onto one segment, which must still block. */
    for (size_t i = 0; ok && i < cut->owners.count; i++) {
        const GEOSGeometry *line = GEOSGetGeometryN_r(geos->context, simple, (int)i);
        tv_shape shape = before->list.items[cut->owners.items[i]];
        if (shape.role == TV_THIN_WALL || GEOSGeomGetNumPoints_r(geos->context, line) > 3) continue;
        reading->shapes.label = shape.label;
        ok = tv_begin_shape(reading, TV_THIN_WALL) && tv_add_geos_points(geos, line);
    }
    return ok;
}

static bool simplify_chains(tv_geos *geos, const tv_shapes *before, chains *cut) {
    GEOSGeometry *all = GEOSGeom_createCollection_r(geos->context, GEOS_MULTILINESTRING,
                                                    cut->lines.items, (unsigned)cut->lines.count);
    cut->lines.count = 0; /* the collection owns them */
    if (!all) return tv_geos_failed(geos, "--simplify failed");
    GEOSGeometry *simple =
        GEOSTopologyPreserveSimplify_r(geos->context, all, geos->reading->options.simplify);
    GEOSGeom_destroy_r(geos->context, all);
    if (!simple) return tv_geos_failed(geos, "--simplify failed");
    bool ok = join_chains(geos, before, cut, simple);
    GEOSGeom_destroy_r(geos->context, simple);
    return ok;
}

bool tv_add_simplified(tv_reading *reading, const tv_map *map) {
    tv_geos geos;
    tv_flags joints = {0};
    chains cut = {0};
    bool ok = tv_open_geos(reading, &geos) && tv_add_outlines(reading, map, NULL, &joints);
    tv_shapes before = reading->shapes;
    reading->shapes = (tv_shapes){.labels = before.labels};
    before.labels = (tv_chars){0};
    for (size_t i = 0; ok && i < before.list.count; i++) {
        ok = cut_shape(&geos, &before, i, joints.items, &cut);
    }
    ok = ok && simplify_chains(&geos, &before, &cut);
    for (size_t i = 0; i < cut.lines.count; i++)
        GEOSGeom_destroy_r(geos.context, cut.lines.items[i]);
    free((void *)cut.lines.items);
    free(cut.owners.items);
    free(joints.items);
    tv_shapes_free(&before);
    tv_close_geos(&geos);
    return ok;
}
