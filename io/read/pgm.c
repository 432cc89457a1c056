/* Netpbm images: PBM, PGM and PPM, as text (P1 to P3) or as bytes (P4 to P6). */
#include "read/formats.h"
#include "read/occupancy.h"

typedef struct netpbm {
    tv_reading *reading;
    tv_text rest;
    bool text, bits;
    int32_t channels, full;
} netpbm;

static void skip_comment(tv_text *rest) {
    if (!tv_starts(*rest, "#")) return;
    while (rest->at < rest->end && !tv_is_line_end(*rest->at)) rest->at++;
}

static bool read_decimal(netpbm *image, const char *what, int most_digits, int32_t *value) {
    tv_text *rest = &image->rest;
    for (skip_comment(rest); tv_space_size(*rest) == 1; skip_comment(rest)) rest->at++;
    if (rest->at == rest->end) return TV_REFUSE(image->reading, "the file ends before %s", what);
    if (!tv_is_digit(*rest->at)) return TV_REFUSE(image->reading, "%s is not a whole number", what);
    int64_t number = 0;
    for (int i = 0; i < most_digits && rest->at < rest->end && tv_is_digit(*rest->at); i++) {
        number = number * 10 + (*rest->at++ - '0');
        if (number > TV_MAX_CELLS) {
            return TV_STOP(image->reading, TV_TOO_LARGE, "%s is past the limit of %d", what,
                           TV_MAX_CELLS);
        }
    }
    *value = (int32_t)number;
    return true;
}

static bool read_header(netpbm *image) {
    tv_text *rest = &image->rest;
    if (tv_size(*rest) < 2 || rest->at[0] != 'P' || rest->at[1] < '1' || rest->at[1] > '6') {
        return TV_REFUSE(image->reading, "not a PGM image, which starts with P5 or P2");
    }
    int kind = rest->at[1] - '1';
    rest->at += 2;
    *image = (netpbm){image->reading, *rest, kind < 3, kind % 3 == 0, kind % 3 == 2 ? 3 : 1, 1};
    int32_t width, height;
    if (!read_decimal(image, "the width", INT32_MAX, &width) ||
        !read_decimal(image, "the height", INT32_MAX, &height) ||
        (!image->bits && !read_decimal(image, "the greatest grey", INT32_MAX, &image->full))) {
        return false;
    }
    if (image->full < 1 || image->full > 65535) {
        return TV_REFUSE(image->reading, "the greatest grey must be from 1 to 65535");
    }
    skip_comment(rest);
    double row_size = image->text   ? width
                      : image->bits ? ceil(width / 8.0)
                                    : (double)width * image->channels * (image->full > 255 ? 2 : 1);
    /* One space ends the header, but Windows programs write two bytes for it. */
    bool crlf = tv_starts(*rest, "\r\n") && (double)tv_size(*rest) >= row_size * height + 2;
    rest->at += crlf ? 2 : rest->at < rest->end;
    bool fits = (double)tv_size(*rest) >= row_size * height;
    return tv_begin_grid(image->reading, (size_t)width, (size_t)height, fits ? INFINITY : 0);
}

/* The header has shown that bytes cannot run out. */
static bool read_sample(netpbm *image, size_t column, int32_t *sample) {
    const unsigned char *at = (const unsigned char *)image->rest.at;
    if (image->text) {
        if (!read_decimal(image, "a pixel", image->bits ? 1 : INT32_MAX, sample)) return false;
    } else if (image->bits) {
        *sample = *at >> (7 - column % 8) & 1;
        image->rest.at += column % 8 == 7 || column + 1 == image->reading->grid.columns;
    } else {
        *sample = image->full > 255 ? at[0] << 8 | at[1] : at[0];
        image->rest.at += image->full > 255 ? 2 : 1;
    }
    if (*sample > image->full) {
        return TV_REFUSE(image->reading, "a pixel is %ld, above the greatest grey of %ld",
                         (long)*sample, (long)image->full);
    }
    if (image->bits) *sample = !*sample;
    return true;
}

bool tv_read_pgm_cells(tv_reading *reading, tv_text bytes, tv_occupancy *rules) {
    netpbm image = {.reading = reading, .rest = bytes};
    if (!read_header(&image)) return false;
    for (size_t row = 0; row < reading->grid.rows; row++) {
        uint8_t *cells = tv_image_row(reading, row);
        for (size_t column = 0; column < reading->grid.columns; column++) {
            int32_t sum = 0, sample;
            for (int32_t channel = 0; channel < image.channels; channel++) {
                if (!read_sample(&image, column, &sample)) return false;
                sum += sample;
            }
            cells[column] =
                tv_pixel_blocks(rules, image.channels == 1 ? 3 * sum : sum, -1, image.full);
        }
    }
    return true;
}

bool tv_read_pgm(tv_reading *reading, tv_text text) {
    tv_occupancy rules = tv_bare_occupancy(reading);
    return tv_read_pgm_cells(reading, text, &rules);
}
