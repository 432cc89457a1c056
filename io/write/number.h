/* Numbers as text, whatever the locale. Each function returns the end of what it wrote, adds no
 * terminator, and may use all of TV_NUMBER_ROOM as scratch. */
#ifndef TV_WRITE_NUMBER_H
#define TV_WRITE_NUMBER_H

#include <stdint.h>

#define TV_NUMBER_ROOM 48

/* The shortest text that reads back as `value`, which is finite. As in JavaScript, an exponent is
 * used below 1e-6 and from 1e21 on, and -0 is written as 0. */
char *tv_put_double(char *out, double value);
/* The same for people: the fraction is rounded away beyond `digits` significant digits. */
char *tv_put_rounded(char *out, double value, int digits);
char *tv_put_integer(char *out, uint64_t value);

#endif
