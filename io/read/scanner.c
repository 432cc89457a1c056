#include "read/scanner.h"

#include <string.h>

tv_scanner tv_scan(tv_reading *reading, tv_text text, bool spans) {
    reading->line = 0;
    return (tv_scanner){reading, text, {text.at, text.at}, spans};
}

bool tv_next_line(tv_scanner *scanner) {
    while (tv_size(scanner->rest) > 0) {
        tv_text line = tv_take_line(&scanner->rest);
        scanner->reading->line++;
        const char *hash = memchr(line.at, '#', tv_size(line));
        scanner->line = tv_trim((tv_text){line.at, hash ? hash : line.end});
        if (tv_size(scanner->line) > 0 && !tv_is_comment(scanner->line)) return true;
    }
    scanner->line = scanner->rest;
    return false;
}

bool tv_need_line(tv_scanner *scanner, const char *what) {
    return tv_next_line(scanner) || TV_REFUSE(scanner->reading, "the file ends before %s", what);
}

tv_text tv_next_word(tv_scanner *scanner) {
    tv_text word = tv_take_word(&scanner->line);
    while (tv_size(word) == 0 && scanner->spans && tv_next_line(scanner)) {
        word = tv_take_word(&scanner->line);
    }
    if (tv_size(word) > 1 && word.end[-1] == ',') word.end--;
    if (tv_size(word) > 2 && *word.at == '"' && word.end[-1] == '"') {
        word = (tv_text){word.at + 1, word.end - 1};
    }
    return word;
}

static bool need_word(tv_scanner *scanner, const char *what, tv_text *word) {
    *word = tv_next_word(scanner);
    return tv_size(*word) > 0 || TV_REFUSE(scanner->reading, "the %s ends before %s",
                                           scanner->spans ? "file" : "line", what);
}

bool tv_scan_number(tv_scanner *scanner, const char *what, double *value) {
    tv_text word;
    return need_word(scanner, what, &word) && tv_need_number(scanner->reading, word, what, value);
}

bool tv_scan_integer(tv_scanner *scanner, const char *what, int32_t least, int32_t most,
                     int32_t *value) {
    tv_text word;
    double number;
    if (!need_word(scanner, what, &word)) return false;
    if (tv_parse_number(word.at, tv_size(word), &number) != tv_size(word) ||
        number != floor(number)) {
        return TV_REFUSE(scanner->reading, "%s is \"%.*s\", which is not a whole number", what,
                         TV_QUOTE(word));
    }
    if (number < least || number > most) {
        bool limit = number > most && (most == TV_MAX_VERTICES || most == TV_MAX_CELLS);
        return TV_STOP(scanner->reading, limit ? TV_TOO_LARGE : TV_BAD_FILE,
                       "%s is %.*s, outside the limits of %ld to %ld", what, TV_QUOTE(word),
                       (long)least, (long)most);
    }
    *value = (int32_t)number;
    return true;
}

bool tv_scan_point(tv_scanner *scanner, tv_point *point) {
    tv_text x;
    if (!need_word(scanner, "x", &x)) return false;
    const char *comma = tv_size(scanner->line) == 0 ? memchr(x.at, ',', tv_size(x)) : NULL;
    if (comma && !scanner->spans && !tv_holds((tv_text){comma + 1, x.end}, ',')) { /* "x,y" */
        scanner->line = (tv_text){comma + 1, x.end};
        x.end = comma;
    }
    return tv_need_number(scanner->reading, x, "x", &point->x) &&
           tv_scan_number(scanner, "y", &point->y);
}

bool tv_scan_end(tv_scanner *scanner, const char *after) {
    tv_text word = tv_next_word(scanner);
    return tv_size(word) == 0 || tv_is_comment(word) ||
           TV_REFUSE(scanner->reading, "unexpected \"%.*s\" after %s", TV_QUOTE(word), after);
}
