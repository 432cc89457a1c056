/* Weights counted over sample observers. An edge is expanded once for each visible piece of it,
 * when the whole edge is within range. The mesh cuts it into chords, one in each triangle, so its
 * pieces are the visible parts of its chords less the visible joints between them. */
#include "optimize/weights.h"

/* A joint keeps this share of a mesh edge from its ends, where it would tie with their rays. */
#define JOINT_MARGIN 0x1p-10

/* Records are relative to their triangle and scaled to the map, so that floats will do. */
typedef struct frame {
    tv_point origin;
    double scale;
} frame;

/* The part of the pair's edge that is in one triangle. */
typedef struct chord {
    tv_rough_point start, end;
    tv_rough_point from, along; /* the whole edge */
    float inverse_square;       /* of its length */
    float range_square;
} chord;

static frame frame_of(const tv_map *map, int32_t edge) {
    return (frame){tv_corner_point(map, edge - edge % 3), map->steps.scale * 0x1p-20};
}

static tv_rough_point rough(frame local, tv_point point) {
    tv_point scaled = tv_scale(tv_sub(point, local.origin), local.scale);
    return (tv_rough_point){(float)scaled.x, (float)scaled.y};
}

static tv_rough_point less(tv_rough_point a, tv_rough_point b) {
    return (tv_rough_point){a.x - b.x, a.y - b.y};
}
static float dot(tv_rough_point a, tv_rough_point b) { return a.x * b.x + a.y * b.y; }
/* False when the two are the same, as for a ray and the vertex that it passes through. */
static bool turns_left(tv_rough_point a, tv_rough_point b) { return a.x * b.y > a.y * b.x; }

/* A view is filed under the edge that it came in over, and an observer under this. */
static int32_t home_key(const tv_map *map, int32_t edge) {
    return 3 * (int32_t)map->info.triangle_count + edge / 3;
}

static bool write_views(const tv_ledger *ledger, tv_clerk *clerk, size_t index) {
    const tv_observers *observers = ledger->user;
    const tv_map *map = ledger->map;
    tv_observer observer = tv_observer_at(observers, index);
    tv_fan *fan = &clerk->flow.fan;
    fan->tracing = true;
    if (!tv_look_round(fan, observer.at, observers->range, NULL)) return false;
    for (size_t i = 0; i < fan->visits.count; i++) {
        const tv_visit *visit = &fan->visits.items[i];
        bool at_home = visit->parent == TV_NONE;
        if (at_home && i > 0) continue;
        frame local = frame_of(map, visit->edge);
        tv_rough_point from = rough(local, observer.at);
        tv_entry entry = {
            at_home ? home_key(map, visit->edge) : visit->edge,
            {.view = {from, less(rough(local, tv_corner_point(map, visit->right)), from),
                      less(rough(local, tv_corner_point(map, visit->left)), from),
                      (float)observer.weight}}};
        if (!TV_PUSH(clerk->entries, entry)) return false;
    }
    return true;
}

static bool in_range(const chord *part, tv_rough_point observer) {
    tv_rough_point offset = less(observer, part->from);
    float share = dot(offset, part->along) * part->inverse_square;
    share = share > 0 ? share : 0;
    share = share < 1 ? share : 1;
    offset = less(offset, (tv_rough_point){share * part->along.x, share * part->along.y});
    return dot(offset, offset) <= part->range_square;
}

static double count_all(const tv_ledger *ledger, int32_t key, const chord *part) {
    double sum = 0;
    for (size_t i = ledger->starts[key]; i < ledger->starts[key + 1]; i++) {
        const tv_record *record = &ledger->records[i];
        sum += record->view.weight * (float)(!part || in_range(part, record->view.from));
    }
    return sum;
}

/* The views over one edge that meet the chord, but for those that hold a joint on that edge. */
static double count_new(const tv_ledger *ledger, int32_t edge, const chord *part, bool start_joins,
                        bool end_joins) {
    double sum = 0;
    for (size_t i = ledger->starts[edge]; i < ledger->starts[edge + 1]; i++) {
        tv_rough_point from = ledger->records[i].view.from;
        tv_rough_point right = ledger->records[i].view.right, left = ledger->records[i].view.left;
        tv_rough_point start = less(part->start, from), end = less(part->end, from);
        int start_right = turns_left(right, start), start_left = turns_left(start, left);
        int end_right = turns_left(right, end), end_left = turns_left(end, left);
        int pieces = ((start_right | end_right) & (start_left | end_left)) -
                     (start_joins & start_right & start_left) - (end_joins & end_right & end_left);
        sum += ledger->records[i].view.weight * (float)(pieces & in_range(part, from));
    }
    return sum;
}

static tv_point joint_on(const tv_map *map, const tv_clerk *clerk, int32_t edge) {
    tv_point right = tv_corner_point(map, tv_next(edge));
    tv_point across = tv_sub(tv_corner_point(map, tv_previous(edge)), right);
    tv_point along = tv_sub(clerk->to, clerk->from);
    double share = tv_cross(tv_sub(right, clerk->from), along) / tv_cross(along, across);
    return tv_add(right, tv_scale(across, fmin(fmax(share, JOINT_MARGIN), 1 - JOINT_MARGIN)));
}

static double read_views(const tv_ledger *ledger, const tv_clerk *clerk) {
    const tv_map *map = ledger->map;
    if (clerk->way.count == 0) {
        return count_all(ledger, clerk->along, NULL) +
               count_all(ledger, map->twins[clerk->along], NULL);
    }
    double sum = 0;
    tv_point start = clerk->from;
    for (size_t step = 0; step <= clerk->way.count; step++) {
        int32_t in = step > 0 ? map->twins[clerk->way.items[step - 1]] : TV_NONE;
        int32_t out = step < clerk->way.count ? clerk->way.items[step] : TV_NONE;
        int32_t first = (step > 0 ? in : out) / 3 * 3;
        tv_point end = out == TV_NONE ? clerk->to : joint_on(map, clerk, out);
        frame local = frame_of(map, first);
        double range = fmin(((const tv_observers *)ledger->user)->range * local.scale, 1e9);
        chord part = {rough(local, start), rough(local, end), rough(local, clerk->from),
                      .range_square = (float)(range * range)};
        part.along = less(rough(local, clerk->to), part.from);
        part.inverse_square = 1 / fmaxf(dot(part.along, part.along), 1e-30F);
        sum += count_all(ledger, home_key(map, first), &part);
        for (int32_t edge = first; edge < first + 3; edge++) {
            sum += count_new(ledger, edge, &part, edge == in, edge == out);
        }
        start = end;
    }
    return sum;
}

tv_ledger tv_counting_ledger(tv_observers *observers) {
    return (tv_ledger){.map = observers->map,
                       .observer_count = observers->count,
                       .write = write_views,
                       .read = read_views,
                       .user = observers};
}
