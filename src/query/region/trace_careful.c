/* The polygon of any observer: on walls, in line with walls, with a cone, with antennae.
 *
 * On each ray the view before it ends at one landing and the view after begins at another. The
 * boundary runs between the two along the ray, over any walls that lie just there. */
#include "query/line/walk.h"
#include "query/region/outline.h"

typedef struct tracer {
    tv_rings *rings;
    const tv_fan *fan;
    const tv_eye *eye;
    int32_t *first_tie, *next_tie;
    bool antennae;
} tracer;

typedef struct radial {
    tv_bearing bearing;
    tv_point axis;     /* a unit vector along x or y, on which points of the ray keep their order */
    tv_landing across; /* where another lobe ends, on the far side of a thin wall along the ray */
    int32_t gap;       /* the flag of the parts that are no wall */
} radial;

static radial radial_of(const tracer *self, int32_t number) {
    int32_t ray = self->fan->rays.items[number];
    tv_bearing bearing = tv_ray_bearing(self->fan->map, self->eye, ray);
    tv_point d = tv_sub(bearing.head, bearing.tail);
    tv_point axis = d.x != 0 ? (tv_point){d.x > 0 ? 1 : -1, 0} : (tv_point){0, d.y > 0 ? 1 : -1};
    return (radial){
        bearing, axis, {self->eye->at, TV_OBSERVER}, ray < 0 ? TV_CONE_SIDE : TV_OCCLUDING};
}

/* Exact, since only constructed points are off the ray, and nothing lies behind those. */
static double depth(const radial *line, tv_landing landing) {
    if (landing.vertex == TV_RAY_HIT || landing.vertex == TV_AT_RANGE) return INFINITY;
    return tv_dot(line->axis, landing.point);
}

static tv_landing at_vertex(const tv_map *map, int32_t vertex) {
    return (tv_landing){map->points[vertex], vertex};
}

static tv_landing land(const tracer *self, const radial *line, int32_t number, int32_t stop) {
    const tv_map *map = self->fan->map;
    if (stop == TV_LOBE_END) return (tv_landing){self->eye->at, TV_OBSERVER};
    if (stop >= 0) return (tv_landing){tv_sub(line->bearing.head, line->bearing.tail), TV_AT_RANGE};
    int32_t ray = self->fan->rays.items[number];
    const tv_wall *wall = &map->walls[~stop];
    if (ray >= 0 && (map->corners[ray] == wall->from || map->corners[ray] == wall->to)) {
        return at_vertex(map, map->corners[ray]);
    }
    return tv_land(map, self->eye->at, line->bearing, ~stop);
}

/* The first tie of this eye that has the ray number, or else the wall and vertex. */
static const tv_tie *find_tie(const tracer *self, int32_t number, int32_t wall, int32_t vertex) {
    const tv_fan *fan = self->fan;
    for (size_t i = 0; i < fan->ties.count; i++) {
        const tv_tie *tie = &fan->ties.items[i];
        if (tie->eye != self->eye->number) continue;
        if (tie->number == number) return tie;
        if (number == TV_NONE && tie->wall == wall && fan->map->corners[tie->corner] == vertex) {
            return tie;
        }
    }
    return NULL;
}

/* Sets line->across for a ray that begins or ends a lobe along the wall under the observer. */
static void look_across(const tracer *self, radial *line, int32_t number) {
    const tv_map *map = self->fan->map;
    const tv_link *links = self->fan->links.items;
    const tv_tie *own = find_tie(self, number, TV_NONE, TV_NONE);
    int32_t back = own && own->ray >= 0 ? map->walls[own->wall].back : TV_NONE;
    const tv_tie *other =
        back == TV_NONE ? NULL : find_tie(self, TV_NONE, back, map->corners[own->corner]);
    if (!other) return;
    int32_t view = other->number;
    if (links[view].stop == TV_LOBE_END) {
        /* Seeds are numbered in order, so the view that ends here comes of the one before. */
        for (view--; links[view].next != other->number;) view = links[view].next;
    }
    line->across = land(self, line, other->number, links[view].stop);
}

static void add(const tracer *self, tv_landing landing, int32_t edge) {
    tv_rings_add(self->rings, landing.point, landing.vertex, edge);
}

/* Lists each ray's walls in the order that the boundary meets them: outwards on its left side, and
 * inwards on its right. Kernels record the ties of one side nearest first. */
static void list_ties(const tracer *self) {
    const tv_fan *fan = self->fan;
    for (int32_t ray = self->eye->first; ray != TV_NONE; ray = fan->links.items[ray].next) {
        self->first_tie[2 * ray] = self->first_tie[2 * ray + 1] = TV_NONE;
    }
    if (!self->eye->along_wall) return;
    for (int outwards = 0; outwards < 2; outwards++) {
        for (size_t i = 0; i < fan->ties.count; i++) {
            size_t index = outwards ? fan->ties.count - 1 - i : i;
            const tv_tie *tie = &fan->ties.items[index];
            if (tie->eye != self->eye->number || tie->wall == TV_NONE) continue;
            if ((fan->map->walls[tie->wall].to == fan->map->corners[tie->corner]) != outwards) {
                continue;
            }
            self->next_tie[index] = self->first_tie[2 * tie->number + outwards];
            self->first_tie[2 * tie->number + outwards] = (int32_t)index;
        }
    }
}

/* Adds a part with no wall, which ends at depth `until`. It is a seam as far as both lobes reach.
 */
static void add_gap(const tracer *self, const radial *line, tv_landing start, double until) {
    double from = depth(line, start), shared = depth(line, line->across);
    bool outwards = from < until, seam = outwards ? from < shared : from <= shared;
    add(self, start, seam ? TV_SEAM : line->gap);
    if (outwards ? seam && shared < until : !seam && shared > until) {
        add(self, line->across, outwards ? line->gap : TV_SEAM);
    }
}

/* Adds the boundary from `start` up to `end`, but not `end` itself. */
static void add_radial(const tracer *self, const radial *line, tv_landing start, tv_landing end,
                       int32_t tie, double sign) {
    const tv_map *map = self->fan->map;
    double last = sign * depth(line, end);
    for (; tie != TV_NONE; tie = self->next_tie[tie]) {
        int32_t wall = self->fan->ties.items[tie].wall;
        tv_landing from = at_vertex(map, map->walls[wall].from);
        tv_landing to = at_vertex(map, map->walls[wall].to);
        if (sign * depth(line, to) <= sign * depth(line, start)) continue;
        if (sign * depth(line, from) >= last) break;
        if (sign * depth(line, from) > sign * depth(line, start)) {
            add_gap(self, line, start, depth(line, from));
            start = from;
        }
        add(self, start, wall);
        if (sign * depth(line, to) >= last) return;
        start = to;
    }
    add_gap(self, line, start, depth(line, end));
}

/* Where sight goes on past the farther landing, adds the way out and back, but not the return. */
static void add_antenna(const tracer *self, const radial *line, tv_landing base) {
    const tv_map *map = self->fan->map;
    const tv_eye *eye = self->eye;
    if (!self->antennae || base.vertex < 0 || !self->fan->ties.count) return;
    if (depth(line, line->across) >= depth(line, base)) return;
    if (tv_compare_distance(eye->at, base.point, eye->range) >= 0) return;
    tv_walk walk = {eye->at, tv_map_locate(map, eye->at), line->bearing, INFINITY, NULL, NULL,
                    NULL};
    tv_hit hit = tv_walk_ray(map, &walk);
    if (hit.vertex == base.vertex) return;
    add(self, base, TV_ANTENNA);
    tv_landing tip = {hit.point, hit.vertex == TV_NONE ? TV_RAY_HIT : hit.vertex};
    if (tip.vertex == TV_RAY_HIT)
        add(self, tip, hit.wall); /* an edge of no length names the wall */
    add(self, tip, TV_ANTENNA);
}

/* Joins the view that ends on ray `closing` to the one that begins on `opening`: the same ray,
 * which has two numbers where a circle closes. */
static void add_ray(const tracer *self, int32_t closing, int32_t before, int32_t opening) {
    int32_t after = self->fan->links.items[opening].stop;
    radial line = radial_of(self, opening);
    if (before == TV_LOBE_END || after == TV_LOBE_END) look_across(self, &line, opening);
    tv_landing start = land(self, &line, opening, before), end = land(self, &line, opening, after);
    double start_depth = depth(&line, start), end_depth = depth(&line, end);
    if (start_depth < end_depth) {
        add_radial(self, &line, start, end, self->first_tie[2 * opening + 1], 1);
        add_antenna(self, &line, end);
    } else if (start_depth > end_depth) {
        add_antenna(self, &line, start);
        add_radial(self, &line, start, end, self->first_tie[2 * closing], -1);
    } else if (start.vertex == TV_RAY_HIT && end.vertex == TV_RAY_HIT) {
        return; /* a thin wall seen edge-on hides nothing of the wall behind */
    } else if (start.vertex != end.vertex) {
        add(self, start, line.gap);
    }
    if (after != TV_LOBE_END) add(self, end, after < 0 ? ~after : TV_ARC);
}

bool tv_trace_carefully(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool antennae) {
    size_t ray_count = fan->rays.count, tie_count = fan->ties.count;
    if (!tv_rings_restart(&outline->traced, 6 * ray_count + 2 * tie_count + TV_POINT_SPARE,
                          ray_count) ||
        !TV_RESERVE(outline->tie_lists, 2 * ray_count + tie_count + 1)) {
        return false;
    }
    int32_t *lists = outline->tie_lists.items;
    tracer self = {&outline->traced, fan, eye, lists, lists + 2 * ray_count, antennae};
    list_ties(&self);
    const tv_link *links = fan->links.items;
    int32_t ray = eye->first, before = TV_LOBE_END;
    if (eye->closed) {
        before = links[ray].stop;
        ray = links[ray].next;
    }
    for (; ray != TV_NONE; ray = links[ray].next) {
        bool ends = links[ray].stop == TV_LOBE_END;
        add_ray(&self, ray, before, ends && eye->closed ? eye->first : ray);
        if (ends) tv_rings_end_lobe(self.rings);
        before = links[ray].stop;
    }
    return true;
}
