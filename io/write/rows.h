/* Rows of results as text. Each thread fills its own tv_rows, a cell at a time in the order of the
 * layout's columns, and a tv_sheet joins the blocks into one document. */
#ifndef TV_WRITE_ROWS_H
#define TV_WRITE_ROWS_H

#include "write/shape.h"

#define TV_MAX_COLUMNS 40

typedef enum tv_rows_format {
    TV_ROWS_TABLE, /* rounded and aligned, for people */
    TV_ROWS_CSV,
    TV_ROWS_JSON,    /* an array of objects */
    TV_ROWS_GEOJSON, /* a feature a row */
    TV_ROWS_WKT      /* a shape a line, and no cells */
} tv_rows_format;

typedef struct tv_layout {
    tv_rows_format format;
    const char *columns[TV_MAX_COLUMNS]; /* plain words that need no escaping */
    int column_count;
    bool wkt_column; /* table, CSV and JSON: give the shape as a last cell, "wkt" */
    const char *crs; /* GeoJSON: the system to name in the document, or NULL */
    int width;       /* table: of the terminal, in characters */
} tv_layout;

typedef struct tv_rows {
    const tv_layout *layout;
    tv_text_buffer text;
    int column; /* of the next cell */
} tv_rows;

static inline bool tv_layout_has_shapes(const tv_layout *layout) {
    return layout->wkt_column || layout->format == TV_ROWS_GEOJSON || layout->format == TV_ROWS_WKT;
}

void tv_rows_number(tv_rows *rows, double value);   /* empty unless finite */
void tv_rows_point(tv_rows *rows, tv_point point);  /* two cells */
void tv_rows_integer(tv_rows *rows, int64_t value); /* empty when negative, as TV_NONE is */
void tv_rows_word(tv_rows *rows, const char *word); /* the program's own: not escaped */
void tv_rows_text(tv_rows *rows, const char *text); /* anyone's; empty when NULL */
/* Leaves the rest of the row's cells empty, and adds its shape where the format has one. */
void tv_rows_end(tv_rows *rows, tv_shape shape);

#endif
