/* Regions on degenerate maps, against the oracle and against rays. */
#include <stdlib.h>

#include "geometry/predicates.h"
#include "support/trial.h"

enum { OBSERVERS = 8 };

static double distance_to_segment(tv_point p, tv_point a, tv_point b) {
    tv_point line = tv_sub(b, a), offset = tv_sub(p, a);
    double square = tv_dot(line, line), share = square > 0 ? tv_dot(offset, line) / square : 0;
    return tv_distance(offset, tv_scale(line, fmin(fmax(share, 0), 1)));
}

static double distance_to_wall(const trial *t, tv_point p, int32_t wall) {
    const tv_point *vertices = t->info->vertices;
    return distance_to_segment(p, vertices[t->info->walls[wall].from],
                               vertices[t->info->walls[wall].to]);
}

static size_t point_after(const tv_region *region, size_t i) {
    size_t lobe = 0;
    while (region->lobes[lobe + 1] <= i) lobe++;
    return i + 1 < region->lobes[lobe + 1] ? i + 1 : region->lobes[lobe];
}

static double length_of_edges(const tv_region *region, int32_t flag) {
    double length = 0;
    for (size_t i = 0; i < region->count; i++) {
        if (region->edges[i] != flag) continue;
        length += tv_distance(region->points[i], region->points[point_after(region, i)]);
    }
    return length;
}

static const tv_region *region_here(trial *t) {
    const tv_region *region = NULL;
    assert_ok(tv_query_region(t->query, t->from, &t->view, &region, NULL));
    return region;
}

/* Where a circle all but touches a wall, the chord is as uncertain as the root of the rounding. */
static double length_slack(const trial *t) {
    return 100 * t->slack + (isinf(t->view.range) ? 0 : 1e-6 * t->extent);
}

static void check_seen_walls(trial *t, const tv_region *region, const double *wanted) {
    tv_seen_wall *seen = calloc(region->count + 1, sizeof *seen);
    size_t count = tv_region_walls(region, seen), next = 0;
    for (int32_t wall = 0; wall < (int32_t)t->info->wall_count; wall++) {
        double length = next < count && seen[next].wall == wall ? seen[next++].length : 0;
        expect_near(t, length, wanted[wall], length_slack(t));
    }
    expect(t, next == count);
    free(seen);
}

static void check_measures(trial *t, const tv_region *region, const oracle_region *wanted) {
    double slack = length_slack(t), area_slack = 10 * t->slack * t->extent;
    expect(t, region->lobe_count == wanted->lobe_count);
    expect_near(t, tv_region_measure(region, TV_AREA), wanted->area, area_slack);
    expect_near(t, tv_region_measure(region, TV_PERIMETER), wanted->perimeter, slack);
    expect_near(t, tv_region_measure(region, TV_WALL_LENGTH), wanted->wall_length, slack);
    expect_near(t, tv_region_measure(region, TV_OCCLUSIVITY), wanted->occlusivity, slack);
    expect_near(t, tv_region_measure(region, TV_MIN_DISTANCE), wanted->min_distance, slack);
    expect_near(t, tv_region_measure(region, TV_MAX_DISTANCE), wanted->max_distance, slack);
    if (wanted->area < 1e6 * area_slack) return;
    tv_point drift = tv_scale(tv_direction(tv_region_measure(region, TV_DRIFT_ANGLE)),
                              tv_region_measure(region, TV_DRIFT));
    expect_near(t, tv_distance(drift, wanted->drift), 0, 1e-6 * t->extent);
    double compactness = 2 * TV_TURN * wanted->area / wanted->perimeter / wanted->perimeter;
    expect_near(t, tv_region_measure(region, TV_COMPACTNESS), compactness, 1e-4);
}

static void check_against_oracle(trial *t) {
    for (uint64_t i = 0; i < OBSERVERS; i++) {
        next_case(t, i);
        oracle_region wanted = oracle_look(t->truth, t->from, &t->view);
        const tv_region *region = region_here(t);
        check_measures(t, region, &wanted);
        check_seen_walls(t, region, wanted.seen);
        expect_near(t, length_of_edges(region, TV_SEAM), wanted.seam_length, length_slack(t));
        expect(t, length_of_edges(region, TV_ANTENNA) == 0);

        t->view.antennae = true;
        region = region_here(t);
        double both_ways = 2 * wanted.antenna_length, slack = length_slack(t);
        expect_near(t, length_of_edges(region, TV_ANTENNA), both_ways, slack);
        expect_near(t, tv_region_measure(region, TV_PERIMETER), wanted.perimeter + both_ways,
                    slack);
        expect_near(t, tv_region_measure(region, TV_AREA), wanted.area, 10 * t->slack * t->extent);
    }
}

TEST(measures_walls_and_antennae_equal_the_oracles) { run_trials(4, check_against_oracle); }

/* On a lattice, a hit that rounds to a vertex is that vertex. */
static bool is_tame(const trial *t) {
    return family_of(t->seed) != FAMILY_SCATTER && family_of(t->seed) < FAMILY_PENCIL &&
           placement_of(t->seed) <= PLACED_SHEARED && t->view.fov >= TV_TURN && t->map == t->core &&
           fmod(t->from.x, 0.0625) == 0 && fmod(t->from.y, 0.0625) == 0;
}

static void check_point(trial *t, const tv_region *region, size_t i) {
    tv_point point = region->points[i];
    int32_t vertex = region->vertices[i], wall = tv_region_hit_wall(region, i);
    if (wall != TV_NONE) expect_near(t, distance_to_wall(t, point, wall), 0, t->slack);
    if (vertex >= 0) {
        expect(t, tv_same(point, t->info->vertices[vertex]));
        expect(t, oracle_views(t->truth, t->from, point, &t->view));
    } else if (vertex == TV_RAY_HIT) {
        if (!expect(t, wall != TV_NONE) || !is_tame(t)) return;
        expect(t, tv_distance(point, t->info->vertices[t->info->walls[wall].from]) > t->slack);
        expect(t, tv_distance(point, t->info->vertices[t->info->walls[wall].to]) > t->slack);
    } else if (vertex == TV_AT_RANGE) {
        expect_near(t, tv_distance(point, t->from), t->view.range, t->slack);
    } else {
        expect(t, vertex == TV_OBSERVER && tv_same(point, t->from));
    }
}

static void check_edge(trial *t, const tv_region *region, size_t i) {
    tv_point start = region->points[i], end = region->points[point_after(region, i)];
    tv_point a = tv_sub(start, t->from), b = tv_sub(end, t->from);
    int32_t edge = region->edges[i];
    double slack = 2 * t->slack * t->extent;
    expect(t, tv_cross(a, b) >= -slack);
    if (edge >= 0) {
        expect_near(t, distance_to_wall(t, start, edge), 0, t->slack);
        expect_near(t, distance_to_wall(t, end, edge), 0, t->slack);
    } else if (edge == TV_ARC) {
        expect_near(t, tv_length(a), t->view.range, t->slack);
        expect_near(t, tv_length(b), t->view.range, t->slack);
        expect(t, tv_dot(a, b) >= -slack);
    } else {
        expect(t, edge == TV_OCCLUDING || edge == TV_SEAM ||
                      (edge == TV_ANTENNA && t->view.antennae) ||
                      (edge == TV_CONE_SIDE && t->view.fov < TV_TURN));
        expect(t, tv_cross(a, b) <= slack && tv_dot(a, b) >= -slack);
    }
}

static void check_flags(trial *t) {
    for (uint64_t i = 0; i < OBSERVERS; i++) {
        next_case(t, OBSERVERS + i);
        t->view.antennae = i % 4 > 1;
        const tv_region *region = region_here(t);
        expect(t, region->lobes[0] == 0 && region->lobes[region->lobe_count] == region->count);
        for (size_t k = 0; k < region->count; k++) {
            check_point(t, region, k);
            check_edge(t, region, k);
        }
    }
}

TEST(each_point_and_edge_is_what_its_flag_says) { run_trials(2, check_flags); }

static void check_span(trial *t, tv_span span) {
    tv_point right = span.right < 0 ? tv_direction(t->view.heading - t->view.fov / 2)
                                    : tv_sub(t->info->vertices[span.right], t->from);
    tv_point left = span.left < 0 ? tv_direction(t->view.heading + t->view.fov / 2)
                                  : tv_sub(t->info->vertices[span.left], t->from);
    if (span.right >= 0 && span.left >= 0) {
        expect(t,
               tv_orient(t->from, t->info->vertices[span.right], t->info->vertices[span.left]) > 0);
    }
    if (tv_cross(tv_unit(right), tv_unit(left)) < 1e-6) return;
    oracle_hit hit =
        oracle_ray(t->truth, t->from, tv_add(tv_unit(right), tv_unit(left)), t->view.range);
    expect(t, span.wall == TV_ARC ? !hit.blocked : oracle_ray_ends_on(t->truth, span.wall));
}

static void check_spans(trial *t) {
    for (uint64_t i = 0; i < OBSERVERS; i++) {
        next_case(t, 2 * OBSERVERS + i);
        uint64_t expansions = region_here(t)->expansions;
        const tv_abstract_region *abstract = NULL;
        assert_ok(tv_query_abstract_region(t->query, t->from, &t->view, &abstract, NULL));
        expect(t, abstract->expansions == expansions);
        expect(t, abstract->count > 0 || t->view.fov < TV_TURN);
        for (size_t k = 0; k < abstract->count; k++) check_span(t, abstract->spans[k]);
    }
}

TEST(each_span_ends_where_a_ray_within_it_does) { run_trials(1, check_spans); }

static void check_ray_ends(trial *t) {
    for (uint64_t i = 0; i < OBSERVERS; i++) {
        next_case(t, 3 * OBSERVERS + i);
        t->view.fov = TV_TURN;
        t->view.antennae = true;
        for (size_t v = 0; v < t->info->vertex_count; v += 3) {
            t->to = t->info->vertices[v];
            tv_hit hit;
            if (tv_query_ray(t->query, t->from, tv_sub(t->to, t->from), &t->view, &hit, NULL))
                continue;
            const tv_region *region = region_here(t);
            double gap = hit.wall == TV_NONE ? fabs(hit.distance - t->view.range) : INFINITY;
            for (size_t k = 0; k < region->count; k++) {
                tv_point a = region->points[k], b = region->points[point_after(region, k)];
                gap = fmin(gap, distance_to_segment(hit.point, a, b));
            }
            expect_near(t, gap, 0, length_slack(t));
        }
    }
}

TEST(a_ray_ends_on_the_regions_boundary) { run_trials(2, check_ray_ends); }

enum { BATCH = 40 };

static void check_batch(trial *t) {
    tv_point observers[BATCH];
    double ranges[BATCH], headings[BATCH], fovs[BATCH], values[2 * BATCH];
    for (size_t i = 0; i < BATCH; i++) {
        next_case(t, 100 + i);
        observers[i] = t->to;
        ranges[i] = t->view.range;
        headings[i] = t->view.heading;
        fovs[i] = t->view.fov;
    }
    tv_view_options view = {.ranges = ranges, .headings = headings, .fovs = fovs};
    tv_status statuses[BATCH];
    assert_ok(tv_batch_measures(t->map, observers, BATCH, &view, &(tv_run_options){.threads = 1},
                                (tv_measure[]){TV_AREA, TV_PERIMETER}, 2, values, statuses, NULL));
    for (size_t i = 0; i < BATCH; i++) {
        t->from = observers[i];
        t->view = (tv_view_options){.range = ranges[i], .heading = headings[i], .fov = fovs[i]};
        expect(t, statuses[i] == (oracle_inside(t->truth, t->from) ? TV_OK : TV_OUTSIDE));
        if (statuses[i] != TV_OK) continue;
        oracle_region wanted = oracle_look(t->truth, t->from, &t->view);
        expect_near(t, values[i], wanted.area, 10 * t->slack * t->extent);
        expect_near(t, values[BATCH + i], wanted.perimeter, length_slack(t));
    }
}

TEST(a_batch_on_the_vector_kernel_equals_the_oracle) { run_trials(1, check_batch); }

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(measures_walls_and_antennae_equal_the_oracles),
        cmocka_unit_test(each_point_and_edge_is_what_its_flag_says),
        cmocka_unit_test(each_span_ends_where_a_ray_within_it_does),
        cmocka_unit_test(a_ray_ends_on_the_regions_boundary),
        cmocka_unit_test(a_batch_on_the_vector_kernel_equals_the_oracle),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
