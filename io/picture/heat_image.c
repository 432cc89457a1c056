/* A heat map's pixels. Each blends the samples round it, but none that a wall hides from it, so
 * colour runs right up to a wall and never leaks through. */
#include <math.h>
#include <stdlib.h>

#include "picture/draw.h"

typedef struct blender {
    const tv_heat *heat;
    tv_point along;
    long columns, rows;
    tv_query *query; /* NULL when a sample is about a pixel, and has no one place */
    bool *near_wall; /* of each sample */
} blender;

static bool on_grid(const blender *blend, long column, long row) {
    return column >= 0 && row >= 0 && column < blend->columns && row < blend->rows;
}

/* Marks the samples within one and a half cells of the wall, and a few more. */
static void mark_wall(blender *blend, tv_point from, tv_point to) {
    tv_point a = tv_grid_from_map(&blend->heat->samples, blend->along, from);
    tv_point b = tv_grid_from_map(&blend->heat->samples, blend->along, to);
    double low = fmax(floor(fmin(a.y, b.y) - 1), 0);
    double high = fmin(fmax(a.y, b.y) + 1, (double)blend->rows - 1);
    if (low > high) return;
    for (long row = (long)low; row <= (long)high; row++) {
        double enter = 0, leave = 1;
        if (a.y != b.y) {
            enter = fmin(fmax(((double)row - 1 - a.y) / (b.y - a.y), 0), 1);
            leave = fmin(fmax(((double)row + 2 - a.y) / (b.y - a.y), 0), 1);
        }
        double x0 = a.x + enter * (b.x - a.x), x1 = a.x + leave * (b.x - a.x);
        double left = fmax(floor(fmin(x0, x1) - 1), 0);
        double right = fmin(fmax(x0, x1) + 1, (double)blend->columns - 1);
        if (left > right) continue;
        for (long column = (long)left; column <= (long)right; column++)
            blend->near_wall[row * blend->columns + column] = true;
    }
}

static bool sees_sample(const blender *blend, tv_point from, long column, long row) {
    tv_point centre = tv_grid_to_map(&blend->heat->samples, blend->along,
                                     (tv_point){(double)column + 0.5, (double)row + 0.5});
    bool visible = false;
    return tv_query_sees(blend->query, from, centre, NULL, &visible, NULL) == TV_OK && visible;
}

/* The tent-weighted mean of the samples within `reach` cells of `at`, or NaN. With `viewer`, only
 * of those that it sees. Angles do not average, so the nearest one stands for all. */
static double blend_samples(const blender *blend, tv_point at, long reach, const tv_point *viewer) {
    long first_column = (long)floor(at.x + 0.5) - reach,
         first_row = (long)floor(at.y + 0.5) - reach;
    double sum = 0, total = 0;
    for (long row = first_row; row < first_row + 2 * reach; row++)
        for (long column = first_column; column < first_column + 2 * reach; column++) {
            long sample = row * blend->columns + column;
            if (!on_grid(blend, column, row) || !blend->heat->weights[sample]) continue;
            if (viewer && !sees_sample(blend, *viewer, column, row)) continue;
            double weight = ((double)reach - fabs((double)column + 0.5 - at.x)) *
                            ((double)reach - fabs((double)row + 0.5 - at.y));
            if (blend->heat->kind == TV_HEAT_ANGLE) {
                if (weight <= total) continue;
                sum = total = 0;
            }
            sum += weight * blend->heat->values[sample];
            total += weight;
        }
    return total > 0 ? sum / total : NAN;
}

static double value_at(const blender *blend, const tv_map *map, tv_point p) {
    tv_point at = tv_grid_from_map(&blend->heat->samples, blend->along, p);
    if (!(at.x > -2 && at.y > -2 && at.x < (double)blend->columns + 2 &&
          at.y < (double)blend->rows + 2))
        return NAN;
    long column = (long)floor(at.x), row = (long)floor(at.y);
    bool near_wall =
        !on_grid(blend, column, row) || blend->near_wall[row * blend->columns + column];
    double value = NAN;
    if (blend->query && near_wall && tv_map_locate(map, p) != TV_NONE)
        for (long reach = 1; reach <= 2 && isnan(value); reach++)
            value = blend_samples(blend, at, reach, &p);
    /* A pixel whose centre is in a wall may still show at its edge. */
    for (long reach = 1; reach <= (near_wall ? 2 : 1) && isnan(value); reach++)
        value = blend_samples(blend, at, reach, NULL);
    return value;
}

static void fill_image(const tv_drawing *drawing, const blender *blend, cairo_surface_t *image) {
    const tv_panel *panel = &drawing->panel;
    double step = panel->pixel / panel->scale;
    int width = cairo_image_surface_get_width(image);
    cairo_surface_flush(image);
    for (int y = 0; y < cairo_image_surface_get_height(image); y++) {
        uint32_t *pixels = (uint32_t *)(cairo_image_surface_get_data(image) +
                                        (size_t)y * cairo_image_surface_get_stride(image));
        for (int x = 0; x < width; x++) {
            tv_point p = {panel->view.min.x + (x + 0.5) * step,
                          panel->view.max.y - (y + 0.5) * step};
            double value = value_at(blend, drawing->picture->map, p);
            pixels[x] = isnan(value) ? TV_PAPER : tv_shades_colour(&drawing->shades, value);
        }
    }
    cairo_surface_mark_dirty(image);
}

bool tv_draw_heat(const tv_drawing *drawing) {
    const tv_heat *heat = drawing->picture->heat;
    const tv_map_info *info = drawing->picture->info;
    const tv_panel *panel = &drawing->panel;
    blender blend = {heat,
                     tv_direction(heat->samples.angle),
                     (long)heat->samples.columns,
                     (long)heat->samples.rows,
                     NULL,
                     calloc(heat->samples.columns * heat->samples.rows + 1, sizeof(bool))};
    cairo_surface_t *image = tv_panel_image(panel);
    bool ready = blend.near_wall && cairo_surface_status(image) == CAIRO_STATUS_SUCCESS;
    if (ready && heat->block == 1)
        ready = tv_query_new(drawing->picture->map, &blend.query, NULL) == TV_OK;
    if (ready) {
        for (size_t i = 0; i < info->wall_count; i++)
            mark_wall(&blend, info->vertices[info->walls[i].from],
                      info->vertices[info->walls[i].to]);
        fill_image(drawing, &blend, image);
        tv_paint_image(drawing->cairo, panel, image);
    }
    cairo_surface_destroy(image);
    tv_query_free(blend.query);
    free(blend.near_wall);
    return ready;
}
