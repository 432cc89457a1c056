/* Collecting the things that a picture shows. */
#include "picture/scene.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/box.h"

/* Past these, more of a thing only turns the picture into one flat colour. */
enum { MAX_REGIONS = 2000, MAX_REGION_POINTS = 2000000, MAX_LINES = 2000000, MAX_MARKS = 100000 };
enum { DEFAULT_SIZE = 1600 };

static void require_memory(tv_picture *picture, bool allocated) { picture->failed |= !allocated; }

static bool has_room(tv_picture *picture, size_t count, size_t limit) {
    picture->truncated |= count >= limit;
    return count < limit;
}

static char *copy_text(tv_picture *picture, const char *text) {
    if (!text || !*text) return NULL;
    size_t size = strlen(text) + 1;
    char *copy = malloc(size);
    require_memory(picture, copy);
    return copy ? memcpy(copy, text, size) : NULL;
}

static void focus_on(tv_picture *picture, tv_point p) { tv_box_include(&picture->focus, p); }

static void focus_on_map(tv_picture *picture) {
    focus_on(picture, picture->info->bounds.min);
    focus_on(picture, picture->info->bounds.max);
}

static bool is_span(double low, double high) {
    return high - low >= TV_MIN_EXTENT && fmax(fabs(low), fabs(high)) <= TV_MAX_COORDINATE;
}

tv_status tv_picture_new(const tv_map *map, const tv_picture_options *options, tv_picture **picture,
                         tv_error *error) {
    *picture = NULL;
    tv_picture_options given = options ? *options : (tv_picture_options){0};
    if (given.size == 0) given.size = DEFAULT_SIZE;
    if (given.size < TV_PICTURE_MIN_SIZE || given.size > TV_PICTURE_MAX_SIZE)
        return TV_FAIL(error, TV_INVALID, "a picture's size must be %d to %d pixels, not %d",
                       TV_PICTURE_MIN_SIZE, TV_PICTURE_MAX_SIZE, (int)given.size);
    const tv_box *view = given.view;
    if (view && !(is_span(view->min.x, view->max.x) && is_span(view->min.y, view->max.y)))
        return TV_FAIL(error, TV_INVALID, "a picture's view must have a finite width and height");

    tv_picture *made = calloc(1, sizeof *made);
    if (!made) return TV_FAIL_MEMORY(error);
    made->map = map;
    made->info = tv_map_describe(map);
    made->size = given.size;
    made->title = copy_text(made, given.title);
    made->has_view = view != NULL;
    if (view) made->view = *view;
    made->focus = tv_empty_box();
    *picture = made;
    return TV_OK;
}

void tv_picture_free(tv_picture *picture) {
    if (!picture) return;
    for (size_t i = 0; i < picture->marks.count; i++) free(picture->marks.items[i].label);
    for (int kind = 0; kind < TV_LINE_KINDS; kind++) free(picture->lines[kind].items);
    free(picture->marks.items);
    free(picture->regions.items);
    free(picture->region_points.items);
    free(picture->seen.items);
    free(picture->title);
    tv_heat_free(picture->heat);
    free(picture);
}

static void add_mark(tv_picture *picture, tv_point at, tv_mark_kind kind, const char *label) {
    picture->mark_totals[kind]++;
    if (!has_room(picture, picture->marks.count, MAX_MARKS)) return;
    bool added = TV_PUSH(picture->marks, (tv_mark){at, kind, NULL});
    require_memory(picture, added);
    focus_on(picture, at);
    if (added && label && picture->label_count++ < TV_MAX_LABELS)
        picture->marks.items[picture->marks.count - 1].label = copy_text(picture, label);
}

static void add_end(tv_picture *picture, tv_point at, tv_mark_kind kind, const char *label) {
    bool inside = tv_map_locate(picture->map, at) != TV_NONE;
    add_mark(picture, at, inside ? kind : TV_MARK_OUTSIDE, label);
}

static void add_line(tv_picture *picture, tv_line_kind kind, tv_point from, tv_point to) {
    picture->line_totals[kind]++;
    if (!has_room(picture, picture->lines[kind].count, MAX_LINES)) return;
    require_memory(picture, TV_PUSH(picture->lines[kind], (tv_line){from, to}));
    focus_on(picture, from);
    focus_on(picture, to);
}

static void add_chain(tv_picture *picture, tv_line_kind kind, const tv_point *points,
                      size_t count) {
    for (size_t i = 1; i < count; i++) add_line(picture, kind, points[i - 1], points[i]);
}

void tv_picture_add_observer(tv_picture *picture, tv_point observer, const char *label) {
    add_end(picture, observer, TV_MARK_OBSERVER, label);
}

/* An arc of a quarter turn at most bulges past its ends only where it crosses an axis. */
static void focus_on_arc(tv_picture *picture, tv_point centre, double radius, tv_point a,
                         tv_point b) {
    if ((a.y < centre.y) != (b.y < centre.y))
        focus_on(picture, (tv_point){centre.x + (a.y < b.y ? radius : -radius), centre.y});
    if ((a.x < centre.x) != (b.x < centre.x))
        focus_on(picture, (tv_point){centre.x, centre.y + (a.x > b.x ? radius : -radius)});
}

static void add_lobe(tv_picture *picture, const tv_region *region, size_t first, size_t end) {
    for (size_t i = first; i < end; i++) {
        tv_ring_point point = {region->points[i], region->edges[i] == TV_ARC, i + 1 == end};
        require_memory(picture, TV_PUSH(picture->region_points, point));
        focus_on(picture, point.at);
        if (point.arc)
            focus_on_arc(picture, region->observer, region->range, point.at,
                         region->points[point.last ? first : i + 1]);
    }
}

void tv_picture_add_region(tv_picture *picture, const tv_region *region, const char *label) {
    bool inside = region->status == TV_OK;
    add_mark(picture, region->observer, inside ? TV_MARK_OBSERVER : TV_MARK_OUTSIDE, label);
    if (!inside) return;
    picture->region_total++;
    double area = tv_region_measure(region, TV_AREA);
    picture->region_area += area;
    if (region->count == 0) return; /* a cone that faces the wall under its observer */
    if (!has_room(picture, picture->regions.count, MAX_REGIONS) ||
        !has_room(picture, picture->region_points.count, MAX_REGION_POINTS))
        return;
    tv_drawn_region drawn = {region->observer,
                             region->range,
                             area,
                             tv_region_measure(region, TV_MAX_DISTANCE),
                             picture->region_points.count,
                             region->count,
                             false};
    for (size_t i = 0; i < region->count; i++) drawn.seamed |= region->edges[i] == TV_SEAM;
    for (size_t i = 0; i < region->lobe_count; i++)
        add_lobe(picture, region, region->lobes[i], region->lobes[i + 1]);
    require_memory(picture, TV_PUSH(picture->regions, drawn));
}

void tv_picture_add_sight(tv_picture *picture, tv_point from, tv_point to, bool visible) {
    add_line(picture, visible ? TV_LINE_SIGHT : TV_LINE_BLOCKED, from, to);
    add_end(picture, from, TV_MARK_OBSERVER, NULL);
    add_end(picture, to, TV_MARK_GOAL, NULL);
}

void tv_picture_add_ray(tv_picture *picture, tv_point from, const tv_hit *hit) {
    /* The beams of one scan share one observer. */
    bool repeated = picture->scanning && tv_same(from, picture->scanner);
    picture->scanning = true;
    picture->scanner = from;
    bool inside = hit->status == TV_OK;
    if (!repeated) add_mark(picture, from, inside ? TV_MARK_OBSERVER : TV_MARK_OUTSIDE, NULL);
    if (!inside) return;
    add_line(picture, TV_LINE_RAY, from, hit->point);
    if (hit->wall != TV_NONE) add_mark(picture, hit->point, TV_MARK_HIT, NULL);
}

void tv_picture_add_path(tv_picture *picture, tv_point from, tv_point to, const tv_path *path) {
    if (path->status == TV_OK) {
        add_chain(picture, TV_LINE_PATH, path->points, path->count);
        picture->path_total++;
        picture->path_length += path->length;
    } else {
        add_line(picture, TV_LINE_UNREACHABLE, from, to);
    }
    add_end(picture, from, TV_MARK_OBSERVER, NULL);
    add_end(picture, to, TV_MARK_GOAL, NULL);
}

void tv_picture_add_graph(tv_picture *picture, const tv_graph *graph, const tv_point *rows,
                          const tv_point *columns) {
    for (size_t row = 0; row < graph->row_count; row++)
        for (size_t i = graph->offsets[row]; i < graph->offsets[row + 1]; i++) {
            size_t column = (size_t)graph->columns[i];
            /* Among one set of points, every line is listed from both ends. */
            if (rows != columns || row < column)
                add_line(picture, TV_LINE_GRAPH, rows[row], columns[column]);
        }
}

void tv_picture_add_route(tv_picture *picture, const tv_point *route, size_t count) {
    if (count == 0) return;
    add_chain(picture, TV_LINE_ROUTE, route, count);
    add_end(picture, route[0], TV_MARK_OBSERVER, NULL);
    if (count > 1) add_end(picture, route[count - 1], TV_MARK_GOAL, NULL);
}

void tv_picture_add_cover(tv_picture *picture, const tv_cover *cover) {
    const tv_polygons *seen = &cover->seen;
    picture->has_cover = true;
    picture->cover_fraction = cover->fraction;
    picture->seen.count = 0;
    for (size_t ring = 0; ring < seen->ring_count; ring++)
        for (size_t i = seen->rings[ring], end = seen->rings[ring + 1]; i < end; i++) {
            tv_ring_point point = {seen->points[i], false, i + 1 == end};
            require_memory(picture, TV_PUSH(picture->seen, point));
            focus_on(picture, point.at);
        }
}

void tv_picture_add_mesh(tv_picture *picture) {
    picture->has_mesh = true;
    focus_on_map(picture);
}

static void start_heat(tv_picture *picture, const tv_grid *grid, tv_heat_kind kind,
                       tv_measure measure) {
    tv_heat_free(picture->heat);
    picture->heat =
        tv_heat_new(grid, kind, measure, picture->has_view ? &picture->view : NULL, picture->size);
    require_memory(picture, picture->heat);
    focus_on_map(picture);
}

void tv_picture_start_measure(tv_picture *picture, const tv_grid *grid, tv_measure measure) {
    start_heat(picture, grid, measure == TV_DRIFT_ANGLE ? TV_HEAT_ANGLE : TV_HEAT_MEASURE, measure);
}

void tv_picture_start_seen(tv_picture *picture, const tv_grid *grid) {
    start_heat(picture, grid, TV_HEAT_COUNT, TV_AREA);
}

bool tv_picture_add_cells(void *picture, size_t first, size_t count, const double *values) {
    tv_heat *heat = ((tv_picture *)picture)->heat;
    if (heat) tv_heat_add(heat, first, count, values);
    return heat != NULL;
}
