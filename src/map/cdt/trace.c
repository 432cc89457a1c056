/* Following a straight line through the mesh, and labelling it. */
#include "map/cdt/cdt.h"

/* Each piece of a segment that lies along another takes a bundle. */
#define MOST_BUNDLES (2 * TV_MAX_VERTICES)

/* The corner at `vertex` that holds the way to `goal`, on its right edge if *along. */
static int32_t corner_towards(const tv_cdt *cdt, int32_t vertex, tv_point goal, bool *along) {
    tv_point start = cdt->points[vertex];
    int32_t corner = cdt->vertex_corners[vertex];
    int right = tv_orient(start, goal, tv_cdt_point(cdt, tv_next(corner)));
    for (;; corner = tv_cdt_turn(cdt, corner)) {
        int left = tv_orient(start, goal, tv_cdt_point(cdt, tv_previous(corner)));
        *along = right == 0;
        if (right <= 0 && left > 0) return corner;
        right = left;
    }
}

tv_trace tv_cdt_trace(tv_cdt *cdt, const tv_piece *piece, size_t most, bool through) {
    tv_trace trace = {piece->from, piece->to, TV_NONE, false};
    cdt->crossed.count = 0;
    trace.edge = tv_cdt_find_edge(cdt, piece->from, piece->to, &trace.start);
    if (trace.edge != TV_NONE) return trace;

    tv_point start = cdt->points[trace.start];
    tv_point goal = cdt->points[trace.start == piece->from ? piece->to : piece->from];
    bool along = false;
    int32_t edge = corner_towards(cdt, trace.start, goal, &along);
    if (along) return (tv_trace){trace.start, tv_cdt_from(cdt, edge), tv_previous(edge), false};
    trace.reached = TV_NONE;
    while (cdt->crossed.count < most && TV_CDT_PUSH(cdt, cdt->crossed, edge)) {
        trace.blocked |= cdt->labels[edge] != TV_NONE;
        if (trace.blocked && !through) break;
        int32_t entry = cdt->twins[edge];
        int side = tv_orient(start, goal, tv_cdt_point(cdt, entry));
        if (side == 0) {
            trace.reached = cdt->corners[entry];
            break;
        }
        edge = side > 0 ? tv_next(entry) : tv_previous(entry);
    }
    return trace;
}

int32_t tv_cdt_join(tv_cdt *cdt, int32_t label, int32_t other) {
    if (other == TV_NONE) return label;
    tv_bundle a = tv_cdt_bundle(cdt, label), b = tv_cdt_bundle(cdt, other);
    /* Of thin walls, only the lowest matters. */
    if (a.ring == UINT32_MAX && b.line <= a.line) return other;
    if (b.ring == UINT32_MAX && a.line <= b.line) return label;
    if (cdt->bundles.count >= MOST_BUNDLES) {
        cdt->status = TV_FAIL(cdt->error, TV_TOO_LARGE,
                              "rings run along each other in over %d pieces", MOST_BUNDLES);
        return label;
    }
    tv_bundle both = {
        {label, other}, a.ring < b.ring ? a.ring : b.ring, a.line < b.line ? a.line : b.line};
    if (!TV_CDT_PUSH(cdt, cdt->bundles, both)) return label;
    return (int32_t)(cdt->segment_count + cdt->bundles.count - 1);
}

void tv_cdt_lay(tv_cdt *cdt, const tv_trace *trace, int32_t label) {
    int32_t edge = trace->edge;
    if (edge == TV_NONE) {
        tv_cdt_cut(cdt, label);
    } else {
        tv_cdt_link(cdt, edge, cdt->twins[edge], tv_cdt_join(cdt, label, cdt->labels[edge]));
    }
}
