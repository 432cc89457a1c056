/* Well-known text: any number of geometries, which GEOS parses one by one. It is given each alone
 * because it has no limit on nesting, ignores what follows a geometry and counts no lines. */
#include <stdlib.h>
#include <string.h>

#include "read/full/geos.h"

/* Skips spaces, comments, and the quotes and commas of a list, counting lines. */
static void skip_gap(tv_reading *reading, tv_text *rest) {
    const char *start = rest->at;
    while (rest->at < rest->end) {
        size_t size = tv_holds(tv_text_of(",;\""), *rest->at) ? 1 : tv_space_size(*rest);
        if (size == 0 && !tv_is_comment(*rest)) break;
        rest->at += size;
        if (size == 0) tv_take_line(rest);
    }
    reading->line += tv_count_line_ends((tv_text){start, rest->at});
}

static bool take_srid(tv_reading *reading, tv_text *rest) {
    if (!tv_starts(*rest, "SRID=")) return true;
    double code;
    rest->at += strlen("SRID=");
    size_t size = tv_parse_number(rest->at, tv_size(*rest), &code);
    if (size == 0 || fabs(code) > 1e9) return TV_REFUSE(reading, "the SRID is not a number");
    rest->at += size;
    skip_gap(reading, rest);
    return tv_name_epsg(reading, (long)code);
}

/* Copies a geometry, up to its last bracket or its EMPTY, with plain spaces and no comments. */
static bool take_geometry(tv_reading *reading, tv_text *rest, tv_chars *copy) {
    int depth = 0;
    for (copy->count = 0; rest->at < rest->end;) {
        char c = *rest->at;
        size_t space = c >= ' ' && c < 0x7f ? 0 : tv_space_size(*rest);
        if (c == '#') {
            tv_take_line(rest);
        } else {
            rest->at += space ? space : 1;
        }
        if (!TV_PUSH(*copy, (char)(space || c == '#' ? ' ' : c ? c : '?'))) {
            return TV_EXHAUSTED(reading);
        }
        depth += (c == '(') - (c == ')');
        if (depth > TV_MAX_NESTING) {
            return TV_STOP(reading, TV_TOO_LARGE, "nesting is past the limit of %d",
                           TV_MAX_NESTING);
        }
        if (depth <= 0 &&
            (c == ')' || tv_ends((tv_text){copy->items, copy->items + copy->count}, "EMPTY"))) {
            break;
        }
    }
    if (depth > 0) {
        return TV_REFUSE(reading, "the file ends before this geometry's brackets close");
    }
    return TV_PUSH(*copy, 0) || TV_EXHAUSTED(reading);
}

bool tv_read_wkt(tv_reading *reading, tv_text text) {
    tv_geos geos;
    if (!tv_open_geos(reading, &geos)) return false;
    GEOSWKTReader *reader = GEOSWKTReader_create_r(geos.context);
    bool ok = reader || TV_EXHAUSTED(reading);
#if GEOS_VERSION_MAJOR > 3 || GEOS_VERSION_MINOR >= 11
    if (ok) GEOSWKTReader_setFixStructure_r(geos.context, reader, 1); /* closes open rings */
#endif
    tv_chars copy = {0};
    if (reading->line == 0) reading->line = 1; /* else the text is a cell of a table */
    for (skip_gap(reading, &text); ok && tv_size(text) > 0; skip_gap(reading, &text)) {
        ok = take_srid(reading, &text);
        const char *start = text.at;
        ok = ok && take_geometry(reading, &text, &copy) &&
             tv_take_geometry(&geos, GEOSWKTReader_read_r(geos.context, reader, copy.items),
                              tv_ring_role(reading, 0), "bad WKT");
        reading->line += tv_count_line_ends((tv_text){start, text.at});
    }
    free(copy.items);
    if (reader) GEOSWKTReader_destroy_r(geos.context, reader);
    tv_close_geos(&geos);
    return ok;
}
