#include "support/oracle_exact.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

void *allocate(size_t count, size_t size) {
    void *block = calloc(count + 1, size);
    if (!block) abort();
    return block;
}

void vector_init(vector *v) { mpz_inits(v->x, v->y, NULL); }
void vector_clear(vector *v) { mpz_clears(v->x, v->y, NULL); }

/* The exponent of the lowest bit that is set, or `unit` if that is lower. */
static int finer_unit(int unit, double value) {
    if (value == 0) return unit;
    int exponent = 0;
    uint64_t bits = (uint64_t)ldexp(fabs(frexp(value, &exponent)), 53);
    exponent += __builtin_ctzll(bits) - 53;
    return exponent < unit ? exponent : unit;
}

static int unit_with(int unit, tv_point p) { return finer_unit(finer_unit(unit, p.x), p.y); }

static void set_whole(mpz_t whole, double value, int unit) {
    int own = finer_unit(INT_MAX, value);
    mpz_set_d(whole, value == 0 ? 0 : ldexp(value, -own));
    if (value != 0) mpz_mul_2exp(whole, whole, (mp_bitcnt_t)(own - unit));
}

void vector_set(vector *v, tv_point direction) {
    int unit = unit_with(INT_MAX, direction);
    set_whole(v->x, direction.x, unit);
    set_whole(v->y, direction.y, unit);
}

static int sign(int value) { return (value > 0) - (value < 0); }

int cross_sign(oracle *o, const vector *u, const vector *v) {
    mpz_mul(o->a, u->x, v->y);
    mpz_mul(o->b, u->y, v->x);
    return sign(mpz_cmp(o->a, o->b));
}

int dot_sign(oracle *o, const vector *u, const vector *v) {
    mpz_mul(o->a, u->x, v->x);
    mpz_addmul(o->a, u->y, v->y);
    return mpz_sgn(o->a);
}

bool same_direction(oracle *o, const vector *u, const vector *v) {
    return cross_sign(o, u, v) == 0 && dot_sign(o, u, v) > 0;
}

static bool in_first_half(oracle *o, const vector *start, const vector *v) {
    int side = cross_sign(o, start, v);
    return side ? side > 0 : dot_sign(o, start, v) > 0;
}

bool turns_sooner(oracle *o, const vector *start, const vector *u, const vector *v) {
    bool u_first = in_first_half(o, start, u), v_first = in_first_half(o, start, v);
    return u_first != v_first ? u_first : cross_sign(o, u, v) > 0;
}

static double rounded_product(const mpz_t whole, const mpq_t times, int unit) {
    long exponents[3];
    double product = mpz_get_d_2exp(&exponents[0], whole);
    product *= mpz_get_d_2exp(&exponents[1], mpq_numref(times));
    product /= mpz_get_d_2exp(&exponents[2], mpq_denref(times));
    return ldexp(product, (int)(exponents[0] + exponents[1] - exponents[2]) + unit);
}

tv_point rounded(const oracle *o, const vector *direction, const mpq_t times) {
    return (tv_point){rounded_product(direction->x, times, o->unit),
                      rounded_product(direction->y, times, o->unit)};
}

oracle *oracle_over(const tv_point *points, size_t point_count, const tv_wall *walls,
                    size_t wall_count) {
    oracle *o = allocate(1, sizeof *o);
    *o = (oracle){.points = points, .point_count = point_count, .map_unit = 1024};
    o->walls = walls;
    o->wall_count = wall_count;
    o->at = allocate(point_count, sizeof *o->at);
    o->sides = allocate(point_count, sizeof *o->sides);
    o->spans = allocate(wall_count, sizeof *o->spans);
    o->seen = allocate(wall_count, sizeof *o->seen);
    for (size_t v = 0; v < point_count; v++) {
        vector_init(&o->at[v]);
        o->map_unit = unit_with(o->map_unit, points[v]);
    }
    for (size_t w = 0; w < wall_count; w++) mpz_init(o->spans[w]);
    vector_init(&o->target);
    vector_init(&o->line);
    mpz_inits(o->a, o->b, NULL);
    mpq_init(o->reach);
    return o;
}

oracle *oracle_new(const tv_map *map) {
    const tv_map_info *info = tv_map_describe(map);
    return oracle_over(info->vertices, info->vertex_count, info->walls, info->wall_count);
}

void oracle_free(oracle *o) {
    for (size_t v = 0; v < o->point_count; v++) vector_clear(&o->at[v]);
    for (size_t w = 0; w < o->wall_count; w++) mpz_clear(o->spans[w]);
    vector_clear(&o->target);
    vector_clear(&o->line);
    mpz_clears(o->a, o->b, NULL);
    mpq_clear(o->reach);
    free(o->at);
    free(o->sides);
    free(o->spans);
    free(o->seen);
    free(o->links);
    free(o);
}

void stand_at(oracle *o, tv_point observer, tv_point target) {
    o->unit = unit_with(unit_with(o->map_unit, observer), target);
    set_whole(o->a, observer.x, o->unit);
    set_whole(o->b, observer.y, o->unit);
    for (size_t v = 0; v <= o->point_count; v++) {
        vector *offset = v < o->point_count ? &o->at[v] : &o->target;
        tv_point point = v < o->point_count ? o->points[v] : target;
        set_whole(offset->x, point.x, o->unit);
        set_whole(offset->y, point.y, o->unit);
        mpz_sub(offset->x, offset->x, o->a);
        mpz_sub(offset->y, offset->y, o->b);
    }
    for (size_t w = 0; w < o->wall_count; w++) {
        const vector *from = &o->at[o->walls[w].from], *to = &o->at[o->walls[w].to];
        mpz_mul(o->spans[w], from->x, to->y);
        mpz_submul(o->spans[w], from->y, to->x);
    }
}

void aim(oracle *o, const vector *direction) {
    mpz_set(o->line.x, direction->x);
    mpz_set(o->line.y, direction->y);
    for (size_t v = 0; v < o->point_count; v++) o->sides[v] = cross_sign(o, direction, &o->at[v]);
}

/* Fractions here are left unreduced, with a positive denominator, which comparing allows. */
void times_to_wall(oracle *o, const vector *direction, int32_t wall, mpq_t times) {
    const vector *from = &o->at[o->walls[wall].from], *to = &o->at[o->walls[wall].to];
    mpz_sub(o->a, to->x, from->x);
    mpz_sub(o->b, to->y, from->y);
    mpz_set(mpq_numref(times), o->spans[wall]);
    mpz_mul(mpq_denref(times), direction->x, o->b);
    mpz_submul(mpq_denref(times), direction->y, o->a);
}

void times_to_vertex(oracle *o, const vector *direction, int32_t vertex, mpq_t times) {
    mpz_mul(mpq_numref(times), direction->x, o->at[vertex].x);
    mpz_addmul(mpq_numref(times), direction->y, o->at[vertex].y);
    mpz_mul(mpq_denref(times), direction->x, direction->x);
    mpz_addmul(mpq_denref(times), direction->y, direction->y);
}

bool cone_of(const tv_view_options *view, vector sides[2]) {
    if (!view || view->fov >= TV_TURN) return false;
    vector_set(&sides[0], tv_direction(view->heading - view->fov / 2));
    vector_set(&sides[1], tv_direction(view->heading + view->fov / 2));
    return true;
}
