/* A field as a georeferenced GeoTIFF: north up, one float32 band a column, NaN for no data. */
#ifndef TV_RASTER_H
#define TV_RASTER_H

#include <stdio.h>

#include "teavis.h"

typedef struct tv_raster tv_raster;

/* Starts a raster in `file`, which is empty, open for writing and stays the caller's to close. It
 * may be a pipe. `bands` names the columns of the field. */
tv_status tv_raster_new(FILE *file, const tv_grid *grid, const tv_frame *frame,
                        const char *const *bands, size_t band_count, tv_raster **raster,
                        tv_error *error);
/* A tv_field_visitor. When it returns false, tv_raster_finish gives the cause. */
bool tv_raster_add_cells(void *raster, size_t first, size_t count, const double *values);
/* Completes the file, once every cell is added. */
tv_status tv_raster_finish(tv_raster *raster, tv_error *error);
void tv_raster_free(tv_raster *raster);

#endif
