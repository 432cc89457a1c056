/* The nearest point of free space, by the tree of boxes round the walls. */
#include "geometry/predicates.h"
#include "map/wall_tree.h"

typedef struct search {
    const tv_map *map;
    tv_point point, on_lattice;
    double allowed, best_distance;
    tv_point best;
    bool found;
} search;

/* A node, and no more than the squared distance to any of its walls, in lattice units. */
typedef struct branch {
    size_t node;
    double gap;
} branch;

static double gap_to(double at, int32_t low, int32_t high) {
    double gap = (low - at > at - high ? low - at : at - high) - 1;
    return (gap + fabs(gap)) / 2;
}

static branch branch_of(const search *s, size_t node) {
    const tv_wall_box *box = &s->map->wall_tree[node];
    tv_point gap = {gap_to(s->on_lattice.x, box->min.x, box->max.x),
                    gap_to(s->on_lattice.y, box->min.y, box->max.y)};
    return (branch){node, box->min.x > box->max.x ? INFINITY : tv_dot(gap, gap) * (1 - 0x1p-40)};
}

/* Takes a point of free space if it is the nearest so far. */
static void offer(search *s, tv_point point) {
    double distance = tv_distance(s->point, point);
    if (s->found && distance >= s->best_distance) return;
    if (tv_compare_distance(s->point, point, s->allowed) > 0) return;
    s->best = point;
    s->best_distance = distance;
    s->found = true;
}

static bool offer_if_free(search *s, tv_point point, tv_point a, tv_point b) {
    if (tv_orient(a, b, point) < 0 || tv_map_locate(s->map, point) == TV_NONE) return false;
    offer(s, point);
    return true;
}

/* A rounded foot may lie behind the wall. Then its neighbour on the left of the wall is free,
 * unless free space is thinner than that there: in a sharp corner, go along to where it is not. */
static bool offer_beside(search *s, tv_point foot, tv_point a, tv_point b) {
    tv_point left = {nextafter(foot.x, a.y > b.y ? INFINITY : -INFINITY),
                     nextafter(foot.y, b.x > a.x ? INFINITY : -INFINITY)};
    if (offer_if_free(s, foot, a, b)) return true;
    bool in_x = offer_if_free(s, (tv_point){left.x, foot.y}, a, b);
    return offer_if_free(s, (tv_point){foot.x, left.y}, a, b) || in_x ||
           offer_if_free(s, left, a, b);
}

static void try_wall(search *s, const tv_wall *wall) {
    tv_point point = s->point, a = s->map->points[wall->from], b = s->map->points[wall->to];
    if (tv_compare_segment_distance(point, a, b, s->best_distance) > 0) return;
    offer(s, a);
    offer(s, b);
    if (tv_along(a, b, a, point) <= 0 || tv_along(b, a, b, point) <= 0) return;
    tv_point foot = a.x == b.x   ? (tv_point){a.x, point.y}
                    : a.y == b.y ? (tv_point){point.x, a.y}
                                 : tv_foot(point, a, b);
    if (offer_beside(s, foot, a, b)) return;
    for (int power = -52; power < 0; power++) {
        tv_point step = tv_scale(tv_sub(b, a), ldexp(1, power));
        bool ahead = offer_beside(s, tv_add(foot, step), a, b);
        if (offer_beside(s, tv_sub(foot, step), a, b) || ahead) return;
    }
}

/* About the square of the distance to a wall. */
static double rough_gap(const search *s, const tv_wall *wall) {
    tv_point from = s->map->points[wall->from], offset = tv_sub(s->point, from);
    tv_point line = tv_sub(s->map->points[wall->to], from);
    double along = tv_dot(offset, line), square = tv_dot(line, line);
    if (along > 0) offset = tv_sub(offset, along < square ? tv_scale(line, along / square) : line);
    return tv_dot(offset, offset);
}

/* The wall that seems nearest goes first, which rules most others out before any exact work. */
static void try_leaf(search *s, size_t node) {
    const tv_wall *walls[TV_LEAF_WALLS];
    size_t count = tv_leaf_walls(s->map, node, walls), nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        double gap = rough_gap(s, walls[i]);
        nearest = gap < least ? i : nearest;
        least = gap < least ? gap : least;
    }
    for (size_t i = 0; i < count; i++) try_wall(s, walls[(nearest + i) % count]);
}

bool tv_map_snap(const tv_map *map, tv_point *point, double distance) {
    if (tv_map_locate(map, *point) != TV_NONE) return true;
    if (!tv_in_limits(*point) || !(distance > 0)) return false;
    tv_point scaled = tv_scale(tv_sub(*point, map->steps.low), map->steps.scale);
    search s = {.map = map,
                .point = *point,
                .on_lattice = tv_sub(scaled, (tv_point){TV_LATTICE_REACH, TV_LATTICE_REACH}),
                .allowed = distance,
                .best_distance = distance};
    branch stack[TV_TREE_DEPTH];
    size_t count = 1, leaves = tv_leaf_count(map);
    for (stack[0] = branch_of(&s, 1); count;) {
        branch next = stack[--count];
        double reach = s.best_distance * map->steps.scale;
        if (next.gap > reach * reach || next.gap == INFINITY) continue;
        if (next.node >= leaves) {
            try_leaf(&s, next.node);
        } else {
            branch first = branch_of(&s, 2 * next.node), second = branch_of(&s, 2 * next.node + 1);
            bool first_nearer = first.gap < second.gap;
            stack[count + first_nearer] = first;
            stack[count + !first_nearer] = second;
            count += 2;
        }
    }
    if (s.found) *point = s.best;
    return s.found;
}
