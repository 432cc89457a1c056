/* Pictures are checked by their pixels: the share of each colour must be the share of the map that
 * geometry gives it. */
#include "support/test.h"

#include <cairo.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "picture/picture.h"
#include "picture/style.h"
#include "support/maps.h"

#define ROOM "F 0 0, 20 0, 20 10, 0 10 "
#define SMALL (&(tv_picture_options){.size = 400})
enum { VIRIDIS_LOW = 0x440154, VIRIDIS_HIGH = 0xfde725, ANY_LIGHT = 1 << 24 };

typedef struct file {
    TV_ARRAY(unsigned char) bytes;
    size_t read;
} file;

static bool append(void *user, const void *bytes, size_t size) {
    file *out = user;
    if (!TV_RESERVE(out->bytes, out->bytes.count + size + 1)) return false;
    memcpy(out->bytes.items + out->bytes.count, bytes, size);
    out->bytes.items[out->bytes.count += size] = 0;
    return true;
}

static cairo_status_t take(void *user, unsigned char *bytes, unsigned size) {
    file *in = user;
    if (in->read + size > in->bytes.count) return CAIRO_STATUS_READ_ERROR;
    memcpy(bytes, in->bytes.items + in->read, size);
    in->read += size;
    return CAIRO_STATUS_SUCCESS;
}

static file written(const tv_picture *picture, tv_picture_format format) {
    file out = {0};
    assert_ok(tv_picture_write(picture, format, append, &out, NULL));
    return out;
}

static cairo_surface_t *pixels_of(const tv_picture *picture) {
    file png = written(picture, TV_PICTURE_PNG);
    cairo_surface_t *image = cairo_image_surface_create_from_png_stream(take, &png);
    assert_int_equal(cairo_surface_status(image), CAIRO_STATUS_SUCCESS);
    free(png.bytes.items);
    return image;
}

/* The pixels of one colour in the top `rows`. ANY_LIGHT stands for every shade of amber. */
static double count_colour(cairo_surface_t *image, uint32_t wanted, int rows) {
    double count = 0;
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < cairo_image_surface_get_width(image); x++) {
            uint32_t pixel;
            memcpy(&pixel,
                   cairo_image_surface_get_data(image) + y * cairo_image_surface_get_stride(image) +
                       4 * x,
                   sizeof pixel);
            pixel &= 0xffffff;
            count += wanted == ANY_LIGHT ? pixel >> 16 > (pixel & 255) + 60 : pixel == wanted;
        }
    return count;
}

/* The share of the first colour among the two, in a picture whose panel is `rows` high. It frees
 * the picture. */
static double share_of(tv_picture *picture, uint32_t colour, uint32_t other, int rows) {
    cairo_surface_t *image = pixels_of(picture);
    double count = count_colour(image, colour, rows + 8);
    double share = count / (count + count_colour(image, other, rows + 8));
    cairo_surface_destroy(image);
    tv_picture_free(picture);
    return share;
}

static tv_picture *picture_of(const tv_map *map, const tv_picture_options *options) {
    tv_picture *picture;
    assert_ok(tv_picture_new(map, options, &picture, NULL));
    return picture;
}

static tv_picture *with_region(tv_picture *picture, const tv_map *map, tv_point at, double range) {
    tv_query *query;
    const tv_region *region;
    tv_view_options view = tv_view_defaults();
    view.range = range;
    assert_ok(tv_query_new(map, &query, NULL));
    assert_in_range(tv_query_region(query, at, &view, &region, NULL), TV_OK, TV_OUTSIDE);
    tv_picture_add_region(picture, region, NULL);
    tv_query_free(query);
    return picture;
}

TEST(a_region_fills_its_share_of_the_map_at_any_scale_and_place) {
    static const double scales[] = {1, 1, 1e-25, 1e25}, shifts[] = {0, 5e8, 0, 0};
    for (size_t i = 0; i < COUNT(scales); i++) {
        sketch raw = sketch_parse(ROOM "W 15 0, 15 10");
        for (size_t p = 0; p < raw.point_count; p++)
            raw.points[p] = (tv_point){raw.points[p].x * scales[i] + shifts[i],
                                       raw.points[p].y * scales[i] - shifts[i]};
        tv_map *map = sketch_build(&raw);
        tv_point at = {6 * scales[i] + shifts[i], 5 * scales[i] - shifts[i]};
        tv_picture *whole = with_region(picture_of(map, SMALL), map, at, INFINITY);
        assert_near(share_of(whole, ANY_LIGHT, TV_FLOOR, 203), 0.75, 0.01);
        tv_picture *disc = with_region(picture_of(map, SMALL), map, at, 4.5 * scales[i]);
        assert_near(share_of(disc, ANY_LIGHT, TV_FLOOR, 203), TV_PI * 4.5 * 4.5 / 200, 0.015);
        tv_map_free(map);
    }
}

TEST(a_small_region_in_a_vast_map_is_shown_close_up) {
    tv_map *map = map_from_text("F 0 0, 2e9 0, 1e9 2e9");
    tv_picture *picture = with_region(picture_of(map, SMALL), map, (tv_point){1e9, 1e9}, 1);
    assert_true(share_of(picture, ANY_LIGHT, TV_FLOOR, 266) > 0.25);
    tv_map_free(map);
}

TEST(walls_and_arcs_that_run_far_past_the_view_keep_their_place) {
    tv_map *map = map_from_text("F -1e9 -1e9, 1e9 -1e9, 1e9 1e9");
    tv_picture_options options = {400, &(tv_box){{0, 0}, {2, 1}}, NULL};
    assert_near(share_of(picture_of(map, &options), TV_SOLID, TV_FLOOR, 200), 0.25, 0.01);
    /* The circle crosses the view along x = 1.5. */
    tv_picture *picture =
        with_region(picture_of(map, &options), map, (tv_point){1e6 + 1.5, 0.5}, 1e6);
    assert_near(share_of(picture, ANY_LIGHT, TV_FLOOR, 200), 0.5 / 1.5, 0.015);
    tv_map_free(map);
}

TEST(cover_shows_what_is_seen_and_what_is_blind) {
    tv_map *map = map_from_text(ROOM "W 12 0, 12 10");
    tv_cover *cover;
    assert_ok(tv_cover_points(map, &(tv_point){1, 1}, 1, NULL, NULL, NULL, &cover, NULL));
    tv_picture *picture = picture_of(map, SMALL);
    tv_picture_add_cover(picture, cover);
    assert_near(share_of(picture, TV_SEEN, TV_BLIND, 203), 0.6, 0.01);
    tv_cover_free(cover);
    tv_map_free(map);
}

static tv_picture *area_field(const tv_map *map, const tv_picture_options *options, double step) {
    tv_grid grid;
    assert_ok(tv_field_grid(map, step, &grid, NULL));
    tv_picture *picture = picture_of(map, options);
    tv_picture_start_measure(picture, &grid, TV_AREA);
    assert_ok(tv_field_measures(map, &grid, NULL, NULL, (tv_measure[]){TV_AREA}, 1,
                                tv_picture_add_cells, picture, NULL));
    return picture;
}

TEST(heat_runs_right_up_to_a_thin_wall_and_not_through_it) {
    tv_map *map = map_from_text(ROOM "W 3 0, 9 10");
    /* Cells of many pixels, and many cells to a pixel. */
    static const double steps[] = {2, 0.024};
    for (size_t i = 0; i < COUNT(steps); i++) {
        tv_picture *picture = area_field(map, SMALL, steps[i]);
        cairo_surface_t *image = pixels_of(picture);
        double low = count_colour(image, VIRIDIS_LOW, 211);
        double high = count_colour(image, VIRIDIS_HIGH, 211);
        assert_near(low / (low + high), 0.3, 0.01);
        assert_true(low + high > 0.93 * 400 * 200);
        cairo_surface_destroy(image);
        tv_picture_free(picture);
    }
    tv_picture_options part = {400, &(tv_box){{4, 4}, {12, 6}}, NULL};
    assert_near(share_of(area_field(map, &part, 0.1), VIRIDIS_LOW, VIRIDIS_HIGH, 100), 0.25, 0.01);
    tv_map_free(map);
}

TEST(cells_that_no_observer_sees_stand_out) {
    tv_map *map = map_from_text(ROOM "W 0 2, 20 2");
    tv_grid grid;
    assert_ok(tv_field_grid(map, 0.5, &grid, NULL));
    tv_picture *picture = picture_of(map, SMALL);
    tv_picture_start_seen(picture, &grid);
    assert_ok(tv_field_seen(map, &grid, &(tv_point){5, 5}, 1, NULL, NULL, tv_picture_add_cells,
                            picture, NULL));
    cairo_surface_t *image = pixels_of(picture);
    /* North is up: the blind fifth of the room lies below row 160. */
    assert_near(count_colour(image, TV_BLIND, 160), 0, 0);
    assert_near(count_colour(image, TV_BLIND, 211) / (393 * 196), 0.2, 0.02);
    cairo_surface_destroy(image);
    tv_picture_free(picture);
    tv_map_free(map);
}

TEST(users_text_is_never_markup_and_any_bytes_are_drawn) {
    tv_map *map = map_from_text(ROOM);
    static const char text[] = "<script>&\"\n\xff\xc0\x80\xed\xa0\x80\xef\xbf\xbf\xe2\x82";
    tv_picture *picture = picture_of(map, &(tv_picture_options){.title = text});
    tv_picture_add_observer(picture, (tv_point){1, 1}, text);
    file svg = written(picture, TV_PICTURE_SVG), pdf = written(picture, TV_PICTURE_PDF);
    assert_non_null(strstr((char *)svg.bytes.items, "</svg>"));
    assert_null(strstr((char *)svg.bytes.items, "script"));
    assert_memory_equal(pdf.bytes.items, "%PDF-", 5);
    free(svg.bytes.items);
    free(pdf.bytes.items);
    tv_picture_free(picture);
    tv_map_free(map);
}

TEST(a_crowded_vector_picture_stays_small) {
    tv_map *map = map_from_text(ROOM);
    tv_picture *picture = picture_of(map, &(tv_picture_options){.size = TV_PICTURE_MIN_SIZE});
    for (uint64_t i = 0; i < 25000; i++) {
        tv_point at;
        tv_map_sample(map, 1, i, 1, &at);
        tv_picture_add_observer(picture, at, "label");
    }
    file svg = written(picture, TV_PICTURE_SVG);
    assert_true(svg.bytes.count < 200000);
    free(svg.bytes.items);
    tv_picture_free(picture);
    tv_map_free(map);
}

TEST(awkward_maps_and_observers_are_drawn) {
    for (uint64_t seed = 0; seed < seed_count(FAMILY_COUNT * PLACED_COUNT); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        tv_picture *picture = picture_of(map, &(tv_picture_options){.size = TV_PICTURE_MIN_SIZE});
        tv_point at = hard_point(map, seed, 0);
        with_region(picture, map, at, hard_view(map, at, seed, 0).range);
        if (seed % 3 == 0) tv_picture_add_mesh(picture);
        file svg = written(picture, TV_PICTURE_SVG);
        assert_null(strstr((char *)svg.bytes.items, "nan"));
        free(svg.bytes.items);
        tv_picture_free(picture);
        tv_map_free(map);
    }
}

static bool refuse(void *user, const void *bytes, size_t size) {
    (void)user, (void)bytes, (void)size;
    return false;
}

TEST(bad_options_and_a_failed_write_are_reported) {
    tv_map *map = map_from_text(ROOM);
    tv_picture *picture;
    assert_int_equal(tv_picture_new(map, &(tv_picture_options){.size = 9}, &picture, NULL),
                     TV_INVALID);
    tv_picture_options flat = {.view = &(tv_box){{0, 1}, {5, 1}}};
    assert_int_equal(tv_picture_new(map, &flat, &picture, NULL), TV_INVALID);
    picture = picture_of(map, SMALL);
    for (int format = TV_PICTURE_SVG; format <= TV_PICTURE_PDF; format++)
        assert_int_equal(tv_picture_write(picture, format, refuse, NULL, NULL), TV_IO_FAILED);
    tv_picture_free(picture);
    tv_map_free(map);
}

static bool discard(void *user, const void *bytes, size_t size) {
    return !refuse(user, bytes, size);
}

static tv_status draw_everything(void *map) {
    tv_picture *picture;
    tv_status status = tv_picture_new(map, &(tv_picture_options){200, NULL, "t"}, &picture, NULL);
    if (status != TV_OK) return status;
    tv_picture_add_observer(picture, (tv_point){1, 1}, "a");
    tv_picture_add_sight(picture, (tv_point){1, 1}, (tv_point){2, 2}, true);
    tv_picture_start_measure(picture, &(tv_grid){{0, 0}, 10, 0, 2, 1}, TV_AREA);
    tv_picture_add_cells(picture, 0, 2, (double[]){1, 2});
    status = tv_picture_write(picture, TV_PICTURE_PNG, discard, NULL, NULL);
    tv_picture_free(picture);
    return status;
}

TEST(a_failed_allocation_is_reported) {
    tv_map *map = map_from_text(ROOM);
    survive_failing_allocation(draw_everything, map);
    tv_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_region_fills_its_share_of_the_map_at_any_scale_and_place),
        cmocka_unit_test(a_small_region_in_a_vast_map_is_shown_close_up),
        cmocka_unit_test(walls_and_arcs_that_run_far_past_the_view_keep_their_place),
        cmocka_unit_test(cover_shows_what_is_seen_and_what_is_blind),
        cmocka_unit_test(heat_runs_right_up_to_a_thin_wall_and_not_through_it),
        cmocka_unit_test(cells_that_no_observer_sees_stand_out),
        cmocka_unit_test(users_text_is_never_markup_and_any_bytes_are_drawn),
        cmocka_unit_test(a_crowded_vector_picture_stays_small),
        cmocka_unit_test(awkward_maps_and_observers_are_drawn),
        cmocka_unit_test(bad_options_and_a_failed_write_are_reported),
        cmocka_unit_test(a_failed_allocation_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
