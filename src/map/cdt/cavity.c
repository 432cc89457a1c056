/* Making room for an edge. The triangles that it crosses leave a cavity on each side, all of which
 * sees the edge. In such a polygon every convex vertex is an ear (Toussaint and Avis, 1982), so
 * ears are clipped with no search, in random order. Their diagonals are then let go, last first,
 * with flips after each: that is Chew's incremental algorithm, which takes few of them. */
#include "map/cdt/cdt.h"

/* Any label, to keep a diagonal from being flipped. */
enum { HELD = 0 };

static void add_rim(tv_cdt *cdt, int32_t vertex, int32_t edge) {
    int32_t index = (int32_t)cdt->rim.count++;
    cdt->rim.items[index] = (tv_rim){vertex, edge, index - 1, index + 1, false, true};
}

static void add_rim_edge(tv_cdt *cdt, int32_t edge) { add_rim(cdt, tv_cdt_from(cdt, edge), edge); }

/* Lists the cavity to the right of the crossed edges counter-clockwise, from the near end. */
static void list_right(tv_cdt *cdt) {
    const int32_t *crossed = cdt->crossed.items;
    size_t count = cdt->crossed.count;
    cdt->rim.count = 0;
    add_rim_edge(cdt, tv_previous(crossed[0]));
    for (size_t i = 0; i < count; i++) {
        int32_t right = tv_next(cdt->twins[crossed[i]]);
        if (i + 1 == count || crossed[i + 1] != right) add_rim_edge(cdt, right);
    }
    add_rim(cdt, cdt->corners[cdt->twins[crossed[count - 1]]], TV_NONE);
}

/* Makes the crossed edges those that a trace from the other end would list. */
static void reverse(tv_cdt *cdt) {
    int32_t *crossed = cdt->crossed.items;
    for (size_t low = 0, high = cdt->crossed.count; low < high--; low++) {
        int32_t first = crossed[low], last = crossed[high];
        crossed[low] = cdt->twins[last];
        crossed[high] = cdt->twins[first];
    }
}

/* An old edge is replaced rather than copied, since its twin may be in the cavity too. */
static void attach(tv_cdt *cdt, int32_t edge, const tv_rim *rim) {
    if (rim->cut) {
        tv_cdt_link(cdt, edge, rim->edge, HELD);
    } else {
        tv_cdt_replace(cdt, edge, rim->edge);
    }
}

static void queue_ear(tv_cdt *cdt, int32_t index) {
    if (cdt->rim.items[index].queued) return;
    cdt->rim.items[index].queued = true;
    cdt->ears.items[cdt->ears.count++] = index;
}

/* Triangulates the listed cavity, and returns the new edge that closes it. */
static int32_t fill(tv_cdt *cdt) {
    tv_rim *rim = cdt->rim.items;
    int32_t *ears = cdt->ears.items;
    for (cdt->ears.count = 0; cdt->ears.count + 2 < cdt->rim.count; cdt->ears.count++) {
        size_t last = cdt->ears.count, other = tv_cdt_roll(cdt, last + 1);
        ears[last] = other < last ? ears[other] : 0;
        ears[other] = (int32_t)last + 1;
    }
    for (size_t i = 0; i < cdt->ears.count; i++) {
        tv_rim *ear = &rim[ears[i]], *before = &rim[ear->before], *after = &rim[ear->after];
        const tv_point *at = cdt->points;
        ear->queued = false;
        if (tv_orient(at[before->vertex], at[ear->vertex], at[after->vertex]) <= 0) continue;
        int32_t first = tv_cdt_triangle(cdt, ear->vertex, after->vertex, before->vertex);
        attach(cdt, first + 1, before);
        attach(cdt, first + 2, ear);
        cdt->diagonals.items[cdt->diagonals.count++] = before->edge = first;
        before->cut = true;
        before->after = ear->after;
        after->before = ear->before;
        queue_ear(cdt, ear->before);
        queue_ear(cdt, ear->after);
    }
    return cdt->diagonals.items[--cdt->diagonals.count];
}

void tv_cdt_cut(tv_cdt *cdt, int32_t label) {
    size_t count = cdt->crossed.count;
    if (!tv_cdt_reserve(cdt, 0, count + 1) ||
        !tv_cdt_had(cdt, TV_RESERVE(cdt->rim, count + 2) && TV_RESERVE(cdt->ears, 3 * count) &&
                             TV_RESERVE(cdt->diagonals, count) &&
                             TV_RESERVE(cdt->unused, cdt->unused.count + count + 1))) {
        return;
    }
    list_right(cdt);
    int32_t right = fill(cdt);
    reverse(cdt);
    list_right(cdt);
    tv_cdt_link(cdt, right, fill(cdt), label);

    const int32_t *crossed = cdt->crossed.items;
    for (size_t i = 0; i <= count; i++) {
        int32_t edge = i < count ? crossed[i] : cdt->twins[crossed[count - 1]];
        cdt->unused.items[cdt->unused.count++] = edge - edge % 3;
    }
    while (cdt->diagonals.count) tv_cdt_release(cdt, cdt->diagonals.items[--cdt->diagonals.count]);
}
