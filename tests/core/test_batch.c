/* Batches give the bits of the one-observer call, on every kernel and thread count. */
#include "support/test.h"

#include <stdlib.h>
#include <string.h>

#include "query/kernels/avx2_tables.h"
#include "query/query.h"
#include "support/maps.h"
#include "support/regions.h"

typedef struct record {
    uint64_t *hashes;
    size_t visits; /* counted only when they come one at a time */
    bool ordered, in_order;
} record;

static bool note_region(void *user, size_t index, const tv_region *region) {
    record *seen = user;
    seen->hashes[index] = region_hash(region);
    if (seen->ordered) seen->in_order &= seen->visits++ == index;
    return true;
}

static void expect_on_every_kernel(const tv_map *map, const tv_point *points, size_t count,
                                   const tv_view_options *view, const uint64_t *wanted) {
    uint64_t *hashes = malloc(count * sizeof *hashes);
    for (tv_kernel kernel = TV_KERNEL_SCALAR; tv_kernel_name(kernel); kernel++) {
        tv_run_options run = tv_run_defaults();
        if (tv_kernel_choose(kernel, &run.kernel, NULL) == TV_UNSUPPORTED) continue;
        for (int way = 0; way < 3; way++) {
            run.threads = 1 + way;
            run.unordered = way != 2;
            record seen = {memset(hashes, 0, count * sizeof *hashes), 0, !run.unordered, true};
            assert_ok(tv_batch_regions(map, points, count, view, &run, note_region, &seen, NULL));
            assert_memory_equal(hashes, wanted, count * sizeof *hashes);
            assert_true(seen.in_order);
        }
    }
    free(hashes);
}

static void expect_as_alone(const tv_map *map, const tv_point *points, size_t count, double range) {
    uint64_t *wanted = malloc(count * sizeof *wanted);
    tv_view_options view = tv_view_defaults();
    view.range = range;
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    for (size_t i = 0; i < count; i++) {
        const tv_region *region = NULL;
        assert_in_range(tv_query_region(query, points[i], &view, &region, NULL), TV_OK, TV_OUTSIDE);
        wanted[i] = region_hash(region);
    }
    expect_on_every_kernel(map, points, count, &view, wanted);
    tv_query_free(query);
    free(wanted);
}

static tv_view_options view_of(const crowd *people, size_t i) {
    return (tv_view_options){.range = people->ranges[i],
                             .heading = people->headings[i],
                             .fov = people->fovs[i],
                             .antennae = people->view.antennae};
}

/* A query picks its kernel by the regions that it met before. */
static void expect_after_any_history(const tv_map *map, const crowd *people) {
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    for (size_t turn = 0; turn < 2 * (size_t)CROWD; turn++) {
        size_t i = turn / 2;
        tv_view_options view = view_of(people, i);
        const tv_region *region = NULL;
        query->usual_expansions = 1000 * (turn % 2);
        assert_in_range(tv_query_region(query, people->points[i], &view, &region, NULL), TV_OK,
                        TV_OUTSIDE);
        assert_int_equal(region_hash(region), people->hashes[i]);
    }
    tv_query_free(query);
}

TEST(hard_observers_get_the_same_bits_everywhere) {
    for (uint64_t seed = 0; seed < seed_count(96); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        crowd people;
        gather_crowd(&people, map, seed);
        expect_on_every_kernel(map, people.points, CROWD, &people.view, people.hashes);
        expect_after_any_history(map, &people);
        tv_map_free(map);
    }
}

TEST(a_query_stays_warm_when_it_changes_kernel) {
    tv_map *map = pillar_hall(8);
    for (size_t i = 0; i < 40; i++) {
        tv_query *query = NULL;
        const tv_region *region = NULL;
        assert_ok(tv_query_new(map, &query, NULL));
        tv_status status = tv_query_region(query, hard_point(map, 1, i), NULL, &region, NULL);
        size_t before = allocation_count();
        for (int again = 0; again < 20; again++)
            assert_int_equal(tv_query_region(query, hard_point(map, 1, i), NULL, &region, NULL),
                             status);
        assert_int_equal(allocation_count(), before);
        tv_query_free(query);
    }
    tv_map_free(map);
}

TEST(a_batch_sorted_by_place_still_answers_each_index) {
    enum { MANY = 1200 };
    tv_map *map = pillar_hall(8);
    tv_point points[MANY];
    for (size_t i = 0; i < MANY; i++) points[i] = hard_point(map, 1, i);
    expect_as_alone(map, points, MANY, INFINITY);
    expect_as_alone(map, points, MANY, 5);
    tv_map_free(map);
}

static tv_map *round_room(size_t count) {
    tv_point *ring = malloc(count * sizeof *ring);
    for (size_t i = 0; i < count; i++) ring[i] = tv_direction(TV_TURN * (double)i / (double)count);
    tv_builder *builder = tv_builder_new();
    tv_map *map = NULL;
    assert_ok(tv_builder_add(builder, TV_FREE, ring, count, NULL));
    assert_ok(tv_map_build(builder, NULL, &map, NULL));
    tv_builder_free(builder);
    free(ring);
    return map;
}

TEST(regions_with_more_rays_than_the_lanes_can_number_are_whole) {
    const size_t sizes[][2] = {{3000, 34}, {66000, 2}};
    for (size_t i = 0; i < COUNT(sizes); i++) {
        tv_map *map = round_room(sizes[i][0]);
        tv_point points[34];
        tv_map_sample(map, 1, 0, sizes[i][1], points);
        expect_as_alone(map, points, sizes[i][1], INFINITY);
        tv_map_free(map);
    }
}

TEST(batch_measures_are_those_of_each_region) {
    tv_map *map = pillar_hall(3);
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    crowd people;
    gather_crowd(&people, map, 3);
    const tv_measure measures[] = {TV_DRIFT, TV_AREA, TV_EXPANSIONS, TV_OCCLUSIVITY, TV_AREA};
    double values[COUNT(measures) * CROWD];
    tv_status statuses[CROWD];
    assert_ok(tv_batch_measures(map, people.points, CROWD, &people.view, NULL, measures,
                                COUNT(measures), values, statuses, NULL));
    for (size_t i = 0; i < CROWD; i++) {
        tv_view_options view = view_of(&people, i);
        const tv_region *region = NULL;
        assert_int_equal(tv_query_region(query, people.points[i], &view, &region, NULL),
                         statuses[i]);
        for (size_t m = 0; m < COUNT(measures); m++) {
            double wanted = tv_region_measure(region, measures[m]), got = values[m * CROWD + i];
            assert_true(statuses[i] == TV_OK ? got == wanted : isnan(got));
        }
    }
    tv_query_free(query);
    tv_map_free(map);
}

static void expect_areas_alone(const tv_map *map, const tv_point *points, size_t count,
                               double snap) {
    const tv_measure measures[] = {TV_AREA, TV_PERIMETER};
    double *wanted = malloc(4 * count * sizeof *wanted), *first = wanted + 2 * count,
           *got = first + count;
    tv_view_options view = tv_view_defaults();
    view.snap = snap;
    assert_ok(tv_batch_measures(map, points, count, &view, NULL, measures, 2, wanted, NULL, NULL));
    for (tv_kernel kernel = TV_KERNEL_SCALAR; tv_kernel_name(kernel); kernel++) {
        tv_run_options run = {.threads = (int32_t)kernel};
        if (tv_kernel_choose(kernel, &run.kernel, NULL) == TV_UNSUPPORTED) continue;
        assert_ok(tv_batch_measures(map, points, count, &view, &run, measures, 1, got, NULL, NULL));
        if (kernel == TV_KERNEL_SCALAR) memcpy(first, got, count * sizeof *got);
        assert_memory_equal(got, first, count * sizeof *got);
    }
    for (size_t i = 0; i < count; i++) {
        assert_int_equal(isnan(first[i]) != 0, isnan(wanted[i]) != 0);
        if (!isnan(first[i]))
            assert_near(first[i], wanted[i], 1e-13 * map_magnitude(map) * map_extent(map));
    }
    free(wanted);
}

TEST(the_area_alone_is_the_polygons_and_has_the_same_bits_everywhere) {
    tv_point points[CROWD];
    for (uint64_t seed = 0; seed < seed_count(96); seed++) {
        tv_map *map = random_map(seed);
        if (!map) continue;
        for (size_t i = 0; i < CROWD; i++) points[i] = hard_point(map, seed, i);
        expect_areas_alone(map, points, CROWD, seed % 3 ? 0 : map_extent(map) / 20);
        tv_map_free(map);
    }
    tv_map *map = round_room(3000);
    tv_map_sample(map, 1, 0, 34, points);
    expect_areas_alone(map, points, 34, 0);
    tv_map_free(map);
}

TEST(the_area_alone_keeps_its_digits_in_a_tiny_room_and_at_a_pinhole) {
    const tv_measure measure = TV_AREA;
    double areas[2];
    tv_map *map = map_from_text("F 0 0, 3e-9 0, 0 1e-9  F 1 1, 9e6 1, 1 9e6");
    const tv_point inside[] = {{1e-9, 1e-10}, {2, 2}};
    assert_ok(tv_batch_measures(map, inside, 2, NULL, NULL, &measure, 1, areas, NULL, NULL));
    assert_near(areas[0], 1.5e-18, 1e-32);
    assert_near(areas[1], 8999999.0 * 8999999 / 2, 0.1);
    tv_map_free(map);
    /* Through a slit that is 2e-200 wide, each sees an eighth of the room on the right. */
    map = map_from_text("F -1 -1, 1 -1, 1 1, -1 1  W 0 -1, 0 -1e-200  W 0 1e-200, 0 1");
    const tv_point near[] = {{-2e-200, -1e-200}, {-2e-200, 1e-200}};
    assert_ok(tv_batch_measures(map, near, 2, NULL, NULL, &measure, 1, areas, NULL, NULL));
    assert_near(areas[0], 2.5, 1e-14);
    assert_near(areas[1], 2.5, 1e-14);
    tv_map_free(map);
}

TEST(the_lane_tables_are_what_their_header_says) {
    for (unsigned set = 0; set < 256; set++) {
        uint64_t order = 0, ranks = 0, zip = 0;
        for (uint64_t lane = 0, rank = 0; lane < 8; rank += set >> lane++ & 1) {
            order |= (set >> lane & 1) * lane << 8 * rank;
            ranks |= rank << 8 * lane;
            if (lane < 4) zip |= (lane | (set >> lane & 1) * (lane + 4) << 8) << 8 * (lane + rank);
        }
        assert_int_equal(tv_lane_orders[set], order);
        assert_int_equal(tv_lane_ranks[set], ranks);
        assert_int_equal(tv_lane_zips[set % 16], zip);
    }
}

static bool stop_at_100(void *user, size_t index, const tv_region *region) {
    *(size_t *)user = index;
    return region && index < 100;
}

static bool stop_half_way(void *user, double done) {
    *(double *)user = done;
    return done < 0.5;
}

TEST(a_visitor_or_the_progress_callback_cancels) {
    enum { MANY = 20000 };
    tv_map *map = pillar_hall(1);
    tv_point *points = malloc(MANY * sizeof *points);
    tv_map_sample(map, 1, 0, MANY, points);
    tv_run_options run = tv_run_defaults();
    for (run.threads = 1; run.threads <= 3; run.threads++) {
        size_t last = 0;
        assert_int_equal(tv_batch_regions(map, points, MANY, NULL, &run, stop_at_100, &last, NULL),
                         TV_CANCELLED);
        assert_int_equal(last, 100);
    }
    double done = 0;
    tv_error error;
    run = (tv_run_options){.threads = 1, .progress = stop_half_way, .progress_user = &done};
    assert_int_equal(tv_batch_measures(map, points, MANY, NULL, &run, NULL, 0, NULL, NULL, &error),
                     TV_CANCELLED);
    assert_true(done >= 0.5 && done < 1);
    assert_string_equal(error.message, "cancelled");
    free(points);
    tv_map_free(map);
}

TEST(a_bad_observer_or_option_is_named) {
    tv_map *map = pillar_hall(1);
    tv_point points[] = {{0, 0}, {0, NAN}};
    const double ranges[] = {1, -2};
    tv_view_options view = tv_view_defaults();
    view.ranges = ranges;
    tv_error error;
    assert_int_equal(tv_batch_measures(map, points, 2, NULL, NULL, NULL, 0, NULL, NULL, &error),
                     TV_INVALID);
    assert_non_null(strstr(error.message, "observer 1 "));
    points[1].y = 1;
    assert_int_equal(tv_batch_measures(map, points, 2, &view, NULL, NULL, 0, NULL, NULL, &error),
                     TV_INVALID);
    assert_string_equal(error.message, "the range of observer 1 is -2, and must be above 0");
    tv_hit hits[2];
    assert_int_equal(tv_batch_rays(map, points, points, 2, NULL, NULL, hits, &error), TV_INVALID);
    assert_string_equal(error.message, "direction 0 is 0");
    assert_ok(tv_batch_measures(map, NULL, 0, NULL, NULL, NULL, 0, NULL, NULL, NULL));
    tv_map_free(map);
}

typedef struct attempt {
    const tv_map *map;
    crowd people;
    tv_run_options run;
} attempt;

static tv_status try_batch(void *user) {
    const attempt *self = user;
    uint64_t hashes[CROWD];
    record seen = {hashes, 0, false, true};
    tv_status status = tv_batch_regions(self->map, self->people.points, CROWD, &self->people.view,
                                        &self->run, note_region, &seen, NULL);
    if (status == TV_OK) assert_memory_equal(hashes, self->people.hashes, sizeof hashes);
    return status;
}

TEST(a_batch_survives_each_failed_allocation) {
    tv_map *map = pillar_hall(4);
    attempt self = {.map = map};
    gather_crowd(&self.people, map, 15);
    const tv_run_options runs[] = {
        {.threads = 1}, {.threads = 1, .kernel = TV_KERNEL_SCALAR}, {.threads = 2}};
    for (size_t i = 0; i < COUNT(runs); i++) {
        self.run = runs[i];
        survive_failing_allocation(try_batch, &self);
    }
    tv_map_free(map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hard_observers_get_the_same_bits_everywhere),
        cmocka_unit_test(a_query_stays_warm_when_it_changes_kernel),
        cmocka_unit_test(a_batch_sorted_by_place_still_answers_each_index),
        cmocka_unit_test(regions_with_more_rays_than_the_lanes_can_number_are_whole),
        cmocka_unit_test(batch_measures_are_those_of_each_region),
        cmocka_unit_test(the_area_alone_is_the_polygons_and_has_the_same_bits_everywhere),
        cmocka_unit_test(the_area_alone_keeps_its_digits_in_a_tiny_room_and_at_a_pinhole),
        cmocka_unit_test(the_lane_tables_are_what_their_header_says),
        cmocka_unit_test(a_visitor_or_the_progress_callback_cancels),
        cmocka_unit_test(a_bad_observer_or_option_is_named),
        cmocka_unit_test(a_batch_survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
