/* From an image's pixels to free and blocked cells, by the rules of Nav2's map server. */
#ifndef TV_OCCUPANCY_H
#define TV_OCCUPANCY_H

#include "read/reading.h"

typedef enum tv_image_mode { TV_TRINARY, TV_SCALE, TV_RAW } tv_image_mode;

typedef struct tv_occupancy {
    tv_image_mode mode;
    bool negate, unknown_free;
    double free_below, occupied_above;
    size_t free_greys; /* pixels of the usual unknown grey that the thresholds made free */
} tv_occupancy;

enum { TV_UNKNOWN_GREY = 205 };

/* For an image with no YAML: the customary thresholds, and a transparent pixel is unknown. */
static inline tv_occupancy tv_bare_occupancy(const tv_reading *reading) {
    return (tv_occupancy){TV_SCALE, false, reading->options.unknown_free, 0.196, 0.65, 0};
}

/* `sum` is of red, green and blue, each out of `full`. `alpha` is negative when there is none. */
static inline bool tv_pixel_blocks(tv_occupancy *rules, int32_t sum, int32_t alpha, int32_t full) {
    bool averaged = rules->mode == TV_TRINARY && alpha >= 0;
    double shade = averaged ? (sum + alpha) / (4.0 * full) : sum / (3.0 * full);
    double occupancy = rules->negate ? shade : 1 - shade;
    bool unknown = rules->mode == TV_SCALE && alpha >= 0 && alpha < full;
    if (rules->mode == TV_RAW) { /* the grey is a percentage */
        occupancy = round(shade * 255) / 100;
        unknown = occupancy > 1;
    }
    if (!unknown && occupancy > rules->occupied_above) return true;
    if (unknown || occupancy >= rules->free_below) return !rules->unknown_free;
    rules->free_greys += !rules->negate && sum * 255 == 3 * TV_UNKNOWN_GREY * full;
    return false;
}

/* An image's first row is the top of the map. */
static inline uint8_t *tv_image_row(const tv_reading *reading, size_t row) {
    return reading->blocked + (reading->grid.rows - 1 - row) * reading->grid.columns;
}

/* Each fills the reading's grid, with cells of side 1 from the origin. */
bool tv_read_pgm_cells(tv_reading *reading, tv_text bytes, tv_occupancy *rules);
bool tv_read_png_cells(tv_reading *reading, tv_text bytes, tv_occupancy *rules);

#endif
