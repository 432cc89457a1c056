/* The flow of a sector, from which exact weights are summed. docs/meshes.md derives it.
 *
 * Take a ray from a vertex. The observers straight behind the vertex see just past it along that
 * ray, so for them a visible piece ends wherever the ray crosses an edge. Each ray has a level:
 * the area of such observers, summed from the middle of the sector. The levels of a view's two rays
 * differ by its flow, the area behind it, and no flow is lost between the vertex and the walls. */
#ifndef TV_OPTIMIZE_FLOW_H
#define TV_OPTIMIZE_FLOW_H

#include "query/fan.h"

typedef struct tv_flow_ray {
    tv_point through;
    int32_t name, stop; /* as in fan.h */
    double area;        /* of the views to its right */
} tv_flow_ray;

/* One thread's scratch memory. Start with zeros and fan.map. */
typedef struct tv_flow {
    tv_fan fan; /* with its visits */
    tv_point from;
    double area; /* of all that the sector sees */
    bool reflex; /* when false, every level is 0 */
    TV_ARRAY(tv_flow_ray) rays;
    double *levels; /* by a ray's name: below 0 on the sector's right, and above on its left */
} tv_flow;

/* False when memory runs out. */
bool tv_flow_trace(tv_flow *flow, int32_t sector);
void tv_flow_release(tv_flow *flow);

static inline double tv_flow_between(const tv_flow *flow, int32_t right, int32_t left) {
    return flow->levels[left] - flow->levels[right];
}

#endif
