/* The expansion rule for one observer, depth first, with integer cross products as the filter. */
#include "query/kernels/decide.h"
#include "query/lattice.h"

/* Squared lattice distances that are surely within the range, and surely beyond it. The ends of an
 * edge are off by less than 1.5 units, and so is every point between them. */
typedef struct reach {
    double within, beyond;
} reach;

static reach reach_of(const tv_map *map, double range) {
    double radius = range * map->steps.scale;
    return (reach){radius > 2 ? (radius - 2) * (radius - 2) : 0, (radius + 2) * (radius + 2)};
}

TV_INLINE bool edge_in_range(const tv_map *map, const tv_eye *eye, reach limit, int32_t edge) {
    const tv_step_ends *ends = &map->steps.ends[edge];
    tv_point start = {ends->right.x - eye->cell.x, ends->right.y - eye->cell.y};
    if (tv_dot(start, start) < limit.within) return true;
    tv_point line = {ends->left.x - ends->right.x, ends->left.y - ends->right.y};
    double square = tv_segment_square(start, line);
    return square < limit.within || (square <= limit.beyond && tv_decide_range(map, eye, edge));
}

TV_INLINE tv_offset ray_offset(const tv_map *map, const tv_eye *eye, int32_t ray) {
    if (ray < 0) return tv_offset_along(eye->cone[~ray]);
    return tv_offset_to(eye->cell, map->steps.ahead[ray].apex);
}

/* Visits are made depth first, so the one that split off a ray is an ancestor of the latest. */
static int32_t splitting_visit(const tv_fan *fan, int32_t visit, int32_t ray) {
    while (fan->visits.items[visit].edge != ray) visit = fan->visits.items[visit].parent;
    return visit;
}

static bool add_visit(tv_fan *fan, int32_t edge, int32_t right, int32_t left, int32_t *visit) {
    tv_visit next = {edge, fan->rays.items[right], fan->rays.items[left], *visit};
    *visit = (int32_t)fan->visits.count;
    return TV_PUSH(fan->visits, next);
}

/* Pushes out the view that begins at ray number `right`, and all that it splits into. */
TV_INLINE bool expand_view(tv_fan *fan, tv_eye *eye, int32_t right, bool ranged, bool tracing) {
    const tv_map *map = fan->map;
    const tv_step *ahead = map->steps.ahead;
    const tv_cell cell = eye->cell;
    const reach limit = ranged ? reach_of(map, eye->range) : (reach){0, 0};
    int32_t edge = fan->links.items[right].stop, left = fan->links.items[right].next;
    tv_offset to_right = ray_offset(map, eye, fan->rays.items[right]);
    tv_offset to_left = ray_offset(map, eye, fan->rays.items[left]);
    size_t depth = 0;
    uint64_t expansions = 0;
    int32_t visit = TV_NONE;
    if (tracing) {
        int32_t own = edge < 0 ? map->wall_edges[~edge] : map->twins[edge];
        if (!add_visit(fan, own, right, left, &visit)) return false;
    }
    for (;;) {
        while (edge >= 0 && (!ranged || edge_in_range(map, eye, limit, edge))) {
            const tv_step *step = &ahead[edge];
            TV_PREFETCH(ahead + (step->right < 0 ? 0 : step->right));
            TV_PREFETCH(ahead + (step->left < 0 ? 0 : step->left));
            expansions++;
            if (tracing && !add_visit(fan, edge, right, left, &visit)) return false;
            tv_offset to_apex = tv_offset_to(cell, step->apex);
            int64_t past_right = tv_offset_cross(to_right, to_apex);
            int64_t before_left = tv_offset_cross(to_apex, to_left);
            int64_t least = past_right < before_left ? past_right : before_left;
            if (least < -TV_CROSS_DOUBT) {
                edge = past_right < before_left ? step->left : step->right;
                continue;
            }
            if (TV_UNLIKELY(least <= TV_CROSS_DOUBT)) {
                tv_way way = tv_decide_way(fan, eye, edge, right, left);
                if (way == TV_WAY_FAILED) return false;
                if (way != TV_WAY_BOTH) {
                    edge = way == TV_WAY_LEFT ? step->left : step->right;
                    continue;
                }
            }
            size_t added = fan->rays.count;
            if (TV_UNLIKELY(added == fan->rays.capacity) && !tv_fan_reserve(fan, added + 1)) {
                return false;
            }
            fan->rays.count = added + 1;
            fan->rays.items[added] = edge;
            fan->stack.items[depth++] =
                (tv_pending){step->left, left, {(int32_t)to_left.x, (int32_t)to_left.y}};
            left = (int32_t)added;
            to_left = to_apex;
            edge = step->right;
        }
        fan->links.items[right] = (tv_link){edge, left};
        if (depth == 0) break;
        const tv_pending *pending = &fan->stack.items[--depth];
        if (tracing) visit = splitting_visit(fan, visit, fan->rays.items[left]);
        right = left;
        to_right = to_left;
        edge = pending->edge;
        left = pending->left;
        to_left = (tv_offset){pending->direction.x, pending->direction.y};
    }
    eye->expansions += expansions;
    return true;
}

static TV_NOINLINE bool expand_plain(tv_fan *fan, tv_eye *eye, int32_t right) {
    return expand_view(fan, eye, right, false, false);
}

static TV_NOINLINE bool expand_ranged(tv_fan *fan, tv_eye *eye, int32_t right) {
    return expand_view(fan, eye, right, true, false);
}

bool tv_expand(tv_fan *fan, tv_eye *eyes, int32_t index) {
    tv_eye *eye = &eyes[index];
    bool ranged = tv_range_matters(fan->map, eye->range);
    for (int32_t right = eye->first; right != TV_NONE;) {
        tv_link seed = fan->links.items[right];
        if (seed.stop != TV_LOBE_END) {
            bool done = fan->tracing ? expand_view(fan, eye, right, ranged, true)
                        : ranged     ? expand_ranged(fan, eye, right)
                                     : expand_plain(fan, eye, right);
            if (!done) return false;
        }
        right = seed.next;
    }
    return true;
}
