#include <math.h>
#include <stdlib.h>

#include "job.h"

enum { MOST_HELD = 1 << 20 }; /* observers drawn, and then timed, at once */

typedef struct timed_run {
    const cli_job *job;
    tv_query *query;
    tv_run_options run;
    tv_point *points;
    double *areas;
    size_t count;
    uint64_t expansions;
} timed_run;

static void ask_singly(timed_run *trial) {
    tv_error error;
    uint64_t expansions = 0;
    for (size_t i = 0; i < trial->count; i++) {
        const tv_region *region;
        must(tv_query_region(trial->query, trial->points[i], &trial->job->view, &region, &error),
             &error);
        expansions += region->expansions;
    }
    trial->expansions = expansions;
}

static bool accept_region(void *user, size_t index, const tv_region *region) {
    (void)user;
    (void)index;
    return region->status == TV_OK;
}

static void ask_in_batch(timed_run *trial) {
    tv_error error;
    must(tv_batch_regions(trial->job->map, trial->points, trial->count, &trial->job->view,
                          &trial->run, accept_region, NULL, &error),
         &error);
}

static void ask_areas(timed_run *trial) {
    const tv_measure area = TV_AREA;
    tv_error error;
    must(tv_batch_measures(trial->job->map, trial->points, trial->count, &trial->job->view,
                           &trial->run, &area, 1, trial->areas, NULL, &error),
         &error);
}

static void (*const WAYS[])(timed_run *) = {ask_singly, ask_in_batch, ask_areas};
enum { WAY_COUNT = sizeof WAYS / sizeof *WAYS };

typedef struct timing {
    double expansions, microseconds[WAY_COUNT]; /* each a mean over the observers */
} timing;

static double best_seconds(timed_run *trial, void (*ask)(timed_run *)) {
    double best = INFINITY;
    for (uint64_t left = whole_or(&trial->job->args, FLAG_REPEATS, 3); left > 0; left--) {
        const double start = seconds_now();
        ask(trial);
        best = fmin(best, seconds_now() - start);
    }
    return best;
}

static timing time_queries(const cli_job *job, uint64_t queries) {
    const size_t held = queries < MOST_HELD ? queries : MOST_HELD;
    timed_run trial = {.job = job,
                       .run = job->run,
                       .points = allocate(held, sizeof *trial.points),
                       .areas = allocate(held, sizeof *trial.areas)};
    trial.run.progress = NULL;
    trial.run.unordered = true;
    tv_error error;
    must(tv_query_new(job->map, &trial.query, &error), &error);
    timing mean = {0};
    start_progress("timing");
    for (uint64_t first = 0; first < queries; first += trial.count) {
        trial.count = queries - first < held ? queries - first : held;
        tv_map_sample(job->map, whole_or(&job->args, FLAG_SEED, 0), first, trial.count,
                      trial.points);
        for (int way = 0; way < WAY_COUNT; way++) {
            mean.microseconds[way] += 1e6 * best_seconds(&trial, WAYS[way]) / (double)queries;
            const double done = (double)first + (double)trial.count * (way + 1) / WAY_COUNT;
            show_progress(NULL, done / (double)queries);
        }
        mean.expansions += (double)trial.expansions / (double)queries;
    }
    tv_query_free(trial.query);
    free(trial.areas);
    free(trial.points);
    return mean;
}

/* Digits past the nanosecond or so are noise. */
static void put_time(tv_rows *rows, double time) { tv_rows_number(rows, round(1e4 * time) / 1e4); }

static void bench_map(cli_job *job, const char *path) {
    const argument *kind = given(&job->args, FLAG_KIND);
    const uint64_t queries = whole_or(&job->args, FLAG_QUERIES, 100000);
    const double build_seconds = load_map(job, path);
    const double mesh_seconds = kind ? remesh(job, (tv_mesh_kind)kind->whole, NULL, 0) : NAN;
    const timing mean = time_queries(job, queries);

    tv_rows *rows = job->out.rows;
    tv_rows_text(rows, path);
    tv_rows_word(rows, tv_mesh_kind_name(job->info->mesh));
    tv_rows_word(rows, tv_kernel_name(job->run.kernel));
    tv_rows_number(rows, mean.expansions);
    put_time(rows, 1e3 * build_seconds);
    for (int way = 0; way < WAY_COUNT; way++) put_time(rows, mean.microseconds[way]);
    tv_rows_integer(rows, thread_count(job));
    if (kind) put_time(rows, 1e3 * mesh_seconds);
    end_row(&job->out, tv_shape_point(NULL));
}

static void run(cli_job *job) {
    if (!given(&job->args, FLAG_THREADS)) job->run.threads = 1;
    ADD_COLUMNS(&job->out, "map", "mesh", "kernel", "expansions", "build_ms", "single_us",
                "batch_us", "area_us", "threads");
    if (given(&job->args, FLAG_KIND)) add_column(&job->out, "optimize_ms");
    for (size_t i = 0; i < job->args.map_count; i++) bench_map(job, job->args.maps[i]);
}

const cli_verb BENCH = {
    .name = "bench",
    .summary = "time region queries on your maps",
    .usage = "MAP... [options]",
    .description =
        "Times uniform random observers, from point location to finished polygon, and gives a row "
        "for each map. In microseconds an observer, single_us is the one-observer call, batch_us "
        "the batch call, and area_us a batch that asks only for areas. build_ms is the time to "
        "mesh the map once it is read, or to load a .tvm file.",
    .examples = "teavis bench plan.geojson town.geojson\n"
                "teavis bench plan.geojson --kind optimal --range 32 --threads 2\n",
    .flags =
        (const flag_use[]){
            {.id = FLAG_QUERIES},
            {.id = FLAG_REPEATS},
            {.id = FLAG_SEED},
            {.id = FLAG_RANGE},
            {.id = FLAG_KIND, .help = "make this mesh first (default: time the map's own)"},
            {.id = FLAG_THREADS, .help = "for the batches (default 1; 0 for one a processor)"},
            {0}},
    .no_geometry = true,
    .several_maps = true,
    .run = run,
};
