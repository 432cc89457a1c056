/* A constrained Delaunay triangulation under construction, over a box round all the input.
 * Corners and edges are numbered as in map.h. docs/builder.md gives the method. */
#ifndef TV_CDT_H
#define TV_CDT_H

#include "geometry/predicates.h"
#include "map/map.h"

/* Vertices 0 to 3 are the corners of the box. */
enum { TV_BOX_VERTICES = 4 };

typedef TV_ARRAY(int32_t) tv_numbers;

/* Between two vertices, from point `index` to the next of ring or line `source`. */
typedef struct tv_segment {
    int32_t from, to, source, index;
} tv_segment;

/* A label says which segments run along an edge. It is TV_NONE, a segment's number, or
 * segment_count plus the number of a bundle, which joins two labels. */
typedef struct tv_bundle {
    int32_t parts[2];
    uint32_t ring, line; /* its lowest segment of each kind; UINT32_MAX for none */
} tv_bundle;

/* Part of a label's route that is not yet an edge. It stands in for a part of the straight line
 * between the vertices `guide`, from which rounding may have moved its ends. */
typedef struct tv_piece {
    int32_t from, to, label, guide[2];
} tv_piece;
typedef TV_ARRAY(tv_piece) tv_pieces;

/* A vertex on one side of a cavity, and the edge that leaves it. */
typedef struct tv_rim {
    int32_t vertex, edge, before, after;
    bool cut, queued; /* `edge` is a new diagonal; the vertex waits to be tried as an ear */
} tv_rim;

typedef struct tv_cdt {
    /* The first failure, which `error` describes. After it the calls below do nothing useful. */
    tv_status status;
    tv_error *error;
    const tv_run_options *run;
    double progress_from, progress_to; /* this mesh's part of the caller's progress */

    tv_point *points;
    int32_t *vertex_corners; /* one corner at each vertex */
    size_t vertex_count, vertex_capacity;
    size_t first_crossing; /* the vertices from here on are constructed */

    int32_t *corners;
    int32_t *twins; /* TV_NONE on the box */
    int32_t *labels;
    size_t triangle_count, triangle_capacity;
    tv_numbers unused; /* triangles that no twin leads to, by their first corner */

    const tv_segment *segments;
    size_t segment_count, first_line; /* segments of rings come before those of thin walls */
    TV_ARRAY(tv_bundle) bundles;

    tv_numbers suspects, crossed, ears, diagonals; /* scratch */
    TV_ARRAY(tv_rim) rim;
    uint64_t rolls; /* random numbers used so far */
} tv_cdt;

/* Notes a failure unless `enough` memory was had. Returns `enough`. */
static inline bool tv_cdt_had(tv_cdt *cdt, bool enough) {
    if (!enough && cdt->status == TV_OK) cdt->status = TV_FAIL_MEMORY(cdt->error);
    return enough;
}
#define TV_CDT_PUSH(cdt, array, ...) tv_cdt_had(cdt, TV_PUSH(array, __VA_ARGS__))

static inline tv_point tv_cdt_point(const tv_cdt *cdt, int32_t corner) {
    return cdt->points[cdt->corners[corner]];
}
static inline int32_t tv_cdt_from(const tv_cdt *cdt, int32_t edge) {
    return cdt->corners[tv_next(edge)];
}
static inline int32_t tv_cdt_to(const tv_cdt *cdt, int32_t edge) {
    return cdt->corners[tv_previous(edge)];
}
/* The next corner counter-clockwise round a vertex that is not on the box. */
static inline int32_t tv_cdt_turn(const tv_cdt *cdt, int32_t corner) {
    return tv_next(cdt->twins[tv_next(corner)]);
}
static inline void tv_cdt_link(tv_cdt *cdt, int32_t edge, int32_t twin, int32_t label) {
    cdt->twins[edge] = twin;
    cdt->labels[edge] = label;
    if (twin == TV_NONE) return;
    cdt->twins[twin] = edge;
    cdt->labels[twin] = label;
}
/* Gives `edge` the twin and the label of `old`. */
static inline void tv_cdt_replace(tv_cdt *cdt, int32_t edge, int32_t old) {
    tv_cdt_link(cdt, edge, cdt->twins[old], cdt->labels[old]);
}
static inline size_t tv_cdt_roll(tv_cdt *cdt, size_t below) {
    return (size_t)((tv_random(0, cdt->rolls++) >> 32) * below >> 32);
}

/* ---- mesh.c: local changes ---- */

void tv_cdt_free(tv_cdt *cdt);
/* Makes room for so many more vertices and triangles. */
bool tv_cdt_reserve(tv_cdt *cdt, size_t vertices, size_t triangles);
/* Takes a reserved triangle, with its edges not yet linked. Returns its first corner. */
int32_t tv_cdt_triangle(tv_cdt *cdt, int32_t a, int32_t b, int32_t c);
/* Each takes two reserved triangles, and makes the edges opposite the vertex suspects. */
void tv_cdt_split_triangle(tv_cdt *cdt, int32_t corner, int32_t vertex);
void tv_cdt_split_edge(tv_cdt *cdt, int32_t edge, int32_t vertex);
/* Flips until the mesh is Delaunay, given that only suspects are not. `star` promises that they
 * are the edges opposite a vertex just put into a Delaunay mesh, which saves half the tests. */
void tv_cdt_legalize(tv_cdt *cdt, bool star);
/* Takes the label off an edge, and makes the mesh Delaunay again. */
void tv_cdt_release(tv_cdt *cdt, int32_t edge);
/* The edge from one vertex to another. If there is none, TV_NONE, and *sparser, unless NULL, is
 * the one with fewer edges. It takes time for that one's edges alone. */
int32_t tv_cdt_find_edge(const tv_cdt *cdt, int32_t from, int32_t to, int32_t *sparser);
/* Reports progress at every so many steps, and tells whether to go on. */
bool tv_cdt_proceed(tv_cdt *cdt, size_t step, size_t steps, double from, double to);

/* ---- points.c ---- */

/* Starts a zeroed mesh from the Delaunay triangulation of the points. Equal points become one
 * vertex, and vertices[i] gets the vertex of point i. */
bool tv_cdt_triangulate(tv_cdt *cdt, const tv_point *points, size_t count, int32_t *vertices);
/* The vertex at a point, which is made if need be. The search starts from `corner`. */
int32_t tv_cdt_insert(tv_cdt *cdt, tv_point point, int32_t corner);
/* Adds a vertex that is in no triangle yet, and reserves two triangles. TV_NONE on failure. */
int32_t tv_cdt_vertex(tv_cdt *cdt, tv_point point);

/* ---- cavity.c ---- */

/* Replaces the triangles either side of the `crossed` edges, none of them labelled, so that an
 * edge with this label joins the two ends. */
void tv_cdt_cut(tv_cdt *cdt, int32_t label);

/* ---- trace.c ---- */

/* How far a straight line gets from one end of a piece. */
typedef struct tv_trace {
    int32_t start;   /* the end that it leaves */
    int32_t reached; /* the first vertex on it; TV_NONE when it stopped sooner */
    int32_t edge;    /* the edge between those two, if there is one; else see cdt->crossed */
    bool blocked;    /* it crosses a labelled edge */
} tv_trace;

/* Lists the edges crossed, each directed from right to left, until there are `most`. Stops at a
 * labelled one unless `through`. */
tv_trace tv_cdt_trace(tv_cdt *cdt, const tv_piece *piece, size_t most, bool through);
/* Adds the label along a trace that has reached a vertex and is not blocked. */
void tv_cdt_lay(tv_cdt *cdt, const tv_trace *trace, int32_t label);
int32_t tv_cdt_join(tv_cdt *cdt, int32_t label, int32_t other);

static inline tv_bundle tv_cdt_bundle(const tv_cdt *cdt, int32_t label) {
    if ((size_t)label >= cdt->segment_count) return cdt->bundles.items[label - cdt->segment_count];
    bool line = (size_t)label >= cdt->first_line;
    return (tv_bundle){{TV_NONE, TV_NONE},
                       line ? UINT32_MAX : (uint32_t)label,
                       line ? (uint32_t)label : UINT32_MAX};
}

/* ---- segments.c and crossings.c ---- */

/* Routes cdt->segments through the mesh. False, with no status, if two cross and may not. */
bool tv_cdt_constrain(tv_cdt *cdt, bool may_cross);
/* Lays all the `pending` pieces, and the others that crossings make of them and of edges. */
void tv_cdt_route(tv_cdt *cdt, tv_pieces *pending);

#endif
