#include <math.h>

#include "places.h"

static bool is_route(const arguments *args) {
    return given(args, FLAG_ALONG) || given(args, FLAG_FROM) || given(args, FLAG_TO);
}

static tv_cover *find_cover(const cli_job *job, const slice *points, const tv_frame *frame) {
    const tv_list *list = &points->places->list;
    tv_cover_options options = tv_cover_defaults();
    options.deviation = number_or(&job->args, FLAG_DEVIATION, 0);
    options.frame = frame;
    tv_cover *cover;
    tv_error error;
    start_progress("cover");
    if (is_route(&job->args)) {
        options.routes = list->routes;
        options.route_count = list->route_count;
        must(tv_cover_route(job->map, points->points, points->count, &job->view, &options,
                            &job->run, &cover, &error),
             &error);
    } else {
        must(tv_cover_points(job->map, points->points, points->count, &points->view, &options,
                             &job->run, &cover, &error),
             &error);
    }
    return cover;
}

static void put_cover(cli_job *job, const tv_cover *cover) {
    results *out = &job->out;
    ADD_COLUMNS(out, "area", "fraction", "unseen_area");
    tv_rows_number(out->rows, cover->area);
    tv_rows_number(out->rows, cover->fraction);
    tv_rows_number(out->rows, fmax(0, job->info->area - cover->area));
    end_row(out, tv_shape_polygons(given(&job->args, FLAG_UNSEEN) ? &cover->unseen : &cover->seen));
}

static void record_routes(cli_job *job, const slice *points, const tv_cover *cover) {
    const tv_list *list = &points->places->list;
    const size_t one[] = {0, points->count}, *starts = list->routes ? list->routes : one;
    for (; job->out.picture && *starts < points->count; starts++)
        tv_picture_add_route(job->out.picture, points->points + *starts, starts[1] - *starts);
    if (list->ranges || list->headings || list->fovs)
        warn("warning: a route has one --range and no cone; the file's are not used");
    if (cover->outside_count == points->count && cover->area == 0) {
        record_outside(job, points->places, points->count);
    } else if (cover->outside_count) {
        note("%zu of the route's %zu points are outside free space, where it sees nothing",
             cover->outside_count, points->count);
    }
}

static void check(const cli_job *job) {
    const arguments *args = &job->args;
    if (has_observers(job) == is_route(args))
        fail_usage("cover needs either observers (--at, --points or --random) or a route "
                   "(--along FILE, or --from and --to)");
    if (!is_route(args)) return;
    if (given(args, FLAG_HEADING) || given(args, FLAG_FOV))
        fail_usage("a route sees all round: it takes no --heading or --fov");
    forbid_together(args, FLAG_ALONG, FLAG_FROM);
    forbid_together(args, FLAG_ALONG, FLAG_TO);
    if (!given(args, FLAG_ALONG) && (count_given(args, FLAG_FROM) != 1 || !given(args, FLAG_TO)))
        fail_usage("a route takes one --from X,Y and then --to X,Y for each further point");
}

static void run(cli_job *job) {
    places all = is_route(&job->args) ? read_route(job) : read_observers(job);
    slice points = take_slice(job, &all, 0, all.count);
    /* A picture needs the map's coordinates, and written polygons need the user's. */
    const bool projected = job->frame->lonlat && tv_layout_has_shapes(&job->out.layout);
    tv_cover *cover = job->out.picture || !projected ? find_cover(job, &points, NULL) : NULL;
    if (job->out.picture) tv_picture_add_cover(job->out.picture, cover);
    if (projected) {
        tv_cover_free(cover);
        cover = find_cover(job, &points, job->frame);
    }
    if (job->out.rows) put_cover(job, cover);
    if (is_route(&job->args)) {
        record_routes(job, &points, cover);
    } else {
        record_observers(job, &points);
    }
    tv_cover_free(cover);
    free_slice(&points);
    free_places(&all);
}

const cli_verb COVER = {
    .name = "cover",
    .summary = "what a set of observers or a route sees in all",
    .usage = "MAP (--points FILE | --along FILE) [options]",
    .description = "Gives one row: the area seen, its fraction of free space, and the area unseen. "
                   "A route is answered exactly, not by sampling. GeoJSON and WKT hold what is "
                   "seen, as polygons with holes, and a picture shows the blind spots.",
    .examples = "teavis cover plan.geojson --points cameras.csv -o cover.png\n"
                "teavis cover plan.geojson --along tour.csv --range 8\n"
                "teavis cover plan.geojson --points cameras.csv --unseen -o blind.geojson\n",
    .flags = (const flag_use[]){OBSERVER_FLAGS,
                                {.id = FLAG_ALONG},
                                {.id = FLAG_FROM, .help = "the start of a route"},
                                {.id = FLAG_TO, .help = "its next point; repeat it for more"},
                                VIEW_FLAGS,
                                {.id = FLAG_UNSEEN},
                                {.id = FLAG_DEVIATION},
                                {0}},
    .summary_row = true,
    .check = check,
    .run = run,
};
