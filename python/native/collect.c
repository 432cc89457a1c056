/* Visitors that gather a batch into flat arrays, so that Python never runs for each observer. */
#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#endif
#include "binding.h"

#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#include <sys/mman.h>
#include <unistd.h>
#endif

/* A million regions fill gigabytes, and a fault for each small page costs more than the queries. */
static void ask_for_huge_pages(char *bytes, size_t size) {
#ifdef MADV_HUGEPAGE
    if (size < (size_t)4 << 20) return;
    /* Whole pages from the block's first, or realloc could no longer move it without a copy. */
    size_t lead = (uintptr_t)bytes % (size_t)sysconf(_SC_PAGESIZE);
    madvise(bytes - lead, size + lead, MADV_HUGEPAGE);
#else
    (void)bytes, (void)size;
#endif
}

static bool resize(tv_py_column *column, size_t capacity) {
    char *bytes = realloc(column->bytes, capacity);
    if (!bytes) return false;
    ask_for_huge_pages(bytes, capacity);
    column->bytes = bytes;
    column->capacity = capacity;
    return true;
}

static bool grow(tv_py_column *column, size_t wanted) {
    size_t capacity = column->capacity ? column->capacity : 256;
    while (capacity < wanted) {
        if (capacity > SIZE_MAX / 2) return false;
        capacity *= 2;
    }
    return resize(column, capacity);
}

/* Moving a block splits its huge pages, or copies it. So when the points outgrow theirs, ask for
 * what all the results will need at the rate so far. Pages never written cost nothing, and after a
 * refusal `append` grows the column as usual. */
static void forecast_points(tv_py_ragged *all, size_t index, size_t more) {
    enum { FAIR_SAMPLE = 1 << 20 };
    tv_py_column *column = &all->points;
    size_t size = column->size + more * sizeof(tv_point);
    if (size <= column->capacity || size < FAIR_SAMPLE) return;
    double total = 1.25 * (double)size * (double)all->count / (double)(index + 1);
    if (total > (double)size && total < (double)(SIZE_MAX / 2)) (void)resize(column, (size_t)total);
}

static bool append(tv_py_ragged *all, tv_py_column *column, const void *items, size_t size) {
    if (size == 0) return true;
    if (column->size + size > column->capacity && !grow(column, column->size + size)) {
        all->error = (tv_error){TV_NO_MEMORY, "out of memory for the results"};
        return false;
    }
    memcpy(column->bytes + column->size, items, size);
    column->size += size;
    return true;
}

static bool append_offset(tv_py_ragged *all, tv_py_column *column, size_t offset) {
    int64_t value = (int64_t)offset;
    return append(all, column, &value, sizeof value);
}

static bool append_points(tv_py_ragged *all, const tv_point *points, size_t count) {
    return append(all, &all->points, points, count * sizeof *points);
}

static size_t point_count(const tv_py_ragged *all) { return all->points.size / sizeof(tv_point); }

bool tv_py_keep_status(void *user, size_t index, const tv_region *region) {
    const tv_py_ragged *all = user;
    all->statuses[index] = region->status;
    return true;
}

bool tv_py_keep_region(void *user, size_t index, const tv_region *region) {
    tv_py_ragged *all = user;
    size_t first = point_count(all);
    for (size_t i = 0; i < region->lobe_count; i++) {
        if (!append_offset(all, &all->ring_ends, first + region->lobes[i + 1])) return false;
    }
    tv_py_keep_status(user, index, region);
    all->ends[index] = (int64_t)(first + region->count);
    forecast_points(all, index, region->count);
    return append_points(all, region->points, region->count);
}

bool tv_py_keep_flags(void *user, size_t index, const tv_region *region) {
    tv_py_ragged *all = user;
    (void)index;
    size_t size = region->count * sizeof(int32_t);
    return append(all, &all->vertices, region->vertices, size) &&
           append(all, &all->edges, region->edges, size);
}

static bool keep_closed_ring(tv_py_ragged *all, const tv_polygons *shape, size_t ring) {
    const tv_point *first = shape->points + shape->rings[ring];
    return append_points(all, first, shape->rings[ring + 1] - shape->rings[ring]) &&
           append_points(all, first, 1) && append_offset(all, &all->ring_ends, point_count(all));
}

bool tv_py_keep_polygons(void *user, size_t index, const tv_polygons *shape) {
    tv_py_ragged *all = user;
    for (size_t i = 0; i < shape->polygon_count; i++) {
        for (size_t ring = shape->polygons[i]; ring < shape->polygons[i + 1]; ring++) {
            if (!keep_closed_ring(all, shape, ring)) return false;
        }
        size_t rings = all->ring_ends.size / sizeof(int64_t);
        if (!append_offset(all, &all->polygon_ends, rings)) return false;
    }
    all->ends[index] = (int64_t)(all->polygon_ends.size / sizeof(int64_t));
    return true;
}

bool tv_py_keep_export(void *user, size_t index, const tv_region *region) {
    tv_py_ragged *all = user;
    tv_py_keep_status(user, index, region);
    if (region->status != TV_OK) return tv_py_keep_polygons(all, index, &(tv_polygons){0});
    return tv_region_export(region, all->deviation, NULL, &all->scratch, &all->error) == TV_OK &&
           tv_py_keep_polygons(all, index, all->scratch);
}

bool tv_py_keep_path(void *user, size_t index, const tv_path *path) {
    tv_py_ragged *all = user;
    all->statuses[index] = path->status;
    all->lengths[index] = path->length;
    all->ends[index] = (int64_t)(point_count(all) + path->count);
    return append_points(all, path->points, path->count) &&
           append(all, &all->vertices, path->vertices, path->count * sizeof(int32_t));
}

bool tv_py_keep_tile(void *user, size_t first, size_t count, const double *values) {
    const tv_py_field *field = user;
    for (size_t m = 0; m < field->measure_count; m++) {
        memcpy(field->values + m * field->cell_count + first, values + m * count,
               count * sizeof *values);
    }
    return true;
}

void tv_py_ragged_free(tv_py_ragged *all) {
    free(all->points.bytes);
    free(all->vertices.bytes);
    free(all->edges.bytes);
    free(all->ring_ends.bytes);
    free(all->polygon_ends.bytes);
    tv_polygons_free(all->scratch);
}
