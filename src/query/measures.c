#include "query/measures.h"

#define BIT(measure) (1U << (measure))

/* Sums over the edges, each seen from the observer. */
typedef struct sums {
    double twice_area, length, wall_length, occlusivity;
    tv_point moment;          /* six times the first moment of the area */
    double nearest, farthest; /* squared */
} sums;

enum { SUM_LENGTHS = 1, SUM_SHAPE = 2 };

static double squared_distance_to(tv_point a, tv_point b) {
    tv_point line = tv_sub(b, a);
    double share = -tv_dot(a, line) / (tv_dot(line, line) + 0x1p-1022);
    share = share > 0 ? share : 0;
    tv_point nearest = tv_add(a, tv_scale(line, share < 1 ? share : 1));
    return tv_dot(nearest, nearest);
}

static void add_arc(sums *sum, tv_point a, tv_point b, double range) {
    double sweep = atan2(tv_cross(a, b), tv_dot(a, b)), square = range * range;
    sum->twice_area += sweep * square;
    sum->length += sweep * range;
    sum->moment = tv_add(sum->moment, tv_scale((tv_point){b.y - a.y, a.x - b.x}, 2 * square));
    sum->nearest = fmin(sum->nearest, square);
    sum->farthest = fmax(sum->farthest, square);
}

TV_INLINE sums add_edges(const tv_region *region, int parts) {
    sums sum = {.nearest = INFINITY}, arcs = sum;
    for (size_t lobe = 0; lobe < region->lobe_count; lobe++) {
        size_t from = region->lobes[lobe + 1] - 1;
        tv_point a = tv_sub(region->points[from], region->observer), b;
        for (size_t to = region->lobes[lobe]; to < region->lobes[lobe + 1]; from = to++, a = b) {
            int32_t edge = region->edges[from];
            b = tv_sub(region->points[to], region->observer);
            if (TV_UNLIKELY(edge == TV_ARC)) {
                add_arc(&arcs, a, b, region->range);
                continue;
            }
            double cross = tv_cross(a, b);
            sum.twice_area += cross;
            if (parts & SUM_LENGTHS) {
                double length = tv_distance(region->points[from], region->points[to]);
                sum.length += length * (edge != TV_SEAM);
                sum.wall_length += length * (edge >= 0);
                sum.occlusivity += length * (edge == TV_OCCLUDING);
            }
            if (parts & SUM_SHAPE) {
                double nearest = squared_distance_to(a, b), farthest = tv_dot(b, b);
                sum.moment = tv_add(sum.moment, tv_scale(tv_add(a, b), cross));
                sum.nearest = nearest < sum.nearest ? nearest : sum.nearest;
                sum.farthest = farthest > sum.farthest ? farthest : sum.farthest;
            }
        }
    }
    sum.twice_area += arcs.twice_area;
    sum.length += arcs.length;
    if (parts & SUM_SHAPE) {
        sum.moment = tv_add(sum.moment, arcs.moment);
        sum.nearest = fmin(sum.nearest, arcs.nearest);
        sum.farthest = fmax(sum.farthest, arcs.farthest);
    }
    return sum;
}

void tv_measure_region(const tv_region *region, uint32_t wanted, double values[TV_MEASURE_COUNT]) {
    const uint32_t shape =
        BIT(TV_DRIFT) | BIT(TV_DRIFT_ANGLE) | BIT(TV_MIN_DISTANCE) | BIT(TV_MAX_DISTANCE);
    values[TV_EXPANSIONS] = (double)region->expansions;
    wanted &= ~BIT(TV_EXPANSIONS);
    if (!wanted) return;
    sums sum = wanted == BIT(TV_AREA) ? add_edges(region, 0)
               : wanted & shape       ? add_edges(region, SUM_LENGTHS | SUM_SHAPE)
                                      : add_edges(region, SUM_LENGTHS);
    double area = sum.twice_area > 0 ? sum.twice_area / 2 : 0;
    values[TV_AREA] = area;
    values[TV_PERIMETER] = sum.length;
    values[TV_WALL_LENGTH] = sum.wall_length;
    values[TV_OCCLUSIVITY] = sum.occlusivity;
    values[TV_COMPACTNESS] = sum.length > 0 ? 2 * TV_TURN * area / sum.length / sum.length : 0;
    if (!(wanted & shape)) return;
    tv_point drift = area > 0 ? tv_scale(sum.moment, 1 / (6 * area)) : (tv_point){0, 0};
    values[TV_DRIFT] = tv_length(drift);
    values[TV_DRIFT_ANGLE] = atan2(drift.y, drift.x);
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
