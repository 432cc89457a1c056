/* What a picture has collected, in the map's coordinates. */
#ifndef TV_PICTURE_SCENE_H
#define TV_PICTURE_SCENE_H

#include "base/base.h"
#include "picture/heat.h"
#include "picture/picture.h"

#define TV_MAX_LABELS 200 /* a picture with more shows none */

typedef enum tv_mark_kind {
    TV_MARK_OBSERVER,
    TV_MARK_OUTSIDE,
    TV_MARK_GOAL,
    TV_MARK_HIT,
    TV_MARK_KINDS
} tv_mark_kind;

typedef struct tv_mark {
    tv_point at;
    tv_mark_kind kind;
    char *label; /* or NULL */
} tv_mark;

/* In the order of drawing. */
typedef enum tv_line_kind {
    TV_LINE_GRAPH,
    TV_LINE_RAY,
    TV_LINE_BLOCKED,
    TV_LINE_UNREACHABLE,
    TV_LINE_SIGHT,
    TV_LINE_ROUTE,
    TV_LINE_PATH,
    TV_LINE_KINDS
} tv_line_kind;

typedef struct tv_line {
    tv_point from, to;
} tv_line;

/* A point of a ring, and the edge that leaves it. */
typedef struct tv_ring_point {
    tv_point at;
    bool arc;  /* the edge is an arc about the observer */
    bool last; /* the edge closes the ring */
} tv_ring_point;

typedef TV_ARRAY(tv_ring_point) tv_rings;

typedef struct tv_drawn_region {
    tv_point observer;
    double range, area, reach; /* `reach` is the distance to its farthest point */
    size_t first, count;       /* in region_points */
    bool seamed;               /* its lobes abut, so their outlines are not all its own */
} tv_drawn_region;

struct tv_picture {
    const tv_map *map;
    const tv_map_info *info;
    int32_t size;
    char *title;
    bool has_view, has_mesh, has_cover;
    tv_box view;
    tv_box focus;   /* of all that is added; empty while min.x > max.x */
    bool failed;    /* memory ran out during an addition */
    bool truncated; /* something was left out to bound time and memory */

    TV_ARRAY(tv_mark) marks;
    size_t label_count;
    bool scanning;
    tv_point scanner; /* of the last ray, once `scanning` */
    TV_ARRAY(tv_line) lines[TV_LINE_KINDS];
    TV_ARRAY(tv_drawn_region) regions;
    tv_rings region_points, seen;
    tv_heat *heat;

    /* For the legend. These count what was left out too. */
    size_t mark_totals[TV_MARK_KINDS], line_totals[TV_LINE_KINDS], region_total, path_total;
    double region_area, path_length, cover_fraction;
};

#endif
