/* Words and numbers on a picture. Text is drawn as glyphs, never written out as markup. */
#ifndef TV_PICTURE_TEXT_H
#define TV_PICTURE_TEXT_H

#include <cairo.h>

#include "teavis.h"

#define TV_TEXT_SIZE 14.0

typedef struct tv_text {
    char chars[256];
} tv_text;

void tv_use_font(cairo_t *cairo, double size, bool bold);
double tv_text_width(cairo_t *cairo, const char *text);
/* `anchor` is the share of the text that lies left of x, and y is its baseline. */
void tv_draw_text(cairo_t *cairo, double x, double y, double anchor, const char *text);

/* Any bytes as one line of valid UTF-8, cut short to fit `width` in the present font. */
tv_text tv_fit_text(cairo_t *cairo, const char *text, double width);
/* With grouped thousands, rounded to `digits` significant ones but never inside its whole part. */
tv_text tv_number_text(double value, int digits);
/* A share as a percentage that reads 0 or 100 only when it is. */
tv_text tv_percent_text(double share);
/* " m" or " m²" for a power of 1 or 2, where the map is known to be in metres; else "". */
const char *tv_unit_text(const tv_map_info *info, int power);
/* The greatest of 1, 2 or 5 times a power of ten that is at most `most`. */
double tv_round_step(double most);

#endif
