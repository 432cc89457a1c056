/* PNG through libpng, a row at a time. Greys are taken as stored, with no gamma, as Nav2 does. */
#include <png.h>
#include <stdlib.h>
#include <string.h>

#include "read/formats.h"
#include "read/occupancy.h"

#define PIXELS_A_BYTE (8 * 1032.0) /* at one bit each, and deflate's best ratio */
enum { MAX_SIDE = 10000000 };

typedef struct decoder {
    tv_reading *reading;
    tv_occupancy *rules;
    tv_text rest;
    png_structp png;
    png_infop info;
    png_bytep row;
} decoder;

static void fail(png_structp png, png_const_charp message) {
    tv_stop(png_get_error_ptr(png), TV_BAD_FILE, "bad PNG: %s", message);
    png_longjmp(png, 1);
}

static void ignore(png_structp png, png_const_charp message) { (void)png, (void)message; }

static void supply(png_structp png, png_bytep bytes, size_t size) {
    decoder *d = png_get_io_ptr(png);
    if (size > tv_size(d->rest)) png_error(png, "the file is cut short");
    memcpy(bytes, d->rest.at, size);
    d->rest.at += size;
}

/* Samples are grey or red, green and blue, then perhaps alpha, of one byte or two each. */
static void use_row(decoder *d, uint8_t *cells, size_t first, size_t step) {
    int channels = png_get_channels(d->png, d->info), colours = channels < 3 ? 1 : 3;
    bool wide = png_get_bit_depth(d->png, d->info) == 16;
    png_const_bytep at = d->row;
    for (size_t column = first; column < d->reading->grid.columns; column += step) {
        int32_t sum = 0, alpha = -1;
        for (int i = 0; i < channels; i++, at += 1 + wide) {
            int32_t sample = wide ? at[0] << 8 | at[1] : at[0];
            sum += i < colours ? sample * (3 / colours) : 0;
            alpha = i < colours ? alpha : sample;
        }
        cells[column] = tv_pixel_blocks(d->rules, sum, alpha, wide ? 65535 : 255);
    }
}

/* An interlaced image comes as seven sparse images. */
static void read_rows(decoder *d) {
    const tv_grid *grid = &d->reading->grid;
    bool interlaced = png_get_interlace_type(d->png, d->info) != PNG_INTERLACE_NONE;
    for (int pass = 0; pass < (interlaced ? 7 : 1); pass++) {
        size_t first = interlaced ? PNG_PASS_START_COL(pass) : 0;
        for (size_t row = 0; row < grid->rows && first < grid->columns; row++) {
            if (interlaced && !PNG_ROW_IN_INTERLACE_PASS(row, pass)) continue;
            png_read_row(d->png, d->row, NULL);
            use_row(d, tv_image_row(d->reading, row), first,
                    interlaced ? PNG_PASS_COL_OFFSET(pass) : 1);
        }
    }
}

static bool decode(decoder *d) {
    if (setjmp(png_jmpbuf(d->png))) return false;
    double most_that_fit = PIXELS_A_BYTE * (double)tv_size(d->rest);
    png_set_read_fn(d->png, d, supply);
    png_set_user_limits(d->png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    png_set_keep_unknown_chunks(d->png, PNG_HANDLE_CHUNK_NEVER, NULL, -1); /* text and profiles */
    png_read_info(d->png, d->info);
    size_t width = png_get_image_width(d->png, d->info);
    if (width > MAX_SIDE) {
        return TV_STOP(d->reading, TV_TOO_LARGE, "the width is past the limit of %d", MAX_SIDE);
    }
    if (!tv_begin_grid(d->reading, width, png_get_image_height(d->png, d->info), most_that_fit)) {
        return false;
    }
    png_set_expand(d->png);
    png_read_update_info(d->png, d->info);
    d->row = malloc(png_get_rowbytes(d->png, d->info));
    if (!d->row) return TV_EXHAUSTED(d->reading);
    read_rows(d);
    png_read_end(d->png, NULL); /* checks the last checksum */
    return true;
}

bool tv_read_png_cells(tv_reading *reading, tv_text bytes, tv_occupancy *rules) {
    decoder d = {.reading = reading, .rules = rules, .rest = bytes};
    d.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, reading, fail, ignore);
    d.info = png_create_info_struct(d.png);
    bool ok = d.info ? decode(&d) : TV_EXHAUSTED(reading);
    png_destroy_read_struct(&d.png, &d.info, NULL);
    free(d.row);
    return ok;
}

bool tv_read_png(tv_reading *reading, tv_text text) {
    tv_occupancy rules = tv_bare_occupancy(reading);
    return tv_read_png_cells(reading, text, &rules);
}
