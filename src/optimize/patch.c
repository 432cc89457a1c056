/* The lightest triangulation of one patch, by dynamic programming over a sparse set of chords.
 *
 * A chord from vertex i to vertex j > i cuts off the polygon i, i + 1, ... j. Every chord lies
 * inside the patch and passes through no vertex, by exact predicates. So any three that close make
 * a strictly counter-clockwise triangle, and no weight can make the mesh invalid. */
#include "optimize/patch.h"

#include <stdlib.h>

/* A saving below this share of the patch's weight may be only rounding. */
#define LEAST_GAIN 1e-12

struct tv_patch_vertex {
    int32_t sector;
    int32_t border, outside; /* the edge that leads to the next vertex, and its twin */
    int32_t chord;           /* the last that was made to this vertex, or TV_NONE */
    int32_t start, end;      /* of the chords from it, which are in rising order of `to` */
};

struct tv_chord {
    int32_t from, to;
    int32_t first, second; /* the other sides of its best triangle; TV_NONE until one is known */
    int32_t edge;          /* its number in the triangle on its far side, once that is written */
    double weight, cost;   /* its own, and the least of the chords within the polygon cut off */
};

/* The patch's triangulation as it stands. */
typedef struct present {
    double weight, magnitude;
} present;

static bool is_border(const tv_chord *chord) { return chord->to == chord->from + 1; }
static bool is_solved(const tv_chord *chord) { return is_border(chord) || chord->first >= 0; }

/* Walks clockwise round the patch from one of its triangles, numbering the vertices. */
static void number_vertices(tv_solver *solver, tv_patches *patches, int32_t triangle) {
    const tv_mesh *mesh = patches->mesh;
    int32_t corner = 3 * triangle;
    while (patches->open[tv_previous(corner)]) {
        corner = tv_previous(mesh->twins[tv_previous(corner)]);
    }
    for (int32_t place = (int32_t)solver->vertices.count; place-- > 0;) {
        int32_t border = tv_previous(corner);
        solver->vertices.items[place] =
            (tv_patch_vertex){mesh->sectors[corner], border, mesh->twins[border], TV_NONE, 0, 0};
        patches->places[corner] = place;
        while (patches->open[tv_next(corner)]) {
            corner = tv_next(mesh->twins[tv_next(corner)]);
            patches->places[corner] = place;
        }
        corner = tv_previous(corner);
    }
}

static bool add_chord(tv_solver *solver, int32_t from, int32_t to, double weight) {
    solver->vertices.items[to].chord = (int32_t)solver->chords.count;
    return solver->chords.count < INT32_MAX &&
           TV_PUSH(solver->chords, (tv_chord){from, to, TV_NONE, TV_NONE, TV_NONE, weight, 0});
}

/* Counter-clockwise round a vertex, the others come in the order of their places. */
static bool list_chords(tv_solver *solver, const tv_patches *patches, const tv_table *table,
                        int32_t from, present *now) {
    const tv_mesh *mesh = patches->mesh;
    tv_patch_vertex *vertex = &solver->vertices.items[from];
    vertex->start = (int32_t)solver->chords.count;
    for (int32_t corner = tv_next(vertex->border); patches->places[tv_next(corner)] > from;) {
        if (!tv_scout_look(&solver->scout, corner)) return false;
        for (size_t i = 0; i < solver->scout.seen.count; i++) {
            int32_t seen = solver->scout.seen.items[i], to = patches->places[seen];
            if (to < from) break;
            double weight = 0;
            if (to > from + 1) {
                weight = tv_table_weight(table, mesh, vertex->sector, mesh->sectors[seen]);
            }
            if (i == 0) *now = (present){now->weight + weight, now->magnitude + fabs(weight)};
            if (!isnan(weight) && !add_chord(solver, from, to, weight)) return false;
        }
        if (!patches->open[tv_next(corner)]) break;
        corner = tv_next(mesh->twins[tv_next(corner)]);
    }
    if (from == 0 && !add_chord(solver, 0, (int32_t)solver->vertices.count - 1, 0)) return false;
    vertex->end = (int32_t)solver->chords.count;
    return true;
}

/* Finds the best triangle for each chord from one vertex. Those from later ones are solved. */
static void solve_chords(tv_solver *solver, int32_t from) {
    const tv_patch_vertex *vertices = solver->vertices.items;
    tv_chord *chords = solver->chords.items;
    int32_t start = vertices[from].start;
    for (int32_t first = start; first < vertices[from].end; first++) {
        if (!is_solved(&chords[first])) continue;
        const tv_patch_vertex *apex = &vertices[chords[first].to];
        double first_cost = chords[first].cost + chords[first].weight;
        for (int32_t second = apex->start; second < apex->end; second++) {
            int32_t closing = vertices[chords[second].to].chord;
            if (closing < start || !is_solved(&chords[second])) continue;
            double cost = first_cost + (chords[second].cost + chords[second].weight);
            if (chords[closing].first >= 0 && !(cost < chords[closing].cost)) continue;
            chords[closing].cost = cost;
            chords[closing].first = first;
            chords[closing].second = second;
        }
    }
}

static void write_border(tv_patches *patches, const tv_patch_vertex *vertex, int32_t edge) {
    patches->open[edge] = false;
    patches->mesh->twins[edge] = vertex->outside;
    patches->moved[vertex->border] = edge;
}

/* Writes the triangle of a chord, and marks its other two sides as chosen. */
static void write_triangle(tv_solver *solver, tv_patches *patches, const tv_chord *chord,
                           int32_t triangle) {
    const tv_patch_vertex *vertices = solver->vertices.items;
    tv_mesh *mesh = patches->mesh;
    tv_chord *sides[2] = {&solver->chords.items[chord->first],
                          &solver->chords.items[chord->second]};
    int32_t base = 3 * triangle;
    mesh->sectors[base] = vertices[sides[0]->to].sector;
    mesh->sectors[base + 1] = vertices[chord->to].sector;
    mesh->sectors[base + 2] = vertices[chord->from].sector;
    for (int k = 0; k < 2; k++) {
        sides[k]->edge = base + 1 + k;
        if (is_border(sides[k])) write_border(patches, &vertices[sides[k]->from], sides[k]->edge);
    }
    if (chord->edge == TV_NONE) {
        write_border(patches, &vertices[chord->to], base);
    } else {
        mesh->twins[base] = chord->edge;
        mesh->twins[chord->edge] = base;
        patches->open[base] = patches->open[chord->edge] = true;
    }
}

bool tv_patch_solve(tv_solver *solver, tv_patches *patches, size_t patch, const tv_table *table,
                    double *gain) {
    const int32_t *triangles = patches->triangles + patches->starts[patch];
    int32_t size = patches->starts[patch + 1] - patches->starts[patch] + 2;
    *gain = 0;
    if (!TV_RESERVE(solver->vertices, (size_t)size)) return false;
    solver->vertices.count = (size_t)size;
    solver->chords.count = 0;
    number_vertices(solver, patches, triangles[0]);
    present now = {0, 0};
    for (int32_t from = size - 2; from >= 0; from--) {
        if (!list_chords(solver, patches, table, from, &now)) return false;
        solve_chords(solver, from);
    }
    /* The last chord closes the whole patch, and each chord comes after its triangle's sides. */
    const tv_chord *whole = &solver->chords.items[solver->chords.count - 1];
    if (!(now.weight - whole->cost > LEAST_GAIN * now.magnitude)) return true;
    *gain = now.weight - whole->cost;
    for (size_t i = solver->chords.count; i-- > 0;) {
        const tv_chord *chord = &solver->chords.items[i];
        if (chord == whole || (chord->edge != TV_NONE && !is_border(chord))) {
            write_triangle(solver, patches, chord, *triangles++);
        }
    }
    return true;
}

void tv_solver_release(tv_solver *solver) {
    tv_scout_release(&solver->scout);
    free(solver->vertices.items);
    free(solver->chords.items);
}
