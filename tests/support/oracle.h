/* Answers by brute force in exact rationals, with no code of the library's but tv_direction, which
 * defines the sides of a cone. Of a finished map it reads the vertices and walls, never the mesh.
 * Every decision is exact; lengths and areas are then summed in doubles. */
#ifndef ORACLE_H
#define ORACLE_H

#include "support/maps.h"

typedef struct oracle oracle;

typedef struct oracle_hit {
    bool blocked;   /* false when the range ends first */
    int32_t vertex; /* where it is blocked, or TV_NONE */
    double distance;
    tv_point point;
} oracle_hit;

typedef struct oracle_region {
    double area, perimeter, wall_length, occlusivity, arc_length;
    double antenna_length; /* counted once, and in none of the other measures */
    double seam_length;    /* counted for both lobes, and in none of the other measures */
    double min_distance, max_distance;
    tv_point drift; /* from the observer to the centroid */
    size_t lobe_count;
    const double *seen; /* the length of each wall; lasts until the oracle's next call */
} oracle_region;

/* Whether the raw rings put the point in free space. There must be a free ring. */
bool oracle_holds(const sketch *raw, tv_point point);

/* The map must outlive it. For one thread at a time. */
oracle *oracle_new(const tv_map *map);
void oracle_free(oracle *o);

bool oracle_inside(oracle *o, tv_point point);
/* False when either point is outside. */
bool oracle_sees(oracle *o, tv_point from, tv_point to, double range);
/* The same, within the view's range and cone. `view` may be NULL, here and below. */
bool oracle_views(oracle *o, tv_point from, tv_point to, const tv_view_options *view);
/* From a point inside. */
oracle_hit oracle_ray(oracle *o, tv_point from, tv_point direction, double range);
/* Whether the last ray ends just at an end of the wall, or between its ends and facing it. */
bool oracle_ray_ends_on(oracle *o, int32_t wall);
/* Of an observer inside. */
oracle_region oracle_look(oracle *o, tv_point observer, const tv_view_options *view);
/* The length of a shortest path between points inside, or INFINITY. */
double oracle_path(oracle *o, tv_point from, tv_point to);

#endif
