/* The parts of a picture. Each is drawn with the origin at its own top left corner. */
#ifndef TV_PICTURE_DRAW_H
#define TV_PICTURE_DRAW_H

#include "picture/pen.h"
#include "picture/scene.h"
#include "picture/shades.h"
#include "picture/style.h"

/* Past this many points, an SVG or PDF holds the map as an image, which viewers can still open. */
#define TV_MAX_VECTORS 250000

typedef struct tv_drawing {
    cairo_t *cairo;
    const tv_picture *picture;
    tv_panel panel;
    tv_shades shades;   /* when the picture has a heat map */
    size_t walls_shown; /* in the panel */
} tv_drawing;

/* framing.c: the part of the map to show. */
tv_panel tv_frame_picture(const tv_picture *picture);
bool tv_panel_shows_map(const tv_panel *panel, const tv_map_info *info);

/* layers.c: the map and what lies on it. False when memory runs out. */
bool tv_draw_layers(const tv_drawing *drawing);
bool tv_trace_walls(tv_pen *pen, const tv_map_info *info);
/* Sets the style of that kind of line, as thin and faint as `count` of them need. */
void tv_use_line_style(cairo_t *cairo, tv_line_kind kind, size_t count);

/* heat_image.c */
bool tv_draw_heat(const tv_drawing *drawing);

/* marks.c */
void tv_draw_marks(const tv_drawing *drawing);
void tv_draw_mark(cairo_t *cairo, tv_mark_kind kind, tv_point at, double size);

/* legend.c: the strip below the panel. */
double tv_legend_height(const tv_drawing *drawing, double width);
bool tv_draw_legend(const tv_drawing *drawing, double width);

/* heat_legend.c */
void tv_draw_heat_legend(const tv_drawing *drawing);

#endif
