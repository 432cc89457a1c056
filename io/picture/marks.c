/* Observers, goals and hits, and their labels. */
#include <math.h>

#include "picture/draw.h"
#include "picture/text.h"

#define LABEL_SIZE 12.5

static void draw_disc(cairo_t *cairo, tv_point at, double radius, uint32_t colour) {
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, at.x, at.y, radius, 0, TV_TURN);
    tv_use_colour(cairo, colour, 1);
    cairo_fill(cairo);
}

static void draw_cross(cairo_t *cairo, tv_point at, double size, double width, uint32_t colour) {
    for (int side = -1; side <= 1; side += 2) {
        cairo_move_to(cairo, at.x - size, at.y - side * size);
        cairo_line_to(cairo, at.x + size, at.y + side * size);
    }
    tv_use_colour(cairo, colour, 1);
    cairo_set_line_width(cairo, width);
    cairo_stroke(cairo);
}

void tv_draw_mark(cairo_t *cairo, tv_mark_kind kind, tv_point at, double size) {
    if (kind == TV_MARK_HIT) {
        draw_disc(cairo, at, 2.6 * size, TV_RED);
    } else if (kind == TV_MARK_OUTSIDE) {
        draw_cross(cairo, at, 4.5 * size, 5 * size, TV_PAPER);
        draw_cross(cairo, at, 4.5 * size, 2.2 * size, TV_RED);
    } else {
        if (size > 0.3) draw_disc(cairo, at, 6.6 * size, TV_PAPER);
        draw_disc(cairo, at, 4.8 * size, TV_INK);
        if (kind == TV_MARK_GOAL) draw_disc(cairo, at, 2.8 * size, TV_PAPER);
    }
}

static bool is_clear(const tv_panel *panel, tv_box box, const tv_box *placed, size_t count) {
    if (box.min.x < 0 || box.min.y < 0 || box.max.x > panel->width || box.max.y > panel->height)
        return false;
    for (size_t i = 0; i < count; i++)
        if (box.min.x < placed[i].max.x && placed[i].min.x < box.max.x &&
            box.min.y < placed[i].max.y && placed[i].min.y < box.max.y)
            return false;
    return true;
}

static void draw_tag(cairo_t *cairo, tv_box box, const char *text) {
    double radius = (box.max.y - box.min.y) / 2, middle = box.min.y + radius;
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, box.min.x + radius, middle, radius, TV_PI / 2, -TV_PI / 2);
    cairo_arc(cairo, box.max.x - radius, middle, radius, -TV_PI / 2, TV_PI / 2);
    tv_use_colour(cairo, TV_PAPER, 0.88);
    cairo_fill(cairo);
    tv_use_colour(cairo, TV_INK, 1);
    tv_draw_text(cairo, (box.min.x + box.max.x) / 2, middle + 0.34 * LABEL_SIZE, 0.5, text);
}

/* Each label takes the first clear corner about its mark, or is left out. */
static void draw_labels(const tv_drawing *drawing) {
    const tv_picture *picture = drawing->picture;
    tv_box placed[TV_MAX_LABELS];
    size_t count = 0;
    for (size_t i = 0; i < picture->marks.count && count < TV_MAX_LABELS; i++) {
        const tv_mark *mark = &picture->marks.items[i];
        if (!mark->label || !tv_panel_shows(&drawing->panel, mark->at)) continue;
        tv_use_font(drawing->cairo, LABEL_SIZE, false);
        tv_text text = tv_fit_text(drawing->cairo, mark->label, 200);
        tv_point at = tv_panel_from_map(&drawing->panel, mark->at);
        double width = tv_text_width(drawing->cairo, text.chars) + 13, height = 18;
        for (int corner = 0; corner < 4; corner++) {
            tv_point low = {corner & 1 ? at.x - 5 - width : at.x + 5,
                            corner & 2 ? at.y + 4 : at.y - 4 - height};
            tv_box box = {low, {low.x + width, low.y + height}};
            if (!is_clear(&drawing->panel, box, placed, count)) continue;
            draw_tag(drawing->cairo, box, text.chars);
            placed[count++] = box;
            break;
        }
    }
}

void tv_draw_marks(const tv_drawing *drawing) {
    const tv_picture *picture = drawing->picture;
    for (int kind = TV_MARK_KINDS - 1; kind >= 0; kind--) {
        double crowd = kind == TV_MARK_HIT ? 100 : 25;
        double size = fmax(0.12, fmin(1, cbrt(crowd / ((double)picture->mark_totals[kind] + 1))));
        for (size_t i = 0; i < picture->marks.count; i++) {
            const tv_mark *mark = &picture->marks.items[i];
            if ((int)mark->kind == kind && tv_panel_shows(&drawing->panel, mark->at))
                tv_draw_mark(drawing->cairo, mark->kind,
                             tv_panel_from_map(&drawing->panel, mark->at), size);
        }
    }
    if (picture->label_count <= TV_MAX_LABELS) draw_labels(drawing);
}
