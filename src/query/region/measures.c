#include "query/region/measures.h"

#define BIT(measure) (1U << (measure))

/* Twice the area of the ring through the points. Two sums keep two adders busy. */
static double twice_ring_area(const tv_point *points, size_t count, double x) {
    if (count < 3) return 0;
    double odd = (points[0].x - x) * (points[1].y - points[count - 1].y);
    double even = (points[count - 1].x - x) * (points[0].y - points[count - 2].y);
    size_t i = 1;
    for (; i + 2 < count; i += 2) {
        odd += (points[i].x - x) * (points[i + 1].y - points[i - 1].y);
        even += (points[i + 1].x - x) * (points[i + 2].y - points[i].y);
    }
    if (i + 1 < count) odd += (points[i].x - x) * (points[i + 1].y - points[i - 1].y);
    return odd + even;
}

/* Sums over the edges. */
typedef struct sums {
    double sweep, under_arcs; /* of the arcs; twice the area of the triangles under their chords */
    double wall_length, occlusivity, other_length;
    tv_point moment;          /* six times the first moment of the area, about the observer */
    double nearest, farthest; /* squared */
} sums;

enum { SUM_ARCS = 1, SUM_LENGTHS = 2, SUM_SHAPE = 4 };

TV_INLINE void add_shape(sums *sum, tv_point moment, double nearest, double farthest) {
    sum->moment = tv_add(sum->moment, moment);
    sum->nearest = nearest < sum->nearest ? nearest : sum->nearest;
    sum->farthest = farthest > sum->farthest ? farthest : sum->farthest;
}

TV_INLINE void add_edge(sums *sum, const tv_region *region, size_t from, size_t to, int parts) {
    static const double weights[] = {0, 1};
    int32_t edge = region->edges[from];
    tv_point a = tv_sub(region->points[from], region->observer);
    tv_point b = tv_sub(region->points[to], region->observer);
    if ((parts & SUM_ARCS) && edge == TV_ARC) {
        double square = region->range * region->range;
        sum->sweep += atan2(tv_cross(a, b), tv_dot(a, b));
        sum->under_arcs += tv_cross(a, b);
        add_shape(sum, tv_scale((tv_point){b.y - a.y, a.x - b.x}, 2 * square), square, square);
        return;
    }
    if (parts & SUM_LENGTHS) {
        double length = tv_distance(region->points[from], region->points[to]);
        sum->wall_length += length * weights[edge >= 0];
        sum->occlusivity += length * weights[edge == TV_OCCLUDING];
        if (TV_UNLIKELY(edge == TV_CONE_SIDE || edge == TV_ANTENNA)) sum->other_length += length;
    }
    if (parts & SUM_SHAPE) {
        add_shape(sum, tv_scale(tv_add(a, b), tv_cross(a, b)), tv_segment_square(a, tv_sub(b, a)),
                  tv_dot(b, b));
    }
}

TV_INLINE sums add_edges(const tv_region *region, int parts) {
    sums sum = {.nearest = INFINITY};
    for (size_t lobe = 0; lobe < region->lobe_count; lobe++) {
        size_t end = region->lobes[lobe + 1], from = end - 1;
        for (size_t to = region->lobes[lobe]; to < end; from = to++) {
            add_edge(&sum, region, from, to, parts);
        }
    }
    return sum;
}

static sums sums_for(const tv_region *region, uint32_t wanted) {
    const uint32_t lengths =
        BIT(TV_PERIMETER) | BIT(TV_WALL_LENGTH) | BIT(TV_OCCLUSIVITY) | BIT(TV_COMPACTNESS);
    bool ranged = region->range < INFINITY;
    if (wanted & ~(lengths | BIT(TV_AREA)))
        return add_edges(region, SUM_ARCS | SUM_LENGTHS | SUM_SHAPE);
    if (wanted & lengths) {
        return ranged ? add_edges(region, SUM_ARCS | SUM_LENGTHS) : add_edges(region, SUM_LENGTHS);
    }
    return ranged ? add_edges(region, SUM_ARCS) : (sums){0};
}

void tv_measure_region(const tv_region *region, uint32_t wanted, double values[TV_MEASURE_COUNT]) {
    values[TV_EXPANSIONS] = (double)region->expansions;
    wanted &= ~BIT(TV_EXPANSIONS);
    if (!wanted) return;
    sums sum = sums_for(region, wanted);
    double arc_length = sum.sweep != 0 ? sum.sweep * region->range : 0;
    double twice_area = sum.sweep != 0 ? arc_length * region->range - sum.under_arcs : 0;
    for (size_t lobe = 0; lobe < region->lobe_count; lobe++) {
        size_t first = region->lobes[lobe], count = region->lobes[lobe + 1] - first;
        twice_area += twice_ring_area(region->points + first, count, region->observer.x);
    }
    double area = values[TV_AREA] = twice_area > 0 ? twice_area / 2 : 0;
    if (wanted == BIT(TV_AREA)) return;
    double length = sum.wall_length + sum.occlusivity + sum.other_length + arc_length;
    values[TV_PERIMETER] = length;
    values[TV_WALL_LENGTH] = sum.wall_length;
    values[TV_OCCLUSIVITY] = sum.occlusivity;
    values[TV_COMPACTNESS] = length > 0 ? 2 * TV_TURN * area / length / length : 0;
    tv_point drift = area > 0 ? tv_scale(sum.moment, 1 / (6 * area)) : (tv_point){0, 0};
    values[TV_DRIFT] = tv_length(drift);
    if (wanted & BIT(TV_DRIFT_ANGLE)) values[TV_DRIFT_ANGLE] = atan2(drift.y, drift.x);
    values[TV_MIN_DISTANCE] = region->count ? fmin(sqrt(sum.nearest), region->range) : 0;
    values[TV_MAX_DISTANCE] = fmin(sqrt(sum.farthest), region->range);
}

const char *tv_measure_name(tv_measure measure) {
    static const char *const names[TV_MEASURE_COUNT] = {
        "area",  "perimeter",   "wall_length",  "occlusivity",  "compactness",
        "drift", "drift_angle", "min_distance", "max_distance", "expansions"};
    return (unsigned)measure < TV_MEASURE_COUNT ? names[measure] : NULL;
}

double tv_region_measure(const tv_region *region, tv_measure measure) {
    if (!region || region->status != TV_OK || !tv_measure_name(measure)) return NAN;
    double values[TV_MEASURE_COUNT] = {0};
    tv_measure_region(region, BIT(measure), values);
    return values[measure];
}
