/* The frame of a property test: each random map in turn, with its oracle and a query. */
#ifndef TRIAL_H
#define TRIAL_H

#include "geometry/point.h"
#include "support/oracle.h"
#include "support/test.h"

typedef struct trial {
    uint64_t seed;
    sketch raw;
    tv_map *map;
    tv_map *core; /* to draw points from: the map, less any ring added to dwarf it */
    const tv_map_info *info;
    oracle *truth;
    tv_query *query;
    double extent;
    double slack; /* how far rounding may move a constructed point */
    /* The case at hand, which a failure prints. */
    tv_point from, to;
    tv_view_options view;
    uint64_t cases, failures;
} trial;

/* Calls `check` for seed_count(rounds) maps of each family and placement, and prints the count of
 * cases. The variable TEAVIS_FIRST_SEED moves the start. */
void run_trials(uint64_t rounds, void (*check)(trial *t));
/* Sets `from` to an observer inside, `to` to any point, and `view` to a hard one half the time. */
void next_case(trial *t, uint64_t index);

/* A failure prints a reproducer, and fails the test once a few have been seen. */
#define expect(t, condition) expect_true(t, condition, #condition, __LINE__)
#define expect_near(t, got, wanted, slack) expect_within(t, got, wanted, slack, #got, __LINE__)
bool expect_true(trial *t, bool holds, const char *text, int line);
bool expect_within(trial *t, double got, double wanted, double slack, const char *text, int line);

#endif
