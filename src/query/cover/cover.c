/* What many observers or routes see in all, as an area and as polygons. */
#include <stdlib.h>

#include "base/parallel.h"
#include "base/stage.h"
#include "query/cover/survey.h"

typedef struct result {
    tv_cover cover; /* first, since tv_cover_free is given its address */
    tv_shape seen, unseen;
} result;

tv_cover_options tv_cover_defaults(void) { return (tv_cover_options){0}; }

void tv_cover_free(tv_cover *cover) {
    if (!cover) return;
    tv_shape_release(&((result *)cover)->seen);
    tv_shape_release(&((result *)cover)->unseen);
    free(cover);
}

/* Turns the border of a part of free space into that of the rest. */
static bool complement(const tv_map *map, tv_border *border) {
    for (size_t i = 0; i < border->count; i++)
        border->items[i] = tv_edge_reversed(border->items[i]);
    for (size_t i = 0; i < map->info.wall_count; i++) {
        const tv_wall *wall = &map->walls[i];
        if (!TV_PUSH(*border, tv_edge_between(map->points[wall->from], map->points[wall->to]))) {
            return false;
        }
    }
    return tv_border_reduce(border);
}

static bool trace_border(const tv_map *map, tv_border *border, result *made) {
    double whole = map->info.area, unseen = 0, seen = 0;
    if (!tv_border_link(border, whole, &made->unseen.rings, &unseen)) return false;
    bool all = border->count == 0;
    if (!complement(map, border) || !tv_border_link(border, whole, &made->seen.rings, &seen)) {
        return false;
    }
    made->cover.area = all ? whole : fmin(fmax(seen, 0), whole);
    made->cover.fraction = made->cover.area / whole;
    return true;
}

/* Fills in the area, and the rings of both shapes. */
static tv_status trace(const tv_request *asked, double deviation, const tv_run_options *run,
                       result *made, tv_error *error) {
    tv_border border = {0};
    tv_status status = tv_survey(asked, deviation, run, &border, error);
    if (status == TV_OK && !trace_border(asked->map, &border, made)) status = TV_FAIL_MEMORY(error);
    free(border.items);
    return status;
}

/* A frame bends straight edges, so rings are first parted wherever they touch. */
static tv_status finish_shape(tv_shape *shape, const tv_frame *frame, const tv_run_options *run,
                              double from, double to, tv_error *error) {
    bool bent = frame && frame->lonlat;
    double middle = bent ? (from + to) / 2 : to;
    tv_stage stage;
    tv_status status = tv_shape_mend(shape, true, tv_stage_run(&stage, run, from, middle), error);
    if (status != TV_OK || !bent) return status;
    tv_contours_to_frame(&shape->rings, frame);
    return tv_shape_mend(shape, true, tv_stage_run(&stage, run, middle, to), error);
}

/* Whether some observer's chords would be coarser than the default. */
static bool is_coarse(const tv_request *asked, double deviation) {
    for (size_t i = 0; i < asked->count; i++) {
        if (deviation > tv_deviation(0, tv_sight_of(asked->view, i).range)) return true;
    }
    return false;
}

static tv_status fill_result(const tv_request *asked, const tv_cover_options *options,
                             const tv_run_options *run, result *made, tv_error *error) {
    /* Coarse chords are for the polygons alone, and do not cost the area its accuracy. */
    bool coarse = is_coarse(asked, options->deviation);
    tv_stage stage;
    tv_status status = trace(asked, coarse ? 0 : options->deviation,
                             tv_stage_run(&stage, run, 0, coarse ? 0.6 : 0.8), made, error);
    if (status == TV_OK && coarse && made->cover.fraction < 1) {
        tv_cover fine = made->cover;
        status = trace(asked, options->deviation, tv_stage_run(&stage, run, 0.6, 0.8), made, error);
        made->cover = fine;
    }
    if (status == TV_OK) status = finish_shape(&made->seen, options->frame, run, 0.8, 0.9, error);
    if (status == TV_OK) status = finish_shape(&made->unseen, options->frame, run, 0.9, 1, error);
    if (status != TV_OK) return status;
    made->cover.seen = made->seen.polygons;
    made->cover.unseen = made->unseen.polygons;
    for (size_t i = 0; i < asked->count; i++) {
        made->cover.outside_count += tv_map_locate(asked->map, tv_snapped(asked, i)) == TV_NONE;
    }
    return tv_report(run, 1, error);
}

static bool routes_fit(const tv_request *asked) {
    for (size_t i = 0; i < asked->route_count; i++) {
        if (asked->routes[i] > asked->routes[i + 1]) return false;
    }
    return asked->routes[0] == 0 && asked->routes[asked->route_count] == asked->count;
}

static tv_status check_request(const tv_request *asked, double deviation, tv_error *error) {
    const tv_view_options *view = asked->view;
    if (!asked->map) return TV_FAIL(error, TV_INVALID, "the map is NULL");
    if (asked->routes && view &&
        (view->ranges || view->headings || view->fovs || view->fov < TV_TURN)) {
        return TV_FAIL(error, TV_INVALID, "a route takes one range and no cone");
    }
    if (asked->routes && !routes_fit(asked)) {
        return TV_FAIL(error, TV_INVALID,
                       "the routes' starts must rise from 0 to the count of points, %zu",
                       asked->count);
    }
    const char *noun = asked->routes ? "route point" : "observer";
    if (tv_check_points(asked->points, asked->count, noun, error) ||
        tv_check_view(view, asked->count, error)) {
        return TV_INVALID;
    }
    return tv_check_deviation(deviation, error);
}

static tv_status make_cover(const tv_request *asked, const tv_cover_options *options,
                            const tv_run_options *run, tv_cover **cover, tv_error *error) {
    *cover = NULL;
    tv_cover_options chosen = options ? *options : tv_cover_defaults();
    tv_status status = check_request(asked, chosen.deviation, error);
    if (status != TV_OK) return status;
    result *made = calloc(1, sizeof *made);
    if (!made) return TV_FAIL_MEMORY(error);
    status = fill_result(asked, &chosen, run, made, error);
    if (status == TV_OK) {
        *cover = &made->cover;
    } else {
        tv_cover_free(&made->cover);
    }
    return status;
}

tv_status tv_cover_points(const tv_map *map, const tv_point *observers, size_t count,
                          const tv_view_options *view, const tv_cover_options *options,
                          const tv_run_options *run, tv_cover **cover, tv_error *error) {
    tv_request asked = {map, observers, count, view, NULL, 0};
    return make_cover(&asked, options, run, cover, error);
}

tv_status tv_cover_route(const tv_map *map, const tv_point *route, size_t count,
                         const tv_view_options *view, const tv_cover_options *options,
                         const tv_run_options *run, tv_cover **cover, tv_error *error) {
    const size_t whole[] = {0, count};
    bool several = options && options->routes;
    tv_request asked = {map,
                        route,
                        count,
                        view,
                        several ? options->routes : whole,
                        several ? options->route_count : 1};
    return make_cover(&asked, options, run, cover, error);
}
