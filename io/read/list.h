/* A point list being read. Tables come through table.c, and WKT and JSON through shapes. */
#ifndef TV_LIST_H
#define TV_LIST_H

#include "read/reading.h"

/* What a column holds. Numbers come first, and coordinates first among them. */
typedef enum tv_field {
    TV_FIELD_X,
    TV_FIELD_Y,
    TV_FIELD_X2,
    TV_FIELD_Y2,
    TV_FIELD_RANGE,
    TV_FIELD_HEADING,
    TV_FIELD_FOV,
    TV_FIELD_ID,
    TV_FIELD_NAME,
    TV_FIELD_GEOMETRY,
    TV_FIELD_OTHER
} tv_field;

enum { TV_VIEW_FIELDS = 3, TV_TEXT_FIELDS = 2 };

typedef struct tv_row {
    double coordinates[4];
    tv_text cells[TV_FIELD_OTHER]; /* from TV_FIELD_RANGE on; NULL where there is no column */
    bool quoted[TV_FIELD_OTHER];   /* so that a doubled quote stands for one */
} tv_row;

typedef struct tv_layout {
    char delimiter;           /* 0 until the layout is known; ' ' stands for any run of blanks */
    TV_ARRAY(uint8_t) fields; /* of each column */
    tv_chars header;          /* as written; empty for none */
    bool radians[TV_FIELD_OTHER];
    bool has_geometry, has_extras; /* extras are all fields but the coordinates */
} tv_layout;

typedef struct tv_rows {
    tv_list list; /* first, since the caller's pointer is to it */
    tv_reading *reading;
    tv_list_options options;
    tv_layout layout;
    bool warned_of_hash, warned_of_short_row;
    TV_ARRAY(tv_point) points, goals;
    TV_ARRAY(uint32_t) lines;
    /* Each of these starts with the first row that has the field, and is filled in up to there. */
    TV_ARRAY(double) views[TV_VIEW_FIELDS];
    TV_ARRAY(size_t) starts[TV_TEXT_FIELDS]; /* in `texts` */
    tv_chars texts;
    TV_ARRAY(size_t) routes;
    tv_point *projected[2];
    const char **strings[TV_TEXT_FIELDS];
} tv_rows;

/* ---- rows.c */

tv_rows *tv_begin_list(tv_reading *reading, const tv_list_options *options);
/* Gives the list when the reading has not failed, and frees it otherwise. */
tv_status tv_end_list(tv_reading *reading, tv_rows *rows, tv_list **list);
bool tv_add_extras(tv_rows *rows, const tv_row *row);
/* Turns the reading's shapes into rows, each with the extras of `row`, and empties them. */
bool tv_add_shape_rows(tv_rows *rows, tv_row *row);

static inline bool tv_add_row(tv_rows *rows, const tv_row *row) {
    const double *c = row->coordinates;
    return (TV_PUSH(rows->points, (tv_point){c[0], c[1]}) &&
            TV_PUSH(rows->lines, (uint32_t)rows->reading->line) &&
            (rows->options.kind != TV_LIST_PAIRS ||
             TV_PUSH(rows->goals, (tv_point){c[2], c[3]}))) ||
           TV_EXHAUSTED(rows->reading);
}

/* ---- list.c */

tv_reading tv_begin_list_reading(const char *name, const tv_list_options *options, tv_error *error);
/* Whether a file that starts so is a table that can be read a piece at a time. */
bool tv_is_plain_table(tv_text head);
bool tv_read_whole_list(tv_rows *rows, tv_text bytes);

/* ---- cells.c */

typedef enum tv_cell_end { TV_MORE_CELLS, TV_ROW_END, TV_OPEN_QUOTE, TV_STRAY_QUOTE } tv_cell_end;

typedef struct tv_cell {
    tv_text text; /* trimmed, and without its quotes */
    bool quoted;
    tv_cell_end end;
} tv_cell;

/* Takes a cell and its delimiter, but not the line end that closes a row. */
tv_cell tv_take_cell(tv_text *rest, char delimiter);
bool tv_starts_with_error_value(tv_text line); /* of a spreadsheet, such as #N/A */
bool tv_is_blank_row(tv_text line); /* it holds only spaces, delimiters and empty quotes */

/* ---- header.c, layout.c and table.c */

/* Whether the row at the start of `text` names the columns that this kind of list needs. */
bool tv_is_header(const tv_rows *rows, tv_text text, char delimiter);
bool tv_use_header(tv_rows *rows, tv_text text, char delimiter);
/* Takes titles and the header from the text. The delimiter stays 0 when it holds no row. */
bool tv_find_layout(tv_rows *rows, tv_text *text);
/* Takes rows from the text, which ends with a line. Unless it is the last piece of the file, it
 * leaves what it cannot read yet. */
bool tv_read_table(tv_rows *rows, tv_text *text, bool last);

#endif
