#include "write/table.h"

enum { GAP = 2, MOST_TURNED_ROWS = 8, WIDEST_COLUMN = 60 };

typedef struct cell {
    const char *start;
    size_t size, width;
    bool ends_line;
} cell;

static cell next_cell(const char **cursor) {
    cell found = {.start = *cursor};
    for (const char *at = *cursor; *at != '\t' && *at != '\n'; at++, found.size++)
        found.width += (*at & 0xc0) != 0x80;
    found.ends_line = found.start[found.size] == '\n';
    *cursor += found.size + 1;
    return found;
}

static void measure(tv_aligner *table, const tv_text_buffer *lines) {
    size_t column = 0;
    for (const char *at = lines->bytes; at < lines->bytes + lines->size;) {
        const cell next = next_cell(&at);
        const size_t width = next.width < WIDEST_COLUMN ? next.width : WIDEST_COLUMN;
        if (width > table->widths[column]) table->widths[column] = width;
        if (table->started && strspn(next.start, "0123456789.e+-") < next.size)
            table->has_words[column] = true;
        column = next.ends_line ? 0 : column + 1;
        table->started |= next.ends_line;
    }
}

static void add_spaces(tv_text_buffer *out, size_t count) {
    while (count--) tv_buffer_add(out, " ");
}

static void lay_out(const tv_aligner *table, const tv_text_buffer *lines, tv_text_buffer *out) {
    size_t column = 0, owed = 0; /* spaces wait for text, so that no line ends in them */
    for (const char *at = lines->bytes; at < lines->bytes + lines->size;) {
        const cell next = next_cell(&at);
        const size_t width = table->widths[column];
        const size_t slack = width > next.width ? width - next.width : 0;
        if (!table->has_words[column]) owed += slack;
        if (next.size) {
            add_spaces(out, owed);
            tv_buffer_add_bytes(out, next.start, next.size);
            owed = 0;
        }
        owed += GAP + (table->has_words[column] ? slack : 0);
        column++;
        if (next.ends_line) {
            tv_buffer_add(out, "\n");
            column = owed = 0;
        }
    }
}

void tv_table_align(tv_aligner *table, const tv_text_buffer *lines, tv_text_buffer *out) {
    measure(table, lines);
    lay_out(table, lines, out);
}

static size_t total_width(const tv_aligner *table) {
    size_t total = 0;
    for (size_t i = 0; i <= TV_MAX_COLUMNS; i++)
        if (table->widths[i]) total += table->widths[i] + (i ? GAP : 0);
    return total;
}

/* Swaps lines and columns, and returns the count of rows; or 0 when there are too many. */
static size_t turn(const tv_text_buffer *lines, tv_text_buffer *turned) {
    const char *cursors[MOST_TURNED_ROWS + 1], *end = lines->bytes + lines->size;
    size_t count = 0;
    for (const char *at = lines->bytes; at < end;) {
        if (count > MOST_TURNED_ROWS) return 0;
        cursors[count++] = at;
        while (!next_cell(&at).ends_line) continue;
    }
    if (count < 2) return 0;
    for (bool done = false; !done;) {
        for (size_t i = 0; i < count; i++) {
            const cell next = next_cell(&cursors[i]);
            tv_buffer_add_bytes(turned, next.start, next.size);
            tv_buffer_add(turned, i + 1 < count ? "\t" : "\n");
            done = next.ends_line;
        }
    }
    return turned->failed ? 0 : count - 1;
}

void tv_table_fit(const tv_text_buffer *lines, size_t width, tv_text_buffer *out) {
    tv_aligner upright = {0}, sideways = {0};
    tv_text_buffer turned = {0};
    const size_t row_count = turn(lines, &turned);
    measure(&upright, lines);
    if (row_count) measure(&sideways, &turned);
    for (size_t i = 0; i <= row_count; i++) sideways.has_words[i] = true;
    const bool helps = total_width(&upright) > width && total_width(&sideways) <= width;
    if (row_count == 1 || (row_count && helps)) {
        lay_out(&sideways, &turned, out);
    } else {
        lay_out(&upright, lines, out);
    }
    tv_buffer_free(&turned);
}
