/* One run of a verb: its arguments, its map and where its results go. */
#ifndef CLI_JOB_H
#define CLI_JOB_H

#include "report.h"
#include "results.h"
#include "teavis_io.h"

struct cli_job {
    const cli_verb *verb;
    arguments args;
    results out;
    tv_run_options run;
    tv_view_options view; /* its snap stays 0, as places.c moves the points */

    tv_map *map;
    const tv_map_info *info;
    const tv_frame *frame;
    double build_started; /* when reading the map ended */

    size_t query_count, outside_count;
    char why_outside[600];
};

/* Returns the exit status. */
int run_job(const cli_verb *verb, arguments args);

/* Reads a map, and returns the seconds spent on building it. */
double load_map(cli_job *job, const char *path);
/* Gives the map another mesh, as the flags say, and returns the seconds that took. */
double remesh(cli_job *job, tv_mesh_kind kind, const tv_point *workload, size_t workload_count);
void pass_note(void *user, tv_note kind, const char *text); /* a tv_note_visitor for a job */
int thread_count(const cli_job *job);

/* Multiples of 45 degrees become the multiples of TV_TURN / 8 that tv_direction keeps exact. */
double radians(double angle);
double degrees(double angle);

static inline tv_point user_point(const cli_job *job, tv_point map_point) {
    return tv_frame_from_map(job->frame, map_point);
}

#endif
