/* The tags that make a TIFF a GeoTIFF, and those that GDAL reads beside them. */
#ifndef TV_GEOREFERENCE_H
#define TV_GEOREFERENCE_H

#include <tiffio.h>

#include "teavis.h"

/* Places an image whose top row is the grid's last. False when memory runs out. */
bool tv_georeference(TIFF *tiff, const tv_grid *grid, const tv_frame *frame,
                     const char *const *bands, size_t band_count);

#endif
