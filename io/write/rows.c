/* A JSON row starts with the comma that parts it from the one before, which the sheet drops from
 * the first. A table's cells are parted by tabs until the sheet aligns them. */
#include "write/rows.h"

#include <math.h>

#include "write/number.h"

enum { TABLE_DIGITS = 7, TABLE_COORDINATE_DIGITS = 9 };

static bool is_json(const tv_rows *rows) {
    return rows->layout->format == TV_ROWS_JSON || rows->layout->format == TV_ROWS_GEOJSON;
}

static void start_member(tv_rows *rows, int column) {
    const tv_layout *layout = rows->layout;
    if (column == 0) tv_buffer_add(&rows->text, ",\n{");
    if (column == 0 && layout->format == TV_ROWS_GEOJSON)
        tv_buffer_add(&rows->text, "\"type\":\"Feature\",\"properties\":{");
    tv_buffer_add(&rows->text, column ? ",\"" : "\"");
    tv_buffer_add(&rows->text, column < layout->column_count ? layout->columns[column] : "wkt");
    tv_buffer_add(&rows->text, "\":");
}

/* Starts the next cell. Returns room for a number, or NULL when the cell is not to be written. */
static inline char *start_cell(tv_rows *rows) {
    const int column = rows->column++;
    const tv_rows_format format = rows->layout->format;
    if (format == TV_ROWS_WKT) return NULL;
    if (is_json(rows)) start_member(rows, column);
    char *out = tv_buffer_room(&rows->text, TV_NUMBER_ROOM + 1);
    if (!out || !column || is_json(rows)) return out;
    *out = format == TV_ROWS_CSV ? ',' : '\t';
    rows->text.size++;
    return out + 1;
}

static void add_empty(tv_rows *rows) {
    if (start_cell(rows) && is_json(rows)) tv_buffer_add(&rows->text, "null");
}

static inline void add_number(tv_rows *rows, double value, int table_digits) {
    if (!isfinite(value)) {
        add_empty(rows);
        return;
    }
    char *out = start_cell(rows);
    if (!out) return;
    const bool rounded = rows->layout->format == TV_ROWS_TABLE;
    tv_buffer_end_at(&rows->text, rounded ? tv_put_rounded(out, value, table_digits)
                                          : tv_put_double(out, value));
}

void tv_rows_number(tv_rows *rows, double value) { add_number(rows, value, TABLE_DIGITS); }

void tv_rows_point(tv_rows *rows, tv_point point) {
    add_number(rows, point.x, TABLE_COORDINATE_DIGITS);
    add_number(rows, point.y, TABLE_COORDINATE_DIGITS);
}

void tv_rows_integer(tv_rows *rows, int64_t value) {
    if (value < 0) {
        add_empty(rows);
        return;
    }
    char *out = start_cell(rows);
    if (out) tv_buffer_end_at(&rows->text, tv_put_integer(out, (uint64_t)value));
}

void tv_rows_word(tv_rows *rows, const char *word) {
    if (!start_cell(rows)) return;
    if (is_json(rows)) tv_buffer_add(&rows->text, "\"");
    tv_buffer_add(&rows->text, word);
    if (is_json(rows)) tv_buffer_add(&rows->text, "\"");
}

void tv_rows_text(tv_rows *rows, const char *text) {
    if (!text) {
        add_empty(rows);
        return;
    }
    if (!start_cell(rows)) return;
    switch (rows->layout->format) {
    case TV_ROWS_TABLE: tv_buffer_add_printable(&rows->text, text); break;
    case TV_ROWS_CSV: tv_buffer_add_csv(&rows->text, text); break;
    default: tv_buffer_add_json(&rows->text, text);
    }
}

static void add_wkt_cell(tv_rows *rows, const tv_shape *shape) {
    const char *quote = rows->layout->format == TV_ROWS_TABLE ? "" : "\"";
    if (!start_cell(rows)) return;
    tv_buffer_add(&rows->text, quote);
    tv_write_wkt(&rows->text, shape);
    tv_buffer_add(&rows->text, quote);
}

void tv_rows_end(tv_rows *rows, tv_shape shape) {
    const tv_layout *layout = rows->layout;
    while (rows->column < layout->column_count) add_empty(rows);
    if (layout->format == TV_ROWS_GEOJSON) {
        tv_buffer_add(&rows->text, "},\"geometry\":");
        tv_write_geojson(&rows->text, &shape);
    } else if (layout->format == TV_ROWS_WKT) {
        tv_write_wkt(&rows->text, &shape);
    } else if (layout->wkt_column) {
        add_wkt_cell(rows, &shape);
    }
    tv_buffer_add_bytes(&rows->text, is_json(rows) ? "}" : "\n", 1);
    rows->column = 0;
}
