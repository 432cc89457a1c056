/* Sight lines and rays on degenerate maps, singly and in batches, against the oracle. */
#include "support/trial.h"

enum { LINES = 48 };

typedef struct lines {
    tv_point from[LINES], to[LINES];
    double ranges[LINES];
} lines;

/* Many pass through a vertex, and many end just at their range. */
static lines hard_lines(trial *t) {
    lines made;
    for (size_t i = 0; i < LINES; i++) {
        next_case(t, i);
        tv_point vertex = t->info->vertices[tv_random(t->seed, i) % t->info->vertex_count];
        tv_point beyond = tv_add(vertex, tv_sub(vertex, t->from));
        made.from[i] = i % 8 == 7 ? hard_point(t->core, ~t->seed, i) : t->from;
        made.to[i] = i % 3 == 0 && tv_in_limits(beyond) ? beyond : t->to;
        double length = tv_distance(made.from[i], made.to[i]);
        made.ranges[i] = i % 5 == 0 && length > 0 ? length : t->view.range;
    }
    return made;
}

static void choose_line(trial *t, const lines *all, size_t i) {
    t->from = all->from[i];
    t->to = all->to[i];
    t->view = tv_view_defaults();
    t->view.range = all->ranges[i];
}

static void check_sight(trial *t) {
    lines all = hard_lines(t);
    bool batch[LINES];
    tv_status statuses[LINES];
    t->view.ranges = all.ranges;
    assert_ok(
        tv_batch_sees(t->map, all.from, all.to, LINES, &t->view, NULL, batch, statuses, NULL));
    for (size_t i = 0; i < LINES; i++) {
        choose_line(t, &all, i);
        bool inside = oracle_inside(t->truth, t->from) && oracle_inside(t->truth, t->to);
        bool wanted = oracle_sees(t->truth, t->from, t->to, t->view.range), there, back;
        expect(t, statuses[i] == (inside ? TV_OK : TV_OUTSIDE));
        expect(t, tv_query_sees(t->query, t->from, t->to, &t->view, &there, NULL) == statuses[i]);
        expect(t, tv_query_sees(t->query, t->to, t->from, &t->view, &back, NULL) == statuses[i]);
        expect(t, there == wanted);
        expect(t, back == wanted);
        expect(t, batch[i] == wanted);
    }
}

TEST(sight_is_symmetric_and_equals_the_oracles) { run_trials(4, check_sight); }

static void check_hit(trial *t, const tv_hit *hit) {
    if (!expect(t, hit->status == (oracle_inside(t->truth, t->from) ? TV_OK : TV_OUTSIDE))) return;
    if (hit->status != TV_OK) return;
    oracle_hit wanted = oracle_ray(t->truth, t->from, t->to, t->view.range);
    expect_near(t, hit->distance, wanted.distance, t->slack);
    expect_near(t, tv_distance(hit->point, wanted.point), 0, t->slack);
    expect(t, hit->distance <= t->view.range);
    expect(t, wanted.blocked ? hit->wall >= 0 && oracle_ray_ends_on(t->truth, hit->wall)
                             : hit->wall == TV_NONE);
    expect(t, hit->vertex == wanted.vertex);
    if (hit->vertex >= 0) expect(t, tv_same(hit->point, t->info->vertices[hit->vertex]));
}

static void check_rays(trial *t) {
    lines all = hard_lines(t);
    for (size_t i = 0; i < LINES; i++) {
        all.to[i] = tv_scale(tv_sub(all.to[i], all.from[i]), i % 4 ? 0.25 : 0x1p-700);
        if (i % 7 == 0 || tv_taxicab(all.to[i]) == 0)
            all.to[i] = tv_direction((double)i * TV_TURN / 8);
    }
    tv_hit batch[LINES], alone;
    t->view.ranges = all.ranges;
    assert_ok(tv_batch_rays(t->map, all.from, all.to, LINES, &t->view, NULL, batch, NULL));
    for (size_t i = 0; i < LINES; i++) {
        choose_line(t, &all, i);
        check_hit(t, &batch[i]);
        expect(t,
               tv_query_ray(t->query, t->from, t->to, &t->view, &alone, NULL) == batch[i].status);
        expect(t, alone.wall == batch[i].wall && alone.vertex == batch[i].vertex);
        expect(t, alone.status != TV_OK || tv_same(alone.point, batch[i].point));
    }
}

TEST(a_ray_ends_where_the_oracles_does) { run_trials(4, check_rays); }

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sight_is_symmetric_and_equals_the_oracles),
        cmocka_unit_test(a_ray_ends_where_the_oracles_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
