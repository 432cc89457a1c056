/* Questions on a map. Each uses the view that was set last. */
#include "glue.h"

static tv_view_options view;

void EXPORT(setView)(double range, double heading, double fov, double snap) {
    view = tv_view_defaults();
    view.range = range;
    view.heading = heading;
    view.fov = fov;
    view.snap = snap;
}

bool EXPORT(contains)(const web_map *held, double x, double y) {
    return tv_map_locate(held->map, (tv_point){x, y}) != TV_NONE;
}

void EXPORT(sample)(const web_map *held, uint32_t seed, size_t count, tv_point *points) {
    tv_map_sample(held->map, seed, 0, count, points);
}

tv_status EXPORT(region)(web_map *held, double x, double y) {
    static double measures[TV_EXPANSIONS + 1];
    const tv_region *region = NULL;
    tv_status status = tv_query_region(held->query, (tv_point){x, y}, &view, &region, &web_error);
    if (status != TV_OK) return status;
    for (int i = 0; i <= TV_EXPANSIONS; i++) measures[i] = tv_region_measure(region, i);
    return ANSWER(region->observer.x, region->observer.y, region->count, ADDRESS(region->points),
                  ADDRESS(region->vertices), ADDRESS(region->edges), region->lobe_count,
                  ADDRESS(region->lobes), ADDRESS(measures));
}

tv_status EXPORT(polygons)(const tv_polygons *polygons) {
    return ANSWER(polygons->polygon_count, ADDRESS(polygons->polygons), polygons->ring_count,
                  ADDRESS(polygons->rings), polygons->point_count, ADDRESS(polygons->points));
}

tv_status EXPORT(exportRegion)(web_map *held, double x, double y, double deviation) {
    const tv_region *region = NULL;
    tv_status status = tv_query_region(held->query, (tv_point){x, y}, &view, &region, &web_error);
    if (status != TV_OK) return status;
    status = tv_region_export(region, deviation, &tv_map_describe(held->map)->frame,
                              &held->polygons, &web_error);
    return status == TV_OK ? ANSWER(ADDRESS(held->polygons)) : status;
}

tv_status EXPORT(expandedEdges)(web_map *held, double x, double y) {
    tv_indices ends = {0};
    tv_status status =
        tv_query_expanded_edges(held->query, (tv_point){x, y}, &view, &ends, &web_error);
    return status == TV_OK ? ANSWER(ADDRESS(ends.items), ends.count) : status;
}

tv_status EXPORT(measure)(const web_map *held, const tv_point *points, size_t count,
                          tv_measure measure, double *values) {
    return tv_batch_measures(held->map, points, count, &view, NULL, &measure, 1, values, NULL,
                             &web_error);
}

tv_status EXPORT(sees)(web_map *held, double x0, double y0, double x1, double y1) {
    bool visible = false;
    tv_status status = tv_query_sees(held->query, (tv_point){x0, y0}, (tv_point){x1, y1}, &view,
                                     &visible, &web_error);
    return status == TV_OK ? ANSWER(visible) : status;
}

tv_status EXPORT(ray)(web_map *held, double x, double y, double heading) {
    tv_hit hit = {0};
    tv_status status =
        tv_query_ray(held->query, (tv_point){x, y}, tv_direction(heading), &view, &hit, &web_error);
    return status == TV_OK ? ANSWER(hit.point.x, hit.point.y, hit.distance, hit.wall) : status;
}

tv_status EXPORT(path)(web_map *held, double x0, double y0, double x1, double y1) {
    const tv_path *path = NULL;
    tv_status status = tv_query_path(held->query, (tv_point){x0, y0}, (tv_point){x1, y1}, &view,
                                     &path, &web_error);
    if (status == TV_OK) status = path->status;
    return status == TV_OK ? ANSWER(ADDRESS(path->points), path->count, path->length) : status;
}

/* `views` holds every range, then every heading, then every opening. A route has none. */
tv_status EXPORT(cover)(web_map *held, const tv_point *points, size_t count, const double *views) {
    tv_view_options each = view;
    if (views) {
        each.ranges = views;
        each.headings = views + count;
        each.fovs = views + 2 * count;
    }
    tv_cover_free(held->cover);
    held->cover = NULL;
    tv_status status = (views ? tv_cover_points : tv_cover_route)(
        held->map, points, count, &each, NULL, NULL, &held->cover, &web_error);
    if (status != TV_OK) return status;
    return ANSWER(held->cover->area, held->cover->fraction, ADDRESS(&held->cover->seen),
                  ADDRESS(&held->cover->unseen));
}
