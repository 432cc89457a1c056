#include "query/region/copy.h"

#include <stdlib.h>
#include <string.h>

/* The arrays follow in falling order of alignment. */
typedef struct block {
    tv_region region;
    tv_point points[];
} block;

size_t tv_region_block_size(const tv_region *region) {
    size_t size = sizeof(block) + region->count * (sizeof(tv_point) + 2 * sizeof(int32_t)) +
                  (region->lobe_count + 1) * sizeof(size_t);
    return (size + 7) / 8 * 8;
}

tv_region *tv_region_in_block(void *memory) {
    block *self = memory;
    tv_region *region = &self->region;
    region->points = self->points;
    region->lobes = (const void *)(region->points + region->count);
    region->vertices = (const void *)(region->lobes + region->lobe_count + 1);
    region->edges = region->vertices + region->count;
    return region;
}

void tv_region_to_block(const tv_region *region, void *memory) {
    ((block *)memory)->region = *region;
    const tv_region *copy = tv_region_in_block(memory);
    memcpy((void *)copy->lobes, region->lobes, (region->lobe_count + 1) * sizeof *region->lobes);
    if (!region->count) return;
    memcpy((void *)copy->points, region->points, region->count * sizeof *region->points);
    memcpy((void *)copy->vertices, region->vertices, region->count * sizeof *region->vertices);
    memcpy((void *)copy->edges, region->edges, region->count * sizeof *region->edges);
}

tv_status tv_region_copy(const tv_region *region, tv_region **copy, tv_error *error) {
    *copy = NULL;
    if (!region) return TV_FAIL(error, TV_INVALID, "the region is NULL");
    void *memory = malloc(tv_region_block_size(region));
    if (!memory) return TV_FAIL_MEMORY(error);
    tv_region_to_block(region, memory);
    *copy = memory;
    return TV_OK;
}

void tv_region_free(tv_region *region) { free(region); }
