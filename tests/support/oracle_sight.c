/* Inside and outside, sight lines and rays. */
#include <math.h>
#include <stdlib.h>

#include "support/oracle_exact.h"

/* Whether the wall crosses a ray that starts just past the observer and runs just beside the line,
 * on its left for a `side` of 1. Such a ray meets no vertex, so its crossings can be counted. */
static bool crosses_beside(const oracle *o, size_t wall, int side) {
    bool from_beyond = o->sides[o->walls[wall].from] == side;
    bool to_beyond = o->sides[o->walls[wall].to] == side;
    return from_beyond != to_beyond && mpz_sgn(o->spans[wall]) == (to_beyond ? side : -side);
}

static bool odd_crossings(const oracle *o, size_t first, size_t count, int side) {
    bool odd = false;
    for (size_t w = first; w < first + count; w++) odd ^= crosses_beside(o, w, side);
    return odd;
}

int free_sides(const oracle *o) {
    return LEFT * odd_crossings(o, 0, o->wall_count, 1) +
           RIGHT * odd_crossings(o, 0, o->wall_count, -1);
}

static bool is_zero(const vector *v) { return !mpz_sgn(v->x) && !mpz_sgn(v->y); }

static bool holds_observer(oracle *o, size_t wall) {
    return mpz_sgn(o->spans[wall]) == 0 &&
           dot_sign(o, &o->at[o->walls[wall].from], &o->at[o->walls[wall].to]) <= 0;
}

static void aim_along(oracle *o, tv_point direction) {
    vector_set(&o->line, direction);
    aim(o, &o->line);
}

static bool raw_is_free_on_left(const oracle *o, const sketch *raw) {
    bool within[2] = {false, false};
    for (size_t s = 0; s < raw->source_count; s++) {
        sketch_source outer = raw->sources[s];
        if (outer.role != TV_FREE && outer.role != TV_OBSTACLE) continue;
        bool inside = odd_crossings(o, outer.first, outer.count, 1);
        for (size_t h = s + 1; h < raw->source_count && raw->sources[h].role >= TV_HOLE; h++) {
            sketch_source hole = raw->sources[h];
            if (hole.role == TV_HOLE && odd_crossings(o, hole.first, hole.count, 1)) inside = false;
        }
        within[outer.role] |= inside;
    }
    return within[TV_FREE] && !within[TV_OBSTACLE];
}

/* Free space is closed and has no parts of zero width, so it holds a point just when it holds one
 * of the open sectors round that point. Each sector begins at a segment through the point. */
bool oracle_holds(const sketch *raw, tv_point point) {
    tv_wall segments[SKETCH_POINTS] = {{0}};
    for (size_t s = 0; s < raw->source_count; s++) {
        sketch_source ring = raw->sources[s];
        for (size_t i = 0; i < ring.count; i++) {
            segments[ring.first + i].from = (int32_t)(ring.first + i);
            segments[ring.first + i].to = (int32_t)(ring.first + (i + 1) % ring.count);
        }
    }
    oracle *o = oracle_over(raw->points, raw->point_count, segments, raw->point_count);
    stand_at(o, point, point);
    aim_along(o, (tv_point){1, 0});
    bool holds = raw_is_free_on_left(o, raw);
    for (size_t end = 0; end < 2 * o->wall_count && !holds; end++) {
        const vector *towards = &o->at[end % 2 ? segments[end / 2].to : segments[end / 2].from];
        if (is_zero(towards) || !holds_observer(o, end / 2)) continue;
        aim(o, towards);
        holds = raw_is_free_on_left(o, raw);
    }
    oracle_free(o);
    return holds;
}

bool oracle_inside(oracle *o, tv_point point) {
    stand_at(o, point, point);
    for (size_t w = 0; w < o->wall_count; w++) {
        if (holds_observer(o, w)) return true;
    }
    aim_along(o, (tv_point){1, 0});
    return free_sides(o) != 0;
}

int32_t nearest_crossed(oracle *o, mpq_t times) {
    int32_t nearest = TV_NONE;
    mpq_t other;
    mpq_init(other);
    for (int32_t w = 0; w < (int32_t)o->wall_count; w++) {
        if (o->sides[o->walls[w].from] >= 0 || o->sides[o->walls[w].to] <= 0) continue;
        if (mpz_sgn(o->spans[w]) <= 0) continue;
        times_to_wall(o, &o->line, w, other);
        if (nearest != TV_NONE && mpq_cmp(other, times) >= 0) continue;
        nearest = w;
        mpq_set(times, other);
    }
    mpq_clear(other);
    return nearest;
}

/* Moves o->reach on to the next vertex on the line, if there is one. */
static int32_t advance(oracle *o) {
    int32_t next = TV_NONE;
    mpq_t best, other;
    mpq_inits(best, other, NULL);
    for (int32_t v = 0; v < (int32_t)o->point_count; v++) {
        if (o->sides[v]) continue;
        times_to_vertex(o, &o->line, v, other);
        if (mpq_cmp(other, o->reach) <= 0) continue;
        if (next != TV_NONE && mpq_cmp(other, best) >= 0) continue;
        next = v;
        mpq_set(best, other);
    }
    if (next != TV_NONE) mpq_set(o->reach, best);
    mpq_clears(best, other, NULL);
    return next;
}

/* The sides on which the line can go on from the vertex at o->reach, having come on `open`. */
static int pass_vertex(oracle *o, int32_t vertex, int open) {
    bool along_wall = false;
    mpq_t times;
    mpq_init(times);
    for (size_t w = 0; w < o->wall_count; w++) {
        tv_wall wall = o->walls[w];
        if (wall.from != vertex && wall.to != vertex) continue;
        int32_t other = wall.from == vertex ? wall.to : wall.from;
        if (o->sides[other]) {
            open &= o->sides[other] > 0 ? RIGHT : LEFT;
        } else {
            times_to_vertex(o, &o->line, other, times);
            along_wall |= mpq_cmp(times, o->reach) > 0;
        }
    }
    mpq_clear(times);
    return open && !along_wall ? BOTH : open;
}

int32_t follow(oracle *o) {
    int32_t vertex = TV_NONE;
    for (size_t v = 0; v < o->point_count; v++) {
        if (is_zero(&o->at[v])) vertex = (int32_t)v;
    }
    mpq_t crossing;
    mpq_init(crossing);
    mpq_set_ui(o->reach, 0, 1);
    bool crosses = nearest_crossed(o, crossing) != TV_NONE;
    for (int open = free_sides(o); open; open = pass_vertex(o, vertex, open)) {
        vertex = advance(o);
        if (vertex == TV_NONE || (crosses && mpq_cmp(crossing, o->reach) < 0)) {
            mpq_set(o->reach, crossing);
            vertex = TV_NONE;
            break;
        }
    }
    mpq_clear(crossing);
    return vertex;
}

/* Whether v * times is at most `range` long. */
static bool in_range(oracle *o, const vector *v, mpq_srcptr times, double range) {
    if (isinf(range)) return true;
    mpq_t square, limit;
    mpq_inits(square, limit, NULL);
    mpz_mul(o->a, v->x, v->x);
    mpz_addmul(o->a, v->y, v->y);
    mpz_mul(o->b, mpq_numref(times), mpq_numref(times));
    mpz_mul(mpq_numref(square), o->a, o->b);
    mpz_mul(mpq_denref(square), mpq_denref(times), mpq_denref(times));
    mpq_set_d(limit, range);
    (o->unit < 0 ? mpq_mul_2exp : mpq_div_2exp)(limit, limit, (mp_bitcnt_t)labs(o->unit));
    mpq_mul(limit, limit, limit);
    bool within = mpq_cmp(square, limit) <= 0;
    mpq_clears(square, limit, NULL);
    return within;
}

bool oracle_sees(oracle *o, tv_point from, tv_point to, double range) {
    if (from.x == to.x && from.y == to.y) return oracle_inside(o, from);
    stand_at(o, from, to);
    aim(o, &o->target);
    follow(o);
    if (mpq_cmp_ui(o->reach, 1, 1) < 0) return false;
    mpq_set_ui(o->reach, 1, 1);
    return in_range(o, &o->target, o->reach, range);
}

bool oracle_views(oracle *o, tv_point from, tv_point to, const tv_view_options *view) {
    if (!oracle_sees(o, from, to, view ? view->range : INFINITY)) return false;
    vector cone[2];
    vector_init(&cone[0]);
    vector_init(&cone[1]);
    bool within = is_zero(&o->target) || !cone_of(view, cone) ||
                  !turns_sooner(o, &cone[0], &cone[1], &o->target);
    vector_clear(&cone[0]);
    vector_clear(&cone[1]);
    return within;
}

oracle_hit oracle_ray(oracle *o, tv_point from, tv_point direction, double range) {
    stand_at(o, from, from);
    aim_along(o, direction);
    oracle_hit hit = {.vertex = follow(o)};
    hit.blocked = in_range(o, &o->line, o->reach, range);
    tv_point offset = rounded(o, &o->line, o->reach);
    hit.distance = hypot(offset.x, offset.y);
    if (!hit.blocked) {
        offset = (tv_point){offset.x * (range / hit.distance), offset.y * (range / hit.distance)};
        hit.distance = range;
        hit.vertex = TV_NONE;
    }
    hit.point = (tv_point){from.x + offset.x, from.y + offset.y};
    return hit;
}

bool oracle_ray_ends_on(oracle *o, int32_t wall) {
    if (mpq_sgn(o->reach) == 0) return holds_observer(o, (size_t)wall);
    int32_t ends[] = {o->walls[wall].from, o->walls[wall].to};
    bool on = false;
    mpq_t times;
    mpq_init(times);
    for (int i = 0; i < 2; i++) {
        times_to_vertex(o, &o->line, ends[i], times);
        on |= o->sides[ends[i]] == 0 && mpq_cmp(times, o->reach) == 0;
    }
    if (o->sides[ends[0]] < 0 && o->sides[ends[1]] > 0) {
        times_to_wall(o, &o->line, wall, times);
        on = mpq_cmp(times, o->reach) == 0;
    }
    mpq_clear(times);
    return on;
}
