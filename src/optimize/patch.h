/* Patches: polygons cut out of the mesh, each to be given its lightest triangulation.
 *
 * A patch is a tree of triangles. It may wrap round an obstacle and touch itself, which the paper's
 * may not: an edge counts as inside it only when it crosses nothing but the tree's own edges. */
#ifndef TV_OPTIMIZE_PATCH_H
#define TV_OPTIMIZE_PATCH_H

#include "optimize/table.h"

typedef struct tv_patches {
    tv_mesh *mesh;
    size_t count;
    int32_t *starts; /* patch i is triangles[starts[i]] to triangles[starts[i + 1] - 1] */
    int32_t *triangles;
    bool *open;        /* for each edge: it is inside a patch */
    bool *taken;       /* for each triangle */
    int32_t *places;   /* of each corner's vertex, counter-clockwise round its patch */
    int32_t *moved;    /* the number that each border edge has after solving */
    int32_t *frontier; /* the edges over which a patch may grow */
} tv_patches;

/* False when memory runs out; release the patches either way. */
bool tv_patches_open(tv_patches *patches, tv_mesh *mesh);
void tv_patches_release(tv_patches *patches);
/* Grows random patches of 4 to `size` vertices, until there are `most` or no room is left. */
void tv_patches_cut(tv_patches *patches, int32_t size, size_t most, uint64_t seed);
/* Joins the patches up again once they are solved. */
void tv_patches_mend(tv_patches *patches);

typedef struct tv_patch_vertex tv_patch_vertex;
typedef struct tv_chord tv_chord;

/* One thread's scratch memory. The scout must cross open edges only. */
typedef struct tv_solver {
    tv_scout scout;
    TV_ARRAY(tv_patch_vertex) vertices;
    TV_ARRAY(tv_chord) chords;
} tv_solver;

/* The paper's Algorithm 2, over the edges that the scout finds and the table knows. It touches no
 * triangle outside the patch. Sets `gain` to the weight saved. False when memory runs out. */
bool tv_patch_solve(tv_solver *solver, tv_patches *patches, size_t patch, const tv_table *table,
                    double *gain);
void tv_solver_release(tv_solver *solver);

#endif
