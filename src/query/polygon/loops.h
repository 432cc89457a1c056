/* Parts a closed walk over numbered nodes into loops that visit no node twice. */
#ifndef TV_LOOPS_H
#define TV_LOOPS_H

#include "base/base.h"

typedef struct tv_loops {
    TV_ARRAY(size_t) edges; /* of the finished loops, one loop after another */
    TV_ARRAY(size_t) ends;  /* in `edges`, of each loop */
    TV_ARRAY(size_t) open;  /* edges walked and not yet in a loop */
    TV_ARRAY(size_t) tails; /* the node that each of those leaves */
    size_t *depths;         /* by node: 1 + its place in `tails`, or 0 */
} tv_loops;

/* Each of these returns false when memory runs out. Release the loops even then. */
bool tv_loops_init(tv_loops *loops, size_t node_count);
/* Walks on over an edge, which starts where the last one ended unless that closed the walk. */
bool tv_loops_step(tv_loops *loops, size_t edge, size_t from, size_t to);
void tv_loops_release(tv_loops *loops);

/* The edges of a loop. Returns how many. */
static inline size_t tv_loop_edges(const tv_loops *loops, size_t loop, const size_t **edges) {
    size_t first = loop ? loops->ends.items[loop - 1] : 0;
    *edges = loops->edges.items + first;
    return loops->ends.items[loop] - first;
}

#endif
