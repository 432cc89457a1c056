/* Regions small enough to work out on paper, and the contract of the one-observer calls. */
#include "support/test.h"

#include "support/maps.h"
#include "support/regions.h"

#define ROOM "F 0 0, 10 0, 10 10, 0 10 "
#define PI (TV_TURN / 2)

typedef struct scene {
    tv_map *map;
    tv_query *query;
    const tv_region *region;
} scene;

static scene look(const char *text, double x, double y, tv_view_options view) {
    scene self = {map_from_text(text), NULL, NULL};
    assert_ok(tv_query_new(self.map, &self.query, NULL));
    assert_ok(tv_query_region(self.query, (tv_point){x, y}, &view, &self.region, NULL));
    return self;
}

static void leave(scene self) {
    tv_query_free(self.query);
    tv_map_free(self.map);
}

static tv_view_options cone(double range, double heading, double fov) {
    return (tv_view_options){.range = range, .heading = heading, .fov = fov};
}

#define assert_measure(self, measure, wanted)                                                      \
    assert_near(tv_region_measure((self).region, measure), wanted, 1e-12)

static size_t index_of(const tv_region *region, double x, double y) {
    for (size_t i = 0; i < region->count; i++) {
        if (hypot(region->points[i].x - x, region->points[i].y - y) < 1e-12) return i;
    }
    fail_msg("no point at %g, %g", x, y);
    return 0;
}

TEST(a_pillar_casts_a_flagged_shadow) {
    scene self = look(ROOM "O 5 4, 6 4, 6 6, 5 6", 0, 5, tv_view_defaults());
    assert_measure(self, TV_AREA, 85);
    assert_measure(self, TV_WALL_LENGTH, 38);
    assert_measure(self, TV_OCCLUSIVITY, 2 * sqrt(26));
    assert_measure(self, TV_COMPACTNESS, 4 * PI * 85 / pow(38 + 2 * sqrt(26), 2));
    assert_measure(self, TV_DRIFT, (100 * 5 - (20 * 20.0 / 3 - 5 * 10.0 / 3)) / 85);
    assert_measure(self, TV_DRIFT_ANGLE, 0);
    assert_measure(self, TV_MIN_DISTANCE, 0);
    assert_measure(self, TV_MAX_DISTANCE, sqrt(125));
    const tv_region *region = self.region;
    const tv_wall *walls = tv_map_describe(self.map)->walls;
    size_t hit = index_of(region, 10, 3), corner = index_of(region, 5, 4);
    assert_int_equal(region->count, 9);
    assert_int_equal(region->vertices[index_of(region, 0, 5)], TV_OBSERVER);
    assert_int_equal(region->vertices[hit], TV_RAY_HIT);
    assert_int_equal(region->edges[hit], TV_OCCLUDING);
    assert_int_equal(walls[tv_region_hit_wall(region, hit)].segment, 1);
    assert_int_equal(walls[region->edges[corner]].source, 1);
    assert_int_equal(tv_region_hit_wall(region, corner), TV_NONE);

    tv_seen_wall seen[9];
    assert_int_equal(tv_region_walls(region, seen), 5);
    for (size_t i = 0; i < 5; i++) {
        const tv_wall *wall = &walls[seen[i].wall];
        assert_near(seen[i].length, wall->source ? 2 : wall->segment == 1 ? 6 : 10, 1e-12);
        assert_true(i == 0 || seen[i - 1].wall < seen[i].wall);
    }
    leave(self);
}

TEST(a_circle_that_just_touches_the_walls_is_four_true_arcs) {
    scene self = look(ROOM, 5, 5, cone(5, 0, TV_TURN));
    assert_int_equal(self.region->count, 4);
    for (size_t i = 0; i < 4; i++) assert_int_equal(self.region->edges[i], TV_ARC);
    assert_measure(self, TV_AREA, 25 * PI);
    assert_measure(self, TV_COMPACTNESS, 1);
    assert_measure(self, TV_MIN_DISTANCE, 5);
    leave(self);
}

TEST(a_wall_cuts_a_chord_from_the_circle) {
    scene self = look(ROOM, 5, 1, cone(2, 0, TV_TURN));
    assert_measure(self, TV_AREA, 4 * PI * 2 / 3 + sqrt(3));
    assert_measure(self, TV_WALL_LENGTH, 2 * sqrt(3));
    assert_measure(self, TV_MIN_DISTANCE, 1);
    leave(self);
}

TEST(a_cone_may_open_past_a_half_turn) {
    scene self = look(ROOM, 5, 5, cone(INFINITY, PI / 2, 3 * PI / 2));
    assert_measure(self, TV_AREA, 75);
    assert_int_equal(self.region->count, 5);
    assert_true(self.region->vertices[index_of(self.region, 10, 0)] >= 0);
    assert_int_equal(self.region->edges[index_of(self.region, 0, 0)], TV_CONE_SIDE);
    leave(self);
    self = look(ROOM, 5, 5, cone(3, 0, PI));
    assert_measure(self, TV_DRIFT, 4 / PI);
    leave(self);
}

TEST(a_cone_at_a_wall_has_two_lobes_or_none) {
    scene self = look(ROOM, 5, 0, cone(INFINITY, -PI / 2, 3 * PI / 2));
    assert_int_equal(self.region->lobe_count, 2);
    assert_measure(self, TV_AREA, 25);
    leave(self);
    self = look(ROOM, 5, 0, cone(INFINITY, -PI / 2, PI));
    assert_int_equal(self.region->lobe_count, 0);
    assert_measure(self, TV_AREA, 0);
    leave(self);
}

TEST(an_antenna_appears_only_on_request) {
    const char *text = ROOM "O 3 5, 2 3, 4 3  O 6 5, 7 7, 5 7";
    tv_view_options view = tv_view_defaults();
    scene plain = look(text, 1, 5, view);
    view.antennae = true;
    scene spiked = look(text, 1, 5, view);
    assert_measure(spiked, TV_AREA, tv_region_measure(plain.region, TV_AREA));
    assert_measure(spiked, TV_PERIMETER, tv_region_measure(plain.region, TV_PERIMETER) + 8);
    assert_int_equal(spiked.region->vertices[index_of(spiked.region, 10, 5)], TV_RAY_HIT);
    leave(plain);
    leave(spiked);
}

TEST(lobes_that_abut_hide_nothing_there) {
    scene self = look(ROOM "W 6 4, 6 6", 6, 5, tv_view_defaults());
    assert_measure(self, TV_OCCLUSIVITY, 0);
    assert_measure(self, TV_PERIMETER, 44);
    leave(self);
    for (int x = 2; x <= 4; x++) {
        tv_view_options view = tv_view_defaults();
        view.antennae = true;
        self = look(ROOM "W 2 5, 4 5  W 6 5, 6 10", x, 5, view);
        assert_measure(self, TV_AREA, 80);
        assert_measure(self, TV_OCCLUSIVITY, 4);
        assert_measure(self, TV_PERIMETER, 44);
        leave(self);
    }
}

TEST(a_point_outside_is_an_answer_unless_it_snaps) {
    scene self = look(ROOM, 5, -1, (tv_view_options){.range = 2, .fov = TV_TURN, .snap = 1});
    assert_measure(self, TV_AREA, 2 * PI);
    assert_int_equal(tv_query_region(self.query, (tv_point){5, -1}, NULL, &self.region, NULL),
                     TV_OUTSIDE);
    assert_int_equal(self.region->count, 0);
    assert_true(isnan(tv_region_measure(self.region, TV_AREA)));
    leave(self);
}

/* Asks every form of the question, from points on and off the lattice. */
static tv_status ask_all(tv_query *query) {
    tv_status status = TV_OK;
    for (int i = 0; i < 8 && status == TV_OK; i++) {
        tv_point at = {i % 2 ? 2 : 2.5, 2.5 - i % 2};
        tv_view_options view = cone(i & 2 ? 7 : INFINITY, 1, i & 4 ? 4 : TV_TURN);
        const tv_region *region = NULL;
        const tv_abstract_region *abstract = NULL;
        tv_indices ends;
        status = tv_query_region(query, at, &view, &region, NULL);
        uint64_t expansions = status == TV_OK ? region->expansions : 0;
        if (status == TV_OK) status = tv_query_abstract_region(query, at, &view, &abstract, NULL);
        if (status == TV_OK) status = tv_query_expanded_edges(query, at, &view, &ends, NULL);
        if (status == TV_OK) assert_int_equal(ends.count, 2 * expansions);
    }
    return status;
}

static tv_status ask_afresh(void *map) {
    tv_query *query = NULL;
    tv_status status = tv_query_new(map, &query, NULL);
    if (status == TV_OK) status = ask_all(query);
    tv_query_free(query);
    return status;
}

TEST(a_warm_query_allocates_nothing_and_a_cold_one_survives_failure) {
    tv_map *map = pillar_hall(10);
    survive_failing_allocation(ask_afresh, map);
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    assert_ok(ask_all(query));
    long before = allocation_count();
    assert_ok(ask_all(query));
    assert_int_equal(allocation_count(), before);
    tv_query_free(query);
    tv_map_free(map);
}

TEST(a_copy_outlives_its_query) {
    scene self = look(ROOM "W 5 0, 5 10", 5, 5, tv_view_defaults());
    uint64_t hash = region_hash(self.region);
    tv_region *copy = NULL;
    assert_ok(tv_region_copy(self.region, &copy, NULL));
    leave(self);
    assert_int_equal(copy->lobe_count, 2);
    assert_int_equal(region_hash(copy), hash);
    tv_region_free(copy);
}

TEST(cone_sides_at_whole_eighths_of_a_turn_are_exact) {
    for (int degrees = -360; degrees <= 360; degrees += 45) {
        for (int half = 0; half < 180; half++) {
            tv_point d = tv_direction((degrees + half) * (PI / 180) - half * (PI / 180));
            assert_true(degrees % 90 ? fabs(d.x) == fabs(d.y) : d.x * d.y == 0);
            assert_near(d.x, cos(degrees * (PI / 180)), 1e-14);
            assert_near(d.y, sin(degrees * (PI / 180)), 1e-14);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_pillar_casts_a_flagged_shadow),
        cmocka_unit_test(a_circle_that_just_touches_the_walls_is_four_true_arcs),
        cmocka_unit_test(a_wall_cuts_a_chord_from_the_circle),
        cmocka_unit_test(a_cone_may_open_past_a_half_turn),
        cmocka_unit_test(a_cone_at_a_wall_has_two_lobes_or_none),
        cmocka_unit_test(an_antenna_appears_only_on_request),
        cmocka_unit_test(lobes_that_abut_hide_nothing_there),
        cmocka_unit_test(a_point_outside_is_an_answer_unless_it_snaps),
        cmocka_unit_test(a_warm_query_allocates_nothing_and_a_cold_one_survives_failure),
        cmocka_unit_test(a_copy_outlives_its_query),
        cmocka_unit_test(cone_sides_at_whole_eighths_of_a_turn_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
