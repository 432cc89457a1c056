/* Draws map coordinates on a panel of the page.
 *
 * Cairo holds points in 24.8 fixed point, so it only ever gets page coordinates that are already
 * clipped near the panel. The page is measured in units: the panel's longer side is TV_PANEL. */
#ifndef TV_PICTURE_PEN_H
#define TV_PICTURE_PEN_H

#include <cairo.h>

#include "teavis.h"

#define TV_PANEL 1000.0

typedef struct tv_panel {
    tv_box view;          /* in the map */
    double scale;         /* page units for one of the map */
    double width, height; /* in page units; y runs down from the view's top left corner */
    double pixel;         /* in page units */
} tv_panel;

typedef struct tv_pen {
    cairo_t *cairo;
    const tv_panel *panel;
    /* One stage of Sutherland-Hodgman clipping for each side of the panel. */
    struct tv_pen_stage {
        bool started;
        tv_point first, last;
    } stages[4];
    bool down, skipped;
    tv_point drawn, pending; /* the last point given to cairo, and a later one too near to it */
    size_t count;            /* of points given to cairo */
} tv_pen;

tv_point tv_panel_from_map(const tv_panel *panel, tv_point p);
bool tv_panel_shows(const tv_panel *panel, tv_point p);
/* An image with one pixel for each of the panel's, and a way to lay it on the panel. */
cairo_surface_t *tv_panel_image(const tv_panel *panel);
void tv_paint_image(cairo_t *cairo, const tv_panel *panel, cairo_surface_t *image);

/* Starts or continues a line or ring. */
void tv_pen_to(tv_pen *pen, tv_point p);
/* Goes on from `from`, the last point given, counter-clockwise about `centre`. */
void tv_pen_arc(tv_pen *pen, tv_point centre, double radius, tv_point from, tv_point to);
void tv_pen_close(tv_pen *pen);
void tv_pen_lift(tv_pen *pen);

void tv_use_colour(cairo_t *cairo, uint32_t colour, double alpha);
void tv_add_colour_stop(cairo_pattern_t *gradient, double share, uint32_t colour, double alpha);

#endif
