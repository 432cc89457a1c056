/* Joins blocks of rows into one document, with its header and its end. */
#ifndef TV_WRITE_SHEET_H
#define TV_WRITE_SHEET_H

#include "write/output.h"
#include "write/table.h"

/* Set the first two fields, and leave the rest zero. */
typedef struct tv_sheet {
    const tv_layout *layout;
    tv_output *output;
    bool started, has_rows;
    tv_aligner table;
    tv_text_buffer held; /* a table's lines, until there are enough to choose widths by */
} tv_sheet;

/* Writes whole rows, and empties `rows`. False when the output has failed. */
bool tv_sheet_add(tv_sheet *sheet, tv_rows *rows);
bool tv_sheet_finish(tv_sheet *sheet);
void tv_sheet_free(tv_sheet *sheet);

#endif
