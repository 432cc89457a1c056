/* The strip below the map: keys on the left, the scale bar on the right, and for a close-up a small
 * map that shows where it is. */
#include <math.h>
#include <stdio.h>

#include "picture/draw.h"
#include "picture/text.h"

#define ROW 24.0
#define HEAT_HEIGHT 60.0
#define SCALE_WIDTH 170.0 /* at most */
#define LOCATOR_WIDTH 110.0
#define LOCATOR_HEIGHT 70.0
enum { MAX_KEYS = 24 };

typedef struct key {
    enum { SWATCH, LINE, MARK, NOTE } shape;
    uint32_t style; /* a colour, a tv_line_kind or a tv_mark_kind */
    char text[160];
} key;

typedef struct key_list {
    size_t count;
    key items[MAX_KEYS];
} key_list;

#define ADD_KEY(keys, key_shape, key_style, ...)                                                   \
    ((keys)->items[(keys)->count] = (key){.shape = (key_shape), .style = (key_style)},             \
     snprintf((keys)->items[(keys)->count++].text, sizeof(keys)->items->text, __VA_ARGS__))

static tv_text count_text(size_t count) { return tv_number_text((double)count, 12); }

static void list_areas(const tv_picture *picture, key_list *keys) {
    const tv_map_info *info = picture->info;
    const char *unit = tv_unit_text(info, 2);
    size_t regions = picture->region_total;
    if (regions == 1)
        ADD_KEY(keys, SWATCH, TV_LIGHT, "Visible area %.30s%s (%.30s of free space)",
                tv_number_text(picture->region_area, 4).chars, unit,
                tv_percent_text(picture->region_area / info->area).chars);
    for (size_t i = 0; regions > 1 && regions <= TV_REGION_COLOURS && i < picture->regions.count;
         i++)
        ADD_KEY(keys, SWATCH, tv_region_colours[i][0], "Area %.30s%s",
                tv_number_text(picture->regions.items[i].area, 4).chars, unit);
    if (regions > TV_REGION_COLOURS)
        ADD_KEY(keys, SWATCH, TV_LIGHT, "%.30s regions of mean area %.30s%s",
                count_text(regions).chars,
                tv_number_text(picture->region_area / (double)regions, 4).chars, unit);
    if (picture->has_cover) {
        ADD_KEY(keys, SWATCH, TV_SEEN, "Seen %.30s",
                tv_percent_text(picture->cover_fraction).chars);
        ADD_KEY(keys, SWATCH, TV_BLIND, "Blind spots %.30s",
                tv_percent_text(1 - picture->cover_fraction).chars);
    }
    if (picture->has_mesh)
        ADD_KEY(keys, NOTE, 0, "Mesh: %s, %.30s triangles",
                info->mesh == TV_MESH_CDT ? "Delaunay" : tv_mesh_kind_name(info->mesh),
                count_text(info->triangle_count).chars);
}

static void list_lines(const tv_picture *picture, key_list *keys) {
    static const char *const names[TV_LINE_KINDS] = {[TV_LINE_GRAPH] = "Sight lines",
                                                     [TV_LINE_RAY] = "Rays",
                                                     [TV_LINE_BLOCKED] = "Not in sight",
                                                     [TV_LINE_UNREACHABLE] = "No path",
                                                     [TV_LINE_SIGHT] = "In sight"};
    for (int kind = TV_LINE_KINDS - 1; kind >= 0; kind--)
        if (names[kind] && picture->line_totals[kind])
            ADD_KEY(keys, LINE, kind, "%s: %.30s", names[kind],
                    count_text(picture->line_totals[kind]).chars);
    if (picture->line_totals[TV_LINE_ROUTE]) ADD_KEY(keys, LINE, TV_LINE_ROUTE, "Route");
    if (picture->path_total == 1)
        ADD_KEY(keys, LINE, TV_LINE_PATH, "Shortest path, length %.30s%s",
                tv_number_text(picture->path_length, 4).chars, tv_unit_text(picture->info, 1));
    if (picture->path_total > 1)
        ADD_KEY(keys, LINE, TV_LINE_PATH, "Shortest paths: %.30s",
                count_text(picture->path_total).chars);
}

static key_list list_keys(const tv_picture *picture) {
    key_list keys = {0};
    list_areas(picture, &keys);
    list_lines(picture, &keys);
    if (picture->mark_totals[TV_MARK_HIT]) ADD_KEY(&keys, MARK, TV_MARK_HIT, "Wall hit");
    if (picture->mark_totals[TV_MARK_OUTSIDE])
        ADD_KEY(&keys, MARK, TV_MARK_OUTSIDE, "Outside free space: %.30s",
                count_text(picture->mark_totals[TV_MARK_OUTSIDE]).chars);
    if (picture->truncated && picture->regions.count < picture->region_total)
        ADD_KEY(&keys, NOTE, 0, "The first %.30s are drawn",
                count_text(picture->regions.count).chars);
    else if (picture->truncated)
        ADD_KEY(&keys, NOTE, 0, "Too many to draw: the first are shown");
    return keys;
}

static void draw_key(cairo_t *cairo, const key *item, double x, double y, double indent) {
    cairo_save(cairo);
    if (item->shape == SWATCH) {
        tv_use_colour(cairo, item->style, 1);
        cairo_rectangle(cairo, x, y + 1, 22, 14);
        cairo_fill(cairo);
    } else if (item->shape == LINE) {
        tv_use_line_style(cairo, item->style, 1);
        cairo_move_to(cairo, x, y + 8);
        cairo_line_to(cairo, x + 23, y + 8);
        cairo_stroke(cairo);
    } else if (item->shape == MARK) {
        tv_draw_mark(cairo, item->style, (tv_point){x + 7, y + 8}, 1);
    }
    tv_use_colour(cairo, TV_INK, 1);
    tv_draw_text(cairo, x + indent, y + 13, 0, item->text);
    cairo_restore(cairo);
}

/* Draws the keys in rows, unless only `measuring`, and returns their height. */
static double lay_out_keys(const tv_drawing *drawing, double width, bool measuring) {
    cairo_t *cairo = drawing->cairo;
    key_list keys = list_keys(drawing->picture);
    double x = 0, y = 0;
    for (const key *item = keys.items; item < keys.items + keys.count; item++) {
        double indent = item->shape == NOTE ? 0 : item->shape == MARK ? 20 : 30;
        double length = indent + tv_text_width(cairo, item->text);
        if (x > 0 && x + length > width) {
            x = 0;
            y += ROW;
        }
        if (!measuring) draw_key(cairo, item, x, y, indent);
        x += length + 26;
    }
    return keys.count ? y + ROW : 0;
}

static void draw_scale_bar(const tv_drawing *drawing, double right) {
    cairo_t *cairo = drawing->cairo;
    double length = tv_round_step(SCALE_WIDTH / drawing->panel.scale);
    double width = length * drawing->panel.scale, left = right - width;
    int parts = lround(length / pow(10, floor(log10(1.01 * length)))) == 2 ? 4 : 5;
    tv_use_colour(cairo, TV_INK, 1);
    for (int i = 0; i < parts; i += 2)
        cairo_rectangle(cairo, left + i * width / parts, 5.5, width / parts, 5);
    cairo_fill(cairo);
    cairo_rectangle(cairo, left, 5.5, width, 5);
    cairo_set_line_width(cairo, 0.8);
    cairo_stroke(cairo);

    bool kilometres = drawing->picture->info->frame.lonlat && length >= 1000;
    const char *unit = kilometres ? " km" : tv_unit_text(drawing->picture->info, 1);
    if (!*unit) unit = length == 1 ? " unit" : " units";
    char text[64];
    snprintf(text, sizeof text, "%.30s%s",
             tv_number_text(kilometres ? length / 1000 : length, 6).chars, unit);
    tv_use_colour(cairo, TV_FAINT_INK, 1);
    tv_draw_text(cairo, left, 28, 0.5, "0");
    tv_draw_text(cairo, right, 28, 1, text);
}

static bool draw_locator(const tv_drawing *drawing, double right) {
    cairo_t *cairo = drawing->cairo;
    tv_box bounds = drawing->picture->info->bounds;
    double width = bounds.max.x - bounds.min.x, height = bounds.max.y - bounds.min.y;
    double scale = fmin(LOCATOR_WIDTH / width, LOCATOR_HEIGHT / height);
    tv_panel small = {bounds, scale, width * scale, height * scale, 2 * drawing->panel.pixel};
    tv_pen pen = {.cairo = cairo, .panel = &small};
    cairo_save(cairo);
    cairo_translate(cairo, right - small.width - 2, 2);
    cairo_rectangle(cairo, -2, -2, small.width + 4, small.height + 4);
    cairo_clip(cairo);
    tv_use_colour(cairo, TV_FAINT_INK, 1);
    cairo_paint(cairo);
    bool traced = true;
    if (drawing->picture->info->wall_count <= TV_MAX_VECTORS)
        traced = tv_trace_walls(&pen, drawing->picture->info);
    else
        cairo_rectangle(cairo, 0, 0, small.width, small.height);
    tv_use_colour(cairo, TV_FLOOR, 1);
    cairo_fill(cairo);

    tv_box view = drawing->panel.view;
    double pad = fmax(0, 2.5 / scale - (view.max.x - view.min.x) / 2);
    for (int i = 0; i < 4; i++)
        tv_pen_to(&pen, (tv_point){i == 1 || i == 2 ? view.max.x + pad : view.min.x - pad,
                                   i >= 2 ? view.max.y + pad : view.min.y - pad});
    tv_pen_close(&pen);
    tv_use_colour(cairo, TV_RED, 1);
    cairo_set_line_width(cairo, 1.6);
    cairo_stroke(cairo);
    cairo_restore(cairo);
    return traced;
}

static double locator_room(const tv_drawing *drawing) {
    return tv_panel_shows_map(&drawing->panel, drawing->picture->info) ? 0 : LOCATOR_WIDTH + 24;
}

static double key_room(const tv_drawing *drawing, double width) {
    return width - locator_room(drawing) - SCALE_WIDTH - 24;
}

double tv_legend_height(const tv_drawing *drawing, double width) {
    tv_use_font(drawing->cairo, TV_TEXT_SIZE, false);
    double height = lay_out_keys(drawing, key_room(drawing, width), true);
    if (drawing->picture->heat) height += HEAT_HEIGHT;
    return fmax(height, locator_room(drawing) > 0 ? LOCATOR_HEIGHT + 8 : 32);
}

bool tv_draw_legend(const tv_drawing *drawing, double width) {
    tv_use_font(drawing->cairo, TV_TEXT_SIZE - 1, false);
    draw_scale_bar(drawing, width - locator_room(drawing));
    if (locator_room(drawing) > 0 && !draw_locator(drawing, width)) return false;
    tv_use_font(drawing->cairo, TV_TEXT_SIZE, false);
    if (drawing->picture->heat) {
        tv_draw_heat_legend(drawing);
        cairo_translate(drawing->cairo, 0, HEAT_HEIGHT);
    }
    lay_out_keys(drawing, key_room(drawing, width), false);
    return true;
}
