#include "support/trial.h"

#include <stdlib.h>

enum { MOST_FAILURES = 4 };

/* Some maps get a far larger ring, beside them or round them. That shrinks their features to the
 * size of the engine's lattice, where its filters can tell little. */
static void choose_map(trial *t) {
    double size = ldexp(map_extent(t->core), 8 + (int)(tv_random(t->seed, 1) % 32));
    tv_point at = tv_map_describe(t->core)->bounds.min;
    bool beside = t->seed % 7 == 5, around = t->seed % 7 == 6;
    t->map = t->core;
    if ((beside || around) && size < TV_MAX_COORDINATE / 4) {
        tv_point low = {at.x + (beside ? size : -size), at.y - size},
                 high = {at.x + 2 * size, at.y + size};
        sketch_add(&t->raw, TV_FREE, (tv_point[]){low, {high.x, low.y}, high, {low.x, high.y}}, 4);
        t->map = sketch_build(&t->raw);
    }
    t->extent = map_extent(around ? t->map : t->core);
    t->slack = 1e-10 * t->extent + 1e-15 * map_magnitude(around ? t->map : t->core);
}

void run_trials(uint64_t rounds, void (*check)(trial *t)) {
    const char *text = getenv("TEAVIS_FIRST_SEED");
    uint64_t first = text ? strtoull(text, NULL, 10) : 0;
    uint64_t count = seed_count(rounds) * FAMILY_COUNT * PLACED_COUNT;
    trial t = {0};
    for (t.seed = first; t.seed < first + count && t.failures < MOST_FAILURES; t.seed++) {
        t.raw = random_sketch(t.seed);
        t.core = sketch_build(&t.raw);
        if (!t.core) continue;
        choose_map(&t);
        t.info = tv_map_describe(t.map);
        t.truth = oracle_new(t.map);
        t.view = tv_view_defaults();
        assert_ok(tv_query_new(t.map, &t.query, NULL));
        check(&t);
        tv_query_free(t.query);
        oracle_free(t.truth);
        if (t.map != t.core) tv_map_free(t.map);
        tv_map_free(t.core);
    }
    print_message("%llu cases\n", (unsigned long long)t.cases);
    assert_int_equal(t.failures, 0);
    assert_true(t.cases > count);
}

void next_case(trial *t, uint64_t index) {
    /* Crossings may round otherwise in a dwarfed map, and leave a point of the core outside. */
    uint64_t seed = t->seed;
    do {
        t->from = hard_observer(t->core, seed++, 2 * index);
    } while (t->map != t->core && !oracle_inside(t->truth, t->from) && seed < t->seed + 20);
    if (seed == t->seed + 20) t->from = t->info->vertices[0];
    t->to = hard_point(t->core, t->seed, 2 * index + 1);
    t->view = index % 2 ? hard_view(t->core, t->from, t->seed, index) : tv_view_defaults();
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
