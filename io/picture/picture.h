/* Pictures of a map and of answers on it, as SVG, PNG or PDF.
 *
 * A picture collects what is added, in the map's coordinates, and frames and draws it when it is
 * written. Adding copies its argument, from one thread at a time. If an addition fails,
 * tv_picture_write returns the cause. Past a few thousand regions, or a few million other things,
 * the picture keeps the first ones and its caption says so. */
#ifndef TV_PICTURE_H
#define TV_PICTURE_H

#include "teavis.h"

typedef struct tv_picture tv_picture;

typedef enum tv_picture_format { TV_PICTURE_SVG, TV_PICTURE_PNG, TV_PICTURE_PDF } tv_picture_format;

/* Takes the next bytes of the file. False stops the writing with TV_IO_FAILED. */
typedef bool (*tv_picture_writer)(void *user, const void *bytes, size_t size);

#define TV_PICTURE_MIN_SIZE 200
#define TV_PICTURE_MAX_SIZE 8000

typedef struct tv_picture_options {
    int32_t size;       /* pixels along the longer side of the map's panel; 0 for 1600 */
    const tv_box *view; /* the part of the map to show; NULL to frame what is added */
    const char *title;  /* UTF-8, set above the map; NULL for none */
} tv_picture_options;

/* The map must outlive the picture. `options` may be NULL. */
tv_status tv_picture_new(const tv_map *map, const tv_picture_options *options, tv_picture **picture,
                         tv_error *error);
void tv_picture_free(tv_picture *picture);
tv_status tv_picture_write(const tv_picture *picture, tv_picture_format format,
                           tv_picture_writer write, void *user, tv_error *error);

/* A dot, or a cross when it is outside free space. `label` is UTF-8 or NULL. */
void tv_picture_add_observer(tv_picture *picture, tv_point observer, const char *label);
/* The region and its observer, which may be outside. */
void tv_picture_add_region(tv_picture *picture, const tv_region *region, const char *label);
/* These three mark their own ends. */
void tv_picture_add_sight(tv_picture *picture, tv_point from, tv_point to, bool visible);
void tv_picture_add_ray(tv_picture *picture, tv_point from, const tv_hit *hit);
void tv_picture_add_path(tv_picture *picture, tv_point from, tv_point to, const tv_path *path);
/* `rows` and `columns` are the points that the graph's numbers stand for. */
void tv_picture_add_graph(tv_picture *picture, const tv_graph *graph, const tv_point *rows,
                          const tv_point *columns);
void tv_picture_add_route(tv_picture *picture, const tv_point *route, size_t count);
/* Seen space and blind spots, from a cover made with no frame. Add its observers or route too. */
void tv_picture_add_cover(tv_picture *picture, const tv_cover *cover);
void tv_picture_add_mesh(tv_picture *picture);

/* A heat map: call one of these two, then pass tv_picture_add_cells and the picture to
 * tv_field_measures (whose first column is drawn) or tv_field_seen. Memory does not grow with the
 * grid. */
void tv_picture_start_measure(tv_picture *picture, const tv_grid *grid, tv_measure measure);
void tv_picture_start_seen(tv_picture *picture, const tv_grid *grid);
bool tv_picture_add_cells(void *picture, size_t first, size_t count, const double *values);

#endif
