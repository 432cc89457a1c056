/* Tells a file's format by how it starts, and failing that by its extension. */
#include <string.h>

#include "read/formats.h"

enum { WIDE_SAMPLE = 4096, SAMPLE = 1 << 16, TITLE_LINES = 64 };

static bool has_bytes(tv_text bytes, const char *magic, size_t size) {
    return tv_size(bytes) >= size && memcmp(bytes.at, magic, size) == 0;
}

/* A byte order, then a type of 1 to 7 with thousands or flags for Z, M and an SRID. */
static bool is_wkb(const unsigned char *b) {
    unsigned type = b[0] ? b[1] | (unsigned)b[2] << 8 : b[4] | (unsigned)b[3] << 8;
    unsigned spare = b[0] ? b[3] | (b[4] & 0x1fU) : b[2] | (b[1] & 0x1fU);
    return b[0] <= 1 && spare == 0 && type < 4000 && type % 1000 >= 1 && type % 1000 <= 7;
}

static tv_format by_magic(tv_text bytes) {
    if (has_bytes(bytes, "\x89TVM", 4)) return TV_FORMAT_TVM;
    if (has_bytes(bytes, "\x89PNG", 4)) return TV_FORMAT_PNG;
    if (has_bytes(bytes, "SQLite format 3", 16)) return TV_FORMAT_GEOPACKAGE;
    if (has_bytes(bytes, "\0\0\x27\x0a", 4)) return TV_FORMAT_SHAPEFILE;
    if (has_bytes(bytes, "AutoCAD Binary DXF", 18)) return TV_FORMAT_DXF;
    if (tv_size(bytes) >= 9 && is_wkb((const unsigned char *)bytes.at)) return TV_FORMAT_WKB;
    if (tv_size(bytes) >= 3 && bytes.at[0] == 'P' && bytes.at[1] >= '1' && bytes.at[1] <= '6' &&
        (tv_is_line_end(bytes.at[2]) || bytes.at[2] == ' ' || bytes.at[2] == '#')) {
        return TV_FORMAT_PGM;
    }
    return TV_FORMAT_AUTO;
}

static tv_text take_letters(tv_text *rest) {
    *rest = tv_trim(*rest);
    const char *start = rest->at;
    while (rest->at < rest->end && tv_is_letter(*rest->at)) rest->at++;
    return (tv_text){start, rest->at};
}

/* A geometry's name counts only before a bracket: "Point list" may be a title. */
static bool is_wkt(tv_text text) {
    if (tv_starts(text, "SRID=")) return true;
    text.at += tv_starts(text, "\"");
    tv_text name = take_letters(&text), next = take_letters(&text);
    if (tv_is_among(next, "Z M ZM")) next = take_letters(&text);
    tv_text inside = tv_starts(text, "(") ? tv_trim((tv_text){text.at + 1, text.end}) : text;
    bool opens = tv_size(next) == 0 && tv_starts(text, "(") &&
                 !(tv_is(name, "POINT") && tv_size(inside) > 0 && tv_is_letter(*inside.at));
    name.at += tv_starts(name, "MULTI") ? 5 : 0;
    return (opens || tv_is(next, "EMPTY")) &&
           (tv_is_among(name, "POINT POINTZ POINTM") || tv_starts(name, "LINE") ||
            tv_starts(name, "POLYGON") || tv_starts(name, "GEOMETRYCOLLECTION") ||
            tv_is_among(name, "CURVE SURFACE CURVEPOLYGON COMPOUNDCURVE CIRCULARSTRING"));
}

static bool is_hex_wkb(tv_text line) {
    line.at += tv_starts(line, "\\x") ? 2 : 0;
    for (const char *c = line.at; c < line.end; c++) {
        if (!tv_is_digit(*c) && (tv_lower(*c) < 'a' || tv_lower(*c) > 'f')) return false;
    }
    return tv_size(line) >= 18 && (tv_starts(line, "00") || tv_starts(line, "01"));
}

static bool is_ros_key(tv_text line) {
    line.at += tv_starts(line, "\"");
    tv_text key = take_letters(&line);
    line.at += tv_starts(line, "\"");
    return tv_is_among(key, "image resolution") && tv_starts(tv_trim(line), ":");
}

static tv_format by_json(tv_text text) {
    tv_text inside = tv_trim((tv_text){text.at + 1, text.end});
    if (*text.at == '{') return is_ros_key(inside) ? TV_FORMAT_ROS : TV_FORMAT_GEOJSON;
    if (*text.at != '[') return TV_FORMAT_AUTO;
    return tv_starts(inside, "{")                             ? TV_FORMAT_GEOJSON
           : tv_starts(inside, "[") || tv_starts(inside, "]") ? TV_FORMAT_RINGS
                                                              : TV_FORMAT_AUTO;
}

/* Triangle's first line is the count of vertices, the dimension 2, attributes, and 0 or 1. */
static bool is_triangle(tv_text line) {
    tv_text count = tv_take_word(&line), dimension = tv_take_word(&line);
    tv_text attributes = tv_take_word(&line), markers = tv_take_word(&line);
    return tv_size(attributes) > 0 && tv_is_digit(*count.at) && tv_is(dimension, "2") &&
           tv_is_digit(*attributes.at) && tv_is_among(markers, "0 1");
}

static tv_format by_first_lines(tv_text text) {
    tv_text rest = text, line = tv_take_content(&rest), second = tv_take_content(&rest);
    if (tv_size(line) == 0) return TV_FORMAT_AUTO;
    tv_text all = {line.at, text.end}, words = line, first = tv_take_word(&words);
    tv_text version =
        tv_size(words) > 0 ? tv_take_word(&words) : tv_take_word(&(tv_text){second.at, second.end});
    bool versioned = tv_size(version) == 1 && tv_is_digit(*version.at);
    if (by_json(all) != TV_FORMAT_AUTO) return by_json(all);
    if (is_wkt(all)) return TV_FORMAT_WKT;
    if (is_hex_wkb(line)) return TV_FORMAT_WKB;
    if (versioned && tv_is(first, "mesh")) return TV_FORMAT_POLYANYA;
    if (versioned && tv_is_among(first, "poly polygon")) return TV_FORMAT_BENCHMARK;
    if (tv_is(first, "type") && (tv_starts(second, "height") || tv_starts(second, "width"))) {
        return TV_FORMAT_MOVING_AI;
    }
    if (tv_is(line, "999") || (tv_is(line, "0") && tv_is(second, "SECTION"))) return TV_FORMAT_DXF;
    return is_triangle(line) ? TV_FORMAT_TRIANGLE : TV_FORMAT_AUTO;
}

static tv_format by_text(tv_text text) {
    tv_format format = by_first_lines(text);
    for (int i = 0; format == TV_FORMAT_AUTO && i < TITLE_LINES; i++) {
        tv_text line = tv_take_content(&text), words = line;
        if (tv_is_among(tv_take_word(&words), "[SCALE] [BORDER] [OBSTACLE] [MAP_POINTS]")) {
            format = TV_FORMAT_TRIVIS;
        }
        if (is_ros_key(line)) format = TV_FORMAT_ROS;
    }
    return format;
}

static tv_format by_extension(const char *name) {
    static const struct {
        const char *extensions;
        tv_format format;
    } known[] = {{".tvm", TV_FORMAT_TVM},
                 {".mesh", TV_FORMAT_POLYANYA},
                 {".map", TV_FORMAT_MOVING_AI},
                 {".environment", TV_FORMAT_ENVIRONMENT},
                 {".poly", TV_FORMAT_TRIANGLE},
                 {".pgm .pbm .ppm .pnm", TV_FORMAT_PGM},
                 {".png", TV_FORMAT_PNG},
                 {".yaml .yml", TV_FORMAT_ROS},
                 {".wkt .ewkt", TV_FORMAT_WKT},
                 {".wkb", TV_FORMAT_WKB},
                 {".geojson .json .geojsonl .geojsons", TV_FORMAT_GEOJSON},
                 {".shp .shz", TV_FORMAT_SHAPEFILE},
                 {".gpkg", TV_FORMAT_GEOPACKAGE},
                 {".dxf", TV_FORMAT_DXF}};
    const char *dot = name ? strrchr(name, '.') : NULL;
    for (size_t i = 0; dot && i < sizeof known / sizeof *known; i++) {
        if (tv_is_among(tv_text_of(dot), known[i].extensions)) return known[i].format;
    }
    return dot && tv_ends(tv_text_of(name), ".shp.zip") ? TV_FORMAT_SHAPEFILE : TV_FORMAT_AUTO;
}

tv_format tv_format_detect(const void *bytes, size_t size, const char *name) {
    if (size == 0) return by_extension(name);
    tv_text text = {bytes, (const char *)bytes + (size < SAMPLE ? size : SAMPLE)};
    tv_format format = by_magic(text);
    if (format != TV_FORMAT_AUTO) return format;
    char narrow[2 * WIDE_SAMPLE];
    tv_encoding encoding = tv_encoding_of(text);
    if (encoding.unit > 1) {
        if (size > WIDE_SAMPLE) text.end = text.at + WIDE_SAMPLE;
        text = (tv_text){narrow, narrow + tv_narrow(text, encoding, narrow)};
    }
    format = by_text(text);
    if (format == TV_FORMAT_AUTO) format = by_extension(name);
    /* A comment and then numbers is all that marks an environment. */
    return format == TV_FORMAT_AUTO && tv_starts(tv_trim(text), "//") ? TV_FORMAT_ENVIRONMENT
                                                                      : format;
}
