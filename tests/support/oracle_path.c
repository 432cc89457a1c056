/* Dijkstra over sectors: the angles of free space round each vertex, named by the wall that leaves
 * the vertex on their right. A path that stays within one sector at each vertex that it touches,
 * and on one side of each leg, never crosses a wall. */
#include <math.h>
#include <stdlib.h>

#include "support/oracle_exact.h"

static void set_between(vector *v, const vector *from, const vector *to) {
    mpz_sub(v->x, to->x, from->x);
    mpz_sub(v->y, to->y, from->y);
}

/* The sector at `vertex` that lies just on one side of the direction from it to `towards`. */
static size_t sector_beside(oracle *o, int32_t vertex, const vector *towards, int side) {
    vector direction, best, other;
    vector_init(&direction);
    vector_init(&best);
    vector_init(&other);
    set_between(&direction, &o->at[vertex], towards);
    size_t sector = o->wall_count;
    for (size_t w = 0; w < o->wall_count; w++) {
        if (o->walls[w].from != vertex) continue;
        set_between(&other, &o->at[vertex], &o->at[o->walls[w].to]);
        bool along = side == LEFT && same_direction(o, &direction, &other);
        if (along || sector == o->wall_count || turns_sooner(o, &direction, &best, &other)) {
            sector = w;
            set_between(&best, &o->at[vertex], &o->at[o->walls[w].to]);
        }
        if (along) break;
    }
    vector_clear(&direction);
    vector_clear(&best);
    vector_clear(&other);
    return sector;
}

/* The free sides of the leg from the observer to a vertex; none when it touches anything between.
 */
static int clear_sides(oracle *o, int32_t vertex) {
    const vector *leg = &o->at[vertex];
    if (dot_sign(o, leg, leg) == 0) return 0;
    aim(o, leg);
    if (nearest_crossed(o, o->reach) != TV_NONE && mpq_cmp_ui(o->reach, 1, 1) < 0) return 0;
    for (int32_t v = 0; v < (int32_t)o->point_count; v++) {
        if (o->sides[v]) continue;
        times_to_vertex(o, leg, v, o->reach);
        if (mpq_sgn(o->reach) > 0 && mpq_cmp_ui(o->reach, 1, 1) < 0) return 0;
    }
    return free_sides(o);
}

/* Fills in the legs from a point to every sector: one row of them, or when the point is vertex
 * `own`, a row for each of its sectors. */
static void measure_legs(oracle *o, tv_point point, int32_t own, double *rows) {
    stand_at(o, point, point);
    for (int32_t v = 0; v < (int32_t)o->point_count; v++) {
        int sides = clear_sides(o, v);
        for (int side = LEFT; side <= RIGHT; side++) {
            if (!(sides & side)) continue;
            size_t row = own == TV_NONE ? 0 : sector_beside(o, own, &o->at[v], side);
            rows[row * o->wall_count + sector_beside(o, v, &o->target, BOTH - side)] =
                hypot(o->points[v].x - point.x, o->points[v].y - point.y);
        }
    }
}

static double *infinities(size_t count) {
    double *values = allocate(count, sizeof *values);
    for (size_t i = 0; i < count; i++) values[i] = INFINITY;
    return values;
}

double oracle_path(oracle *o, tv_point from, tv_point to) {
    if (oracle_sees(o, from, to, INFINITY)) return hypot(to.x - from.x, to.y - from.y);
    size_t count = o->wall_count;
    if (!o->links) {
        o->links = infinities(count * count);
        for (size_t v = 0; v < o->point_count; v++) {
            measure_legs(o, o->points[v], (int32_t)v, o->links);
        }
    }
    double *reached = infinities(count), *to_go = infinities(count), shortest = INFINITY;
    bool *done = allocate(count, sizeof *done);
    measure_legs(o, from, TV_NONE, reached);
    measure_legs(o, to, TV_NONE, to_go);
    for (size_t round = 0; round < count; round++) {
        size_t next = count;
        for (size_t s = 0; s < count; s++) {
            if (!done[s] && (next == count || reached[s] < reached[next])) next = s;
        }
        done[next] = true;
        shortest = fmin(shortest, reached[next] + to_go[next]);
        for (size_t s = 0; s < count; s++) {
            reached[s] = fmin(reached[s], reached[next] + o->links[next * count + s]);
        }
    }
    free(reached);
    free(to_go);
    free(done);
    return shortest;
}
