/* What the Python package needs beyond teavis.h. teavis/_structs.py mirrors these structs. */
#ifndef TV_BINDING_H
#define TV_BINDING_H

#include "teavis.h"

typedef struct tv_py_column {
    char *bytes;
    size_t size, capacity;
} tv_py_column;

/* Results of many sizes, end to end. Each visitor fills the columns that its results have. */
typedef struct tv_py_ragged {
    tv_py_column points;          /* tv_point */
    tv_py_column vertices, edges; /* int32_t, one for each point */
    tv_py_column ring_ends;       /* int64_t: the points up to each ring's end */
    tv_py_column polygon_ends;    /* int64_t: the rings up to each polygon's end */
    /* The caller's arrays, with an item for each result. An end counts points, or polygons. */
    size_t count;
    int64_t *ends;
    tv_status *statuses;
    double *lengths;
    double deviation;
    tv_polygons *scratch;
    tv_error error; /* why a visitor returned false */
} tv_py_ragged;

typedef struct tv_py_field {
    double *values; /* measure_count rows of cell_count */
    size_t measure_count, cell_count;
} tv_py_field;

/* Python's callbacks, each of one argument so that a generator can stand behind it. */
typedef struct tv_py_callbacks {
    bool (*progress)(double done);
    double (*weight)(int64_t edge); /* a << 32 | b */
    double last_report;             /* seconds */
} tv_py_callbacks;

/* `user` is a tv_py_ragged, and visits must come in order. Polygons get closed rings. */
TV_API bool tv_py_keep_status(void *user, size_t index, const tv_region *region);
TV_API bool tv_py_keep_region(void *user, size_t index, const tv_region *region);
TV_API bool tv_py_keep_flags(void *user, size_t index, const tv_region *region);
TV_API bool tv_py_keep_export(void *user, size_t index, const tv_region *region);
TV_API bool tv_py_keep_polygons(void *user, size_t index, const tv_polygons *shape);
TV_API bool tv_py_keep_path(void *user, size_t index, const tv_path *path);
TV_API void tv_py_ragged_free(tv_py_ragged *all);
/* `user` is a tv_py_field. */
TV_API bool tv_py_keep_tile(void *user, size_t first, size_t count, const double *values);

/* `user` is a tv_py_callbacks. */
TV_API bool tv_py_progress(void *user, double done);
TV_API double tv_py_weight(void *user, int32_t a, int32_t b);

/* The library's calls for one item, over arrays. `labels` may be NULL. */
TV_API tv_status tv_py_add_sources(tv_builder *builder, size_t count, const tv_role *roles,
                                   const int64_t *offsets, const tv_point *points,
                                   const char *const *labels, tv_error *error);
TV_API void tv_py_directions(const double *angles, size_t count, tv_point *directions);
TV_API void tv_py_centres(const tv_grid *grid, size_t first, size_t count, tv_point *centres);
TV_API void tv_py_locate(const tv_map *map, const tv_point *points, size_t count,
                         int32_t *triangles);
/* A point with no free space in reach becomes NaN. */
TV_API void tv_py_snap(const tv_map *map, tv_point *points, size_t count, double distance);
TV_API void tv_py_convert(const tv_frame *frame, bool to_map, tv_point *points, size_t count);
TV_API void tv_py_hit_walls(const tv_region *region, int32_t *walls);

#endif
