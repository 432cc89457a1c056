#include "geos/shapes.h"

#include "query/polygon/simple.h"
#include "support/dice.h"

#define ROOM "F 0 0, 10 0, 10 10, 0 10 "

typedef struct scene {
    tv_map *map;
    tv_query *query;
    const tv_region *region;
    tv_polygons *polygons;
} scene;

static scene open_scene(tv_map *map) {
    scene self = {.map = map};
    assert_ok(tv_query_new(map, &self.query, NULL));
    return self;
}

static void export_at(scene *self, tv_point observer, const tv_view_options *view,
                      double deviation) {
    assert_ok(tv_query_region(self->query, observer, view, &self->region, NULL));
    assert_ok(tv_region_export(self->region, deviation, NULL, &self->polygons, NULL));
}

static void close_scene(scene *self) {
    tv_polygons_free(self->polygons);
    tv_query_free(self->query);
    tv_map_free(self->map);
}

TEST(every_export_is_valid_and_has_the_area_of_its_region) {
    for (uint64_t seed = 0; seed < seed_count(96); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        scene self = open_scene(map);
        for (uint64_t i = 0; i < 30; i++) {
            tv_point observer = hard_observer(map, seed, i);
            tv_view_options view = hard_view(map, observer, seed, i);
            view.antennae = i % 2;
            export_at(&self, observer, &view, 0);
            double area = tv_region_measure(self.region, TV_AREA);
            double slack = 100 * map_extent(map) * map_rounding(map);
            assert_near(valid_area(self.polygons), area,
                        slack + (isinf(view.range) ? 0 : 1.4e-4 * area));
        }
        close_scene(&self);
    }
}

TEST(exports_stay_valid_in_longitude_and_latitude) {
    tv_frame frame = {.lonlat = true, .origin = {11.93, 68.47}};
    for (uint64_t seed = 0; seed < seed_count(48); seed++) {
        bool metres = placement_of(seed) != PLACED_FAR && placement_of(seed) != PLACED_EXTREME;
        tv_map *map = metres ? random_map(seed) : NULL;
        if (!map) continue;
        scene self = open_scene(map);
        for (uint64_t i = 0; i < 30; i++) {
            tv_point observer = hard_observer(map, seed, i);
            tv_view_options view = hard_view(map, observer, seed, i);
            assert_ok(tv_query_region(self.query, observer, &view, &self.region, NULL));
            assert_ok(tv_region_export(self.region, 0.01, &frame, &self.polygons, NULL));
            GEOSGeometry *shape = valid_shape(self.polygons);
            if (self.polygons->point_count)
                assert_true(distance_to_shape(shape, frame.origin) < 0.01);
            GEOSGeom_destroy(shape);
        }
        close_scene(&self);
    }
}

TEST(lobes_join_along_a_thin_wall_and_touch_at_a_pinch) {
    scene self = open_scene(map_from_text(ROOM "W 5 2, 5 8"));
    for (int y = 2; y <= 8; y += 3) {
        export_at(&self, (tv_point){5, y}, NULL, 0);
        assert_int_equal(self.polygons->ring_count, 1);
        assert_near(valid_area(self.polygons), 100, 0);
    }
    close_scene(&self);
    self = open_scene(map_from_text(ROOM "O 3 3, 5 3, 5 5, 3 5  O 5 5, 7 5, 7 7, 5 7"));
    export_at(&self, (tv_point){5, 5}, NULL, 0);
    assert_int_equal(self.polygons->polygon_count, 2);
    assert_near(valid_area(self.polygons), 50, 0);
    close_scene(&self);
}

TEST(chords_keep_to_the_deviation_and_their_count_is_bounded) {
    scene self = open_scene(map_from_text(ROOM));
    tv_view_options view = tv_view_defaults();
    view.range = 4;
    const tv_point centre = {5, 5};
    const double asked[] = {0, 0.05, 1e-6, 1e-300, INFINITY},
                 kept[] = {4e-4, 0.05, 1e-6, 4e-9, 0.31};
    for (size_t i = 0; i < COUNT(asked); i++) {
        export_at(&self, centre, &view, asked[i]);
        size_t count = self.polygons->point_count;
        double worst = 0;
        for (size_t k = 0; k < count; k++) {
            tv_point a = self.polygons->points[k], b = self.polygons->points[(k + 1) % count];
            assert_near(tv_distance(a, centre), 4, 1e-10);
            worst = fmax(worst, 4 - tv_distance(tv_scale(tv_add(a, b), 0.5), centre));
        }
        assert_true(worst <= kept[i] * 1.001 && worst > kept[i] / 2);
    }
    tv_error error;
    assert_int_equal(tv_region_export(self.region, -1, NULL, &self.polygons, &error), TV_INVALID);
    assert_string_equal(error.message, "the deviation must be 0 or more, not -1");
    assert_int_equal(tv_region_export(self.region, NAN, NULL, &self.polygons, NULL), TV_INVALID);
    close_scene(&self);
}

TEST(a_region_too_small_for_doubles_or_outside_has_no_polygons) {
    scene self = open_scene(map_from_text(ROOM));
    tv_view_options view = tv_view_defaults();
    view.range = 1e-20;
    export_at(&self, (tv_point){5, 5}, &view, 0);
    assert_near(valid_area(self.polygons), 0, 0);
    export_at(&self, (tv_point){0, 0}, &view, 0);
    assert_near(valid_area(self.polygons), TV_TURN / 8 * 1e-40, 2e-44);
    assert_int_equal(tv_query_region(self.query, (tv_point){-1, 5}, NULL, &self.region, NULL),
                     TV_OUTSIDE);
    assert_ok(tv_region_export(self.region, 0, NULL, &self.polygons, NULL));
    assert_int_equal(self.polygons->polygon_count, 0);
    close_scene(&self);
}

/* A rough star on a small lattice, so that many are not simple and many only just. */
static size_t roll_star(dice *d, tv_point *points) {
    size_t count = 0, wanted = 3 + (size_t)roll(d, 12);
    double size = 3 + roll(d, 30), angle = roll_unit(d) * TV_TURN, sweep = roll(d, 4) ? 1 : 2;
    if (roll(d, 3) == 0) points[count++] = (tv_point){0, 0};
    while (count < wanted) {
        if (roll(d, 2)) angle += sweep * 4 * TV_TURN * roll_unit(d) / (double)wanted;
        tv_point point = tv_scale(tv_direction(angle), size * (0.1 + roll_unit(d)));
        point = (tv_point){round(point.x), round(point.y)};
        if (!count || !(tv_same(point, points[count - 1]) || tv_same(point, points[0])))
            points[count++] = point;
    }
    return count;
}

TEST(the_quick_proofs_of_simplicity_agree_with_geos) {
    size_t proved = 0, refused = 0;
    for (uint64_t seed = 0; seed < seed_count(20000); seed++) {
        dice d = dice_for(seed, 0);
        tv_point points[48];
        size_t count = roll_star(&d, points);
        bool simple = is_simple_counter_clockwise(points, count);
        bool star = tv_is_simple_star(points, count, (tv_point){0, 0});
        bool plain = tv_is_plain_star(points, count, (tv_point){0, 0});
        assert_int_equal(tv_is_simple_ring(points, count), simple);
        assert_true(simple || !(star || plain));
        proved += star && plain;
        refused += !simple;
    }
    assert_true(proved > 100 && refused > 500);
}

TEST(a_warm_export_of_an_ordinary_region_allocates_nothing) {
    scene self = open_scene(random_map(FAMILY_SCATTER));
    tv_view_options view = tv_view_defaults();
    view.range = 5;
    for (int warm = 0; warm < 2; warm++) {
        long before = allocation_count();
        for (uint64_t i = 0; i < 200; i++) {
            tv_point observer;
            tv_map_sample(self.map, 1, i, 1, &observer);
            view.fov = 1 + (double)(i % 8);
            export_at(&self, observer, &view, 0);
        }
        if (warm) assert_int_equal(allocation_count(), before);
    }
    close_scene(&self);
}

static tv_status export_lobes(void *region) {
    tv_polygons *polygons = NULL;
    tv_status status = tv_region_export(region, 0.01, NULL, &polygons, NULL);
    if (status == TV_OK) assert_int_equal(polygons->polygon_count, 1);
    tv_polygons_free(polygons);
    return status;
}

TEST(export_survives_a_failed_allocation) {
    scene self = open_scene(map_from_text(ROOM "W 5 2, 5 8"));
    tv_view_options view = tv_view_defaults();
    view.range = 6;
    export_at(&self, (tv_point){5, 4}, &view, 0);
    survive_failing_allocation(export_lobes, (void *)self.region);
    close_scene(&self);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_export_is_valid_and_has_the_area_of_its_region),
        cmocka_unit_test(exports_stay_valid_in_longitude_and_latitude),
        cmocka_unit_test(lobes_join_along_a_thin_wall_and_touch_at_a_pinch),
        cmocka_unit_test(chords_keep_to_the_deviation_and_their_count_is_bounded),
        cmocka_unit_test(a_region_too_small_for_doubles_or_outside_has_no_polygons),
        cmocka_unit_test(the_quick_proofs_of_simplicity_agree_with_geos),
        cmocka_unit_test(a_warm_export_of_an_ordinary_region_allocates_nothing),
        cmocka_unit_test(export_survives_a_failed_allocation),
    };
    return cmocka_run_group_tests(tests, start_geos, stop_geos);
}
