/* GEOS with its errors turned into the reading's, and its geometries into shapes. */
#ifndef TV_GEOS_H
#define TV_GEOS_H

#define GEOS_USE_ONLY_R_API
#include <geos_c.h>

#include "read/formats.h"

typedef struct tv_geos {
    tv_reading *reading;
    GEOSContextHandle_t context;
    char message[256]; /* of the last error */
} tv_geos;

/* `geos` must stay where it is until it is closed. Closing is safe after a failure to open. */
bool tv_open_geos(tv_reading *reading, tv_geos *geos);
void tv_close_geos(tv_geos *geos);
/* Fails with the last error, after `what`. */
bool tv_geos_failed(tv_geos *geos, const char *what);
/* Adds and destroys a geometry, or fails with `what` for NULL. `outer` is the role of polygons. */
bool tv_take_geometry(tv_geos *geos, GEOSGeometry *geometry, int outer, const char *what);
/* Adds the points of a point, line or ring to the shape begun last. */
bool tv_add_geos_points(tv_geos *geos, const GEOSGeometry *line);

#endif
