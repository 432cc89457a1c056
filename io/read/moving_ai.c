/* Moving AI's grid maps: the lines "type", "height", "width" and "map", then a letter a cell. */
#include "read/formats.h"
#include "read/scanner.h"

static bool read_header(tv_scanner *scanner, int32_t *width, int32_t *height) {
    while (tv_need_line(scanner, "the line \"map\"")) {
        tv_text key = tv_next_word(scanner);
        if (tv_is(key, "map")) {
            return (*width > 0 && *height > 0) ||
                   TV_REFUSE(scanner->reading, "\"height\" and \"width\" must come before \"map\"");
        }
        if (tv_is(key, "type")) continue;
        bool wide = tv_is(key, "width");
        if (!wide && !tv_is(key, "height")) {
            return TV_REFUSE(scanner->reading, "\"%.*s\" is none of type, height, width and map",
                             TV_QUOTE(key));
        }
        if (!tv_scan_integer(scanner, wide ? "the width" : "the height", 1, TV_MAX_CELLS,
                             wide ? width : height)) {
            return false;
        }
    }
    return false;
}

static bool read_row(tv_reading *reading, tv_text line, uint8_t *blocked) {
    if (tv_size(line) != reading->grid.columns) {
        return TV_REFUSE(reading, "the row has %zu cells, but the width is %zu", tv_size(line),
                         reading->grid.columns);
    }
    for (size_t i = 0; i < tv_size(line); i++) {
        char cell = tv_lower(line.at[i]);
        blocked[i] = cell != '.' && cell != 'g' && cell != 's';
        if (blocked[i] && cell != '@' && cell != 'o' && cell != 't' && cell != 'w') {
            return TV_REFUSE(reading, "cell %zu is \"%.1s\", which is none of . G S @ O T W", i + 1,
                             line.at + i);
        }
    }
    return true;
}

bool tv_read_moving_ai(tv_reading *reading, tv_text text) {
    tv_scanner scanner = tv_scan(reading, text, false);
    int32_t width = 0, height = 0;
    if (!read_header(&scanner, &width, &height) ||
        !tv_begin_grid(reading, (size_t)width, (size_t)height, (double)tv_size(text))) {
        return false;
    }
    for (size_t row = 0; row < reading->grid.rows; row++) {
        if (!tv_need_line(&scanner, "the last row") ||
            !read_row(reading, scanner.line, reading->blocked + row * reading->grid.columns)) {
            return false;
        }
    }
    return !tv_next_line(&scanner) ||
           TV_REFUSE(reading, "there are more rows than the height of %ld", (long)height);
}
