/* The state of the triangular expansion: each observer's rays, linked counter-clockwise.
 *
 * Seeding lists the rays through the corners of the triangles that hold the observer. A kernel then
 * pushes each view between two rays outwards, adding a ray at every vertex strictly inside it,
 * until the view ends at a wall or out of range. Views are open: one of zero width never arises. */
#ifndef TV_FAN_H
#define TV_FAN_H

#include "geometry/predicates.h"
#include "map/map.h"

/* A ray is named by a corner at the nearest vertex on it, or by one of these. */
enum { TV_CONE_RIGHT = -1, TV_CONE_LEFT = -2 };
/* The `stop` of a lobe's last ray, which has no view on its left. */
#define TV_LOBE_END INT32_MIN

typedef struct tv_link {
    int32_t stop; /* of the view to the left: ~wall, an edge not entered, or TV_LOBE_END */
    int32_t next; /* the next ray, or TV_NONE after the observer's last */
} tv_link;

/* One observer. */
typedef struct tv_eye {
    tv_point at;
    double range;
    tv_point cone[2]; /* the directions of its right and left side, when there is a cone */
    tv_cell cell;     /* `at` on the lattice */
    int32_t number;   /* in its fan */
    int32_t first;    /* ray; TV_NONE when it has none, as when its cone faces into a wall */
    bool closed;      /* it looks all round: one lobe, whose last ray repeats its first */
    bool along_wall;  /* one of its ties has a wall */
    uint64_t expansions;
} tv_eye;

/* A view met a vertex that lies just on one of its rays. */
typedef struct tv_tie {
    int32_t eye;
    int32_t ray, number; /* the ray's name and number */
    int32_t corner;      /* at the vertex */
    int32_t wall; /* that runs along the ray up to the vertex and faces the view, or TV_NONE */
} tv_tie;

/* A view inside one triangle. */
typedef struct tv_visit {
    int32_t edge;        /* entered over; any edge of the triangle when it holds the observer */
    int32_t right, left; /* rays, by name */
    int32_t parent;      /* the visit before, or TV_NONE when the triangle holds the observer */
} tv_visit;

/* A view out of a triangle that holds the observer, before any cone is applied. */
typedef struct tv_seed {
    int32_t right, left, stop;
    int32_t right_wall, left_wall; /* that the observer stands on, along each ray; or TV_NONE */
} tv_seed;

/* The left part of a split view, which the scalar kernel comes back to. */
typedef struct tv_pending {
    int32_t edge, left; /* `left` is a ray number */
    tv_cell direction;  /* of that ray */
} tv_pending;

typedef struct tv_fan {
    const tv_map *map;
    TV_ARRAY(int32_t) rays;  /* names, by ray number */
    TV_ARRAY(tv_link) links; /* by ray number; rays.count counts both */
    TV_ARRAY(tv_tie) ties;
    bool tracing; /* set it before seeding to have `visits` kept, parents first */
    TV_ARRAY(tv_visit) visits;
    TV_ARRAY(tv_seed) seeds;
    TV_ARRAY(tv_pending) stack;
    int32_t eye_count; /* seeded since the fan was cleared; each eye's `number` counts these */
} tv_fan;

static inline void tv_fan_clear(tv_fan *fan) {
    fan->rays.count = fan->ties.count = fan->visits.count = 0;
    fan->eye_count = 0;
}
void tv_fan_release(tv_fan *fan);

/* Each of these returns false when memory runs out. */

bool tv_fan_reserve(tv_fan *fan, size_t ray_count);

/* Seeds the observer at eye->at, which triangle `triangle` holds, `inside` as tv_locate says.
 * The caller sets eye->at and eye->range. */
bool tv_seed_point(tv_fan *fan, tv_eye *eye, int32_t triangle, bool inside, double heading,
                   double fov);
/* Seeds an observer at the start of `wall` who sees into that one sector. Sets eye->at too. */
bool tv_seed_sector(tv_fan *fan, tv_eye *eye, int32_t wall);
/* The scalar kernel, for the seeded eyes[index]. */
bool tv_expand(tv_fan *fan, tv_eye *eyes, int32_t index);

/* Where in its triangle a point lies: at a vertex, else on an edge, else neither. */
typedef struct tv_site {
    int32_t vertex, edge;
} tv_site;

tv_site tv_site_in(const tv_map *map, int32_t triangle, tv_point point);

/* A ray runs from eye->at in the direction from `tail` to `head`. */
typedef struct tv_bearing {
    tv_point tail, head;
} tv_bearing;

static inline tv_bearing tv_ray_bearing(const tv_map *map, const tv_eye *eye, int32_t ray) {
    if (ray < 0) return (tv_bearing){{0, 0}, eye->cone[~ray]};
    return (tv_bearing){eye->at, tv_corner_point(map, ray)};
}

/* 1 when the point is left of the ray's line, -1 when right, 0 when on it. */
static inline int tv_ray_side(const tv_map *map, const tv_eye *eye, int32_t ray, tv_point point) {
    tv_bearing bearing = tv_ray_bearing(map, eye, ray);
    return tv_turn(bearing.tail, bearing.head, eye->at, point);
}

#endif
