/* What a table's header calls its columns: "x", "Longitude", "start_x", "Range (m)" and so on. */
#include "read/list.h"

/* The ways to name coordinates. A table may have several, and the map's frame picks one. */
typedef enum family { XY, LONLAT, GRID, GEOMETRY, FAMILIES, ANY = FAMILIES } family;

typedef struct column {
    tv_field field;
    family family;
    bool radians;
} column;

static const struct {
    const char *words;
    column column;
} meanings[] = {
    {"x xcoord coordx posx", {TV_FIELD_X, XY, false}},
    {"y ycoord coordy posy", {TV_FIELD_Y, XY, false}},
    {"lon lng long longitude", {TV_FIELD_X, LONLAT, false}},
    {"lat latitude", {TV_FIELD_Y, LONLAT, false}},
    {"east easting eastings", {TV_FIELD_X, GRID, false}},
    {"north northing northings", {TV_FIELD_Y, GRID, false}},
    {"range", {TV_FIELD_RANGE, ANY, false}},
    {"heading", {TV_FIELD_HEADING, ANY, false}},
    {"fov", {TV_FIELD_FOV, ANY, false}},
    {"id", {TV_FIELD_ID, ANY, false}},
    {"name", {TV_FIELD_NAME, ANY, false}},
    {"wkt geom geometry", {TV_FIELD_GEOMETRY, GEOMETRY, false}},
};
static const column other = {TV_FIELD_OTHER, ANY, false};

/* Takes a run of digits, or of letters up to a capital after a small one. Other scripts count as
 * letters, and the degree sign as punctuation. */
static tv_text take_token(tv_text *rest) {
    while (rest->at < rest->end && !tv_is_letter(*rest->at) && !tv_is_digit(*rest->at) &&
           ((unsigned char)*rest->at < 0x80 || tv_holds(tv_text_of("\xc2\xb0\xa0"), *rest->at))) {
        rest->at++;
    }
    const char *start = rest->at;
    if (start == rest->end) return *rest;
    for (rest->at++; rest->at < rest->end; rest->at++) {
        char before = rest->at[-1], c = *rest->at;
        bool joined =
            tv_is_digit(before) ? tv_is_digit(c) : tv_is_letter(c) && (before < 'a' || c >= 'a');
        if (!joined) break;
    }
    return (tv_text){start, rest->at};
}

static column meaning_of(tv_text word) {
    for (size_t i = 0; i < sizeof meanings / sizeof *meanings; i++) {
        if (tv_is_among(word, meanings[i].words)) return meanings[i].column;
    }
    return other;
}

static bool is_filler(tv_text word) {
    return tv_is_among(word, "m mm cm km ft px meters metres deg degree degrees dd decimal in the "
                             "coord coords coordinate pos position point gps");
}

static column name_column(tv_text name, bool pairs) {
    column result = other;
    int end = 0; /* of a pair: 1 or 2 */
    bool radians = false;
    for (tv_text rest = name, word; tv_size(word = take_token(&rest)) > 0;) {
        tv_text before = {name.at, word.at};
        if (tv_is_among(word, "rad radian radians")) {
            radians = true;
        } else if (is_filler(word) || tv_holds(before, '(') || tv_holds(before, '[')) {
            continue;
        } else if (tv_is_among(word, "1 from start source origin")) {
            end = 1;
        } else if (tv_is_among(word, "2 to end goal target destination")) {
            end = 2;
        } else {
            if (result.field != TV_FIELD_OTHER) return other;
            result = meaning_of(word);
            if (result.field == TV_FIELD_OTHER) return other;
        }
    }
    if (result.field > TV_FIELD_Y)
        return end ? other : (column){result.field, result.family, radians};
    if (radians || (end > 0) != pairs) return other;
    return (column){end == 2 ? result.field + 2 : result.field, result.family, false};
}

static column take_column(const tv_rows *rows, tv_text *rest, char delimiter, tv_cell *cell) {
    *cell = tv_take_cell(rest, delimiter);
    if (tv_size(cell->text) > 100) return other;

    column named = name_column(cell->text, rows->options.kind == TV_LIST_PAIRS);
    /* Keeps a title such as "x, y and geometry" from passing for a header. */
    if (delimiter == ' ' && (tv_holds(cell->text, ',') || named.family == GEOMETRY)) return other;
    return named;
}

/* The best family whose columns are all there, or ANY. */
static family choose_family(const tv_rows *rows, tv_text text, char delimiter) {
    unsigned found[FAMILIES + 1] = {0};
    tv_cell cell;
    do {
        column named = take_column(rows, &text, delimiter, &cell);
        found[named.family] |= 1U << named.field;
    } while (cell.end == TV_MORE_CELLS);
    if (cell.end != TV_ROW_END) return ANY;
    unsigned needed = rows->options.kind == TV_LIST_PAIRS ? 15 : 3;
    bool lonlat = rows->options.frame && rows->options.frame->lonlat;
    if (lonlat && found[LONLAT] == needed) return LONLAT;
    return found[XY] == needed       ? XY
           : found[GRID] == needed   ? GRID
           : found[LONLAT] == needed ? LONLAT
           : found[GEOMETRY]         ? GEOMETRY
                                     : ANY;
}

bool tv_is_header(const tv_rows *rows, tv_text text, char delimiter) {
    return choose_family(rows, text, delimiter) != ANY;
}

static bool has_word(tv_text name, const char *words) {
    for (tv_text word; tv_size(word = take_token(&name)) > 0;) {
        if (tv_is_among(word, words)) return true;
    }
    return false;
}

/* A column such as "yaw" or "bearing" is not guessed at, since its unit and its zero vary. */
static void mention_views(const tv_rows *rows, tv_text text, const bool *seen) {
    static const struct {
        const char *words, *advice;
    } alike[TV_VIEW_FIELDS] = {
        {"range radius reach", "range"},
        {"heading yaw theta bearing azimuth direction orientation pan angle",
         "heading (degrees counter-clockwise from +x) or heading_rad"},
        {"fov hfov aperture", "fov (degrees) or fov_rad"},
    };
    const tv_layout *layout = &rows->layout;
    for (size_t i = 0; i < layout->fields.count; i++) {
        tv_text name = tv_take_cell(&text, layout->delimiter).text;
        tv_field field = layout->fields.items[i];
        if (field == TV_FIELD_RANGE && has_word(name, "mm cm km ft feet px")) {
            tv_notify(rows->reading, TV_NOTE_WARNING,
                      "\"%.*s\" is not converted: it is taken in the map's unit of length",
                      TV_QUOTE(name));
        }
        for (int view = 0; field == TV_FIELD_OTHER && view < TV_VIEW_FIELDS; view++) {
            if (seen[TV_FIELD_RANGE + view] || !has_word(name, alike[view].words)) continue;
            bool aims_cone = TV_FIELD_RANGE + view == TV_FIELD_HEADING && seen[TV_FIELD_FOV];
            tv_notify(rows->reading, aims_cone ? TV_NOTE_WARNING : TV_NOTE_INFO,
                      "skipping the column \"%.*s\"; to use it, name it %s", TV_QUOTE(name),
                      alike[view].advice);
        }
    }
}

bool tv_use_header(tv_rows *rows, tv_text text, char delimiter) {
    tv_layout *layout = &rows->layout;
    family chosen = choose_family(rows, text, delimiter);
    const char *start = text.at;
    bool seen[TV_FIELD_OTHER + 1] = {0};
    tv_cell cell;
    do {
        column named = take_column(rows, &text, delimiter, &cell);
        tv_field field = named.family == ANY || named.family == chosen ? named.field : other.field;
        if (!TV_PUSH(layout->fields, (uint8_t)field)) return TV_EXHAUSTED(rows->reading);
        if (field == TV_FIELD_OTHER) continue;
        if (seen[field]) {
            return TV_REFUSE(rows->reading,
                             "the column \"%.*s\" repeats an earlier one: rename or remove one",
                             TV_QUOTE(cell.text));
        }
        seen[field] = true;
        layout->radians[field] = named.radians;
        layout->has_extras |= field > TV_FIELD_Y2;
    } while (cell.end == TV_MORE_CELLS);
    layout->has_geometry = chosen == GEOMETRY;
    layout->delimiter = delimiter;
    mention_views(rows, (tv_text){start, text.end}, seen);
    if (chosen == LONLAT && !(rows->options.frame && rows->options.frame->lonlat)) {
        tv_notify(rows->reading, TV_NOTE_WARNING,
                  "the points are longitude and latitude but the map is planar, so they are taken "
                  "as x and y; if the map is in degrees too, use --coords lonlat");
    }
    return tv_append(&layout->header, tv_trim((tv_text){start, text.at})) ||
           TV_EXHAUSTED(rows->reading);
}
