#include "job.h"

#include <math.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "words.h"

double radians(double angle) {
    return (fabs(angle) > 360 ? fmod(angle, 360) : angle) / 360 * TV_TURN;
}

double degrees(double angle) { return angle / TV_TURN * 360; }

int thread_count(const cli_job *job) {
    if (job->run.threads) return job->run.threads;
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 1 ? (int)online : 1;
}

void pass_note(void *user, tv_note kind, const char *text) {
    cli_job *job = user;
    if (kind == TV_NOTE_INFO) note("%s", text);
    if (kind == TV_NOTE_WARNING) warn("warning: %s", text);
    if (kind == TV_NOTE_FILE) protect_input(&job->out, text);
    if (kind == TV_NOTE_STAGE) job->build_started = seconds_now();
}

static tv_format map_format(const arguments *args) {
    word_list names = {""};
    for (tv_format format = 0; tv_format_name(format); format++)
        add_word(&names, tv_format_name(format));
    return (tv_format)choose_word("map-format", names.text, text_or(args, FLAG_MAP_FORMAT, "auto"));
}

static bool chosen(const arguments *args, flag_id id, const char *word) {
    return given(args, id) && (int)given(args, id)->whole == find_word(FLAGS[id].value, word);
}

/* Puts every value of a flag into `texts`, and returns how many there are. */
static size_t gather(const arguments *args, flag_id id, const char **texts) {
    size_t count = 0;
    for (const argument *use = NULL; (use = next_given(args, id, use));) texts[count++] = use->text;
    return count;
}

static void use_map(cli_job *job, tv_map *map) {
    attach_map(&job->out, &job->args, map);
    tv_map_free(job->map);
    job->map = map;
    job->info = tv_map_describe(map);
    job->frame = &job->info->frame;
}

double load_map(cli_job *job, const char *path) {
    const arguments *args = &job->args;
    const char **texts = allocate(args->count, sizeof *texts);
    tv_read_options options = tv_read_defaults();
    options.format = map_format(args);
    if (chosen(args, FLAG_COORDS, "lonlat")) options.coords = TV_COORDS_LONLAT;
    if (chosen(args, FLAG_COORDS, "planar")) options.coords = TV_COORDS_PLANAR;
    options.obstacles = chosen(args, FLAG_POLYGONS, "obstacles");
    options.rooms = chosen(args, FLAG_POLYGONS, "rooms");
    options.unknown_free = chosen(args, FLAG_UNKNOWN, "free");
    if (given(args, FLAG_BOUNDS)) options.bounds = &given(args, FLAG_BOUNDS)->box;
    options.layers = texts;
    options.layer_count = gather(args, FLAG_LAYER, texts);
    options.where = texts + options.layer_count;
    options.where_count = gather(args, FLAG_WHERE, texts + options.layer_count);
    options.clearance = number_or(args, FLAG_CLEARANCE, 0);
    options.simplify = number_or(args, FLAG_SIMPLIFY, 0);
    options.run = &job->run;
    options.note = pass_note;
    options.note_user = job;

    tv_map *map;
    tv_error error;
    start_progress("building the map");
    job->build_started = seconds_now();
    must(tv_read_map(path, &options, &map, &error), &error);
    const double seconds = seconds_now() - job->build_started;
    free(texts);
    use_map(job, map);
    return seconds;
}

double remesh(cli_job *job, tv_mesh_kind kind, const tv_point *workload, size_t workload_count) {
    const arguments *args = &job->args;
    tv_mesh_options options = tv_mesh_defaults();
    options.kind = kind;
    options.range = job->view.range;
    options.workload = workload;
    options.workload_count = workload_count;
    options.sample_distance = number_or(args, FLAG_SAMPLE_DISTANCE, options.sample_distance);
    options.penalize = number_or(args, FLAG_PENALIZE, options.penalize);
    options.patch_size = (int32_t)whole_or(args, FLAG_PATCH_SIZE, 0);
    options.iterations = (int32_t)whole_or(args, FLAG_ITERATIONS, 0);
    options.time_limit = number_or(args, FLAG_TIME_LIMIT, options.time_limit);
    options.seed = whole_or(args, FLAG_SEED, options.seed);

    tv_map *map;
    tv_error error;
    start_progress("optimising");
    const double started = seconds_now();
    must(tv_map_optimize(job->map, &options, &job->run, &map, &error), &error);
    const double seconds = seconds_now() - started;
    use_map(job, map);
    return seconds;
}

static void read_settings(cli_job *job) {
    const arguments *args = &job->args;
    job->run = tv_run_defaults();
    job->run.threads = (int32_t)whole_or(args, FLAG_THREADS, 0);
    job->run.progress = show_progress;
    tv_error error;
    const tv_status status = tv_kernel_choose(TV_KERNEL_AUTO, &job->run.kernel, &error);
    if (status == TV_INVALID) fail_usage("%s", error.message);
    must(status, &error);

    job->view = tv_view_defaults();
    job->view.range = number_or(args, FLAG_RANGE, INFINITY);
    job->view.heading = radians(number_or(args, FLAG_HEADING, 0));
    job->view.fov = radians(number_or(args, FLAG_FOV, 360));
    const bool may_have_cone = given(args, FLAG_FOV) || given(args, FLAG_POINTS);
    if (given(args, FLAG_HEADING) && !may_have_cone && job->verb != &RAY)
        note("--heading turns a view cone, and changes nothing without --fov");
    job->view.antennae = given(args, FLAG_ANTENNAE);
    for (const argument *use = NULL; (use = next_given(args, FLAG_WHERE, use));)
        if (!strchr(use->text, '=')) fail_usage("--where takes KEY=VALUE, not '%s'", use->text);
}

static void protect_inputs(const cli_job *job) {
    const arguments *args = &job->args;
    for (size_t i = 0; i < args->map_count; i++) protect_input(&job->out, args->maps[i]);
    for (const argument *item = args->items; item < args->items + args->count; item++)
        if (FLAGS[item->id].kind == VALUE_INPUT) protect_input(&job->out, item->text);
}

static int report_outside(const cli_job *job) {
    if (!job->outside_count) return EXIT_DONE;
    if (job->outside_count == job->query_count) {
        warn("%s outside free space: %s", job->query_count == 1 ? "the query is" : "every query is",
             job->why_outside);
        return EXIT_ALL_OUTSIDE;
    }
    note("%zu of %zu queries %s outside free space", job->outside_count, job->query_count,
         job->outside_count == 1 ? "is" : "are");
    return EXIT_DONE;
}

int run_job(const cli_verb *verb, arguments args) {
    cli_job job = {.verb = verb, .args = args};
    set_quiet(given(&args, FLAG_QUIET));
    read_settings(&job);
    plan_results(&job.out, verb, &args);
    if (given(&args, FLAG_LIST) && !job.out.to[ROWS].wanted)
        fail_usage("--list gives rows: add --format csv or -o FILE.csv");
    if (verb->check) verb->check(&job);
    protect_inputs(&job);
    open_results(&job.out);
    if (!verb->several_maps) load_map(&job, args.maps[0]);
    verb->run(&job);
    finish_results(&job.out);
    tv_map_free(job.map);
    return report_outside(&job);
}
