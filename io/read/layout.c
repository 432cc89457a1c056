/* Finds a table's delimiter and header among titles and comments, or the meaning of its columns
 * when it has no header. What could be read in two ways is refused. */
#include "read/list.h"

enum { MAX_TITLES = 100 };

/* What a line's cells are, split by one delimiter. */
typedef struct census {
    char delimiter;
    size_t cells, numbers; /* empty cells at the end do not count */
    bool starts_with_number, ends_with_number;
} census;

static size_t coordinate_count(const tv_rows *rows) {
    return rows->options.kind == TV_LIST_PAIRS ? 4 : 2;
}

static census count_cells(tv_text line, char delimiter) {
    census result = {.delimiter = delimiter};
    tv_cell cell = {.end = TV_MORE_CELLS};
    for (size_t i = 1; cell.end == TV_MORE_CELLS; i++) {
        double value;
        cell = tv_take_cell(&line, delimiter);
        if (tv_size(cell.text) == 0) continue;
        result.cells = i;
        result.ends_with_number = tv_written_number(cell.text, NULL, 0, &value);
        result.numbers += result.ends_with_number;
        if (i == 1) result.starts_with_number = result.ends_with_number;
    }
    return result;
}

/* Commas come last, since they may be decimal, as in "1,5 2,5". */
static census split_best(tv_text line) {
    for (const char *delimiter = "\t;|"; *delimiter; delimiter++) {
        census split = count_cells(line, *delimiter);
        if (split.numbers >= 2) return split;
    }
    census spaces = count_cells(line, ' '), commas = count_cells(line, ',');
    bool by_spaces = spaces.numbers >= 2 && (spaces.numbers == spaces.cells || commas.numbers < 2);
    for (const char *c = line.at; c + 1 < line.end; c++) by_spaces &= *c != ',' || c[1] != ' ';
    return by_spaces ? spaces : commas;
}

static char header_delimiter(const tv_rows *rows, tv_text text) {
    tv_text line = tv_take_line(&(tv_text){text.at, text.end});
    for (const char *delimiter = "\t;,| "; *delimiter; delimiter++) {
        if (tv_holds(line, *delimiter) && tv_is_header(rows, text, *delimiter)) return *delimiter;
    }
    return tv_is_header(rows, text, '\t') ? '\t' : 0; /* one column of WKT */
}

/* Takes the next line that holds a cell and is no comment, unless that is a header such as "#,x,y"
 * or a row such as "#7,1,2". It is empty at the end. */
static tv_text take_filled_line(const tv_rows *rows, tv_text *rest) {
    while (tv_size(*rest) > 0) {
        tv_text line = tv_take_line(rest), trimmed = tv_trim(line);
        if (tv_is_blank_row(line)) continue;
        if (!tv_is_comment(trimmed) || tv_starts_with_error_value(trimmed)) return line;
        if (tv_size(trimmed) > 1 && tv_is_digit(trimmed.at[1]) &&
            split_best(line).numbers == coordinate_count(rows))
            return line;
        if (tv_size(trimmed) > 1 && tv_holds(tv_text_of(",;\t"), trimmed.at[1]) &&
            tv_is_header(rows, line, trimmed.at[1])) {
            return line;
        }
    }
    return *rest;
}

/* The text from the header on, or none. A title may look like a header, so a second one wins. */
static tv_text find_header(const tv_rows *rows, tv_text text) {
    tv_text rest = text, found = {text.end, text.end};
    for (int i = 0; i < MAX_TITLES; i++) {
        tv_text line = take_filled_line(rows, &rest), from_here = {line.at, text.end};
        if (tv_size(line) > 0 && header_delimiter(rows, from_here)) {
            found = from_here;
            continue;
        }
        census split = split_best(line);
        if (tv_size(found) > 0 || (split.numbers >= 2 && split.numbers == split.cells)) break;
    }
    return found;
}

static void go_to(tv_reading *reading, tv_text text, const char *place) {
    reading->line = 1 + tv_count_line_ends((tv_text){text.at, place});
}

/* NumPy and gnuplot write the header as a comment. It is empty when there is none. */
static tv_text commented_header(const tv_rows *rows, tv_text above, census row) {
    tv_text found = {above.end, above.end};
    while (tv_size(above) > 0) {
        tv_text line = tv_trim(tv_take_line(&above));
        if (!tv_is_comment(line)) continue;
        while (line.at < line.end && (*line.at == '#' || *line.at == '/')) line.at++;
        line = tv_trim(line);
        if (header_delimiter(rows, line) &&
            count_cells(line, header_delimiter(rows, line)).cells == row.cells) {
            found = line;
        }
    }
    return found;
}

/* With no header, a line above the rows must not be a broken row or a header of unknown words. */
static bool skip_titles(tv_rows *rows, tv_text above, census row, const char *wanted) {
    tv_text rest = above;
    for (int i = 0; i < MAX_TITLES; i++) {
        tv_text line = take_filled_line(rows, &rest);
        if (tv_size(line) == 0) break;
        census title = count_cells(line, row.delimiter);
        go_to(rows->reading, above, line.at);
        if (title.numbers > 0 && (title.cells == row.cells || title.starts_with_number)) {
            return TV_REFUSE(rows->reading, "\"%.*s\" is neither a header nor the numbers %s",
                             TV_QUOTE(line), wanted);
        }
        if (title.cells == row.cells) {
            return TV_REFUSE(rows->reading, "the header \"%.*s\" does not name the columns %s",
                             TV_QUOTE(line), wanted);
        }
        if (tv_starts(line, "sep=")) continue;
        tv_notify(rows->reading, TV_NOTE_INFO, "skipping \"%.*s\" as a title", TV_QUOTE(line));
    }
    return true;
}

/* Bare coordinates, or coordinates with a name before or after them. */
static bool use_positions(tv_rows *rows, census row, const char *wanted) {
    tv_layout *layout = &rows->layout;
    size_t needed = coordinate_count(rows);
    bool named = row.cells == needed + 1 && row.starts_with_number != row.ends_with_number;
    if (row.numbers != needed || (row.cells != needed && !named)) {
        return TV_REFUSE(rows->reading,
                         "the row has %zu cells%s, and no header says which are %s: add one",
                         row.cells, row.delimiter == ',' ? " (or decimal commas)" : "", wanted);
    }
    for (size_t i = 0; i < row.cells; i++) {
        size_t place = i - !row.starts_with_number; /* a name in front wraps round */
        if (!TV_PUSH(layout->fields, (uint8_t)(place < needed ? place : TV_FIELD_NAME))) {
            return TV_EXHAUSTED(rows->reading);
        }
    }
    layout->has_extras = named;
    layout->delimiter = row.delimiter;
    return true;
}

static bool lay_out_bare_rows(tv_rows *rows, tv_text *text) {
    const char *wanted = rows->options.kind == TV_LIST_PAIRS ? "x1,y1,x2,y2" : "x,y or lon,lat";
    tv_text rest = *text, line = take_filled_line(rows, &rest), first = line;
    census row = split_best(line);
    for (int i = 0; row.numbers < 2 && i < MAX_TITLES; i++) {
        line = take_filled_line(rows, &rest);
        row = split_best(line);
    }
    if (tv_size(first) == 0) return true;
    if (row.numbers < 2) {
        go_to(rows->reading, *text, first.at);
        return TV_REFUSE(rows->reading, "\"%.*s\" is neither a header with %s nor those numbers",
                         TV_QUOTE(first), wanted);
    }
    tv_text above = {text->at, line.at}, header = commented_header(rows, above, row);
    if (!skip_titles(rows, above, row, wanted)) return false;
    go_to(rows->reading, *text, tv_size(header) > 0 ? header.at : line.at);
    if (!(tv_size(header) > 0 ? tv_use_header(rows, header, header_delimiter(rows, header))
                              : use_positions(rows, row, wanted))) {
        return false;
    }
    rows->layout.delimiter = row.delimiter;
    rows->reading->line = tv_count_line_ends(above);
    text->at = line.at;
    return true;
}

bool tv_find_layout(tv_rows *rows, tv_text *text) {
    while (tv_starts(*text, "\xef\xbb\xbf")) text->at += 3;
    tv_text header = find_header(rows, *text);
    if (tv_size(header) == 0) return lay_out_bare_rows(rows, text);
    char delimiter = header_delimiter(rows, header);
    tv_text above = {text->at, header.at};
    for (tv_text rest = above, line; tv_size(line = take_filled_line(rows, &rest)) > 0;) {
        if (count_cells(line, delimiter).numbers < 2) continue;
        go_to(rows->reading, above, line.at);
        tv_notify(rows->reading, TV_NOTE_WARNING, "skipping \"%.*s\", which is above the header",
                  TV_QUOTE(line));
    }
    go_to(rows->reading, *text, header.at);
    if (!tv_use_header(rows, header, delimiter)) return false;
    while (tv_take_cell(&header, delimiter).end == TV_MORE_CELLS) continue;
    go_to(rows->reading, *text, header.at);
    tv_take_line(&header);
    *text = header;
    return true;
}
