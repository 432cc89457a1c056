#include "picture/pen.h"

#include <math.h>

#include "base/base.h"

#define BLEED 20.0      /* past the panel, so that no stroke along a clipped side shows */
#define MAX_RADIUS 1000 /* of an arc that cairo is trusted with */

tv_point tv_panel_from_map(const tv_panel *panel, tv_point p) {
    return (tv_point){(p.x - panel->view.min.x) * panel->scale,
                      (panel->view.max.y - p.y) * panel->scale};
}

/* How far a page point lies inside one side of the clipping box. */
static double depth(const tv_panel *panel, int side, tv_point p) {
    switch (side) {
    case 0: return p.x + BLEED;
    case 1: return p.y + BLEED;
    case 2: return panel->width + BLEED - p.x;
    default: return panel->height + BLEED - p.y;
    }
}

bool tv_panel_shows(const tv_panel *panel, tv_point p) {
    tv_point at = tv_panel_from_map(panel, p);
    for (int side = 0; side < 4; side++)
        if (!(depth(panel, side, at) >= 0)) return false;
    return true;
}

cairo_surface_t *tv_panel_image(const tv_panel *panel) {
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)lround(panel->width / panel->pixel),
                                      (int)lround(panel->height / panel->pixel));
}

void tv_paint_image(cairo_t *cairo, const tv_panel *panel, cairo_surface_t *image) {
    cairo_save(cairo);
    cairo_scale(cairo, panel->pixel, panel->pixel);
    cairo_set_source_surface(cairo, image, 0, 0);
    cairo_paint(cairo);
    cairo_restore(cairo);
}

/* Drops detail far below a pixel, which keeps large maps quick and their files small. */
static void draw_to(tv_pen *pen, tv_point p) {
    pen->pending = p;
    pen->skipped =
        pen->down && fabs(p.x - pen->drawn.x) + fabs(p.y - pen->drawn.y) < pen->panel->pixel / 4;
    if (pen->skipped) return;
    (pen->down ? cairo_line_to : cairo_move_to)(pen->cairo, p.x, p.y);
    pen->down = true;
    pen->drawn = p;
    pen->count++;
}

static void clip_to(tv_pen *pen, int side, tv_point p);

static void clip_crossing(tv_pen *pen, int side, tv_point a, tv_point b) {
    double depth_a = depth(pen->panel, side, a), depth_b = depth(pen->panel, side, b);
    if ((depth_a < 0) == (depth_b < 0)) return;
    /* Measured from the nearer end, as the other may be too far off to have any precision. */
    bool from_a = fabs(depth_a) < fabs(depth_b);
    tv_point near = from_a ? a : b, far = from_a ? b : a;
    double share = from_a ? depth_a / (depth_a - depth_b) : depth_b / (depth_b - depth_a);
    tv_point p = {near.x + share * (far.x - near.x), near.y + share * (far.y - near.y)};
    if (side % 2 == 0) p.x = side == 0 ? -BLEED : pen->panel->width + BLEED;
    if (side % 2 == 1) p.y = side == 1 ? -BLEED : pen->panel->height + BLEED;
    clip_to(pen, side + 1, p);
}

static void clip_to(tv_pen *pen, int side, tv_point p) {
    if (side == 4) {
        draw_to(pen, p);
        return;
    }
    struct tv_pen_stage *stage = &pen->stages[side];
    if (stage->started)
        clip_crossing(pen, side, stage->last, p);
    else
        stage->first = p;
    stage->started = true;
    stage->last = p;
    if (depth(pen->panel, side, p) >= 0) clip_to(pen, side + 1, p);
}

void tv_pen_to(tv_pen *pen, tv_point p) { clip_to(pen, 0, tv_panel_from_map(pen->panel, p)); }

void tv_pen_arc(tv_pen *pen, tv_point centre, double radius, tv_point from, tv_point to) {
    double start = atan2(from.y - centre.y, from.x - centre.x);
    double sweep = remainder(atan2(to.y - centre.y, to.x - centre.x) - start, TV_TURN);
    double page_radius = radius * pen->panel->scale;
    if (sweep <= 0) return; /* rounding has turned a tiny arc round */
    if (page_radius < MAX_RADIUS && tv_panel_shows(pen->panel, from) &&
        tv_panel_shows(pen->panel, to)) {
        tv_point at = tv_panel_from_map(pen->panel, centre);
        cairo_arc_negative(pen->cairo, at.x, at.y, page_radius, -start, -start - sweep);
        pen->drawn = tv_panel_from_map(pen->panel, to);
        pen->skipped = false;
        for (int side = 0; side < 4; side++) pen->stages[side].last = pen->drawn;
        return;
    }
    /* An arc that leaves the panel is clipped as chords, which stray by a tenth of a pixel. */
    int chords = (int)fmin(ceil(sweep * sqrt(1.25 * page_radius / pen->panel->pixel)), 1e5);
    for (int i = 1; i < chords; i++) {
        double angle = start + sweep * i / chords;
        tv_pen_to(pen, (tv_point){centre.x + radius * cos(angle), centre.y + radius * sin(angle)});
    }
}

void tv_pen_lift(tv_pen *pen) {
    if (pen->skipped) cairo_line_to(pen->cairo, pen->pending.x, pen->pending.y);
    pen->down = pen->skipped = false;
    for (int side = 0; side < 4; side++) pen->stages[side].started = false;
}

void tv_pen_close(tv_pen *pen) {
    for (int side = 0; side < 4; side++)
        if (pen->stages[side].started)
            clip_crossing(pen, side, pen->stages[side].last, pen->stages[side].first);
    if (pen->down) cairo_close_path(pen->cairo);
    pen->skipped = false;
    tv_pen_lift(pen);
}

static double channel(uint32_t colour, int shift) { return (colour >> shift & 255) / 255.0; }

void tv_use_colour(cairo_t *cairo, uint32_t colour, double alpha) {
    cairo_set_source_rgba(cairo, channel(colour, 16), channel(colour, 8), channel(colour, 0),
                          alpha);
}

void tv_add_colour_stop(cairo_pattern_t *gradient, double share, uint32_t colour, double alpha) {
    cairo_pattern_add_color_stop_rgba(gradient, share, channel(colour, 16), channel(colour, 8),
                                      channel(colour, 0), alpha);
}
