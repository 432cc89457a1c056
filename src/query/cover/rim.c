#include "query/cover/rim.h"

#include <stdlib.h>

#include "query/polygon/polygons.h"

/* Halving a quarter turn this often leaves less than doubles can tell apart. */
enum { MOST_HALVINGS = 56 };

static double angle_between(tv_point from, tv_point to) {
    return atan2(tv_cross(from, to), tv_dot(from, to));
}

static double angle_of(const tv_curve *curve, tv_point point) {
    return angle_between(curve->axis, tv_sub(point, curve->pole));
}

/* A length well above the rounding of the curve's points, and of their squares. */
static double grain_of(const tv_curve *curve) {
    return 0x1p-48 * (tv_magnitude(curve->pole) + curve->range) + 0x1p-400;
}

/* The integral of (range - height / cos)^2 - range^2 from the axis to a direction. */
static double shortfall(const tv_curve *curve, tv_point direction) {
    double along = tv_cross(curve->axis, direction), out = tv_dot(curve->axis, direction);
    double slope = along / fmax(out, tv_length(direction) * curve->height / curve->range);
    return curve->height * (curve->height * slope - 2 * curve->range * asinh(slope));
}

double tv_curve_bulge(const tv_curve *curve, tv_point from, tv_point to) {
    tv_point a = tv_sub(from, curve->pole), b = tv_sub(to, curve->pole);
    double cross = tv_cross(a, tv_sub(to, from));
    double swept = curve->range * curve->range * atan2(cross, tv_dot(a, b));
    if (curve->height > 0) swept += shortfall(curve, b) - shortfall(curve, a);
    return (swept - cross) / 2;
}

static bool may_follow(const tv_curve *curve, tv_point last, tv_point next) {
    return tv_distance(last, next) > grain_of(curve) && tv_orient(curve->pole, last, next) > 0;
}

/* ---- Circles --------------------------------------------------------------------------------- */

static int compare_samples(const void *first, const void *second) {
    const tv_sample *a = first, *b = second;
    if (a->angle != b->angle) return a->angle < b->angle ? -1 : 1;
    return tv_precedes(b->point, a->point) - tv_precedes(a->point, b->point);
}

static void add_to_circle(tv_rim *rim, tv_point point) {
    rim->samples.items[rim->samples.count++] = (tv_sample){point, angle_of(&rim->curve, point)};
}

/* Sorts the samples after the first, and drops those that crowd the one before. */
static void order_circle(tv_rim *rim) {
    tv_sample *samples = rim->samples.items;
    qsort(samples + 1, rim->samples.count - 1, sizeof *samples, compare_samples);
    size_t kept = 1;
    for (size_t i = 1; i < rim->samples.count; i++) {
        if (may_follow(&rim->curve, samples[kept - 1].point, samples[i].point)) {
            samples[kept++] = samples[i];
        }
    }
    while (kept > 1 && !may_follow(&rim->curve, samples[kept - 1].point, samples[0].point)) kept--;
    for (size_t i = 0; i <= kept; i++) {
        samples[kept + i] = (tv_sample){samples[i].point, samples[i].angle + TV_TURN};
    }
    rim->samples.count = 2 * kept + 1;
}

bool tv_rim_circle(tv_rim *rim, const tv_region *region, double deviation) {
    tv_point pole = region->observer;
    double range = region->range;
    rim->curve = (tv_curve){pole, {1, 0}, range, 0};
    rim->samples.count = 0;
    double grain = grain_of(&rim->curve);
    if (range < 16 * grain) return true;
    size_t chords = 8 * (size_t)ceil(TV_TURN / 8 / tv_chord_angle(deviation, range));
    if (!TV_RESERVE(rim->samples, 2 * (chords + region->count) + 1)) return false;
    for (size_t i = 0; i < chords; i++) {
        tv_point direction = tv_direction(TV_TURN * (double)i / (double)chords - TV_PI);
        add_to_circle(rim, tv_add(pole, tv_scale(direction, range)));
    }
    rim->samples.items[0].angle = -TV_PI;
    double nearest_chord = range * cos(TV_PI / (double)chords) - grain;
    for (size_t i = 0; i < region->count; i++) {
        tv_point point = region->points[i], offset = tv_sub(point, pole);
        double distance = tv_length(offset);
        if (distance < nearest_chord) continue;
        if (distance < range - grain) point = tv_add(pole, tv_scale(offset, range / distance));
        add_to_circle(rim, point);
    }
    order_circle(rim);
    return true;
}

/* ---- Conchoids -------------------------------------------------------------------------------
 * Directions here are unit vectors whose x runs along the axis. */

typedef struct conchoid {
    tv_rim *rim;
    double least, most; /* of the distance from the pole */
    double deviation;
} conchoid;

static tv_point offset_in(const conchoid *self, tv_point direction) {
    const tv_curve *curve = &self->rim->curve;
    double distance = curve->range - curve->height / direction.x;
    return tv_scale(direction, fmin(fmax(distance, self->least), self->most));
}

static bool add_to_conchoid(const conchoid *self, tv_point direction) {
    tv_rim *rim = self->rim;
    tv_point point =
        tv_add(rim->curve.pole, tv_rotate(offset_in(self, direction), rim->curve.axis));
    size_t count = rim->samples.count;
    if (count && !may_follow(&rim->curve, rim->samples.items[count - 1].point, point)) return true;
    return TV_PUSH(rim->samples, (tv_sample){point, angle_of(&rim->curve, point)});
}

/* The curve is convex, so it stays within the triangle of a chord and the lines from each end
 * through the middle sample, carried on to the other end's ray. */
static bool is_flat(const conchoid *self, tv_point from, tv_point middle, tv_point to) {
    tv_point a = offset_in(self, from), m = offset_in(self, middle), b = offset_in(self, to);
    double length = tv_distance(a, b), shorter = fmin(tv_distance(a, m), tv_distance(m, b));
    if (length <= self->deviation) return tv_distance(a, m) <= self->deviation;
    return fabs(tv_cross(tv_sub(b, a), tv_sub(m, a))) <= self->deviation * shorter;
}

/* Adds the samples after `from`, up to `to`, which is at most a quarter turn on. */
static bool sample_conchoid(const conchoid *self, tv_point from, tv_point to) {
    tv_point ends[MOST_HALVINGS] = {to};
    for (int count = 1; count > 0;) {
        tv_point middle = tv_unit(tv_add(from, ends[count - 1]));
        bool parts = !tv_same(middle, from) && !tv_same(middle, ends[count - 1]);
        if (parts && count < MOST_HALVINGS && tv_cross(from, ends[count - 1]) > 0x1p-50 &&
            !is_flat(self, from, middle, ends[count - 1])) {
            ends[count++] = middle;
            continue;
        }
        from = ends[--count];
        if (!add_to_conchoid(self, from)) return false;
    }
    return true;
}

/* The direction of a side of the wedge, turned towards the axis until its x is at least `least`. */
static tv_point side_direction(const tv_curve *curve, const tv_straight *side, double least) {
    tv_point unit = tv_unit(tv_heading_of(side));
    tv_point direction = {tv_dot(curve->axis, unit), tv_cross(curve->axis, unit)};
    if (direction.x > least) return direction;
    return (tv_point){least, copysign(sqrt(1 - least * least), direction.y)};
}

bool tv_rim_conchoid(tv_rim *rim, tv_wedge *wedge, tv_point a, tv_point b, double range,
                     double deviation) {
    tv_point pole = wedge->right.at, along = tv_unit(tv_sub(b, a));
    double height = fmax(tv_cross(along, tv_sub(pole, a)), 0x1p-60 * range);
    double overhang = fmax(fmax(tv_dot(along, tv_sub(a, pole)), tv_dot(along, tv_sub(pole, b))), 0);
    rim->curve = (tv_curve){pole, tv_perpendicular(along), range, height};
    rim->samples.count = 0;
    deviation = fmin(tv_deviation(deviation, range), range / 16);
    conchoid self = {rim, fmax(deviation / 16, 4 * grain_of(&rim->curve)),
                     range - hypot(height, overhang), deviation};
    if (self.most <= self.least) return true;
    double least_x = fmin(height / (range - self.least), 1);
    tv_point from = side_direction(&rim->curve, &wedge->right, least_x);
    tv_point to = side_direction(&rim->curve, &wedge->left, least_x);
    tv_point middle = from.y < 0 && to.y > 0 ? (tv_point){1, 0} : from;
    if (!add_to_conchoid(&self, from) || !sample_conchoid(&self, from, middle) ||
        !sample_conchoid(&self, middle, to)) {
        return false;
    }
    const tv_sample *first = rim->samples.items, *last = first + rim->samples.count - 1;
    if (from.x == least_x) wedge->right = tv_through(pole, first->point);
    if (to.x == least_x) wedge->left = tv_through(pole, last->point);
    if (tv_turn_between(&wedge->right, &wedge->left) <= 0) rim->samples.count = 0;
    return true;
}

/* ---- Spans ----------------------------------------------------------------------------------- */

/* The last chord that starts at or before the angle, or else the first. */
static size_t chord_at(const tv_rim *rim, double angle) {
    size_t low = 0, high = rim->samples.count - 1;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(rim->samples.items[middle].angle <= angle ? &low : &high) = middle;
    }
    return low;
}

size_t tv_rim_span(const tv_rim *rim, const tv_wedge *wedge, const tv_sample **samples) {
    /* Far above the error of an angle, so that the inner samples are truly within the wedge. */
    const double margin = 0x1p-44;
    tv_point right = tv_unit(tv_heading_of(&wedge->right));
    tv_point left = tv_unit(tv_heading_of(&wedge->left));
    double start = angle_between(rim->curve.axis, right);
    size_t first = chord_at(rim, start + margin);
    size_t last = chord_at(rim, start + fabs(angle_between(right, left)) - margin);
    *samples = rim->samples.items + first;
    return (last > first ? last - first : 0) + 2;
}
