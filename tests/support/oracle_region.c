/* A region as wedges: between neighbouring directions to vertices, one wall ends every view. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/oracle_exact.h"

/* From one direction to the next. The four half-axes are among them, so none is over 90 degrees. */
typedef struct wedge {
    const vector *start;
    int32_t wall;         /* TV_NONE outside free space or the cone */
    tv_point right, left; /* where it meets the wall, from the observer */
    bool in_cone;
} wedge;

typedef struct survey {
    oracle *o;
    double range;
    oracle_region region; /* with the first moment in `drift` until the end */
} survey;

static double length_of(tv_point p) { return hypot(p.x, p.y); }
static double cross(tv_point a, tv_point b) { return a.x * b.y - a.y * b.x; }
static double dot(tv_point a, tv_point b) { return a.x * b.x + a.y * b.y; }
static tv_point mix(tv_point a, tv_point b, double t) {
    return (tv_point){a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t};
}

/* Keeps the wedges sorted, turning left from `zero`, and distinct. */
static void insert(oracle *o, wedge *wedges, size_t *count, const vector *zero, const vector *v) {
    if (!mpz_sgn(v->x) && !mpz_sgn(v->y)) return;
    size_t low = 0;
    for (size_t high = *count; low < high;) {
        size_t middle = (low + high) / 2;
        if (turns_sooner(o, zero, wedges[middle].start, v)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    if (low < *count && same_direction(o, wedges[low].start, v)) return;
    memmove(wedges + low + 1, wedges + low, ((*count)++ - low) * sizeof *wedges);
    wedges[low] = (wedge){.start = v, .wall = TV_NONE};
}

static void find_wall(oracle *o, wedge *w, const vector *end) {
    mpz_add(o->line.x, w->start->x, end->x);
    mpz_add(o->line.y, w->start->y, end->y);
    aim(o, &o->line);
    if (!free_sides(o)) return;
    w->wall = nearest_crossed(o, o->reach);
    times_to_wall(o, w->start, w->wall, o->reach);
    w->right = rounded(o, w->start, o->reach);
    times_to_wall(o, end, w->wall, o->reach);
    w->left = rounded(o, end, o->reach);
}

static void add_arc(survey *s, tv_point a, tv_point b) {
    double angle = atan2(cross(a, b), dot(a, b)), r = s->range;
    double middle = atan2(a.y, a.x) + angle / 2, moment = 2 * r * r * r * sin(angle / 2) / 3;
    s->region.area += r * r * angle / 2;
    s->region.arc_length += r * angle;
    s->region.drift.x += moment * cos(middle);
    s->region.drift.y += moment * sin(middle);
}

static void add_wedge(survey *s, const wedge *w) {
    tv_point a = w->right, b = w->left, step = {b.x - a.x, b.y - a.y};
    double size = length_of(step), foot = size > 0 ? -dot(a, step) / size / size : 0;
    double nearest = length_of(mix(a, b, fmin(fmax(foot, 0), 1))),
           farthest = fmax(length_of(a), length_of(b));
    s->region.min_distance = fmin(s->region.min_distance, nearest);
    s->region.max_distance = fmax(s->region.max_distance, fmin(farthest, s->range));
    if (nearest >= s->range) {
        add_arc(s, a, b);
        return;
    }
    double height = length_of(mix(a, b, foot));
    double half = sqrt(fmax((s->range - height) * (s->range + height), 0)) / size;
    if (length_of(w->right) > s->range)
        add_arc(s, w->right, a = mix(w->right, w->left, foot - half));
    if (length_of(w->left) > s->range) add_arc(s, b = mix(w->right, w->left, foot + half), w->left);
    double area = cross(a, b) / 2;
    s->region.area += area;
    s->region.drift.x += area * (a.x + b.x) / 3;
    s->region.drift.y += area * (a.y + b.y) / 3;
    s->o->seen[w->wall] += hypot(b.x - a.x, b.y - a.y);
}

/* How far a vertex on the line is along it; 0 behind the observer. */
static double distance_along(oracle *o, int32_t vertex) {
    times_to_vertex(o, &o->line, vertex, o->reach);
    return mpq_sgn(o->reach) > 0 ? length_of(rounded(o, &o->line, o->reach)) : 0;
}

static bool starts_along_wall(oracle *o) {
    for (size_t w = 0; w < o->wall_count; w++) {
        tv_wall wall = o->walls[w];
        if (o->sides[wall.from] || o->sides[wall.to]) continue;
        bool from_ahead = dot_sign(o, &o->line, &o->at[wall.from]) > 0;
        if (from_ahead != (dot_sign(o, &o->line, &o->at[wall.to]) > 0)) return true;
    }
    return false;
}

/* Adds the walls on the line between two distances that face one side, and returns the rest. */
static double add_side(survey *s, int side, double near, double far) {
    oracle *o = s->o;
    double rest = fmax(far - near, 0);
    for (size_t w = 0; w < o->wall_count && rest > 0; w++) {
        tv_wall wall = o->walls[w];
        if (o->sides[wall.from] || o->sides[wall.to]) continue;
        double start = distance_along(o, side == LEFT ? wall.from : wall.to);
        double end = distance_along(o, side == LEFT ? wall.to : wall.from);
        double length = fmax(fmin(end, far) - fmax(start, near), 0);
        o->seen[w] += length;
        rest -= length;
    }
    return rest;
}

/* The boundary along the direction that parts two wedges. */
static void add_ray(survey *s, const wedge *before, const wedge *after) {
    if (before->wall == TV_NONE && after->wall == TV_NONE) return;
    aim(s->o, after->start);
    double right = fmin(length_of(before->left), s->range);
    double left = fmin(length_of(after->right), s->range);
    /* A wall from the observer parts two lobes, which abut in a seam where there is no wall. */
    bool parted = starts_along_wall(s->o);
    double shared = fmin(left, right);
    if (parted)
        s->region.seam_length += add_side(s, LEFT, 0, shared) + add_side(s, RIGHT, 0, shared);
    double open = add_side(s, LEFT, shared, left) + add_side(s, RIGHT, shared, right);
    s->region.perimeter += open;
    if (before->in_cone && after->in_cone) s->region.occlusivity += open;
    if (after->wall != TV_NONE && (before->wall == TV_NONE || parted)) {
        s->region.lobe_count++;
    }
    follow(s->o);
    double reach = fmin(length_of(rounded(s->o, &s->o->line, s->o->reach)), s->range);
    s->region.antenna_length += fmax(reach - fmax(left, right), 0);
}

static oracle_region measure(oracle *o, const wedge *wedges, size_t count, double range) {
    survey s = {o, range, {.min_distance = range, .seen = o->seen}};
    memset(o->seen, 0, o->wall_count * sizeof *o->seen);
    for (size_t i = 0; i < count; i++) {
        if (wedges[i].wall != TV_NONE) add_wedge(&s, &wedges[i]);
        add_ray(&s, &wedges[i], &wedges[(i + 1) % count]);
    }
    oracle_region region = s.region;
    for (size_t w = 0; w < o->wall_count; w++) region.wall_length += o->seen[w];
    region.perimeter += region.wall_length + region.arc_length;
    region.drift = (tv_point){region.drift.x / region.area, region.drift.y / region.area};
    if (region.lobe_count || wedges[0].wall == TV_NONE) {
        region.min_distance = 0;
    } else {
        region.lobe_count = 1;
    }
    return region;
}

oracle_region oracle_look(oracle *o, tv_point observer, const tv_view_options *view) {
    static const tv_point axes[] = {{1, 0}, {0, 1}, {-1, 0}, {0, -1}};
    stand_at(o, observer, observer);
    vector fixed[6];
    for (int i = 0; i < 6; i++) {
        vector_init(&fixed[i]);
        vector_set(&fixed[i], axes[i % 4]);
    }
    bool has_cone = cone_of(view, fixed + 4);
    wedge *wedges = allocate(o->point_count + 6, sizeof *wedges);
    size_t count = 0;
    for (size_t i = 0; i < o->point_count + 6; i++) {
        insert(o, wedges, &count, &fixed[4], i < 6 ? &fixed[i] : &o->at[i - 6]);
    }
    for (size_t i = 0; i < count; i++) {
        wedges[i].in_cone = !has_cone || turns_sooner(o, &fixed[4], wedges[i].start, &fixed[5]);
        if (wedges[i].in_cone) find_wall(o, &wedges[i], wedges[(i + 1) % count].start);
    }
    oracle_region region = measure(o, wedges, count, view ? view->range : INFINITY);
    free(wedges);
    for (int i = 0; i < 6; i++) vector_clear(&fixed[i]);
    return region;
}
