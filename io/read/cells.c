/* The cells of a table's row, quoted as in RFC 4180. */
#include <string.h>

#include "read/list.h"

static bool is_blank(char c, char delimiter) {
    return c == ' ' || (c == '\t' && delimiter != '\t');
}

static bool ends_cell(char c, char delimiter) {
    return c == delimiter || tv_is_line_end(c) || (c == '\t' && delimiter == ' ');
}

static void skip_blanks(tv_text *rest, char delimiter) {
    while (rest->at < rest->end && is_blank(*rest->at, delimiter)) rest->at++;
}

/* The quote that closes a cell whose text starts at `at`, or NULL. */
static const char *closing_quote(const char *at, const char *end) {
    for (; (at = memchr(at, '"', (size_t)(end - at))) != NULL; at += 2) {
        if (at + 1 == end || at[1] != '"') break;
    }
    return at;
}

tv_cell tv_take_cell(tv_text *rest, char delimiter) {
    skip_blanks(rest, delimiter);
    tv_cell cell = {{rest->at, rest->at}, rest->at < rest->end && *rest->at == '"', TV_ROW_END};
    if (cell.quoted) {
        const char *close = closing_quote(rest->at + 1, rest->end);
        if (!close) return (tv_cell){cell.text, true, TV_OPEN_QUOTE};
        cell.text = (tv_text){rest->at + 1, close};
        rest->at = close + 1;
        if (delimiter != ' ') skip_blanks(rest, delimiter);
        if (rest->at < rest->end && !ends_cell(*rest->at, delimiter)) {
            return (tv_cell){cell.text, true, TV_STRAY_QUOTE};
        }
    } else {
        while (rest->at < rest->end && !ends_cell(*rest->at, delimiter)) rest->at++;
        cell.text.end = rest->at;
    }
    cell.text = tv_trim(cell.text);
    if (delimiter == ' ') skip_blanks(rest, delimiter);
    if (rest->at < rest->end && !tv_is_line_end(*rest->at)) {
        cell.end = TV_MORE_CELLS;
        rest->at += delimiter != ' ';
    }
    return cell;
}

bool tv_starts_with_error_value(tv_text line) {
    tv_text word = {line.at, line.at};
    while (word.end < line.end && !tv_holds(tv_text_of(",;|\t "), *word.end)) word.end++;
    bool too_wide = tv_is_among(word, "#### ##### ###### ####### ########") &&
                    word.end < line.end && *word.end != ' ';
    return too_wide || tv_is_among(word, "#N/A #NV #REF! #VALUE! #DIV/0! #NAME? #NUM! #NULL!");
}

bool tv_is_blank_row(tv_text line) {
    for (size_t size; line.at < line.end; line.at += size) {
        size = *line.at == ',' || *line.at == ';' || *line.at == '|' ? 1
               : tv_starts(line, "\"\"")                             ? 2
                                                                     : tv_space_size(line);
        if (size == 0) return false;
    }
    return true;
}
