/* Parts one leg of a route into sight lines, at the vertices on it and the walls that it crosses.
 * A crossing is rounded, and then moved by an ulp or so to the side that the sight line is on. */
#include <stdlib.h>

#include "geometry/box.h"
#include "map/wall_tree.h"
#include "query/cover/segment.h"
#include "query/line/walk.h"

enum { NEIGHBOURS = 9, MOST_HALVINGS = 48, MOST_TRIES = 256 };

/* ---- Stops ----------------------------------------------------------------------------------- */

static int compare_rising(const void *first, const void *second) {
    tv_point a = ((const tv_stop *)first)->point, b = ((const tv_stop *)second)->point;
    return tv_precedes(b, a) - tv_precedes(a, b);
}

static int compare_falling(const void *first, const void *second) {
    tv_point a = ((const tv_stop *)first)->point, b = ((const tv_stop *)second)->point;
    return a.x != b.x ? (a.x > b.x) - (a.x < b.x) : (a.y < b.y) - (a.y > b.y);
}

/* The first two stops are the ends of the leg. */
static bool add_wall_stop(void *sweeper, tv_point a, tv_point b) {
    tv_sweeper *self = sweeper;
    tv_point from = self->stops.items[0].point, to = self->stops.items[1].point;
    int a_side = tv_orient(from, to, a);
    if (a_side == 0) {
        return tv_along(from, a, a, to) <= 0 || TV_PUSH(self->stops, (tv_stop){a, true, false});
    }
    if (a_side * tv_orient(from, to, b) >= 0 || tv_orient(a, b, from) * tv_orient(a, b, to) >= 0) {
        return true;
    }
    return TV_PUSH(self->stops, (tv_stop){tv_crossing(from, to, a, b), false, true});
}

/* In order along the leg, one way or the other, and each once. */
static bool list_stops(tv_sweeper *self, tv_point from, tv_point to) {
    const tv_map *map = self->gatherer->map;
    self->stops.count = 0;
    if (!TV_PUSH(self->stops, (tv_stop){from, true, false}) ||
        !TV_PUSH(self->stops, (tv_stop){to, true, false})) {
        return false;
    }
    if (!tv_walls_near(map, tv_box_of(from, to), add_wall_stop, self)) return false;
    tv_stop *stops = self->stops.items;
    bool rises = tv_precedes(from, to) == (from.y < to.y);
    qsort(stops, self->stops.count, sizeof *stops, rises ? compare_rising : compare_falling);
    size_t last = 0;
    for (size_t i = 1; i < self->stops.count; i++) {
        if (!tv_same(stops[i].point, stops[last].point)) stops[++last] = stops[i];
        stops[last].given |= stops[i].given;
        stops[last].rounded |= stops[i].rounded;
    }
    self->stops.count = last + 1;
    return true;
}

/* ---- Sight lines ----------------------------------------------------------------------------- */

/* The points of free space that may stand for a stop. */
typedef struct choices {
    int count;
    tv_point points[NEIGHBOURS];
    int32_t triangles[NEIGHBOURS];
} choices;

static choices choices_for(const tv_map *map, tv_stop stop, double step) {
    static const tv_point moves[NEIGHBOURS] = {{0, 0}, {1, 0},  {-1, 0}, {0, 1},  {0, -1},
                                               {1, 1}, {-1, 1}, {1, -1}, {-1, -1}};
    choices found = {0};
    for (int i = 0; i < (stop.rounded ? NEIGHBOURS : 1); i++) {
        found.points[found.count] = tv_add(stop.point, tv_scale(moves[i], step));
        found.triangles[found.count] = tv_map_locate(map, found.points[found.count]);
        found.count += found.triangles[found.count] != TV_NONE;
    }
    return found;
}

static bool find_sight_line(const tv_map *map, tv_stop *from, tv_stop *to, double step) {
    choices starts = choices_for(map, *from, step), ends = choices_for(map, *to, step);
    for (int i = 0; i < starts.count; i++) {
        for (int k = 0; k < ends.count; k++) {
            if (!tv_walk_to(map, starts.points[i], starts.triangles[i], ends.points[k])) continue;
            from->point = starts.points[i];
            to->point = ends.points[k];
            return true;
        }
    }
    return false;
}

static bool gather_region(tv_sweeper *self, tv_point point) {
    tv_sight sight = {.range = self->range, .fov = TV_TURN};
    return tv_gather_point(self->gatherer, point, &sight) != TV_NO_MEMORY;
}

static bool gather_sight_line(tv_sweeper *self, tv_stop from, tv_stop to) {
    return (!from.rounded || gather_region(self, from.point)) &&
           (!to.rounded || gather_region(self, to.point)) &&
           (tv_same(from.point, to.point) || tv_gather_segment(self, from.point, to.point));
}

/* The true leg between two stops is all in free space or all outside. Where it is in free space
 * but every rounding of its ends clips some corner, its halves are tried in turn. */
static bool gather_between(tv_sweeper *self, tv_stop from, tv_stop to) {
    const tv_map *map = self->gatherer->map;
    tv_stop ends[MOST_HALVINGS] = {to};
    for (int count = 1, tries = 0; count > 0; tries++) {
        tv_stop start = from, end = ends[count - 1];
        double step = 0x1p-52 * fmax(tv_magnitude(start.point), tv_magnitude(end.point));
        tv_stop middle = {tv_scale(tv_add(start.point, end.point), 0.5), false, true};
        bool rounded = start.rounded || end.rounded;
        bool may_be_free = !rounded || choices_for(map, middle, step).count;
        if (may_be_free && find_sight_line(map, &start, &end, step)) {
            if (!gather_sight_line(self, start, end)) return false;
        } else if (may_be_free && rounded && count < MOST_HALVINGS && tries < MOST_TRIES) {
            ends[count++] = middle;
            continue;
        }
        from = ends[--count];
    }
    return true;
}

bool tv_gather_leg(tv_sweeper *self, tv_point from, tv_point to) {
    if (tv_same(from, to)) return true;
    if (!list_stops(self, from, to)) return false;
    for (size_t i = 0; i < self->stops.count; i++) {
        tv_stop stop = self->stops.items[i];
        if (stop.given && !tv_same(stop.point, to) && !gather_region(self, stop.point))
            return false;
        if (i && !gather_between(self, self->stops.items[i - 1], stop)) return false;
    }
    return true;
}
