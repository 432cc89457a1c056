/* Well-known binary, ISO or PostGIS, as bytes or as lines of hexadecimal. GEOS parses it, once a
 * walk over the counts has shown that they fit the file and that the nesting is within limits. */
#include <stdlib.h>

#include "read/full/geos.h"

enum { POINT = 1, LINE = 2, POLYGON = 3, COLLECTION = 7 };
#define HAS_Z 0x80000000U
#define HAS_M 0x40000000U
#define HAS_SRID 0x20000000U

static bool skip(tv_reading *reading, tv_text *rest, uint64_t size) {
    if (size > tv_size(*rest)) return TV_REFUSE(reading, "the WKB is cut short");
    rest->at += size;
    return true;
}

static bool take_integer(tv_reading *reading, tv_text *rest, bool little, uint32_t *value) {
    const unsigned char *bytes = (const unsigned char *)rest->at;
    if (!skip(reading, rest, 4)) return false;
    *value = 0;
    for (int i = 0; i < 4; i++) *value = *value << 8 | bytes[little ? 3 - i : i];
    return true;
}

static bool skip_geometry(tv_reading *reading, tv_text *rest, int depth) {
    if (depth > TV_MAX_NESTING) {
        return TV_STOP(reading, TV_TOO_LARGE, "nesting is past the limit of %d", TV_MAX_NESTING);
    }
    if (!skip(reading, rest, 1)) return false;
    unsigned char order = (unsigned char)rest->at[-1];
    uint32_t word, count = 1, points;
    if (!take_integer(reading, rest, order, &word)) return false;
    uint32_t code = word & ~(HAS_Z | HAS_M | HAS_SRID), type = code % 1000, extra = code / 1000;
    if (order > 1 || extra > 3 || type < POINT || type > COLLECTION) {
        return TV_REFUSE(reading, "not the WKB of a point, line, polygon or collection");
    }
    uint64_t point_size =
        16 + (word & HAS_Z || extra & 1 ? 8 : 0) + (word & HAS_M || extra & 2 ? 8 : 0);
    bool ok = (!(word & HAS_SRID) || skip(reading, rest, 4)) &&
              (type == POINT || take_integer(reading, rest, order, &count));
    if (type <= LINE) return ok && skip(reading, rest, count * point_size);
    for (uint32_t i = 0; ok && i < count; i++) {
        ok = type == POLYGON ? take_integer(reading, rest, order, &points) &&
                                   skip(reading, rest, points * point_size)
                             : skip_geometry(reading, rest, depth + 1);
    }
    return ok;
}

static bool read_bytes(tv_geos *geos, GEOSWKBReader *reader, tv_text bytes) {
    bool ok = true;
    while (ok && tv_size(tv_trim(bytes)) > 0) {
        const char *start = bytes.at;
        ok = skip_geometry(geos->reading, &bytes, 1) &&
             tv_take_geometry(geos,
                              GEOSWKBReader_read_r(geos->context, reader,
                                                   (const unsigned char *)start,
                                                   (size_t)(bytes.at - start)),
                              tv_ring_role(geos->reading, 0), "bad WKB");
    }
    return ok;
}

static int hex_value(char c) {
    c = tv_lower(c);
    return tv_is_digit(c) ? c - '0' : c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

static bool read_hex_line(tv_geos *geos, GEOSWKBReader *reader, tv_text line, tv_chars *bytes) {
    line.at += tv_starts(line, "\\x") ? 2 : 0;
    for (bytes->count = 0; line.at < line.end; line.at += 2) {
        int high = hex_value(line.at[0]), low = tv_size(line) > 1 ? hex_value(line.at[1]) : -1;
        if (high < 0 || low < 0) {
            return TV_REFUSE(geos->reading, "\"%.*s\" is not hexadecimal WKB", TV_QUOTE(line));
        }
        if (!TV_PUSH(*bytes, (char)(high * 16 + low))) return TV_EXHAUSTED(geos->reading);
    }
    return bytes->count == 0 ||
           read_bytes(geos, reader, (tv_text){bytes->items, bytes->items + bytes->count});
}

static bool read_hex(tv_geos *geos, GEOSWKBReader *reader, tv_text text) {
    tv_chars store = {0}, bytes = {0};
    bool ok = tv_decode(geos->reading, &text, &store);
    while (ok && tv_size(text) > 0) {
        tv_text line = tv_trim(tv_take_line(&text));
        geos->reading->line++;
        ok = tv_is_comment(line) || read_hex_line(geos, reader, line, &bytes);
    }
    free(store.items);
    free(bytes.items);
    return ok;
}

bool tv_read_wkb(tv_reading *reading, tv_text text) {
    tv_geos geos;
    if (!tv_open_geos(reading, &geos)) return false;
    GEOSWKBReader *reader = GEOSWKBReader_create_r(geos.context);
    bool ok = reader || TV_EXHAUSTED(reading);
#if GEOS_VERSION_MAJOR > 3 || GEOS_VERSION_MINOR >= 11
    if (ok) GEOSWKBReader_setFixStructure_r(geos.context, reader, 1); /* closes open rings */
#endif
    /* Text in UTF-16 or UTF-32 may start with a zero too, but no type has so high a byte. */
    const unsigned char *b = (const unsigned char *)text.at;
    bool raw = b[0] == 1 || (b[0] == 0 && (tv_size(text) < 4 || b[3] < 0x10));
    ok = ok && (raw ? read_bytes(&geos, reader, text) : read_hex(&geos, reader, text));
    if (reader) GEOSWKBReader_destroy_r(geos.context, reader);
    tv_close_geos(&geos);
    return ok;
}
