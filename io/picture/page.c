/* Laying out a picture's page and writing it in each format. */
#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <math.h>

#include "picture/draw.h"
#include "picture/text.h"

#define MARGIN 20.0
#define TITLE_HEIGHT 34.0
#define GAP 16.0        /* between the panel and the legend */
#define MIN_WIDTH 780.0 /* that the legend needs */
#define POINTS_A_PIXEL 0.5

typedef struct page {
    double width, height; /* in page units, margins included */
    tv_point corner;      /* of the panel */
} page;

typedef struct sink {
    tv_picture_writer write;
    void *user;
    bool failed;
} sink;

static cairo_status_t pass_bytes(void *closure, const unsigned char *bytes, unsigned size) {
    sink *out = closure;
    out->failed = out->failed || !out->write(out->user, bytes, size);
    return out->failed ? CAIRO_STATUS_WRITE_ERROR : CAIRO_STATUS_SUCCESS;
}

static size_t count_walls_shown(const tv_panel *panel, const tv_map_info *info) {
    size_t count = 0;
    for (size_t i = 0; i < info->wall_count; i++)
        count += tv_panel_shows(panel, info->vertices[info->walls[i].from]);
    return count;
}

static size_t count_vectors(const tv_drawing *drawing) {
    const tv_picture *picture = drawing->picture;
    size_t count = drawing->walls_shown * (picture->has_mesh ? 5 : 1) +
                   picture->region_points.count + picture->seen.count + 12 * picture->marks.count;
    for (int kind = 0; kind < TV_LINE_KINDS; kind++) count += 2 * picture->lines[kind].count;
    return count;
}

static double whole_pixels(const tv_panel *panel, double length) {
    return panel->pixel * round(length / panel->pixel);
}

static page lay_out(tv_drawing drawing) {
    const tv_panel *panel = &drawing.panel;
    double inner = fmax(panel->width, MIN_WIDTH);
    cairo_surface_t *scratch = cairo_image_surface_create(CAIRO_FORMAT_A8, 1, 1);
    drawing.cairo = cairo_create(scratch);
    double legend = tv_legend_height(&drawing, inner);
    cairo_destroy(drawing.cairo);
    cairo_surface_destroy(scratch);
    double top = whole_pixels(panel, MARGIN + (drawing.picture->title ? TITLE_HEIGHT : 0));
    return (page){whole_pixels(panel, inner + 2 * MARGIN),
                  whole_pixels(panel, top + panel->height + GAP + legend + MARGIN / 2),
                  {whole_pixels(panel, MARGIN + (inner - panel->width) / 2), top}};
}

static bool draw_layers_as_image(const tv_drawing *drawing) {
    const tv_panel *panel = &drawing->panel;
    cairo_surface_t *image = tv_panel_image(panel);
    tv_drawing inner = *drawing;
    inner.cairo = cairo_create(image);
    cairo_scale(inner.cairo, 1 / panel->pixel, 1 / panel->pixel);
    bool drawn = tv_draw_layers(&inner) && cairo_status(inner.cairo) == CAIRO_STATUS_SUCCESS;
    cairo_destroy(inner.cairo);
    tv_paint_image(drawing->cairo, panel, image);
    cairo_surface_destroy(image);
    return drawn;
}

static bool draw_page(const tv_drawing *drawing, const page *layout, bool as_image) {
    cairo_t *cairo = drawing->cairo;
    double inner = layout->width - 2 * MARGIN;
    tv_use_colour(cairo, TV_PAPER, 1);
    cairo_paint(cairo);
    if (drawing->picture->title) {
        tv_use_font(cairo, 20, true);
        tv_use_colour(cairo, TV_INK, 1);
        tv_draw_text(cairo, MARGIN, MARGIN + 17, 0,
                     tv_fit_text(cairo, drawing->picture->title, inner - 20).chars);
    }
    cairo_save(cairo);
    cairo_translate(cairo, layout->corner.x, layout->corner.y);
    cairo_rectangle(cairo, 0, 0, drawing->panel.width, drawing->panel.height);
    cairo_clip(cairo);
    bool drawn = as_image ? draw_layers_as_image(drawing) : tv_draw_layers(drawing);
    cairo_restore(cairo);
    cairo_translate(cairo, MARGIN, layout->corner.y + drawing->panel.height + GAP);
    return drawn && tv_draw_legend(drawing, inner);
}

static cairo_surface_t *create_surface(tv_picture_format format, double width, double height,
                                       sink *out) {
    if (format == TV_PICTURE_PNG)
        return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)lround(width),
                                          (int)lround(height));
    if (format == TV_PICTURE_PDF)
        return cairo_pdf_surface_create_for_stream(pass_bytes, out, width, height);
    cairo_surface_t *surface =
        cairo_svg_surface_create_for_stream(pass_bytes, out, round(width), round(height));
    cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
    return surface;
}

static cairo_status_t render(tv_drawing drawing, tv_picture_format format, sink *out) {
    page layout = lay_out(drawing);
    double scale = (format == TV_PICTURE_PDF ? POINTS_A_PIXEL : 1) / drawing.panel.pixel;
    cairo_surface_t *surface =
        create_surface(format, layout.width * scale, layout.height * scale, out);
    drawing.cairo = cairo_create(surface);
    cairo_scale(drawing.cairo, scale, scale);
    bool as_image = format != TV_PICTURE_PNG && count_vectors(&drawing) > TV_MAX_VECTORS;
    cairo_status_t status = draw_page(&drawing, &layout, as_image) ? cairo_status(drawing.cairo)
                                                                   : CAIRO_STATUS_NO_MEMORY;
    cairo_destroy(drawing.cairo);
    if (status == CAIRO_STATUS_SUCCESS && format == TV_PICTURE_PNG)
        status = cairo_surface_write_to_png_stream(surface, pass_bytes, out);
    cairo_surface_finish(surface);
    if (status == CAIRO_STATUS_SUCCESS) status = cairo_surface_status(surface);
    cairo_surface_destroy(surface);
    return status;
}

tv_status tv_picture_write(const tv_picture *picture, tv_picture_format format,
                           tv_picture_writer write, void *user, tv_error *error) {
    if (picture->failed) return TV_FAIL_MEMORY(error);
    tv_drawing drawing = {.picture = picture, .panel = tv_frame_picture(picture)};
    drawing.walls_shown = count_walls_shown(&drawing.panel, picture->info);
    if (picture->heat) drawing.shades = tv_shades_fit(picture->heat);

    sink out = {write, user, false};
    cairo_status_t status = render(drawing, format, &out);
    if (out.failed) return TV_FAIL(error, TV_IO_FAILED, "cannot write the picture");
    if (status == CAIRO_STATUS_NO_MEMORY) return TV_FAIL_MEMORY(error);
    if (status != CAIRO_STATUS_SUCCESS)
        return TV_FAIL(error, TV_IO_FAILED, "cannot draw the picture: %s",
                       cairo_status_to_string(status));
    return TV_OK;
}
