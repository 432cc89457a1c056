/* The weights found so far. Only edges that the search comes near are ever weighed. */
#ifndef TV_OPTIMIZE_TABLE_H
#define TV_OPTIMIZE_TABLE_H

#include "optimize/mesh.h"

/* A question to a weigher: `weights` starts as zeros. */
typedef struct tv_weighing {
    const tv_pair *pairs;
    double *weights;
    size_t count;
} tv_weighing;

typedef struct tv_weigher {
    /* NULL when an edge's weight is its length, which needs no table. */
    tv_status (*weigh)(void *user, const tv_weighing *weighing, const tv_run_options *run,
                       tv_error *error);
    void *user;
    double sign; /* 1 to seek the lightest mesh, -1 the heaviest */
} tv_weigher;

/* Compressed rows. A pair is in the row of its sector a, in rising order of b. */
typedef struct tv_table {
    tv_weigher weigher;
    size_t *starts;
    int32_t *ends;
    double *weights;
} tv_table;

/* The weight of the edge between two sectors times the sign, or NaN when it is not known. */
static inline double tv_table_weight(const tv_table *table, const tv_mesh *mesh, int32_t a,
                                     int32_t b) {
    if (!table->weigher.weigh) {
        return table->weigher.sign * tv_distance(mesh->points[a], mesh->points[b]);
    }
    int32_t row = a < b ? a : b, end = a < b ? b : a;
    if (!table->starts) return NAN;
    size_t at = table->starts[row], count = table->starts[row + 1] - at;
    if (count == 0) return NAN;
    for (; count > 1; count -= count / 2) at += table->ends[at + count / 2] <= end ? count / 2 : 0;
    return table->ends[at] == end ? table->weights[at] : NAN;
}

/* Weighs the mesh's edges, and all that a scout like `model` finds, where they are not known. */
tv_status tv_table_extend(tv_table *table, const tv_scout *model, const tv_run_options *run,
                          tv_error *error);
void tv_table_release(tv_table *table);

#endif
