/* Answers places a block at a time. Each thread asks the library and formats its own rows, and
 * the blocks are written in input order, so memory does not grow with the number of places. */
#ifndef CLI_BLOCKS_H
#define CLI_BLOCKS_H

#include "places.h"

/* Most places in a block: when each gives a line of output, and when each gives a page. */
enum { LARGE_BLOCK = 32768, SMALL_BLOCK = 256 };

typedef struct cli_block {
    const cli_job *job;
    const void *user;
    slice part;
    tv_run_options run;
    tv_rows *rows;       /* NULL when none are wanted */
    tv_picture *picture; /* the same. With a picture, blocks run one at a time. */
    size_t outside_count;
    tv_polygons *polygons; /* scratch for tv_region_export */
    struct block_relay *relay;
} cli_block;

void run_blocks(cli_job *job, const places *all, size_t most, void (*work)(cli_block *block),
                const void *user);

/* Starts a row with its place's cells and its status. */
void start_block_row(cli_block *block, size_t index, tv_status status);
void end_block_row(cli_block *block, tv_shape shape);

#endif
