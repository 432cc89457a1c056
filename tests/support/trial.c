#include "support/trial.h"

#include <stdlib.h>

enum { MOST_FAILURES = 4 };

void run_trials(uint64_t rounds, void (*check)(trial *t)) {
    const char *text = getenv("TEAVIS_FIRST_SEED");
    uint64_t first = text ? strtoull(text, NULL, 10) : 0;
    uint64_t count = seed_count(rounds) * FAMILY_COUNT * PLACED_COUNT;
    trial t = {0};
    for (t.seed = first; t.seed < first + count && t.failures < MOST_FAILURES; t.seed++) {
        t.raw = random_sketch(t.seed);
        t.map = sketch_build(&t.raw);
        if (!t.map) continue;
        t.info = tv_map_describe(t.map);
        t.truth = oracle_new(t.map);
        t.extent = map_extent(t.map);
        t.slack = 1e-10 * t.extent + 1e-15 * map_magnitude(t.map);
        t.view = tv_view_defaults();
        assert_ok(tv_query_new(t.map, &t.query, NULL));
        check(&t);
        tv_query_free(t.query);
        oracle_free(t.truth);
        tv_map_free(t.map);
    }
    print_message("%llu cases\n", (unsigned long long)t.cases);
    assert_int_equal(t.failures, 0);
    assert_true(t.cases > count);
}

void next_case(trial *t, uint64_t index) {
    t->from = hard_observer(t->map, t->seed, 2 * index);
    t->to = hard_point(t->map, t->seed, 2 * index + 1);
    t->view = index % 2 ? hard_view(t->map, t->from, t->seed, index) : tv_view_defaults();
    t->cases++;
}

bool expect_true(trial *t, bool holds, const char *text, int line) {
    static uint64_t reported = UINT64_MAX; /* one failure a map is enough */
    if (holds || (t->failures && reported == t->seed)) return holds;
    reported = t->seed;
    t->failures++;
    print_error("line %d: %s\nseed %llu, from %.17g %.17g, to %.17g %.17g, range %.17g, heading "
                "%.17g, fov %.17g\n",
                line, text, (unsigned long long)t->seed, t->from.x, t->from.y, t->to.x, t->to.y,
                t->view.range, t->view.heading, t->view.fov);
    sketch_print(&t->raw);
    return false;
}

bool expect_within(trial *t, double got, double wanted, double slack, const char *text, int line) {
    uint64_t before = t->failures;
    bool holds = expect_true(t, fabs(got - wanted) <= slack, text, line);
    if (t->failures > before) print_error("%.17g is not within %g of %.17g\n", got, slack, wanted);
    return holds;
}
