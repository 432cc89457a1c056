#include "read/full/geos.h"

#include <stdio.h>
#include <string.h>

static void keep_message(const char *message, void *user) {
    tv_geos *geos = user;
    const char *after_class = strstr(message, "Exception: ");
    (void)snprintf(geos->message, sizeof geos->message, "%s",
                   after_class ? after_class + strlen("Exception: ") : message);
}

bool tv_open_geos(tv_reading *reading, tv_geos *geos) {
    *geos = (tv_geos){.reading = reading, .context = GEOS_init_r()};
    if (!geos->context) return TV_EXHAUSTED(reading);
    GEOSContext_setErrorMessageHandler_r(geos->context, keep_message, geos);
    return true;
}

void tv_close_geos(tv_geos *geos) {
    if (geos->context) GEOS_finish_r(geos->context);
}

bool tv_geos_failed(tv_geos *geos, const char *what) {
    if (strstr(geos->message, "bad_alloc")) return TV_EXHAUSTED(geos->reading);
    tv_text message = tv_trim(tv_text_of(geos->message));
    return TV_REFUSE(geos->reading, "%s: %.*s", what, (int)tv_size(message), message.at);
}

bool tv_add_geos_points(tv_geos *geos, const GEOSGeometry *line) {
    const GEOSCoordSequence *points = line ? GEOSGeom_getCoordSeq_r(geos->context, line) : NULL;
    unsigned count;
    if (!points || !GEOSCoordSeq_getSize_r(geos->context, points, &count)) {
        return tv_geos_failed(geos, "a line has no points");
    }
    for (unsigned i = 0; i < count; i++) {
        tv_point point = {NAN, NAN};
        GEOSCoordSeq_getXY_r(geos->context, points, i, &point.x, &point.y);
        if (!tv_add_point(geos->reading, point)) return false;
    }
    return true;
}

static bool add_shape(tv_geos *geos, const GEOSGeometry *line, int role) {
    return tv_begin_shape(geos->reading, role) && tv_add_geos_points(geos, line);
}

/* The readers have held the depth to TV_MAX_NESTING. */
static bool add_geometry(tv_geos *geos, const GEOSGeometry *geometry, int outer) {
    GEOSContextHandle_t context = geos->context;
    int type = GEOSGeomTypeId_r(context, geometry);
    if (type == GEOS_POINT) return add_shape(geos, geometry, TV_LONE_POINT);
    if (type == GEOS_LINESTRING || type == GEOS_LINEARRING) {
        return GEOSisEmpty_r(context, geometry) || add_shape(geos, geometry, TV_THIN_WALL);
    }
    if (type > GEOS_GEOMETRYCOLLECTION) {
        return TV_REFUSE(geos->reading, "curves are not read; turn them into straight segments");
    }
    bool polygon = type == GEOS_POLYGON;
    if (polygon && GEOSisEmpty_r(context, geometry)) return true;
    bool ok = !polygon || add_shape(geos, GEOSGetExteriorRing_r(context, geometry), outer);
    int count = polygon ? GEOSGetNumInteriorRings_r(context, geometry)
                        : GEOSGetNumGeometries_r(context, geometry);
    for (int i = 0; ok && i < count; i++) {
        ok = polygon ? add_shape(geos, GEOSGetInteriorRingN_r(context, geometry, i), TV_HOLE)
                     : add_geometry(geos, GEOSGetGeometryN_r(context, geometry, i), outer);
    }
    return ok;
}

bool tv_take_geometry(tv_geos *geos, GEOSGeometry *geometry, int outer, const char *what) {
    if (!geometry) return tv_geos_failed(geos, what);
    bool ok = tv_name_epsg(geos->reading, GEOSGetSRID_r(geos->context, geometry)) &&
              add_geometry(geos, geometry, outer);
    GEOSGeom_destroy_r(geos->context, geometry);
    return ok;
}
