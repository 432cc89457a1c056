/* Inserting vertices: in random rounds, each along a curve (Amenta, Choi and Rote, 2003). */
#include <stdlib.h>

#include "geometry/box.h"
#include "map/cdt/cdt.h"
#include "map/curve.h"

enum { ROUNDS = 9 };

typedef struct position {
    int32_t corner;
    enum { IN_TRIANGLE, ON_EDGE, ON_CORNER } kind; /* of that corner */
} position;

TV_INLINE int side_of_edge(const tv_cdt *cdt, int32_t edge, tv_point point) {
    return tv_orient(tv_cdt_point(cdt, tv_next(edge)), tv_cdt_point(cdt, tv_previous(edge)), point);
}

/* Walks towards the point. Random choices keep it from circling in a constrained mesh. */
static position find(tv_cdt *cdt, tv_point point, int32_t entry) {
    int entry_side = side_of_edge(cdt, entry, point);
    if (entry_side < 0) {
        entry = cdt->twins[entry];
        entry_side = 1;
    }
    for (;;) {
        bool swap = tv_cdt_roll(cdt, 2);
        int32_t next = tv_next(entry), previous = tv_previous(entry);
        int32_t first = swap ? next : previous, second = swap ? previous : next;
        int first_side = side_of_edge(cdt, first, point);
        int second_side = first_side < 0 ? 1 : side_of_edge(cdt, second, point);
        if (first_side < 0 || second_side < 0) {
            entry = cdt->twins[first_side < 0 ? first : second];
            entry_side = 1;
            continue;
        }
        int clear = entry_side + first_side + second_side;
        if (clear == 3) return (position){entry, IN_TRIANGLE};
        if (clear == 2)
            return (position){!entry_side ? entry : first_side ? second : first, ON_EDGE};
        return (position){entry_side ? entry : first_side ? first : second, ON_CORNER};
    }
}

static void put(tv_cdt *cdt, int32_t vertex, position at) {
    if (at.kind == ON_EDGE) {
        tv_cdt_split_edge(cdt, at.corner, vertex);
    } else {
        tv_cdt_split_triangle(cdt, at.corner, vertex);
    }
    tv_cdt_legalize(cdt, true);
}

int32_t tv_cdt_vertex(tv_cdt *cdt, tv_point point) {
    if (cdt->vertex_count - TV_BOX_VERTICES >= TV_MAX_VERTICES) {
        cdt->status = TV_FAIL(cdt->error, TV_TOO_LARGE,
                              "the map has over %d vertices, crossings included", TV_MAX_VERTICES);
        return TV_NONE;
    }
    if (!tv_cdt_reserve(cdt, 1, 2)) return TV_NONE;
    cdt->points[cdt->vertex_count] = point;
    return (int32_t)cdt->vertex_count++;
}

int32_t tv_cdt_insert(tv_cdt *cdt, tv_point point, int32_t corner) {
    position at = find(cdt, point, corner);
    if (at.kind == ON_CORNER) return cdt->corners[at.corner];
    int32_t vertex = tv_cdt_vertex(cdt, point);
    if (vertex != TV_NONE) put(cdt, vertex, at);
    return vertex;
}

/* Two triangles that hold all the vertices strictly, and stay within the predicates' reach. */
static void enclose(tv_cdt *cdt) {
    tv_box box = tv_box_round(cdt->points + TV_BOX_VERTICES, cdt->vertex_count - TV_BOX_VERTICES);
    double farthest = fmax(fmax(-box.min.x, -box.min.y), fmax(box.max.x, box.max.y));
    double margin = fmax(tv_longer_side(box) / 4, fmax(farthest * 0x1p-40, TV_MIN_EXTENT));
    tv_point *at = cdt->points;
    at[0] = tv_sub(box.min, (tv_point){margin, margin});
    at[2] = tv_add(box.max, (tv_point){margin, margin});
    at[1] = (tv_point){at[2].x, at[0].y};
    at[3] = (tv_point){at[0].x, at[2].y};
    int32_t lower = tv_cdt_triangle(cdt, 1, 2, 0), upper = tv_cdt_triangle(cdt, 3, 0, 2);
    for (int32_t edge = 0; edge < 6; edge++) tv_cdt_link(cdt, edge, TV_NONE, TV_NONE);
    tv_cdt_link(cdt, lower, upper, TV_NONE);
}

/* Makes a vertex of each distinct point, in curve order. */
static bool gather(tv_cdt *cdt, const tv_point *points, size_t count, int32_t *vertices) {
    int32_t *order = tv_curve_order(points, count);
    bool ok = tv_cdt_had(cdt, order) && tv_cdt_reserve(cdt, count + TV_BOX_VERTICES, 0);
    size_t made = TV_BOX_VERTICES;
    for (size_t i = 0; ok && i < count; i++) {
        tv_point point = points[order[i]];
        if (i == 0 || !tv_same(point, cdt->points[made - 1])) cdt->points[made++] = point;
        vertices[order[i]] = (int32_t)made - 1;
    }
    free(order);
    cdt->vertex_count = cdt->first_crossing = made;
    return ok && tv_cdt_reserve(cdt, 0, 2 * made + 64);
}

/* Each round has about eight times the vertices of the one before. */
static uint8_t round_of(size_t vertex) {
    uint8_t round = ROUNDS - 1;
    for (uint64_t bits = tv_random(1, vertex); round && bits % 8 == 0; bits /= 8) round--;
    return round;
}

bool tv_cdt_triangulate(tv_cdt *cdt, const tv_point *points, size_t count, int32_t *vertices) {
    if (!gather(cdt, points, count, vertices)) return false;
    enclose(cdt);
    size_t total = cdt->vertex_count - TV_BOX_VERTICES, starts[ROUNDS + 1] = {0};
    int32_t *order = tv_allocate(total, sizeof *order), last = 0;
    if (!tv_cdt_had(cdt, order)) return false;
    for (size_t i = 0; i < total; i++) starts[round_of(i) + 1]++;
    for (int round = 1; round < ROUNDS; round++) starts[round] += starts[round - 1];
    for (size_t i = 0; i < total; i++) order[starts[round_of(i)]++] = (int32_t)i + TV_BOX_VERTICES;

    for (size_t i = 0; i < total && tv_cdt_proceed(cdt, i, total, 0, 0.5); i++) {
        put(cdt, order[i], find(cdt, cdt->points[order[i]], cdt->vertex_corners[last]));
        last = order[i];
    }
    free(order);
    return cdt->status == TV_OK;
}
