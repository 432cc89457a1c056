/* From shapes in the file's coordinates to a map: the frame, the bounds and the builder. */
#include <stdlib.h>

#include "read/faces.h"
#include "read/formats.h"

#define ACCURATE_WITHIN 90e3 /* metres from the frame's origin, to 0.01% */
#define USABLE_WITHIN 3000e3
enum { BOUNDS_PIECES = 32 }; /* of each side, since a parallel is curved in the frame */

static tv_status add_shapes(tv_reading *reading, tv_builder *builder, tv_error *cause) {
    const tv_shapes *shapes = &reading->shapes;
    tv_status status = TV_OK;
    size_t label = 0;
    for (size_t i = 0; status == TV_OK && i < shapes->list.count; i++) {
        tv_shape shape = shapes->list.items[i];
        if (shape.role == TV_LONE_POINT) continue;
        if (shape.label != label) {
            label = shape.label;
            status = tv_builder_set_label(builder, label ? shapes->labels.items + label - 1 : NULL,
                                          cause);
        }
        const tv_point *points = shape.count ? shapes->points.items + shape.first : NULL;
        if (status == TV_OK) {
            status = tv_builder_add(builder, (tv_role)shape.role, points, shape.count, cause);
        }
    }
    return status;
}

bool tv_build_shapes(tv_reading *reading, const tv_frame *frame, const tv_box *bounds,
                     tv_map **map) {
    tv_builder *builder = tv_builder_new();
    if (!builder) return TV_EXHAUSTED(reading);
    tv_error cause;
    tv_status status = add_shapes(reading, builder, &cause);
    if (status == TV_OK && reading->blocked) {
        status = tv_builder_add_grid(builder, &reading->grid, reading->blocked, &cause);
    }
    tv_shapes_free(&reading->shapes);
    free(reading->blocked);
    reading->blocked = NULL;
    if (status == TV_OK && frame) status = tv_builder_set_frame(builder, frame, &cause);
    if (status == TV_OK && bounds) status = tv_builder_set_bounds(builder, *bounds, &cause);
    if (status == TV_OK) status = tv_map_build(builder, reading->options.run, map, &cause);
    tv_builder_free(builder);
    reading->line = 0;
    return tv_succeeded(reading, status, &cause);
}

/* The box round all rings and lines, with `wrap` added to each negative x. */
static tv_box extent_of(const tv_shapes *shapes, double wrap) {
    tv_box box = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < shapes->list.count; i++) {
        tv_shape shape = shapes->list.items[i];
        for (size_t j = 0; shape.role != TV_LONE_POINT && j < shape.count; j++) {
            tv_point p = shapes->points.items[shape.first + j];
            if (p.x < 0) p.x += wrap;
            box.min = (tv_point){fmin(box.min.x, p.x), fmin(box.min.y, p.y)};
            box.max = (tv_point){fmax(box.max.x, p.x), fmax(box.max.y, p.y)};
        }
    }
    return box;
}

static bool fits_degrees(tv_box box, double most_east) {
    return box.min.x >= -180 && box.max.x <= most_east && box.min.y >= -90 && box.max.y <= 90;
}

static bool choose_frame(tv_reading *reading, tv_frame *frame) {
    tv_coords coords = reading->options.coords ? reading->options.coords : reading->coords;
    if (coords == TV_COORDS_PLANAR || (!coords && !reading->maybe_lonlat)) return true;
    tv_box box = extent_of(&reading->shapes, 0);
    bool fits = fits_degrees(box, coords ? 360 : 180);
    if (coords && !fits) {
        return TV_REFUSE(reading, "the coordinates do not fit longitude (x) and latitude (y): are "
                                  "they swapped? If they are not degrees, use --coords planar");
    }
    tv_box across = extent_of(&reading->shapes, 360); /* the antimeridian */
    if (box.max.x - box.min.x > 180 && across.max.x - across.min.x < 180) box = across;
    tv_point span = tv_sub(box.max, box.min), centre = tv_scale(tv_add(box.min, box.max), 0.5);
    frame->lonlat = coords || (fits && span.x < 1 && span.y < 1);
    if (frame->lonlat) frame->origin = (tv_point){remainder(centre.x, 360), centre.y};
    if (frame->lonlat && !reading->options.coords) {
        tv_notify(reading, TV_NOTE_INFO,
                  "taking the coordinates as longitude and latitude, so lengths and areas are in "
                  "metres; --coords planar takes them as they are");
    } else if (!frame->lonlat && fits && span.x < 5 && span.y < 5) {
        tv_notify(reading, TV_NOTE_INFO,
                  "taking the coordinates as planar, since they span a whole unit or more; use "
                  "--coords lonlat if they are degrees");
    }
    return true;
}

static bool project(tv_reading *reading, const tv_frame *frame) {
    tv_shapes *shapes = &reading->shapes;
    for (size_t i = 0; i < shapes->points.count; i++) {
        shapes->points.items[i] = tv_frame_to_map(frame, shapes->points.items[i]);
    }
    tv_box box = extent_of(shapes, 0);
    double reach = fmax(fmax(-box.min.x, box.max.x), fmax(-box.min.y, box.max.y));
    if (reach > USABLE_WITHIN) {
        return TV_STOP(reading, TV_TOO_LARGE,
                       "the map reaches over 3000 km from its centre, too far for one flat frame; "
                       "project it first, or use --coords planar");
    }
    if (reach > ACCURATE_WITHIN) {
        tv_notify(reading, TV_NOTE_WARNING,
                  "the map reaches %.0f km from its centre, and past 90 km lengths are out by more "
                  "than 0.01%%",
                  reach / 1000);
    }
    return true;
}

static bool add_bounds_ring(tv_reading *reading, tv_box box) {
    if (box.max.x < box.min.x && box.min.x - box.max.x > 180) box.max.x += 360;
    if (!fits_degrees(box, 360) || !(box.min.x < box.max.x && box.min.y < box.max.y)) {
        return TV_STOP(reading, TV_INVALID,
                       "--bounds must be west,south,east,north in degrees, as the map is");
    }
    tv_point corners[] = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
    bool ok = tv_set_label(reading, NULL) && tv_begin_shape(reading, TV_FREE);
    for (int i = 0; ok && i < 4 * BOUNDS_PIECES; i++) {
        tv_point from = corners[i / BOUNDS_PIECES], to = corners[(i / BOUNDS_PIECES + 1) % 4];
        double share = (double)(i % BOUNDS_PIECES) / BOUNDS_PIECES;
        ok = tv_add_point(reading, tv_add(from, tv_scale(tv_sub(to, from), share)));
    }
    return ok;
}

/* Adds each ring again as a closed thin wall, so that rooms that touch do not merge. */
static bool add_room_walls(tv_reading *reading) {
    tv_shapes *shapes = &reading->shapes;
    bool ok = true;
    for (size_t i = 0, count = shapes->list.count; ok && i < count; i++) {
        tv_shape ring = shapes->list.items[i];
        if ((ring.role != TV_FREE && ring.role != TV_HOLE) || ring.count == 0) continue;
        shapes->label = ring.label;
        ok = tv_begin_shape(reading, TV_THIN_WALL);
        for (size_t j = 0; ok && j <= ring.count; j++) {
            ok = tv_add_point(reading, shapes->points.items[ring.first + j % ring.count]);
        }
    }
    return ok;
}

static bool turn_grid_into_shapes(tv_reading *reading) {
    tv_map *traced = NULL;
    bool ok = tv_build_shapes(reading, NULL, NULL, &traced) &&
              tv_add_outlines(reading, traced, NULL, NULL);
    tv_map_free(traced);
    return ok;
}

static bool has_role(const tv_shapes *shapes, int role) {
    for (size_t i = 0; i < shapes->list.count; i++) {
        if (shapes->list.items[i].role == role && shapes->list.items[i].count > 0) return true;
    }
    return false;
}

static bool refuse_nothing(tv_reading *reading) {
    if (reading->filtered) {
        return TV_STOP(reading, TV_EMPTY, "no polygon or line matches --where %s%s",
                       reading->options.where[0], reading->options.where_count > 1 ? " ..." : "");
    }
    bool points = has_role(&reading->shapes, TV_LONE_POINT);
    return TV_STOP(reading, TV_EMPTY, "the map is empty: it has no polygons or lines%s",
                   points ? ", only points" : "");
}

bool tv_assemble(tv_reading *reading, tv_map **map) {
    const tv_shapes *shapes = &reading->shapes;
    const tv_box *bounds = reading->options.bounds;
    bool has_free = reading->blocked || has_role(shapes, TV_FREE);
    if (!has_free && !has_role(shapes, TV_OBSTACLE) && !has_role(shapes, TV_THIN_WALL)) {
        return refuse_nothing(reading);
    }
    if (bounds && has_free) {
        tv_notify(reading, TV_NOTE_WARNING,
                  "--bounds has no effect, since the file gives the free space%s",
                  reading->blocked ? "" : "; are its polygons obstacles (--polygons obstacles)?");
        bounds = NULL;
    }
    tv_announce(reading, TV_NOTE_STAGE, "build");
    tv_frame frame = {.crs = reading->crs.count ? reading->crs.items : NULL};
    bool lonlat_grid = reading->blocked && reading->options.coords == TV_COORDS_LONLAT;
    if ((lonlat_grid && !turn_grid_into_shapes(reading)) || !choose_frame(reading, &frame) ||
        (reading->options.rooms && !add_room_walls(reading))) {
        return false;
    }
    if (!frame.lonlat) return tv_build_shapes(reading, &frame, bounds, map);
    return (!bounds || add_bounds_ring(reading, *bounds)) && project(reading, &frame) &&
           tv_build_shapes(reading, &frame, NULL, map);
}
