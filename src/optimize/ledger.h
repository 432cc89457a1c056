/* What many observers do in a map's mesh, filed by place, so that an edge which the mesh does not
 * have can be weighed from the records along it. A ledger that fits in memory is written once; a
 * larger one is written again for each weighing, a volume at a time. */
#ifndef TV_OPTIMIZE_LEDGER_H
#define TV_OPTIMIZE_LEDGER_H

#include "optimize/flow.h"
#include "optimize/table.h"

typedef struct tv_rough_point {
    float x, y;
} tv_rough_point;

typedef union tv_record {
    struct {
        tv_point from;
        double amount;
    } flow;
    struct {
        tv_rough_point from, right, left; /* the observer, and the directions of its rays */
        float weight;
    } view;
} tv_record;

typedef struct tv_entry {
    int32_t key; /* an edge, or the edge count plus a triangle */
    tv_record record;
} tv_entry;

/* One thread's scratch memory. */
typedef struct tv_clerk {
    tv_flow flow;
    TV_ARRAY(tv_entry) entries;
    /* The way of the pair in hand: the corner that it starts from, which is also the first edge
     * that it crosses, and then the edge by which it leaves each further triangle but the last. */
    TV_ARRAY(int32_t) way;
    int32_t along; /* the mesh edge that it is, when the way is empty */
    tv_point from, to;
} tv_clerk;

typedef struct tv_ledger tv_ledger;

struct tv_ledger {
    const tv_map *map;
    size_t observer_count; /* those close in number should be close in space */
    /* Adds an observer's entries to the clerk's. False when memory runs out. */
    bool (*write)(const tv_ledger *ledger, tv_clerk *clerk, size_t observer);
    /* What the records add to the weight of the clerk's pair. */
    double (*read)(const tv_ledger *ledger, const tv_clerk *clerk);
    void *user;
    size_t volume_size; /* in records; 0 for the default */

    size_t *starts; /* the records under a key are starts[key] to starts[key + 1] - 1 */
    tv_record *records;
    tv_box box; /* round the triangles that have any */
    bool whole; /* they are those of every observer */
};

/* Adds to each weight. */
tv_status tv_ledger_weigh(tv_ledger *ledger, const tv_weighing *weighing, const tv_run_options *run,
                          tv_error *error);
void tv_ledger_release(tv_ledger *ledger);

#endif
