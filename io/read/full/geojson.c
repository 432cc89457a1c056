/* GeoJSON (RFC 7946), with the "crs" member of its 2008 version, and one feature a line too.
 * Jansson keeps no places, so messages count features. */
#include <stdlib.h>
#include <string.h>

#include "read/full/json.h"

typedef struct feature {
    json_t *object;
    char text[40]; /* of the last number or truth value asked for */
} feature;

static json_t *member(json_t *object, const char *key) {
    json_t *value = json_object_get(object, key);
    for (void *i = json_object_iter(object); !value && i; i = json_object_iter_next(object, i)) {
        if (tv_is(tv_trim(tv_text_of(json_object_iter_key(i))), key)) {
            value = json_object_iter_value(i);
        }
    }
    return value;
}

static tv_text string_member(json_t *object, const char *key) {
    const char *string = json_string_value(member(object, key));
    return tv_trim(tv_text_of(string ? string : ""));
}

/* A number gets the fewest digits that read back, so that 0.1 is "0.1". */
static const char *as_text(feature *f, json_t *value) {
    if (!json_is_number(value) && !json_is_boolean(value)) return json_string_value(value);
    for (size_t digits = 15; digits <= 17; digits++) {
        double back = 0;
        size_t size = json_dumpb(value, f->text, sizeof f->text - 1,
                                 JSON_ENCODE_ANY | JSON_REAL_PRECISION(digits));
        f->text[size < sizeof f->text ? size : 0] = 0;
        tv_parse_number(f->text, strlen(f->text), &back);
        if (back == json_number_value(value)) break;
    }
    return f->text;
}

/* The id is the feature's own, or else a property. OpenStreetMap tools nest theirs in "tags". */
static const char *get_property(void *user, const char *key) {
    feature *f = user;
    json_t *properties = member(f->object, "properties");
    const char *text = tv_is(tv_text_of(key), "id") ? as_text(f, member(f->object, "id")) : NULL;
    if (!text) text = as_text(f, member(properties, key));
    return text ? text : as_text(f, member(member(properties, "tags"), key));
}

/* The name is as "EPSG:25832", "urn:ogc:def:crs:EPSG::25832" or "urn:ogc:def:crs:OGC:1.3:CRS84". */
static bool read_crs(tv_reading *reading, json_t *crs) {
    json_t *properties = member(crs, "properties");
    tv_text name = json_is_string(crs) ? tv_text_of(json_string_value(crs))
                                       : string_member(properties, "name");
    if (tv_size(name) == 0) {
        json_int_t code = json_integer_value(member(properties, "code"));
        if (code <= 0 && json_is_object(crs)) reading->coords = TV_COORDS_PLANAR;
        return tv_name_epsg(reading, code < 1000000000 ? (long)code : 0);
    }
    if (tv_ends(name, "CRS84")) return tv_name_epsg(reading, 4326);
    const char *digits = name.end;
    while (digits > name.at && name.end - digits < 9 && tv_is_digit(digits[-1])) digits--;
    for (tv_text rest = name; digits < name.end && rest.at < digits; rest.at++) {
        if (tv_starts(rest, "EPSG")) return tv_name_epsg(reading, strtol(digits, NULL, 10));
    }
    return tv_name_system(reading, name);
}

static bool add_object(tv_reading *reading, json_t *object, int depth);

static bool add_members(tv_reading *reading, json_t *array, const char *name, int depth) {
    bool ok = json_is_array(array) || TV_REFUSE(reading, "the array \"%s\" is missing", name);
    for (size_t i = 0; ok && i < json_array_size(array); i++) {
        ok = add_object(reading, json_array_get(array, i), depth + 1);
    }
    return ok;
}

static bool add_feature(tv_reading *reading, json_t *object, int depth) {
    feature f = {.object = object};
    tv_feature properties = {get_property, &f};
    reading->unit = "feature";
    reading->line++;
    if (!tv_wants_feature(reading, &properties)) return true;
    json_t *geometry = member(object, "geometry");
    return (geometry || TV_REFUSE(reading, "the member \"geometry\" is missing")) &&
           tv_set_label(reading, get_property(&f, "id")) &&
           add_object(reading, geometry, depth + 1) && tv_set_label(reading, NULL) &&
           (!reading->take_feature || reading->take_feature(reading, &properties));
}

static bool add_coordinates(tv_reading *reading, tv_text type, json_t *coordinates) {
    bool several = tv_starts(type, "Multi");
    tv_text part = {type.at + (several ? strlen("Multi") : 0), type.end};
    tv_json_visitor *add = tv_is(part, "Point")        ? tv_add_json_point
                           : tv_is(part, "LineString") ? tv_add_json_line
                           : tv_is(part, "Polygon")    ? tv_add_json_polygon
                                                       : NULL;
    if (tv_is(type, "Topology")) return TV_REFUSE(reading, "TopoJSON is not read; use GeoJSON");
    if (tv_size(type) == 0) return TV_REFUSE(reading, "not GeoJSON: an object has no \"type\"");
    if (!add) return TV_REFUSE(reading, "\"%.*s\" is not a GeoJSON type", TV_QUOTE(type));
    if (!json_is_array(coordinates)) {
        return TV_REFUSE(reading, "the %.*s has no array of \"coordinates\"", TV_QUOTE(type));
    }
    if (json_array_size(coordinates) == 0) return true;
    return several ? tv_visit_each(reading, coordinates, add) : add(reading, coordinates);
}

static bool add_object(tv_reading *reading, json_t *object, int depth) {
    if (depth > TV_MAX_NESTING) {
        return TV_STOP(reading, TV_TOO_LARGE, "nesting is past the limit of %d", TV_MAX_NESTING);
    }
    if (json_is_null(object)) return true;
    if (json_is_array(object)) return add_members(reading, object, "", depth);
    if (!read_crs(reading, member(object, "crs"))) return false;
    tv_text type = string_member(object, "type");
    if (tv_is(type, "Feature")) return add_feature(reading, object, depth);
    if (tv_is_among(type, "FeatureCollection GeometryCollection")) {
        const char *name = tv_starts(type, "Feature") ? "features" : "geometries";
        return add_members(reading, member(object, name), name, depth);
    }
    if (reading->options.where_count > 0 && reading->line == 0) {
        return TV_STOP(reading, TV_INVALID, "--where needs features, and this is a bare geometry");
    }
    return add_coordinates(reading, type, member(object, "coordinates"));
}

static bool add_text(tv_reading *reading, json_t *value) { return add_object(reading, value, 1); }

bool tv_read_geojson(tv_reading *reading, tv_text text) {
    reading->maybe_lonlat = true;
    return tv_read_json(reading, text, add_text);
}
