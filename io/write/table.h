/* Aligns lines of tab-parted cells for a terminal. The first line is the header. */
#ifndef TV_WRITE_TABLE_H
#define TV_WRITE_TABLE_H

#include "write/rows.h"

/* Zero is the state before the first lines. Columns widen when later lines need it. */
typedef struct tv_aligner {
    size_t widths[TV_MAX_COLUMNS + 1];
    bool has_words[TV_MAX_COLUMNS + 1]; /* words go to the left, and numbers to the right */
    bool started;
} tv_aligner;

/* `lines` holds whole lines. */
void tv_table_align(tv_aligner *table, const tv_text_buffer *lines, tv_text_buffer *out);
/* The same for a whole table. One row, or a few that `width` cannot hold, are turned on their
 * side, with the column names down the left. */
void tv_table_fit(const tv_text_buffer *lines, size_t width, tv_text_buffer *out);

#endif
