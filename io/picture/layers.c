/* The map and the answers on it, from the floor up. */
#include <math.h>
#include <stdlib.h>

#include "picture/draw.h"

/* Cairo's time grows faster than the points in a path, so lines are stroked a few at a time. */
enum { BATCH = 256 };

typedef struct line_style {
    uint32_t colour;
    double width, alpha, dash;
    double crowd; /* past this many, the lines fade */
} line_style;

static const line_style line_styles[TV_LINE_KINDS] = {
    [TV_LINE_GRAPH] = {TV_BLUE, 1.2, 0.8, 0, 60}, [TV_LINE_RAY] = {TV_LIGHT_EDGE, 1.6, 1, 0, 90},
    [TV_LINE_BLOCKED] = {TV_RED, 1.8, 1, 5, 30},  [TV_LINE_UNREACHABLE] = {TV_RED, 1.8, 1, 5, 30},
    [TV_LINE_SIGHT] = {TV_GREEN, 2.2, 1, 0, 30},  [TV_LINE_ROUTE] = {TV_BLUE, 2.8, 1, 0, INFINITY},
    [TV_LINE_PATH] = {TV_BLUE, 2.8, 1, 0, 150}};

/* 1 up to `crowd` things, then less, so that their ink in all grows slowly. */
static double fading(size_t count, double crowd) {
    return (double)count <= crowd ? 1 : sqrt(crowd / (double)count);
}

static tv_pen pen_for(const tv_drawing *drawing) {
    return (tv_pen){.cairo = drawing->cairo, .panel = &drawing->panel};
}

static void add_stroke(tv_pen *pen, tv_point from, tv_point to, size_t batch) {
    tv_pen_to(pen, from);
    tv_pen_to(pen, to);
    tv_pen_lift(pen);
    if (pen->count < batch) return;
    cairo_stroke(pen->cairo);
    pen->count = 0;
}

bool tv_trace_walls(tv_pen *pen, const tv_map_info *info) {
    bool *traced = calloc(info->wall_count + 1, sizeof *traced);
    if (!traced) return false;
    for (size_t start = 0; start < info->wall_count; start++) {
        if (traced[start]) continue;
        for (size_t wall = start; !traced[wall]; wall = (size_t)info->walls[wall].next) {
            traced[wall] = true;
            tv_pen_to(pen, info->vertices[info->walls[wall].from]);
        }
        tv_pen_close(pen);
    }
    free(traced);
    return true;
}

static void trace_rings(tv_pen *pen, const tv_ring_point *points, size_t count,
                        const tv_drawn_region *region) {
    for (size_t i = 0, first = 0; i < count; i++) {
        tv_pen_to(pen, points[i].at);
        if (region && points[i].arc)
            tv_pen_arc(pen, region->observer, region->range, points[i].at,
                       points[points[i].last ? first : i + 1].at);
        if (!points[i].last) continue;
        tv_pen_close(pen);
        first = i + 1;
    }
}

static void draw_cover(const tv_drawing *drawing) {
    cairo_t *cairo = drawing->cairo;
    tv_pen pen = pen_for(drawing);
    trace_rings(&pen, drawing->picture->seen.items, drawing->picture->seen.count, NULL);
    tv_use_colour(cairo, TV_SEEN, 1);
    cairo_fill(cairo);
}

/* Light that is strongest at the observer. */
static void use_glow(const tv_drawing *drawing, const tv_drawn_region *region, uint32_t colour,
                     double alpha) {
    tv_point at = tv_panel_from_map(&drawing->panel, region->observer);
    double reach = region->reach * drawing->panel.scale;
    if (!(reach > 1 && reach < 4 * TV_PANEL && fabs(at.x) + fabs(at.y) < 4 * TV_PANEL)) {
        tv_use_colour(drawing->cairo, colour, 0.7 * alpha);
        return;
    }
    cairo_pattern_t *glow = cairo_pattern_create_radial(at.x, at.y, 0, at.x, at.y, reach);
    tv_add_colour_stop(glow, 0, colour, alpha);
    tv_add_colour_stop(glow, 0.4, colour, 0.68 * alpha);
    tv_add_colour_stop(glow, 1, colour, 0.45 * alpha);
    cairo_set_source(drawing->cairo, glow);
    cairo_pattern_destroy(glow);
}

static void draw_regions(const tv_drawing *drawing) {
    const tv_picture *picture = drawing->picture;
    cairo_t *cairo = drawing->cairo;
    size_t count = picture->regions.count;
    if (count == 0) return;
    /* How many regions lie over a typical point, which sets how faint each must be. */
    double depth =
        picture->region_area / picture->info->area * (double)count / (double)picture->region_total;
    double alpha = count == 1 ? 0.9 : fmax(0.08, fmin(0.62, 0.9 / (1 + depth)));
    for (size_t i = 0; i < count; i++) {
        const tv_drawn_region *region = &picture->regions.items[i];
        const uint32_t *colours = tv_region_colours[count <= TV_REGION_COLOURS ? i : 0];
        tv_pen pen = pen_for(drawing);
        trace_rings(&pen, picture->region_points.items + region->first, region->count, region);
        if (count <= 50)
            use_glow(drawing, region, colours[0], alpha);
        else
            tv_use_colour(cairo, colours[0], 0.7 * alpha);
        cairo_fill_preserve(cairo);
        if (depth < 8 && !region->seamed) {
            tv_use_colour(cairo, colours[1], 0.9 / fmax(1, depth));
            cairo_set_line_width(cairo, fmax(0.3, 0.8 * fading(count, 10)));
            cairo_stroke(cairo);
        }
        cairo_new_path(cairo);
    }
}

static void draw_mesh(const tv_drawing *drawing) {
    const tv_map_info *info = drawing->picture->info;
    tv_pen pen = pen_for(drawing);
    tv_use_colour(pen.cairo, TV_MESH, 1);
    cairo_set_line_width(pen.cairo, fmax(0.1, 0.75 * fading(drawing->walls_shown, 2000)));
    /* An inner edge runs upward in one of its two triangles, and walls are drawn later. */
    for (size_t i = 0; i < 3 * info->triangle_count; i++) {
        int32_t from = info->triangles[i], to = info->triangles[i % 3 == 2 ? i - 2 : i + 1];
        if (from < to) add_stroke(&pen, info->vertices[from], info->vertices[to], BATCH);
    }
    cairo_stroke(pen.cairo);
}

void tv_use_line_style(cairo_t *cairo, tv_line_kind kind, size_t count) {
    const line_style *style = &line_styles[kind];
    double fade = sqrt(fading(count, style->crowd));
    tv_use_colour(cairo, style->colour, style->alpha * fmax(fade, 0.1));
    cairo_set_line_width(cairo, fmax(style->width * fade, 0.2));
    cairo_set_dash(cairo, &style->dash, style->dash > 0 && fade > 0.5, 0);
}

static void draw_lines(const tv_drawing *drawing, tv_line_kind kind) {
    const tv_line *lines = drawing->picture->lines[kind].items;
    size_t count = drawing->picture->lines[kind].count, shown = 0;
    for (size_t i = 0; i < count; i++) shown += tv_panel_shows(&drawing->panel, lines[i].from);
    tv_pen pen = pen_for(drawing);
    cairo_save(pen.cairo);
    tv_use_line_style(pen.cairo, kind, shown);
    if (kind == TV_LINE_GRAPH) cairo_set_line_cap(pen.cairo, CAIRO_LINE_CAP_BUTT);
    for (size_t i = 0; i < count; i++) add_stroke(&pen, lines[i].from, lines[i].to, BATCH / 8);
    cairo_stroke(pen.cairo);
    cairo_restore(pen.cairo);
}

static void stroke_thin_walls(const tv_drawing *drawing, uint32_t colour, double width) {
    const tv_map_info *info = drawing->picture->info;
    tv_pen pen = pen_for(drawing);
    tv_use_colour(pen.cairo, colour, 1);
    cairo_set_line_width(pen.cairo, width);
    for (size_t i = 0; i < info->wall_count; i++) {
        const tv_wall *wall = &info->walls[i];
        if (wall->back > (int32_t)i)
            add_stroke(&pen, info->vertices[wall->from], info->vertices[wall->to], BATCH);
    }
    cairo_stroke(pen.cairo);
}

/* The solid goes over the answers, which gives them all its own clean edge. */
static bool draw_walls(const tv_drawing *drawing) {
    cairo_t *cairo = drawing->cairo;
    bool light = drawing->picture->heat && drawing->picture->heat->kind == TV_HEAT_MEASURE;
    double weight = fading(drawing->walls_shown, 1500);
    tv_pen pen = pen_for(drawing);
    cairo_rectangle(cairo, -50, -50, drawing->panel.width + 100, drawing->panel.height + 100);
    if (!tv_trace_walls(&pen, drawing->picture->info)) return false;
    tv_use_colour(cairo, light ? TV_LIGHT_SOLID : TV_SOLID, 1);
    cairo_fill_preserve(cairo);
    /* The outline keeps a wall thinner than a pixel in sight. */
    tv_use_colour(cairo, light ? TV_INK : TV_SOLID, 1);
    cairo_set_line_width(cairo, (light ? 0.7 : 0.6) * weight);
    if (weight > 0.1) cairo_stroke(cairo);
    cairo_new_path(cairo);

    double thin = fmax(0.15, 1.8 * weight);
    if (light) stroke_thin_walls(drawing, TV_INK, thin + 1.4 * weight);
    stroke_thin_walls(drawing, light ? TV_LIGHT_SOLID : TV_SOLID, thin);
    return true;
}

bool tv_draw_layers(const tv_drawing *drawing) {
    const tv_picture *picture = drawing->picture;
    cairo_t *cairo = drawing->cairo;
    cairo_set_fill_rule(cairo, CAIRO_FILL_RULE_EVEN_ODD);
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
    tv_use_colour(cairo, picture->has_cover ? TV_BLIND : TV_FLOOR, 1);
    cairo_paint(cairo);
    if (picture->heat && !tv_draw_heat(drawing)) return false;
    if (picture->has_cover) draw_cover(drawing);
    draw_regions(drawing);
    if (picture->has_mesh) draw_mesh(drawing);
    draw_lines(drawing, TV_LINE_GRAPH);
    if (!draw_walls(drawing)) return false;
    for (int kind = TV_LINE_GRAPH + 1; kind < TV_LINE_KINDS; kind++) draw_lines(drawing, kind);
    tv_draw_marks(drawing);
    return true;
}
