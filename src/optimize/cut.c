/* Cutting a mesh into patches, and joining them up again. */
#include <stdlib.h>
#include <string.h>

#include "optimize/patch.h"

typedef struct dice {
    uint64_t seed, throws;
} dice;

static int32_t throw_below(dice *random, int32_t limit) {
    return (int32_t)(((tv_random(random->seed, random->throws++) >> 32) * (uint64_t)limit) >> 32);
}

bool tv_patches_open(tv_patches *patches, tv_mesh *mesh) {
    size_t edges = (size_t)mesh->edge_count, triangles = edges / 3;
    *patches = (tv_patches){.mesh = mesh,
                            .starts = tv_allocate(triangles + 1, sizeof(int32_t)),
                            .triangles = tv_allocate(triangles, sizeof(int32_t)),
                            .open = tv_allocate(edges, sizeof(bool)),
                            .taken = tv_allocate(triangles, sizeof(bool)),
                            .places = tv_allocate(edges, sizeof(int32_t)),
                            .moved = tv_allocate(edges, sizeof(int32_t)),
                            .frontier = tv_allocate(triangles + 2, sizeof(int32_t))};
    return patches->starts && patches->triangles && patches->open && patches->taken &&
           patches->places && patches->moved && patches->frontier;
}

void tv_patches_release(tv_patches *patches) {
    free(patches->starts);
    free(patches->triangles);
    free(patches->open);
    free(patches->taken);
    free(patches->places);
    free(patches->moved);
    free(patches->frontier);
}

/* Adds a triangle's untaken neighbours to a frontier of `count` edges, and returns its new size. */
static int32_t take(tv_patches *patches, int32_t triangle, int32_t count) {
    patches->taken[triangle] = true;
    for (int32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        int32_t twin = patches->mesh->twins[edge];
        if (twin >= 0 && !patches->taken[twin / 3]) patches->frontier[count++] = twin;
    }
    return count;
}

static void grow(tv_patches *patches, int32_t root, int32_t size, dice *random) {
    int32_t start = patches->starts[patches->count], end = start;
    patches->triangles[end++] = root;
    for (int32_t count = take(patches, root, 0); count > 0 && end - start + 2 < size;) {
        int32_t pick = throw_below(random, count), edge = patches->frontier[pick];
        patches->frontier[pick] = patches->frontier[--count];
        if (patches->taken[edge / 3]) continue;
        patches->open[edge] = patches->open[patches->mesh->twins[edge]] = true;
        patches->triangles[end++] = edge / 3;
        count = take(patches, edge / 3, count);
    }
    if (end - start > 1) patches->starts[++patches->count] = end;
}

void tv_patches_cut(tv_patches *patches, int32_t size, size_t most, uint64_t seed) {
    int32_t edges = patches->mesh->edge_count, triangles = edges / 3;
    memset(patches->open, 0, (size_t)edges * sizeof *patches->open);
    memset(patches->taken, 0, (size_t)triangles * sizeof *patches->taken);
    for (int32_t edge = 0; edge < edges; edge++) patches->moved[edge] = edge;
    patches->count = 0;
    patches->starts[0] = 0;
    /* Random roots first, and then a sweep for the gaps that they leave. */
    dice random = {seed, 0};
    for (int32_t i = -1 - triangles / size * 8; i < triangles && patches->count < most; i++) {
        int32_t root = i < 0 ? throw_below(&random, triangles) : i;
        if (!patches->taken[root]) grow(patches, root, size, &random);
    }
}

void tv_patches_mend(tv_patches *patches) {
    int32_t *twins = patches->mesh->twins;
    for (int32_t edge = 0; edge < patches->mesh->edge_count; edge++) {
        if (!patches->open[edge] && twins[edge] >= 0) twins[edge] = patches->moved[twins[edge]];
    }
}
