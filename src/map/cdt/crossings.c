/* Pieces that cross. Both are bent through the rounded crossing, or one through an end of the
 * other that rounding cannot tell from it. A bent piece never passes over a vertex: it is routed
 * through it instead, so rounding may close a gap but does not open one.
 *
 * It ends, because a piece is only ever replaced by two smaller ones: either their longer sides
 * are shorter than its own, or their boxes lie within its own and so hold fewer doubles. */
#include <float.h>

#include "geometry/box.h"
#include "map/cdt/cdt.h"

/* A vertex is as good as on a line that passes within this share of its larger coordinate, or of
 * the least normal double. That is several ulps, so an edge that a crossing was rounded over is
 * bent through it. Crossed anew, three pieces could chase each other along an ulp at a time. */
#define SNAP_SHARE 0x1p-50
/* The sine of the angle below which two pieces count as running along each other. */
#define SHALLOW 0x1p-20

static tv_box box_of(const tv_cdt *cdt, const tv_piece *piece) {
    return tv_box_of(cdt->points[piece->from], cdt->points[piece->to]);
}

/* Whether, along one axis, both legs by way of `at` are surely shorter than `side`. */
static bool is_shorter(double from, double at, double to, double side) {
    return (from < at && at < to) || (to < at && at < from) ||
           (fabs(at - from) < side && fabs(to - at) < side);
}

/* Whether a bend at `point` leaves two smaller pieces. */
static bool shortens(const tv_cdt *cdt, const tv_piece *piece, tv_point point) {
    tv_point from = cdt->points[piece->from], to = cdt->points[piece->to];
    if (tv_same(point, from) || tv_same(point, to)) return false;
    tv_box box = tv_box_of(from, to);
    double side = tv_longer_side(box);
    return tv_box_holds(&box, point) ||
           (is_shorter(from.x, point.x, to.x, side) && is_shorter(from.y, point.y, to.y, side));
}

/* Queues the piece by way of a vertex, which may be one of its ends. */
static void bend(tv_cdt *cdt, tv_pieces *pending, tv_piece piece, int32_t vertex) {
    tv_piece first = piece, second = piece;
    first.to = second.from = vertex;
    if (second.from != second.to) TV_CDT_PUSH(cdt, *pending, second);
    if (first.from != first.to) TV_CDT_PUSH(cdt, *pending, first);
}

static tv_piece piece_of_edge(const tv_cdt *cdt, int32_t edge) {
    int32_t from = tv_cdt_from(cdt, edge), to = tv_cdt_to(cdt, edge);
    return (tv_piece){from, to, cdt->labels[edge], {from, to}};
}

/* Takes the label off an edge, and queues it by way of a vertex. */
static void bend_edge(tv_cdt *cdt, tv_pieces *pending, int32_t edge, int32_t vertex) {
    bend(cdt, pending, piece_of_edge(cdt, edge), vertex);
    tv_cdt_release(cdt, edge);
}

/* ---- Vertices that a bend would pass over ---- */

static bool is_swept(const tv_cdt *cdt, const tv_piece *piece, int32_t vertex) {
    const tv_point *at = cdt->points;
    tv_box box = box_of(cdt, piece);
    if (vertex == piece->from || vertex == piece->to || !tv_box_holds(&box, at[vertex])) {
        return false;
    }
    return tv_orient(at[piece->guide[0]], at[piece->guide[1]], at[vertex]) !=
           tv_orient(at[piece->from], at[piece->to], at[vertex]);
}

/* A vertex beside the trace that lies between the piece and its guide, or TV_NONE. */
static int32_t swept_vertex(const tv_cdt *cdt, const tv_piece *piece, const tv_trace *trace) {
    if (piece->from == piece->guide[0] && piece->to == piece->guide[1]) return TV_NONE;
    if (trace->edge != TV_NONE) {
        int32_t left = cdt->corners[trace->edge], right = cdt->corners[cdt->twins[trace->edge]];
        return is_swept(cdt, piece, left) ? left : is_swept(cdt, piece, right) ? right : TV_NONE;
    }
    for (size_t i = 0; i < cdt->crossed.count; i++) {
        int32_t edge = cdt->crossed.items[i];
        int32_t right = tv_cdt_from(cdt, edge), left = tv_cdt_to(cdt, edge);
        if (is_swept(cdt, piece, right)) return right;
        if (is_swept(cdt, piece, left)) return left;
    }
    return TV_NONE;
}

/* ---- Crossings at a vertex that is already there ---- */

/* Whether the piece's line meets the small square round the vertex. */
static bool passes_close(const tv_cdt *cdt, const tv_piece *piece, int32_t vertex) {
    tv_point from = cdt->points[piece->from], to = cdt->points[piece->to];
    tv_point point = cdt->points[vertex];
    double size = fabs(point.x) > fabs(point.y) ? fabs(point.x) : fabs(point.y);
    double reach = SNAP_SHARE * (size > DBL_MIN ? size : DBL_MIN);
    tv_point across = {reach, (to.x > from.x) == (to.y > from.y) ? -reach : reach};
    return tv_orient(from, to, tv_add(point, across)) != tv_orient(from, to, tv_sub(point, across));
}

/* An end of `other` that the piece may be bent through, or TV_NONE. A vertex of the input draws
 * only pieces that run along its own: at any other angle the true crossing is the better answer. */
static int32_t close_end(const tv_cdt *cdt, const tv_piece *piece, const tv_piece *other) {
    const tv_point *at = cdt->points;
    tv_point u = tv_sub(at[piece->to], at[piece->from]), v = tv_sub(at[other->to], at[other->from]);
    bool shallow = fabs(tv_cross(u, v)) < SHALLOW * fabs(tv_dot(u, v));
    for (int end = 0; end < 2; end++) {
        int32_t vertex = end ? other->to : other->from;
        if (!shallow && (size_t)vertex < cdt->first_crossing) continue;
        if (passes_close(cdt, piece, vertex) && shortens(cdt, piece, at[vertex])) return vertex;
    }
    return TV_NONE;
}

/* ---- Crossings at a new vertex ---- */

static const tv_segment *first_segment(const tv_cdt *cdt, int32_t label) {
    tv_bundle bundle = tv_cdt_bundle(cdt, label);
    return &cdt->segments[bundle.ring < bundle.line ? bundle.ring : bundle.line];
}

static bool straddles(tv_point a, tv_point b, tv_point c, tv_point d) {
    return tv_orient(a, b, c) * tv_orient(a, b, d) < 0;
}

/* A point in the boxes of both. Where it can be, it is the crossing of the segments as they were
 * given, so that roundings do not add up and lines through one point stay through one point. */
static tv_point crossing_of(const tv_cdt *cdt, const tv_piece *piece, const tv_piece *other) {
    const tv_point *at = cdt->points;
    const tv_segment *first = first_segment(cdt, piece->label);
    const tv_segment *second = first_segment(cdt, other->label);
    tv_point a = at[first->from], b = at[first->to], c = at[second->from], d = at[second->to];
    if (straddles(a, b, c, d) && straddles(c, d, a, b)) {
        tv_point point = tv_crossing(a, b, c, d);
        tv_box box = box_of(cdt, piece), other_box = box_of(cdt, other);
        if (tv_box_holds(&box, point) && tv_box_holds(&other_box, point)) return point;
    }
    return tv_crossing(at[piece->from], at[piece->to], at[other->from], at[other->to]);
}

/* Whether the point is strictly within the two triangles of an edge, and sees all their sides. */
static bool can_split(const tv_cdt *cdt, int32_t edge, tv_point point) {
    tv_point ring[] = {tv_cdt_point(cdt, edge), tv_cdt_point(cdt, tv_next(edge)),
                       tv_cdt_point(cdt, cdt->twins[edge]), tv_cdt_point(cdt, tv_previous(edge))};
    for (int i = 0; i < 4; i++) {
        if (tv_orient(ring[i], ring[(i + 1) % 4], point) <= 0) return false;
    }
    return true;
}

/* Bends a labelled edge through a point, and returns the vertex there. */
static int32_t bend_edge_at(tv_cdt *cdt, tv_pieces *pending, int32_t edge, tv_point point) {
    if (can_split(cdt, edge, point)) {
        int32_t vertex = tv_cdt_vertex(cdt, point), twin = cdt->twins[edge];
        if (vertex == TV_NONE) return TV_NONE;
        tv_cdt_split_edge(cdt, edge, vertex);
        TV_CDT_PUSH(cdt, cdt->suspects, tv_next(edge));
        TV_CDT_PUSH(cdt, cdt->suspects, tv_next(twin));
        tv_cdt_legalize(cdt, false);
        return vertex;
    }
    int32_t from = tv_cdt_from(cdt, edge), to = tv_cdt_to(cdt, edge);
    int32_t vertex = tv_cdt_insert(cdt, point, edge);
    if (vertex == TV_NONE || vertex == from || vertex == to) return vertex;
    edge = tv_cdt_find_edge(cdt, from, to, NULL); /* gone if the point was just on it */
    if (edge != TV_NONE) bend_edge(cdt, pending, edge, vertex);
    return vertex;
}

static void resolve(tv_cdt *cdt, tv_pieces *pending, tv_piece piece, int32_t edge) {
    tv_piece other = piece_of_edge(cdt, edge);
    int32_t vertex = close_end(cdt, &piece, &other);
    if (vertex != TV_NONE) {
        bend(cdt, pending, piece, vertex);
        return;
    }
    vertex = close_end(cdt, &other, &piece);
    if (vertex != TV_NONE) {
        TV_CDT_PUSH(cdt, *pending, piece);
        bend_edge(cdt, pending, edge, vertex);
        return;
    }
    /* The edge's pieces go on top, to be back in the mesh before this one moves on. */
    size_t below = pending->count;
    vertex = bend_edge_at(cdt, pending, edge, crossing_of(cdt, &piece, &other));
    if (vertex == TV_NONE) return;
    bend(cdt, pending, piece, vertex);
    for (size_t above = pending->count; below + 1 < above; below++) {
        tv_piece lower = pending->items[below];
        pending->items[below] = pending->items[--above];
        pending->items[above] = lower;
    }
}

void tv_cdt_route(tv_cdt *cdt, tv_pieces *pending) {
    while (pending->count && cdt->status == TV_OK) {
        tv_piece piece = pending->items[--pending->count];
        tv_trace trace = tv_cdt_trace(cdt, &piece, SIZE_MAX, false);
        if (cdt->status != TV_OK) return;
        int32_t swept = swept_vertex(cdt, &piece, &trace);
        if (swept != TV_NONE) {
            bend(cdt, pending, piece, swept);
        } else if (trace.blocked) {
            resolve(cdt, pending, piece, cdt->crossed.items[cdt->crossed.count - 1]);
        } else if (trace.reached != piece.from && trace.reached != piece.to) {
            bend(cdt, pending, piece, trace.reached);
        } else {
            tv_cdt_lay(cdt, &trace, piece.label);
        }
    }
}
