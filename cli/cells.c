#include "cells.h"

#include <math.h>
#include <stdlib.h>

#include "words.h"

static void add_measure(measures *list, tv_measure measure) {
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == measure) return;
    if (list->count == MOST_MEASURES) fail("too many measures");
    list->names[list->count] = tv_measure_name(measure);
    list->items[list->count++] = measure;
}

static void add_named_measures(measures *list, const char *text) {
    word_list known = {""}, typed = {""};
    int known_count = 0;
    while (tv_measure_name(known_count)) add_word(&known, tv_measure_name(known_count++));
    add_word(&known, "all");
    add_word(&typed, text);
    for (char *dash = typed.text; (dash = strchr(dash, '-'));) *dash = '_';
    for (char *rest = typed.text, *name; (name = strsep(&rest, ","));) {
        const int chosen = choose_word("measure", known.text, name + strspn(name, " "));
        for (int measure = 0; measure < known_count; measure++)
            if (chosen == measure || chosen == known_count) add_measure(list, (tv_measure)measure);
    }
}

measures read_measures(const arguments *args, const char *otherwise) {
    measures list = {0};
    for (const argument *use = NULL; (use = next_given(args, FLAG_MEASURE, use));)
        add_named_measures(&list, use->text);
    if (!list.count) add_named_measures(&list, otherwise);
    return list;
}

void add_wall_columns(results *out) { ADD_COLUMNS(out, "wall", "source", "segment", "feature"); }

void put_wall(tv_rows *rows, const cli_job *job, int32_t wall) {
    const int32_t source = wall < 0 ? TV_NONE : job->info->walls[wall].source;
    tv_rows_integer(rows, wall);
    tv_rows_integer(rows, source);
    tv_rows_integer(rows, source < 0 ? TV_NONE : job->info->walls[wall].segment);
    tv_rows_text(rows, source < 0 ? NULL : tv_map_label(job->map, source));
}

double distance_between(tv_point a, tv_point b) { return hypot(b.x - a.x, b.y - a.y); }

double wall_length(const cli_job *job, int32_t wall) {
    const tv_point *vertices = job->info->vertices;
    const tv_wall *ends = &job->info->walls[wall];
    return distance_between(vertices[ends->from], vertices[ends->to]);
}

typedef struct waiting {
    double started;
    bool mentioned;
} waiting;

/* The time is quadratic on a large open map, and a log or a notebook shows no bar. */
static bool mention_long_wait(void *user, double done) {
    enum { PATIENCE = 3 }; /* seconds */
    waiting *so_far = user;
    const double elapsed = seconds_now() - so_far->started;
    if (elapsed > PATIENCE && done > 0 && done < 0.5 && !so_far->mentioned) {
        so_far->mentioned = true;
        note("the exact expected expansions need about %.0f s more; --quick skips them",
             elapsed * (1 - done) / done);
    }
    return show_progress(NULL, done);
}

double expected_expansions(const cli_job *job) {
    double expansions = NAN;
    if (given(&job->args, FLAG_QUICK)) return expansions;
    tv_error error;
    start_progress("expansions (--quick skips)");
    waiting so_far = {.started = seconds_now()};
    tv_run_options run = job->run;
    run.progress = mention_long_wait;
    run.progress_user = &so_far;
    must(tv_map_expected_expansions(job->map, &run, &expansions, &error), &error);
    return expansions;
}
