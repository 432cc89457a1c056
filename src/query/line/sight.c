/* Two-point visibility and rays. A batch walks many lines in step, so that no line waits for its
 * next triangle to load and none ends in a mispredicted branch. */
#include "base/parallel.h"
#include "query/kernels/decide.h"
#include "query/line/line.h"
#include "query/line/walk.h"
#include "query/query.h"

enum { IN_STEP = TV_MOST_LOCATED, TASK_SIZE = 16 * IN_STEP };

/* Questions that go in step. A ray keeps its direction in `to`. */
typedef struct questions {
    size_t first;
    tv_point from[IN_STEP], to[IN_STEP];
    tv_location starts[IN_STEP], goals[IN_STEP];
    tv_line lines[IN_STEP];
} questions;

typedef struct batch {
    const tv_map *map;
    const tv_point *from, *to;
    size_t count;
    const tv_view_options *view;
    bool *visible; /* for sight */
    tv_status *statuses;
    tv_hit *hits; /* for rays */
} batch;

static double range_of(const batch *all, const questions *asked, size_t i) {
    return tv_sight_of(all->view, asked->first + i).range;
}

static bool both_free(const questions *asked, size_t i) {
    return (asked->starts[i].triangle | asked->goals[i].triangle) >= 0;
}

TV_INLINE void begin_sight(const batch *all, questions *asked, size_t i) {
    const tv_map *map = all->map;
    tv_location start = asked->starts[i], goal = asked->goals[i];
    tv_line *line = &asked->lines[i];
    double range = range_of(all, asked, i);
    line->edge = TV_LINE_OUT_OF_RANGE;
    line->goal = 3 * goal.triangle;
    if (!both_free(asked, i)) return;
    if (range < INFINITY && tv_compare_distance(asked->from[i], asked->to[i], range) > 0) return;
    line->edge = start.triangle == goal.triangle && start.inside ? line->goal : TV_LINE_IN_DOUBT;
    if (start.triangle == goal.triangle || !start.inside || !goal.inside) return;
    line->from = tv_to_lattice(&map->steps, asked->from[i]);
    line->direction = tv_offset_to(line->from, tv_to_lattice(&map->steps, asked->to[i]));
    tv_line_begin(line, &map->steps, start.triangle);
}

TV_INLINE void end_sight(const batch *all, const questions *asked, size_t i) {
    int32_t edge = asked->lines[i].edge;
    all->visible[asked->first + i] =
        TV_UNLIKELY(edge == TV_LINE_IN_DOUBT)
            ? tv_walk_to(all->map, asked->from[i], asked->starts[i].triangle, asked->to[i])
            : edge >= 0;
    if (all->statuses) all->statuses[asked->first + i] = both_free(asked, i) ? TV_OK : TV_OUTSIDE;
}

TV_INLINE void begin_ray(const batch *all, questions *asked, size_t i) {
    const tv_map *map = all->map;
    tv_line *line = &asked->lines[i];
    double range = range_of(all, asked, i);
    line->edge = TV_LINE_IN_DOUBT;
    line->goal = 0;
    if (!asked->starts[i].inside) return;
    line->from = tv_to_lattice(&map->steps, asked->from[i]);
    line->direction = tv_offset_along(tv_unit(asked->to[i]));
    line->too_far = 0;
    line->limit = INT64_MAX;
    if (tv_range_matters(map, range)) {
        line->limit = (int64_t)(range * map->steps.scale * TV_LATTICE_REACH) + TV_CROSS_DOUBT;
    }
    tv_line_begin(line, &map->steps, asked->starts[i].triangle);
}

TV_INLINE tv_hit end_ray(const batch *all, const questions *asked, size_t i) {
    const tv_map *map = all->map;
    int32_t edge = asked->lines[i].edge;
    tv_walk walk = {.from = asked->from[i],
                    .triangle = asked->starts[i].triangle,
                    .bearing.head = asked->to[i],
                    .range = range_of(all, asked, i)};
    if (walk.triangle == TV_NONE) return (tv_hit){TV_OUTSIDE, TV_NONE, TV_NONE, 0, NAN, {NAN, NAN}};
    if (TV_UNLIKELY(edge == TV_LINE_IN_DOUBT)) return tv_walk_ray(map, &walk);
    if (edge == TV_LINE_OUT_OF_RANGE) return tv_hit_at_range(&walk);
    const tv_wall *wall = &map->walls[~edge];
    if (walk.range < INFINITY &&
        tv_compare_hit_distance(walk.from, walk.bearing.tail, walk.bearing.head,
                                map->points[wall->from], map->points[wall->to], walk.range) > 0) {
        return tv_hit_at_range(&walk);
    }
    return tv_hit_on_wall(map, &walk, ~edge);
}

TV_INLINE void walk_in_step(const tv_steps *steps, tv_line *lines, size_t count, bool to_goal,
                            bool ranged) {
    tv_line *going[IN_STEP];
    size_t left = 0;
    for (size_t i = 0; i < count; i++) {
        going[left] = &lines[i];
        left += tv_line_goes_on(&lines[i], to_goal);
    }
    while (left > 1) {
        size_t before = left;
        left = 0;
        for (size_t i = 0; i < before; i++) {
            tv_line *line = going[i];
            tv_line_step(line, steps, ranged);
            going[left] = line;
            left += tv_line_goes_on(line, to_goal);
        }
    }
    if (!left) return;
    tv_line last = *going[0];
    while (tv_line_goes_on(&last, to_goal)) tv_line_step(&last, steps, ranged);
    going[0]->edge = last.edge;
}

static void take_up(const batch *all, size_t first, size_t count, questions *asked) {
    asked->first = first;
    for (size_t i = 0; i < count; i++) {
        asked->from[i] = all->from[first + i];
        asked->to[i] = all->to[first + i];
    }
    tv_place_all(all->map, asked->from, count, all->view, asked->starts);
}

static void answer_sights(const batch *all, size_t first, size_t count) {
    questions asked;
    take_up(all, first, count, &asked);
    tv_place_all(all->map, asked.to, count, all->view, asked.goals);
    for (size_t i = 0; i < count; i++) begin_sight(all, &asked, i);
    walk_in_step(&all->map->steps, asked.lines, count, true, false);
    for (size_t i = 0; i < count; i++) end_sight(all, &asked, i);
}

static void answer_rays(const batch *all, size_t first, size_t count) {
    questions asked;
    take_up(all, first, count, &asked);
    for (size_t i = 0; i < count; i++) begin_ray(all, &asked, i);
    if (all->view && (all->view->ranges || all->view->range < INFINITY)) {
        walk_in_step(&all->map->steps, asked.lines, count, false, true);
    } else {
        walk_in_step(&all->map->steps, asked.lines, count, false, false);
    }
    for (size_t i = 0; i < count; i++) all->hits[first + i] = end_ray(all, &asked, i);
}

static tv_status answer_task(void *user, int worker, size_t task) {
    const batch *all = user;
    size_t first = task * TASK_SIZE;
    size_t end = all->count - first < TASK_SIZE ? all->count : first + TASK_SIZE;
    (void)worker;
    for (; first < end; first += IN_STEP) {
        size_t count = end - first < IN_STEP ? end - first : IN_STEP;
        (all->hits ? answer_rays : answer_sights)(all, first, count);
    }
    return TV_OK;
}

static tv_status check_batch(const batch *all, bool rays, tv_error *error) {
    if (!all->map) return TV_FAIL(error, TV_INVALID, "the map is NULL");
    if (all->count && !all->hits && !all->visible) {
        return TV_FAIL(error, TV_INVALID, "the array of answers is NULL");
    }
    if (tv_check_points(all->from, all->count, "observer", error) ||
        tv_check_points(all->to, all->count, rays ? "direction" : "target", error) ||
        tv_check_view(all->view, all->count, error)) {
        return TV_INVALID;
    }
    for (size_t i = 0; rays && i < all->count; i++) {
        if (tv_taxicab(all->to[i]) == 0) return TV_FAIL(error, TV_INVALID, "direction %zu is 0", i);
    }
    return TV_OK;
}

static tv_status run_batch(batch *all, bool rays, const tv_run_options *run, tv_error *error) {
    if (check_batch(all, rays, error)) return TV_INVALID;
    tv_job job = {
        .task_count = (all->count + TASK_SIZE - 1) / TASK_SIZE, .work = answer_task, .user = all};
    return tv_run_job(&job, run, error);
}

tv_status tv_batch_sees(const tv_map *map, const tv_point *from, const tv_point *to, size_t count,
                        const tv_view_options *view, const tv_run_options *run, bool *visible,
                        tv_status *statuses, tv_error *error) {
    return run_batch(&(batch){map, from, to, count, view, visible, statuses, NULL}, false, run,
                     error);
}

tv_status tv_batch_rays(const tv_map *map, const tv_point *from, const tv_point *directions,
                        size_t count, const tv_view_options *view, const tv_run_options *run,
                        tv_hit *hits, tv_error *error) {
    return run_batch(&(batch){map, from, directions, count, view, NULL, NULL, hits}, true, run,
                     error);
}

tv_status tv_query_sees(tv_query *query, tv_point from, tv_point to, const tv_view_options *view,
                        bool *visible, tv_error *error) {
    tv_status status = TV_OK;
    batch one = {query->fan.map, &from, &to, 1, view, visible, &status, NULL};
    if (check_batch(&one, false, error)) return TV_INVALID;
    answer_sights(&one, 0, 1);
    return status;
}

tv_status tv_query_ray(tv_query *query, tv_point from, tv_point direction,
                       const tv_view_options *view, tv_hit *hit, tv_error *error) {
    batch one = {query->fan.map, &from, &direction, 1, view, NULL, NULL, hit};
    if (check_batch(&one, true, error)) return TV_INVALID;
    answer_rays(&one, 0, 1);
    return hit->status;
}
