/* Where a run's results go. It has at most one of each product, and all its files appear at the
 * end or none does. */
#ifndef CLI_RESULTS_H
#define CLI_RESULTS_H

#include "arguments.h"
#include "picture/picture.h"
#include "write/sheet.h"

typedef enum product { ROWS, PICTURE, DATA /* a raster or a .tvm file */, PRODUCT_COUNT } product;

typedef struct destination {
    bool wanted;
    const char *path; /* NULL for standard output */
    const char *format;
    tv_output output;
} destination;

typedef struct results {
    destination to[PRODUCT_COUNT];
    tv_layout layout;
    tv_sheet sheet;
    tv_rows own_rows;
    tv_rows *rows;       /* for the main thread; NULL when no rows are wanted */
    tv_picture *picture; /* NULL when none is wanted */
    bool rows_on_terminal;
} results;

/* Reads -o and --format. It touches no file. */
void plan_results(results *out, const cli_verb *verb, const arguments *args);
/* Stops the run if an output would overwrite this input. */
void protect_input(const results *out, const char *path);
void open_results(results *out);
/* Names the map's coordinate system, and starts the picture. The map outlives finish_results. */
void attach_map(results *out, const arguments *args, const tv_map *map);

void add_column(results *out, const char *name);
#define ADD_COLUMNS(out, ...) add_columns(out, (const char *const[]){__VA_ARGS__, NULL})
void add_columns(results *out, const char *const *names);
/* Ends a row of out->rows. */
void end_row(results *out, tv_shape shape);
/* Writes whole rows and empties the buffer. One thread at a time. */
void write_rows(results *out, tv_rows *rows);

/* Ends the program with the cause, if the product's file has failed. */
void check_output(const results *out, product which);
void finish_results(results *out);

#endif
