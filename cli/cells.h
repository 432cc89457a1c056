/* Columns that several verbs share: isovist measures, and the identity of a wall. */
#ifndef CLI_CELLS_H
#define CLI_CELLS_H

#include "job.h"

enum { MOST_MEASURES = 16 };

typedef struct measures {
    tv_measure items[MOST_MEASURES];
    const char *names[MOST_MEASURES + 1]; /* ends with NULL */
    size_t count;
} measures;

/* Those that --measure names, in its order, or else those that `otherwise` does. */
measures read_measures(const arguments *args, const char *otherwise);
/* The library's value in the command's unit. */
static inline double shown_measure(tv_measure measure, double value) {
    return measure == TV_DRIFT_ANGLE ? degrees(value) : value;
}

void add_wall_columns(results *out);
void put_wall(tv_rows *rows, const cli_job *job, int32_t wall); /* empty cells when negative */

double distance_between(tv_point a, tv_point b);
double wall_length(const cli_job *job, int32_t wall);
/* The map's exact expected expansions, with a progress bar; NaN under --quick. */
double expected_expansions(const cli_job *job);

#endif
