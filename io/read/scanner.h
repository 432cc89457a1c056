/* Lines and words of the simple text formats, with the reading's line number kept up. */
#ifndef TV_SCANNER_H
#define TV_SCANNER_H

#include "read/reading.h"

typedef struct tv_scanner {
    tv_reading *reading;
    tv_text rest; /* after the present line */
    tv_text line; /* what is left of it: trimmed, and cut at a # */
    bool spans;   /* words run on from line to line */
} tv_scanner;

tv_scanner tv_scan(tv_reading *reading, tv_text text, bool spans);
/* Moves to the next line that holds anything but a comment. False, and no failure, at the end. */
bool tv_next_line(tv_scanner *scanner);
bool tv_need_line(tv_scanner *scanner, const char *what);
tv_text tv_next_word(tv_scanner *scanner); /* empty at the end */
bool tv_scan_number(tv_scanner *scanner, const char *what, double *value);
bool tv_scan_integer(tv_scanner *scanner, const char *what, int32_t least, int32_t most,
                     int32_t *value);
bool tv_scan_point(tv_scanner *scanner, tv_point *point);
/* Refuses anything left on the line, or in the file when words span lines. */
bool tv_scan_end(tv_scanner *scanner, const char *after);

#endif
