/* The colour bar of a heat map. */
#include <math.h>
#include <stdio.h>

#include "picture/draw.h"
#include "picture/text.h"

#define BAR_WIDTH 400.0
#define BAR_TOP 22.0
#define BAR_HEIGHT 13.0
enum { MAX_BOXES = 12 }; /* more counts than this get a smooth bar */

static const struct {
    const char *name;
    int power; /* of length in its unit */
} measures[] = {[TV_AREA] = {"Visible area", 2},
                [TV_PERIMETER] = {"Perimeter of the view", 1},
                [TV_WALL_LENGTH] = {"Length of wall in view", 1},
                [TV_OCCLUSIVITY] = {"Occlusivity", 1},
                [TV_COMPACTNESS] = {"Compactness", 0},
                [TV_DRIFT] = {"Drift", 1},
                [TV_DRIFT_ANGLE] = {"Direction of drift", 0},
                [TV_MIN_DISTANCE] = {"Distance to the nearest edge of the view", 1},
                [TV_MAX_DISTANCE] = {"Longest sight line", 1},
                [TV_EXPANSIONS] = {"Expansions", 0}};

static void draw_heading(const tv_drawing *drawing) {
    const tv_heat *heat = drawing->picture->heat;
    char text[400];
    if (heat->kind == TV_HEAT_COUNT) {
        double blind = heat->free_cells ? (double)heat->zero_cells / (double)heat->free_cells : 0;
        snprintf(text, sizeof text, "Observers that see each place (blind spots: %s)",
                 tv_percent_text(blind).chars);
    } else {
        bool known = (size_t)heat->measure < sizeof measures / sizeof *measures;
        const char *unit =
            tv_unit_text(drawing->picture->info, known ? measures[heat->measure].power : 0);
        snprintf(text, sizeof text, "%s%s%s%s", known ? measures[heat->measure].name : "Measure",
                 *unit ? "," : "", unit, drawing->shades.logarithmic ? " (logarithmic scale)" : "");
    }
    tv_use_colour(drawing->cairo, TV_INK, 1);
    tv_draw_text(drawing->cairo, 0, 13, 0, text);
}

static void draw_value(cairo_t *cairo, double x, const char *text) {
    tv_use_colour(cairo, TV_FAINT_INK, 1);
    tv_draw_text(cairo, fmax(x, tv_text_width(cairo, text) / 2), BAR_TOP + BAR_HEIGHT + 18, 0.5,
                 text);
}

static void draw_box(const tv_drawing *drawing, double x, double width, double count) {
    tv_use_colour(drawing->cairo, tv_shades_colour(&drawing->shades, count), 1);
    cairo_rectangle(drawing->cairo, x, BAR_TOP, width - 2, BAR_HEIGHT);
    cairo_fill(drawing->cairo);
    draw_value(drawing->cairo, x + width / 2 - 1, tv_number_text(count, 6).chars);
}

/* Skips a tick whose label would touch the last one, which ended at *taken. */
static void draw_tick(const tv_drawing *drawing, double value, const char *text, double *taken) {
    cairo_t *cairo = drawing->cairo;
    double x = BAR_WIDTH * tv_shades_share(&drawing->shades, value);
    double half = tv_text_width(cairo, text) / 2;
    if (value < drawing->shades.low || value > drawing->shades.high || x - half < *taken) return;
    *taken = fmax(x, half) + half + 6;
    draw_value(cairo, x, text);
    cairo_rectangle(cairo, fmin(x, BAR_WIDTH - 1), BAR_TOP + BAR_HEIGHT, 1, 4);
    cairo_fill(cairo);
}

static tv_text tick_text(double value) {
    if (value < 1e6 || value >= 1e12) return tv_number_text(value, 8);
    tv_text text;
    snprintf(text.chars, sizeof text.chars, "%.30s million", tv_number_text(value / 1e6, 8).chars);
    return text;
}

static void draw_ticks(const tv_drawing *drawing) {
    const tv_shades *shades = &drawing->shades;
    double taken = -INFINITY;
    if (shades->kind == TV_HEAT_ANGLE) {
        static const char *const names[] = {"west", "south", "east", "north", "west"};
        for (int i = 0; i < 5; i++) draw_tick(drawing, (i - 2) * TV_PI / 2, names[i], &taken);
    } else if (shades->logarithmic) {
        bool wide = shades->high > 1e4 * shades->low;
        for (int power = (int)floor(log10(shades->low)); power <= log10(shades->high); power++)
            for (int times = 1; times <= (wide ? 1 : 3); times += 2) {
                double value = times * pow(10, power);
                draw_tick(drawing, value, tick_text(value).chars, &taken);
            }
    } else {
        double step = tv_round_step((shades->high - shades->low) / 3.5);
        for (int i = 0; i < 12; i++) {
            double value = (ceil(shades->low / step) + i) * step;
            draw_tick(drawing, value, tick_text(value).chars, &taken);
        }
    }
}

static void draw_bar(const tv_drawing *drawing) {
    cairo_pattern_t *ramp = cairo_pattern_create_linear(0, 0, BAR_WIDTH, 0);
    for (int i = 0; i <= 18; i++)
        tv_add_colour_stop(ramp, i / 18.0, tv_shades_at(&drawing->shades, i / 18.0), 1);
    cairo_set_source(drawing->cairo, ramp);
    cairo_pattern_destroy(ramp);
    cairo_rectangle(drawing->cairo, 0, BAR_TOP, BAR_WIDTH, BAR_HEIGHT);
    cairo_fill(drawing->cairo);
    draw_ticks(drawing);
}

void tv_draw_heat_legend(const tv_drawing *drawing) {
    cairo_t *cairo = drawing->cairo;
    cairo_save(cairo);
    draw_heading(drawing);
    tv_use_font(cairo, TV_TEXT_SIZE - 1, false);
    if (drawing->shades.kind != TV_HEAT_COUNT) {
        draw_bar(drawing);
    } else if (drawing->shades.high < MAX_BOXES) {
        double width = fmin(50, BAR_WIDTH / (drawing->shades.high + 1));
        for (int count = 0; count <= drawing->shades.high; count++)
            draw_box(drawing, count * width, width, count);
    } else {
        draw_box(drawing, 0, 32, 0);
        cairo_translate(cairo, 36, 0);
        draw_bar(drawing);
    }
    cairo_restore(cairo);
}
