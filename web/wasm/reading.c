/* Making maps. Shapes from JavaScript take the same way as those of the command's readers, so that
 * frames, bounds and rooms mean the same in both. One map is read at a time. */
#include <string.h>

#include "glue.h"
#include "read/faces.h"
#include "read/formats.h"

__attribute__((import_module("host"), import_name("warn"))) void host_warn(const char *text);

enum { POLYGONS_OBSTACLES = 1, POLYGONS_ROOMS = 2 };

static tv_reading reading;
static tv_run_options run;

static void pass_warning(void *user, tv_note kind, const char *text) {
    (void)user;
    if (kind == TV_NOTE_WARNING) host_warn(text);
}

/* `name` lasts until endReading. */
void EXPORT(beginReading)(const char *name, int polygons, tv_coords coords) {
    tv_read_options options = tv_read_defaults();
    run = web_run();
    options.obstacles = polygons == POLYGONS_OBSTACLES;
    options.rooms = polygons == POLYGONS_ROOMS;
    options.coords = coords;
    options.run = &run;
    options.note = pass_warning;
    reading = tv_begin_reading(name, &options, &web_error);
}

void EXPORT(endReading)(void) { (void)tv_end_reading(&reading); }

const char *EXPORT(detect)(const void *bytes, size_t size, const char *name) {
    return tv_format_name(tv_format_detect(bytes, size, name));
}

tv_status EXPORT(parse)(const void *bytes, size_t size) {
    tv_map *map = NULL;
    tv_status status = tv_parse_map(bytes, size, reading.name, &reading.options, &map, &web_error);
    return web_adopt(status, map);
}

tv_status EXPORT(addShape)(tv_role role, const tv_point *points, size_t count, const char *label) {
    bool ok = tv_set_label(&reading, label) && tv_begin_shape(&reading, (int)role);
    for (size_t i = 0; ok && i < count; i++) ok = tv_add_point(&reading, points[i]);
    return reading.status;
}

/* For GeoJSON, whose system is `crs` or, for NULL, perhaps longitude and latitude. */
tv_status EXPORT(assemble)(const char *crs) {
    tv_map *map = NULL;
    reading.maybe_lonlat = true;
    if (!crs || tv_name_system(&reading, tv_text_of(crs))) tv_assemble(&reading, &map);
    return web_adopt(reading.status, map);
}

/* Takes the shapes as they are, and lays them over `base`. Either argument may be NULL. */
tv_status EXPORT(build)(const web_map *base, const tv_box *bounds) {
    tv_map *map = NULL;
    if (!base || tv_add_outlines(&reading, base->map, NULL, NULL))
        tv_build_shapes(&reading, base ? &tv_map_describe(base->map)->frame : NULL, bounds, &map);
    return web_adopt(reading.status, map);
}

tv_status EXPORT(addGrid)(const uint8_t *blocked, size_t columns, size_t rows, double x, double y,
                          double step) {
    if (!tv_begin_grid(&reading, columns, rows, INFINITY)) return reading.status;
    memcpy(reading.blocked, blocked, columns * rows);
    reading.grid.origin = (tv_point){x, y};
    reading.grid.step = step;
    return TV_OK;
}
