/* The reader of each format, and the steps from its shapes to a map. */
#ifndef TV_FORMATS_H
#define TV_FORMATS_H

#include "read/reading.h"

typedef bool tv_reader(tv_reading *reading, tv_text text);

tv_reader tv_read_trivis, tv_read_polyanya, tv_read_moving_ai, tv_read_environment,
    tv_read_triangle, tv_read_benchmark, tv_read_pgm;

/* read/full defines these. Without it they are NULL. */
#ifdef TV_IO_FULL
#define TV_IF_FULL(function) function
#else
#define TV_IF_FULL(function) NULL
#endif
tv_reader tv_read_png, tv_read_ros, tv_read_wkt, tv_read_wkb, tv_read_geojson, tv_read_rings,
    tv_read_with_gdal;
/* Each adds the shapes of the map as its option changes it. */
bool tv_add_cleared(tv_reading *reading, const tv_map *map);
bool tv_add_simplified(tv_reading *reading, const tv_map *map);

static inline bool tv_needs_gdal(tv_format format) {
    return format == TV_FORMAT_SHAPEFILE || format == TV_FORMAT_GEOPACKAGE ||
           format == TV_FORMAT_DXF;
}

/* Settles options.format from the start of the file, and checks the other options against it. */
bool tv_choose_format(tv_reading *reading, tv_text head);
/* Runs the reader of options.format on decoded text, or on a binary format's bytes. */
bool tv_read_shapes(tv_reading *reading, tv_text text);
bool tv_make_map(tv_reading *reading, tv_text bytes, tv_map **map);
bool tv_is_binary(tv_format format);

/* Builds from the shapes and the grid just as they are, and empties them. Either may be NULL. */
bool tv_build_shapes(tv_reading *reading, const tv_frame *frame, const tv_box *bounds,
                     tv_map **map);
/* The same after applying the options on coordinates, bounds and rooms. */
bool tv_assemble(tv_reading *reading, tv_map **map);

#endif
