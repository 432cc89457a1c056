/* Choosing the part of the map that a picture shows. */
#include <math.h>

#include "geometry/box.h"
#include "picture/draw.h"

#define RIM 0.009  /* of solid round the whole map, as a share of its longer side */
#define SMALL 0.4  /* a subject under this share of the map's longer side is shown close up */
#define ASPECT 1.5 /* of a close-up */

static double width_of(tv_box box) { return box.max.x - box.min.x; }
static double height_of(tv_box box) { return box.max.y - box.min.y; }

static tv_box grown(tv_box box, double by) {
    return (tv_box){{box.min.x - by, box.min.y - by}, {box.max.x + by, box.max.y + by}};
}

static bool holds(tv_box outer, tv_box inner) {
    return tv_box_holds(&outer, inner.min) && tv_box_holds(&outer, inner.max);
}

/* Grows an interval about its middle to `length`, but keeps it between `least` and `most`. */
static void widen(double *low, double *high, double length, double least, double most) {
    length = fmin(length, most - least);
    *low = fmax(least, fmin((*low + *high - length) / 2, most - length));
    *high = *low + length;
}

static tv_box choose_view(const tv_picture *picture) {
    if (picture->has_view) return picture->view;
    tv_box bounds = picture->info->bounds, focus = picture->focus;
    double side = tv_longer_side(bounds);
    tv_box whole = grown(bounds, RIM * side);
    if (focus.min.x > focus.max.x) return whole;
    if (!holds(whole, focus)) {
        /* A point just outside is shown, since it explains itself. One far away is not. */
        if (!holds(grown(bounds, side), focus)) return whole;
        focus = grown(focus, 0.03 * side);
        tv_box_include(&whole, focus.min);
        tv_box_include(&whole, focus.max);
        return whole;
    }
    if (tv_longer_side(focus) == 0 || tv_longer_side(focus) > SMALL * side) return whole;

    double height = 1.25 * fmax(height_of(focus), width_of(focus) / ASPECT);
    widen(&focus.min.x, &focus.max.x, height * ASPECT, whole.min.x, whole.max.x);
    widen(&focus.min.y, &focus.max.y, height, whole.min.y, whole.max.y);
    return tv_longer_side(focus) > 0 ? focus : whole;
}

tv_panel tv_frame_picture(const tv_picture *picture) {
    tv_box view = choose_view(picture);
    /* A sliver of a map still gets a panel that can be seen. */
    double least = tv_longer_side(view) / 40;
    widen(&view.min.x, &view.max.x, fmax(width_of(view), least), -INFINITY, INFINITY);
    widen(&view.min.y, &view.max.y, fmax(height_of(view), least), -INFINITY, INFINITY);
    double scale = TV_PANEL / tv_longer_side(view), pixel = TV_PANEL / picture->size;
    /* Whole pixels keep the panel's border sharp. */
    return (tv_panel){view, scale, pixel * fmax(1, round(width_of(view) * scale / pixel)),
                      pixel * fmax(1, round(height_of(view) * scale / pixel)), pixel};
}

bool tv_panel_shows_map(const tv_panel *panel, const tv_map_info *info) {
    return holds(grown(panel->view, 0.02 * tv_longer_side(panel->view)), info->bounds);
}
