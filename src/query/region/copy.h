/* A region and its arrays in one block of memory. */
#ifndef TV_REGION_COPY_H
#define TV_REGION_COPY_H

#include "base/base.h"

/* A multiple of 8, so that blocks can follow one another. */
size_t tv_region_block_size(const tv_region *region);
void tv_region_to_block(const tv_region *region, void *memory);
/* Points the block's region at its own arrays, wherever the block has moved. */
tv_region *tv_region_in_block(void *memory);

#endif
