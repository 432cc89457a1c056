/* The rows of `region --list` and `region --targets`: several for each observer. */
#ifndef CLI_REGION_H
#define CLI_REGION_H

#include "blocks.h"

#define REGION_LISTS "edges|walls|vertices"

void list_seen(cli_job *job, const places *observers);

/* Draws each region of the block, and passes it to `put` when rows are wanted. */
typedef void (*region_writer)(cli_block *block, size_t index, const tv_region *region);
void visit_regions(cli_block *block, region_writer put);

size_t next_in_lobe(const tv_region *region, size_t index);
/* Puts two ends, in the user's coordinates, and returns 2; or 0 when they are one point. */
size_t add_segment(const cli_job *job, tv_point from, tv_point to, tv_point *ends);

#endif
