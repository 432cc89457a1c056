#include "query/cover/border.h"

#include <stdlib.h>

#include "query/polygon/loops.h"

/* ---- Reducing -------------------------------------------------------------------------------- */

static int way_of(const tv_straight *line) { return tv_precedes(line->tail, line->head) ? 1 : -1; }

/* By slope, then by offset, whichever way the edges run. */
static int compare_lines(const void *first, const void *second) {
    const tv_straight *a = &((const tv_edge *)first)->line, *b = &((const tv_edge *)second)->line;
    if (tv_given_alike(a, b)) return 0;
    int turn = tv_turn_between(a, b) * way_of(b);
    return (turn ? turn : tv_side_of(a, b->at)) * way_of(a);
}

/* An end of an edge. Its y is negated on a line that falls, so that points rise along the line. */
typedef struct event {
    tv_point key;
    int change; /* in the count of edges that run forwards, less those that run back */
    double bulge;
} event;

typedef TV_ARRAY(event) event_list;

static int compare_events(const void *first, const void *second) {
    const event *a = first, *b = second;
    return tv_precedes(b->key, a->key) - tv_precedes(a->key, b->key);
}

static tv_point mirrored(tv_point point, double sign) {
    return (tv_point){point.x, sign * point.y};
}

static bool list_events(event_list *events, const tv_edge *edges, size_t count, double sign) {
    if (!TV_RESERVE(*events, 2 * count)) return false;
    for (size_t i = 0; i < count; i++) {
        bool forwards = way_of(&edges[i].line) > 0;
        double bulge = edges[i].bulge;
        events->items[2 * i] = (event){mirrored(edges[i].from, sign), 1, forwards ? bulge : 0};
        events->items[2 * i + 1] = (event){mirrored(edges[i].to, sign), -1, forwards ? 0 : bulge};
    }
    events->count = 2 * count;
    qsort(events->items, events->count, sizeof *events->items, compare_events);
    return true;
}

/* Adds the sum of edges that are all on one line. */
static bool add_line(tv_border *sum, event_list *events, const tv_edge *edges, size_t count) {
    if (count == 1) return TV_PUSH(*sum, edges[0]);
    tv_straight line = way_of(&edges->line) > 0 ? edges->line : tv_reversed(edges->line);
    double sign = line.head.y < line.tail.y ? -1 : 1;
    if (!list_events(events, edges, count, sign)) return false;
    tv_edge open = {.line = line};
    int depth = 0;
    for (size_t i = 0; i < events->count;) {
        event here = events->items[i];
        while (++i < events->count && tv_same(events->items[i].key, here.key)) {
            here.change += events->items[i].change;
            here.bulge += events->items[i].bulge;
        }
        open.to = mirrored(here.key, sign);
        tv_edge edge = depth > 0 ? open : tv_edge_reversed(open);
        edge.bulge = open.bulge;
        for (int k = 0; k < abs(depth); k++) {
            if (!TV_PUSH(*sum, edge)) return false;
        }
        depth += here.change;
        open = (tv_edge){.line = line, .from = open.to, .bulge = here.bulge};
    }
    return true;
}

bool tv_border_reduce(tv_border *border) {
    if (!border->count) return true;
    const tv_edge *edges = border->items;
    qsort(border->items, border->count, sizeof *edges, compare_lines);
    tv_border sum = {0};
    event_list events = {0};
    bool ok = true;
    for (size_t first = 0, end = 0; ok && first < border->count; first = end) {
        while (++end < border->count && compare_lines(&edges[first], &edges[end]) == 0) continue;
        ok = add_line(&sum, &events, edges + first, end - first);
    }
    free(events.items);
    free(border->items);
    *border = sum;
    return ok;
}

/* ---- Linking --------------------------------------------------------------------------------- */

static int compare_starts(const void *first, const void *second) {
    const tv_edge *a = first, *b = second;
    int order = tv_precedes(b->from, a->from) - tv_precedes(a->from, b->from);
    return order ? order : tv_precedes(b->to, a->to) - tv_precedes(a->to, b->to);
}

/* A point's node is the first edge that leaves it. */
static size_t node_at(const tv_border *border, tv_point point) {
    size_t low = 0, high = border->count - 1;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (tv_precedes(border->items[middle].from, point)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

/* As many edges reach each point as leave it, so a walk can end only where it began. */
static bool walk_edges(const tv_border *border, tv_loops *loops) {
    size_t *used = calloc(border->count + 1, sizeof *used); /* of the edges that leave each node */
    bool ok = used != NULL;
    for (size_t start = 0; ok && start < border->count; start++) {
        const tv_edge *edges = border->items;
        if (start && tv_same(edges[start - 1].from, edges[start].from)) continue;
        for (size_t node = start, edge = node + used[node];
             ok && edge < border->count && tv_same(edges[edge].from, edges[node].from);
             edge = node + used[node]) {
            size_t next = node_at(border, edges[edge].to);
            used[node]++;
            ok = tv_loops_step(loops, edge, node, next);
            node = next;
        }
    }
    free(used);
    return ok;
}

/* Drops points that are within rounding of the last one. Returns how many are left. */
static size_t drop_stutters(tv_point *points, size_t count) {
    size_t kept = 1;
    for (size_t i = 1; i < count; i++) {
        double step = tv_magnitude(tv_sub(points[i], points[kept - 1]));
        if (step > 0x1p-50 * tv_magnitude(points[i])) points[kept++] = points[i];
    }
    return kept;
}

/* Whether an edge only carries on the one before, where no other edge touches them. */
static bool goes_straight_on(const tv_border *border, size_t before, size_t edge) {
    const tv_edge *edges = border->items;
    if (edge && tv_same(edges[edge - 1].from, edges[edge].from)) return false;
    if (edge + 1 < border->count && tv_same(edges[edge + 1].from, edges[edge].from)) return false;
    return compare_lines(&edges[before], &edges[edge]) == 0;
}

static bool keep_loops(const tv_border *border, const tv_loops *loops, double whole,
                       tv_border *kept, tv_contours *rings, double *area) {
    if (!TV_RESERVE(rings->points, border->count)) return false;
    if (!TV_RESERVE(*kept, border->count)) return false;
    for (size_t loop = 0; loop < loops->ends.count; loop++) {
        const size_t *edges = NULL;
        size_t count = tv_loop_edges(loops, loop, &edges), corners = 0;
        tv_point *points = rings->points.items + rings->points.count;
        double bulge = 0;
        for (size_t i = 0, before = count - 1; i < count; before = i++) {
            const tv_edge *edge = &border->items[edges[i]];
            kept->items[kept->count + i] = *edge;
            if (!goes_straight_on(border, edges[before], edges[i])) points[corners++] = edge->from;
            bulge += edge->bulge;
        }
        tv_ring_size size = tv_ring_measure(points, corners);
        if (tv_is_hairline(size, whole) || (size.area > 0 && size.area + bulge <= 0)) continue;
        *area += size.area + bulge;
        kept->count += count;
        bool wide = fabs(size.area) > 8 * size.perimeter * size.rounding;
        rings->points.count += wide ? drop_stutters(points, corners) : corners;
        if (!tv_contours_close(rings)) return false;
    }
    return true;
}

bool tv_border_link(tv_border *border, double whole, tv_contours *rings, double *area) {
    tv_contours_clear(rings);
    *area = 0;
    if (!border->count) return true;
    qsort(border->items, border->count, sizeof *border->items, compare_starts);
    tv_loops loops;
    tv_border kept = {0};
    bool ok = tv_loops_init(&loops, border->count) && walk_edges(border, &loops) &&
              keep_loops(border, &loops, whole, &kept, rings, area);
    tv_loops_release(&loops);
    free(border->items);
    *border = kept;
    return ok;
}
