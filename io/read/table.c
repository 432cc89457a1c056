/* The rows of a table whose layout is known. A plain number takes the quick way, and any other
 * cell the careful one. */
#include <string.h>

#include "read/formats.h"
#include "read/list.h"

static const char *const coordinate_names[2][4] = {{"x", "y"}, {"x1", "y1", "x2", "y2"}};

static const char *coordinate_name(const tv_rows *rows, tv_field field) {
    return coordinate_names[rows->options.kind == TV_LIST_PAIRS][field];
}

/* Takes a cell that is a number and nothing else, or leaves the text alone. */
TV_INLINE bool take_plain_number(tv_rows *rows, tv_text *rest, double *value, tv_cell_end *end) {
    char delimiter = rows->layout.delimiter;
    size_t size = tv_parse_number(rest->at, tv_size(*rest), value);
    const char *after = rest->at + size;
    if (size == 0 || rest->end - after < 2 || !(fabs(*value) <= TV_MAX_COORDINATE)) return false;
    bool more = *after == delimiter;
    if (more ? delimiter == ' ' && after[1] <= ' ' : !tv_is_line_end(*after)) return false;
    /* Where commas may be decimal, the marks must learn of the first points of each kind. */
    const tv_marks *marks = &rows->reading->marks;
    if (delimiter != ',' &&
        (size > 4 && size < 9 && after[-4] == '.' ? marks->point_doubt.line == 0
                                                  : !marks->point && memchr(rest->at, '.', size))) {
        return false;
    }
    rest->at = after + more;
    *end = more ? TV_MORE_CELLS : TV_ROW_END;
    return true;
}

static bool use_cell(tv_rows *rows, tv_cell cell, size_t column, tv_row *row) {
    tv_reading *reading = rows->reading;
    if (cell.end == TV_STRAY_QUOTE) {
        return TV_REFUSE(reading, "text follows the closing quote of \"%.*s\"",
                         TV_QUOTE(cell.text));
    }
    if (column >= rows->layout.fields.count) {
        return tv_size(cell.text) == 0 ||
               TV_REFUSE(reading, "the row has more than the %zu cells of the %s%s",
                         rows->layout.fields.count, rows->layout.header.count ? "header" : "first",
                         rows->layout.delimiter == ','
                             ? ": is there a decimal comma, or a comma in a name with no quotes?"
                             : "");
    }
    tv_field field = rows->layout.fields.items[column];
    if (field <= TV_FIELD_Y2) {
        return tv_need_number(reading, cell.text, coordinate_name(rows, field),
                              &row->coordinates[field]);
    }
    if (column == 0 && (tv_ends(cell.text, "total") || tv_is(cell.text, "sum"))) {
        tv_notify(reading, TV_NOTE_WARNING,
                  "the row \"%.*s\" is read as a point; remove it if it is a sum",
                  TV_QUOTE(cell.text));
    }
    if (field != TV_FIELD_OTHER) {
        row->cells[field] = cell.text;
        row->quoted[field] = cell.quoted;
    }
    return true;
}

/* A row may leave out empty cells at its end, unless blanks part them: then any could be gone. */
static bool fill_short_row(tv_rows *rows, size_t count, tv_row *row) {
    const tv_layout *layout = &rows->layout;
    for (size_t i = count; i < layout->fields.count; i++) {
        if (!use_cell(rows, (tv_cell){tv_text_of(""), false, TV_ROW_END}, i, row)) return false;
    }
    if (layout->delimiter == ' ') {
        return TV_REFUSE(rows->reading, "the row has %zu cells, not %zu", count,
                         layout->fields.count);
    }
    bool header_ends_empty =
        layout->header.count && layout->header.items[layout->header.count - 1] == layout->delimiter;
    if (!rows->warned_of_short_row && !header_ends_empty) {
        tv_notify(rows->reading, TV_NOTE_WARNING,
                  "the row has %zu cells, not %zu; taking the last ones as empty", count,
                  layout->fields.count);
    }
    rows->warned_of_short_row = true;
    return true;
}

static bool add_geometry_cell(tv_rows *rows, tv_row *row) {
    tv_reading *reading = rows->reading;
    size_t line = reading->line;
    reading->options.format = TV_FORMAT_WKT;
    bool ok = tv_read_shapes(reading, row->cells[TV_FIELD_GEOMETRY]);
    reading->line = line;
    return ok &&
           (reading->shapes.points.count > 0 || TV_REFUSE(reading, "the geometry is empty")) &&
           tv_add_shape_rows(rows, row);
}

/* Leaves `rest` alone, with no failure, when a quote is still open at its end. */
TV_INLINE bool read_row(tv_rows *rows, tv_text *rest, tv_row *row) {
    const tv_layout *layout = &rows->layout;
    tv_text text = *rest;
    size_t column = 0, inner_lines = 0;
    for (tv_cell_end end = TV_MORE_CELLS; end == TV_MORE_CELLS; column++) {
        tv_field field =
            column < layout->fields.count ? layout->fields.items[column] : TV_FIELD_OTHER;
        if (field <= TV_FIELD_Y2 &&
            take_plain_number(rows, &text, &row->coordinates[field], &end)) {
            continue;
        }
        const char *start = text.at;
        tv_cell cell = tv_take_cell(&text, layout->delimiter);
        if (cell.end == TV_OPEN_QUOTE) return true;
        if (!use_cell(rows, cell, column, row)) return false;
        if (cell.quoted) inner_lines += tv_count_line_ends((tv_text){start, text.at});
        end = cell.end;
    }
    if (column < layout->fields.count && !fill_short_row(rows, column, row)) return false;
    if (layout->has_geometry
            ? !add_geometry_cell(rows, row)
            : !tv_add_row(rows, row) || (layout->has_extras && !tv_add_extras(rows, row))) {
        return false;
    }
    text.at += text.at < text.end && *text.at == '\r';
    text.at += text.at < text.end && *text.at == '\n';
    rows->reading->line += inner_lines;
    *rest = text;
    return true;
}

/* A line that starts with # is a row when that is a spreadsheet's error value, or the start of an
 * id such as "#12" in a row with all its coordinates. */
static bool is_row_in_disguise(tv_rows *rows, tv_text line) {
    const tv_layout *layout = &rows->layout;
    if (tv_starts_with_error_value(tv_trim(line))) return true;
    tv_cell cell = tv_take_cell(&line, layout->delimiter);
    if (cell.end != TV_MORE_CELLS || *cell.text.at != '#') return false;
    if (layout->fields.items[0] < TV_FIELD_ID || tv_starts(cell.text, "# ")) return false;
    size_t column = 1;
    for (double value; cell.end == TV_MORE_CELLS; column++) {
        cell = tv_take_cell(&line, layout->delimiter);
        if (column == layout->fields.count || (layout->fields.items[column] <= TV_FIELD_Y2 &&
                                               !tv_written_number(cell.text, NULL, 0, &value))) {
            return false;
        }
    }
    if (column < layout->fields.count) return false;
    if (!rows->warned_of_hash) {
        tv_notify(rows->reading, TV_NOTE_WARNING,
                  "reading the # as part of the first cell; a comment needs a space after it");
    }
    rows->warned_of_hash = true;
    return true;
}

/* Blank rows, comments, and the header again where files were joined. */
static bool is_skipped(tv_rows *rows, tv_text line) {
    const tv_chars *header = &rows->layout.header;
    if (tv_is_blank_row(line)) return true;
    tv_text trimmed = tv_trim(line);
    if (header->count > 0 && tv_is(trimmed, header->items)) return true;
    return tv_is_comment(trimmed) && !is_row_in_disguise(rows, line);
}

/* A table lookup, since a branch on the sign would be mispredicted half the time. */
static bool starts_number(char c) {
    static const bool starts[256] = {['-'] = 1, ['0'] = 1, 1, 1, 1, 1, 1, 1, 1, 1, 1};
    return starts[(unsigned char)c];
}

/* Takes rows of just "x,y", the commonest long list, up to any other or until the arrays fill. */
static void read_plain_points(tv_rows *rows, tv_text *text) {
    size_t count = rows->points.count, line = rows->reading->line;
    size_t room =
        rows->points.capacity < rows->lines.capacity ? rows->points.capacity : rows->lines.capacity;
    const char *at = text->at, *end = text->end;
    for (; count < room && line < UINT32_MAX - 1; count++) {
        tv_point *point = &rows->points.items[count];
        const char *comma = at + tv_parse_number(at, (size_t)(end - at), &point->x);
        if (comma == at || comma == end || *comma != ',') break;
        const char *after =
            comma + 1 + tv_parse_number(comma + 1, (size_t)(end - comma - 1), &point->y);
        if (after == comma + 1 || end - after < 2 || !tv_in_limits(*point)) break;
        after += *after == '\r';
        if (*after != '\n') break;
        at = after + 1;
        rows->lines.items[count] = (uint32_t)++line;
    }
    rows->points.count = rows->lines.count = count;
    rows->reading->line = line;
    text->at = at;
}

bool tv_read_table(tv_rows *rows, tv_text *text, bool last) {
    tv_reading *reading = rows->reading;
    if (!rows->layout.delimiter && !tv_find_layout(rows, text)) return false;
    const tv_layout *layout = &rows->layout;
    bool plain = layout->delimiter == ',' && layout->fields.count == 2 &&
                 layout->fields.items[0] == TV_FIELD_X;
    tv_row row = {0};
    while (layout->delimiter && text->at < text->end) {
        if (plain) read_plain_points(rows, text);
        if (text->at == text->end) break;
        if (++reading->line == UINT32_MAX) {
            return TV_STOP(reading, TV_TOO_LARGE, "the list has too many lines");
        }
        tv_text after = *text;
        if (!starts_number(*text->at) && is_skipped(rows, tv_take_line(&after))) {
            *text = after;
            continue;
        }
        const char *start = text->at;
        if (!read_row(rows, text, &row)) return false;
        if (text->at != start) continue;
        if (last) return TV_REFUSE(reading, "a quote is opened and never closed");
        reading->line--;
        break;
    }
    return true;
}
