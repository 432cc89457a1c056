/* The table of formats, and the way from bytes to a map. */
#include "read/formats.h"

#include <stdlib.h>
#include <string.h>

/* What a format is, and which options it heeds. */
enum { BINARY = 1, POLYGONS = 2, IMAGE = 4, FEATURES = 8, LAYERS = 16 };

static const struct format {
    const char *name;
    tv_reader *read;
    int traits;
} formats[] = {
    {"auto", NULL, 0},
    {"tvm", NULL, BINARY},
    {"trivis", tv_read_trivis, 0},
    {"polyanya", tv_read_polyanya, 0},
    {"moving-ai", tv_read_moving_ai, 0},
    {"environment", tv_read_environment, 0},
    {"triangle", tv_read_triangle, POLYGONS},
    {"benchmark", tv_read_benchmark, POLYGONS},
    {"pgm", tv_read_pgm, BINARY | IMAGE},
    {"png", TV_IF_FULL(tv_read_png), BINARY | IMAGE},
    {"ros", TV_IF_FULL(tv_read_ros), IMAGE},
    {"wkt", TV_IF_FULL(tv_read_wkt), POLYGONS},
    {"wkb", TV_IF_FULL(tv_read_wkb), BINARY | POLYGONS},
    {"geojson", TV_IF_FULL(tv_read_geojson), POLYGONS | FEATURES},
    {"rings", TV_IF_FULL(tv_read_rings), POLYGONS},
    {"shapefile", TV_IF_FULL(tv_read_with_gdal), BINARY | POLYGONS | FEATURES | LAYERS},
    {"geopackage", TV_IF_FULL(tv_read_with_gdal), BINARY | POLYGONS | FEATURES | LAYERS},
    {"dxf", TV_IF_FULL(tv_read_with_gdal), BINARY | POLYGONS | FEATURES | LAYERS},
};

const char *tv_format_name(tv_format format) {
    return (size_t)format < sizeof formats / sizeof *formats ? formats[format].name : NULL;
}

bool tv_is_binary(tv_format format) { return formats[format].traits & BINARY; }

static bool check_values(tv_reading *reading) {
    const tv_read_options *options = &reading->options;
    if (!tv_format_name(options->format) || (unsigned)options->coords > TV_COORDS_LONLAT) {
        return TV_STOP(reading, TV_INVALID, "no such format or kind of coordinates");
    }
    if (!(options->clearance >= 0 && options->clearance <= TV_MAX_COORDINATE &&
          options->simplify >= 0 && options->simplify <= TV_MAX_COORDINATE)) {
        return TV_STOP(reading, TV_INVALID, "--clearance and --simplify must be from 0 to 1e30");
    }
    for (size_t i = 0; i < options->where_count; i++) {
        if (options->where[i][0] == '=' || !strchr(options->where[i], '=')) {
            return TV_STOP(reading, TV_INVALID, "--where takes KEY=VALUE, not \"%s\"",
                           options->where[i]);
        }
    }
    return true;
}

/* An option that picks part of a file must work. One that interprets it may have nothing to do. */
static bool check_fit(tv_reading *reading) {
    const tv_read_options *options = &reading->options;
    const struct format *format = &formats[options->format];
    bool finished = options->format == TV_FORMAT_TVM;
    if (options->where_count > 0 && !(format->traits & FEATURES)) {
        return TV_STOP(reading, TV_INVALID, "--where needs features, and the format %s has none",
                       format->name);
    }
    if (options->layer_count > 0 && !(format->traits & LAYERS)) {
        return TV_STOP(reading, TV_INVALID, "--layer needs layers, and the format %s has none%s",
                       format->name, format->traits & FEATURES ? "; try --where KEY=VALUE" : "");
    }
    const char *idle = (options->obstacles || options->rooms) && !(format->traits & POLYGONS)
                           ? "--polygons"
                       : options->unknown_free && !(format->traits & IMAGE) ? "--unknown"
                       : finished && options->coords != TV_COORDS_AUTO      ? "--coords"
                       : finished && options->bounds                        ? "--bounds"
                                                                            : NULL;
    if (idle) {
        tv_notify(reading, TV_NOTE_WARNING, "%s has no effect on the format %s", idle,
                  format->name);
    }
    return true;
}

bool tv_choose_format(tv_reading *reading, tv_text head) {
    tv_format *format = &reading->options.format;
    if (!check_values(reading)) return false;
    if (tv_size(head) == 0) return TV_REFUSE(reading, "the file is empty");
    if (*format == TV_FORMAT_AUTO)
        *format = tv_format_detect(head.at, tv_size(head), reading->name);
    if (*format != TV_FORMAT_AUTO) return check_fit(reading);
    if (tv_starts(head, "PK\3\4") || tv_starts(head, "\x1f\x8b")) {
        return TV_REFUSE(reading, "the file is compressed; unpack it first");
    }
    if (tv_starts(head, "AC10")) return TV_REFUSE(reading, "DWG is not read; save it as DXF");
    return TV_REFUSE(reading, "not a map in a known format (TriVis text, WKT, WKB, GeoJSON, JSON "
                              "rings, ROS YAML, PGM, PNG, .mesh, .map, .poly, .environment, "
                              "Shapefile, GeoPackage, DXF, .tvm); --map-format forces one");
}

bool tv_read_shapes(tv_reading *reading, tv_text text) {
    const struct format *format = &formats[reading->options.format];
    if (!format->read) {
        return TV_STOP(reading, TV_UNSUPPORTED,
                       "this build of teavis does not read the format %s; the teavis command "
                       "does, and `teavis mesh` turns a map into a .tvm file",
                       format->name);
    }
    return format->read(reading, text);
}

typedef struct polygon_census {
    size_t count;
    double area, largest; /* within outer rings, doubled */
} polygon_census;

static polygon_census count_free_polygons(const tv_shapes *shapes) {
    polygon_census census = {0};
    for (size_t i = 0; i < shapes->list.count; i++) {
        tv_shape ring = shapes->list.items[i];
        if (ring.role != TV_FREE || ring.count < 3) continue;
        const tv_point *p = shapes->points.items + ring.first;
        double area = 0;
        for (size_t j = 2; j < ring.count; j++) {
            area += tv_cross(tv_sub(p[j - 1], p[0]), tv_sub(p[j], p[0]));
        }
        census.count++;
        census.area += fabs(area);
        census.largest = fmax(census.largest, fabs(area));
    }
    return census;
}

/* Many polygons that stay apart are likely buildings, and many that merge are likely rooms. */
static void suggest_role(const tv_reading *reading, polygon_census polygons, const tv_map *map) {
    enum { MANY = 10 };
    const tv_read_options *options = &reading->options;
    if (polygons.count < MANY || options->rooms || !(formats[options->format].traits & POLYGONS)) {
        return;
    }
    if (3 * tv_map_describe(map)->component_count <= polygons.count) {
        tv_notify(reading, TV_NOTE_INFO,
                  "the %zu polygons merge as free space; if they are rooms, --polygons rooms keeps "
                  "the walls between them",
                  polygons.count);
    } else if (3 * polygons.largest < polygons.area) {
        tv_notify(reading, TV_NOTE_INFO,
                  "taking the insides of %zu polygons as the free space; if they are buildings or "
                  "other obstacles, use --polygons obstacles",
                  polygons.count);
    }
}

static bool read_as_written(tv_reading *reading, tv_text bytes, tv_map **map) {
    if (reading->options.format == TV_FORMAT_TVM) {
        tv_error cause;
        tv_announce(reading, TV_NOTE_STAGE, "build");
        return tv_succeeded(reading, tv_map_decode(bytes.at, tv_size(bytes), map, &cause), &cause);
    }
    tv_chars store = {0};
    bool ok = (tv_is_binary(reading->options.format) || tv_decode(reading, &bytes, &store)) &&
              tv_read_shapes(reading, bytes) && tv_check_marks(reading, false);
    free(store.items);
    reading->line = 0;
    polygon_census polygons = count_free_polygons(&reading->shapes);
    if (!ok || !tv_assemble(reading, map)) return false;
    suggest_role(reading, polygons, *map);
    return true;
}

/* Replaces the map by one built from the shapes that `add` makes of it. */
static bool reshape(tv_reading *reading, const char *flag,
                    bool (*add)(tv_reading *, const tv_map *), tv_map **map) {
    if (!add)
        return TV_STOP(reading, TV_UNSUPPORTED, "%s needs GEOS, which this build lacks", flag);
    tv_map *before = *map;
    *map = NULL;
    bool ok = add(reading, before) &&
              tv_build_shapes(reading, &tv_map_describe(before)->frame, NULL, map);
    tv_map_free(before);
    if (reading->status == TV_EMPTY) {
        reading->status = TV_OK;
        tv_stop(reading, TV_EMPTY, "%s leaves no free space", flag);
    }
    return ok;
}

bool tv_make_map(tv_reading *reading, tv_text bytes, tv_map **map) {
    bool ok = read_as_written(reading, bytes, map) &&
              (reading->options.clearance == 0 ||
               reshape(reading, "--clearance", TV_IF_FULL(tv_add_cleared), map)) &&
              (reading->options.simplify == 0 ||
               reshape(reading, "--simplify", TV_IF_FULL(tv_add_simplified), map));
    if (!ok) {
        tv_map_free(*map);
        *map = NULL;
    }
    return ok;
}

tv_status tv_parse_map(const void *bytes, size_t size, const char *name,
                       const tv_read_options *options, tv_map **map, tv_error *error) {
    if (!map || (!bytes && size > 0)) return TV_FAIL(error, TV_INVALID, "an argument is NULL");
    *map = NULL;
    tv_reading reading = tv_begin_reading(name, options, error);
    tv_text text = size > 0 ? (tv_text){bytes, (const char *)bytes + size} : tv_text_of("");
    if (tv_choose_format(&reading, text)) tv_make_map(&reading, text, map);
    return tv_end_reading(&reading);
}
