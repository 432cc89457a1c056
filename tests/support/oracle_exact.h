/* What the oracle's files share: points as whole numbers, measured from the observer. */
#ifndef ORACLE_EXACT_H
#define ORACLE_EXACT_H

#include <gmp.h>

#include "support/oracle.h"

typedef struct vector {
    mpz_t x, y;
} vector;

/* The two sides of a line, as bits. */
enum { LEFT = 1, RIGHT = 2, BOTH = 3 };

struct oracle {
    const tv_point *points;
    const tv_wall *walls;
    size_t point_count, wall_count;
    int map_unit, unit; /* a whole 1 stands for 2^unit */

    /* Set by stand_at. */
    vector *at, target;
    mpz_t *spans; /* from x to of each wall: above 0 when it faces the observer */
    /* Set by aim. */
    vector line;
    int *sides; /* of each vertex: 1 on the left */
    /* Set by follow: sight ends at line * reach. */
    mpq_t reach;

    double *seen;
    double *links; /* between sectors, once a path is asked for */
    mpz_t a, b;    /* scratch */
};

void *allocate(size_t count, size_t size);
/* Over any segments, which must outlive it. */
oracle *oracle_over(const tv_point *points, size_t point_count, const tv_wall *walls,
                    size_t wall_count);
void vector_init(vector *v);
void vector_clear(vector *v);
/* A direction, at any scale. */
void vector_set(vector *v, tv_point direction);
int cross_sign(oracle *o, const vector *u, const vector *v);
int dot_sign(oracle *o, const vector *u, const vector *v);
bool same_direction(oracle *o, const vector *u, const vector *v);
/* Whether u comes before v, turning left from `start`, which itself comes first. */
bool turns_sooner(oracle *o, const vector *start, const vector *u, const vector *v);
/* direction * times, in the map's units. */
tv_point rounded(const oracle *o, const vector *direction, const mpq_t times);

/* Measures the vertices and the target from the observer. */
void stand_at(oracle *o, tv_point observer, tv_point target);
void aim(oracle *o, const vector *direction);
/* The sides of the line that are free just after it leaves the observer. */
int free_sides(const oracle *o);
/* The nearest wall that faces the line and that it crosses between its ends, or TV_NONE. */
int32_t nearest_crossed(oracle *o, mpq_t times);
/* direction * times is the vertex, or lies on the wall, which faces it. */
void times_to_wall(oracle *o, const vector *direction, int32_t wall, mpq_t times);
void times_to_vertex(oracle *o, const vector *direction, int32_t vertex, mpq_t times);
/* Sets o->reach, and returns the vertex there or TV_NONE. */
int32_t follow(oracle *o);
/* Sets the right and left side, unless there is no cone. */
bool cone_of(const tv_view_options *view, vector sides[2]);

#endif
