#include "query/polygon/loops.h"

#include <stdlib.h>

bool tv_loops_init(tv_loops *loops, size_t node_count) {
    *loops = (tv_loops){.depths = calloc(node_count + 1, sizeof *loops->depths)};
    return loops->depths != NULL;
}

bool tv_loops_step(tv_loops *loops, size_t edge, size_t from, size_t to) {
    if (!TV_PUSH(loops->open, edge) || !TV_PUSH(loops->tails, from)) return false;
    loops->depths[from] = loops->open.count;
    if (!loops->depths[to]) return true;
    size_t first = loops->depths[to] - 1;
    for (size_t i = first; i < loops->open.count; i++) {
        loops->depths[loops->tails.items[i]] = 0;
        if (!TV_PUSH(loops->edges, loops->open.items[i])) return false;
    }
    loops->open.count = loops->tails.count = first;
    return TV_PUSH(loops->ends, loops->edges.count);
}

void tv_loops_release(tv_loops *loops) {
    free(loops->edges.items);
    free(loops->ends.items);
    free(loops->open.items);
    free(loops->tails.items);
    free(loops->depths);
}
