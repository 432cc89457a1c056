/* A* over the corners of free space, which finds each corner's neighbours only when it gets there.
 *
 * A path turns within one sector of a vertex, so sectors, not vertices, are the places searched:
 * that keeps it from slipping through a pinch or changing sides of a thin wall. Each leg goes only
 * to the nearest vertex on its line, and a longer one is a row of legs with no turn. */
#ifndef TV_PATH_SEARCH_H
#define TV_PATH_SEARCH_H

#include "query/query.h"

/* Which way round its sector's walls a path can go on and stay taut. */
typedef enum tv_bend { TV_BEND_NONE, TV_BEND_LEFT, TV_BEND_RIGHT, TV_BEND_ANY } tv_bend;

/* The end of a leg. */
typedef struct tv_arrival {
    double length;  /* from the start */
    int32_t sector; /* named by the wall that begins it */
    int32_t before; /* the arrival at the leg's start; TV_NONE for the path's */
    tv_bend bend;
} tv_arrival;

typedef struct tv_waiting {
    double estimate; /* of the whole path */
    int32_t arrival;
} tv_waiting;

typedef struct tv_sector_state {
    double length;   /* the least of any arrival */
    uint32_t search; /* the one that the rest is about */
    int32_t from;    /* the sector that this arrival came from */
    uint8_t looks;   /* how often it was looked out from */
    bool sees_goal;
} tv_sector_state;

/* An end of the path, as tv_place gives it. */
typedef struct tv_path_end {
    tv_point at;
    int32_t triangle;
    bool inside;
} tv_path_end;

/* Zero is the empty state. */
typedef struct tv_path_search {
    tv_query *query;
    tv_point start, goal;
    double limit;             /* of the length, a little above the range */
    uint32_t number;          /* of searches so far */
    tv_sector_state *sectors; /* by wall */
    TV_ARRAY(tv_arrival) arrivals;
    TV_ARRAY(tv_waiting) heap;
    TV_ARRAY(int32_t) components; /* that touch the goal */
} tv_path_search;

/* For ends that do not see each other. Sets *last to the arrival from which a shortest path goes
 * straight to the goal. TV_OK, TV_UNREACHABLE or TV_NO_MEMORY. */
tv_status tv_search_path(tv_path_search *search, tv_query *query, tv_path_end start,
                         tv_path_end goal, double range, int32_t *last);
void tv_path_search_release(tv_path_search *search);

#endif
