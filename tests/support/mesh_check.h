/* The invariants of a finished map, which the queries rely on. */
#ifndef MESH_CHECK_H
#define MESH_CHECK_H

#include "teavis.h"

/* The first invariant that the map breaks, or NULL. With `delaunay`, every edge that is not a wall
 * must also pass the in-circle test. It needs no test framework, so fuzzers can call it. */
const char *mesh_fault(const tv_map *map, bool delaunay);

/* Fails the running test with that fault. */
#define check_mesh(map, delaunay)                                                                  \
    do {                                                                                           \
        const char *fault_found = mesh_fault(map, delaunay);                                       \
        if (fault_found) fail_msg("%s", fault_found);                                              \
    } while (0)

#endif
