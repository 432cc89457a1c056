/* The per-thread query object, and the checks that every question begins with. */
#ifndef TV_QUERY_H
#define TV_QUERY_H

#include "query/kernels/lanes.h"
#include "query/region/outline.h"

/* Scratch memory that one kind of question makes on first use. */
typedef struct tv_scratch {
    void *data;
    void (*release)(void *data);
} tv_scratch;

enum { TV_SCRATCH_LANES, TV_SCRATCH_VISIBLE, TV_SCRATCH_PATH, TV_SCRATCH_COUNT };

struct tv_query {
    tv_fan fan; /* fan.map is the query's map */
    tv_eye eye;
    tv_advance advance;        /* for one observer; NULL for the scalar kernel */
    uint64_t usual_expansions; /* a running mean, which chooses between the two */
    tv_outline outline;
    TV_ARRAY(tv_span) spans;
    tv_abstract_region abstract;
    TV_ARRAY(int32_t) indices; /* behind any tv_indices that a call gives out */
    TV_ARRAY(uint16_t) order;  /* of a series of observers */
    tv_scratch scratch[TV_SCRATCH_COUNT];
};

/* The options of one observer. */
typedef struct tv_sight {
    double range, heading, fov, snap;
    bool antennae;
} tv_sight;

/* Checks `count` points and their options, naming the first bad one as "<noun> <index>". */
tv_status tv_check_points(const tv_point *points, size_t count, const char *noun, tv_error *error);
tv_status tv_check_view(const tv_view_options *view, size_t count, tv_error *error);

/* The options of observer `index`. `view` may be NULL. */
static inline tv_sight tv_sight_of(const tv_view_options *view, size_t index) {
    if (!view) return (tv_sight){INFINITY, 0, TV_TURN, 0, false};
    return (tv_sight){view->ranges ? view->ranges[index] : view->range,
                      view->headings ? view->headings[index] : view->heading,
                      view->fovs ? view->fovs[index] : view->fov, view->snap, view->antennae};
}

/* tv_locate, after moving a point outside by at most `snap`. */
static inline int32_t tv_place(const tv_map *map, tv_point *point, double snap, bool *inside) {
    int32_t triangle = tv_locate(map, *point, inside);
    if (triangle == TV_NONE && snap > 0 && tv_map_snap(map, point, snap)) {
        triangle = tv_locate(map, *point, inside);
    }
    return triangle;
}

/* The same for up to TV_MOST_LOCATED points. */
void tv_place_all(const tv_map *map, tv_point *points, size_t count, const tv_view_options *view,
                  tv_location *locations);

/* Places and seeds one checked observer. TV_OK, TV_OUTSIDE or TV_NO_MEMORY. */
tv_status tv_seed_observer(tv_fan *fan, tv_eye *eye, tv_point observer, const tv_sight *sight);

/* Places, seeds and expands one checked observer, into query->fan and query->eye.
 * TV_OK, TV_OUTSIDE or TV_NO_MEMORY. */
tv_status tv_look(tv_query *query, tv_point observer, const tv_sight *sight);

/* Keeps the query off vector instructions from now on. */
static inline void tv_query_keep_scalar(tv_query *query) {
    query->advance = NULL;
    query->outline.wide = false;
}

/* The vector kernels' state, made on first use. NULL when memory runs out. */
tv_lanes *tv_lanes_of(tv_query *query);

/* One query for each worker of a job. */
tv_query **tv_queries_new(const tv_map *map, int count);
void tv_queries_free(tv_query **queries, int count);

#endif
