/* Maps of any size, each hard for the builder or the locator in its own way. A header alone, since
 * the benchmark of scale draws them too. */
#ifndef SHAPES_H
#define SHAPES_H

#include <stdlib.h>

#include "dice.h"

/* A builder, the ring or line being drawn, and the first failure. */
typedef struct pen {
    tv_builder *builder;
    TV_ARRAY(tv_point) points;
    dice dice;
    tv_status status;
} pen;

static inline void pen_to(pen *p, double x, double y) {
    if (!TV_PUSH(p->points, (tv_point){x, y})) p->status = TV_NO_MEMORY;
}

static inline void pen_polar(pen *p, tv_point centre, double radius, double turns) {
    pen_to(p, centre.x + radius * cos(TV_TURN * turns), centre.y + radius * sin(TV_TURN * turns));
}

static inline void pen_lift(pen *p, tv_role role) {
    if (p->status == TV_OK) {
        p->status = tv_builder_add(p->builder, role, p->points.items, p->points.count, NULL);
    }
    p->points.count = 0;
}

static inline void pen_line(pen *p, double x1, double y1, double x2, double y2) {
    pen_to(p, x1, y1);
    pen_to(p, x2, y2);
    pen_lift(p, TV_THIN_WALL);
}

/* A turned figure with so many corners in each cell of a square. */
static inline void scatter(pen *p, int vertices, int corners, tv_role role) {
    int side = (int)sqrt((double)vertices / corners);
    for (int cell = 0; cell < side * side; cell++) {
        int row = cell / side;
        double turns = roll_unit(&p->dice), radius = 2 + 2 * roll_unit(&p->dice);
        tv_point centre = {10.0 * (cell % side) + 2 * roll_unit(&p->dice), 10.0 * row};
        centre.y += 2 * roll_unit(&p->dice);
        for (int k = 0; k < corners; k++) pen_polar(p, centre, radius, turns + (double)k / corners);
        pen_lift(p, role);
    }
}

static inline void draw_town(pen *p, int vertices) { scatter(p, vertices, 4, TV_OBSTACLE); }
static inline void draw_sticks(pen *p, int vertices) { scatter(p, vertices, 2, TV_THIN_WALL); }
static inline void draw_fences(pen *p, int vertices) { scatter(p, vertices, 12, TV_THIN_WALL); }

/* A town in a plain a thousand times as wide. */
static inline void draw_cluster(pen *p, int vertices) {
    double far = 5000 * sqrt(vertices);
    draw_town(p, vertices);
    pen_line(p, far, far, far + 1, far);
}

/* An occupancy grid with one cell in five blocked at random. */
static inline void draw_noise(pen *p, int vertices) {
    size_t side = (size_t)sqrt(vertices / 0.57);
    uint8_t *blocked = malloc(side * side);
    for (size_t i = 0; blocked && i < side * side; i++) blocked[i] = roll(&p->dice, 5) == 0;
    tv_grid grid = {{-3, 7}, 0.05, 0, side, side};
    p->status = blocked ? tv_builder_add_grid(p->builder, &grid, blocked, NULL) : TV_NO_MEMORY;
    free(blocked);
}

/* Both sides are collinear runs, along a diagonal. */
static inline void draw_corridor(pen *p, int vertices) {
    for (int i = 0; i < vertices / 2; i++) pen_to(p, i, i);
    for (int i = vertices / 2; i--;) pen_to(p, i - 1, i + 1);
    pen_lift(p, TV_FREE);
}

static inline void draw_circle(pen *p, int vertices) {
    for (int i = 0; i < vertices; i++) pen_polar(p, (tv_point){0, 0}, 1, (double)i / vertices);
    pen_lift(p, TV_FREE);
}

/* Thin walls from one hub. */
static inline void draw_fan(pen *p, int vertices) {
    for (int i = 0; i < vertices; i++) {
        pen_to(p, 0, 0);
        pen_polar(p, (tv_point){0, 0}, 1 + roll_unit(&p->dice), (double)i / vertices);
        pen_lift(p, TV_THIN_WALL);
    }
}

/* One long wall between two collinear runs, whose Delaunay edges all cross it. */
static inline void draw_sandwich(pen *p, int vertices) {
    for (int side = -1; side <= 1; side += 2) {
        for (int i = 0; i < vertices / 2; i++) pen_to(p, i, side);
        pen_lift(p, TV_THIN_WALL);
    }
    pen_line(p, -1, 0, vertices / 2.0, 0);
}

/* Long slanting walls, close together and of uneven length. */
static inline void draw_hatch(pen *p, int vertices) {
    for (int i = 0; i < vertices / 2; i++) {
        double from = -vertices * roll_unit(&p->dice), to = vertices * roll_unit(&p->dice);
        pen_line(p, from + i, from, to + i, to);
    }
}

/* Random walls across a square, whose crossings are nearly all the vertices. */
static inline void draw_tangle(pen *p, int vertices) {
    for (int end = 0; end < 2 * (int)sqrt(vertices * 8.6); end++) {
        double x = roll_unit(&p->dice);
        pen_to(p, x, roll_unit(&p->dice));
        if (end % 2) pen_lift(p, TV_THIN_WALL);
    }
}

typedef struct shape {
    const char *name;
    void (*draw)(pen *p, int vertices);
} shape;

static const shape shapes[] = {
    {"town", draw_town},     {"sticks", draw_sticks},   {"fences", draw_fences},
    {"noise", draw_noise},   {"cluster", draw_cluster}, {"corridor", draw_corridor},
    {"circle", draw_circle}, {"fan", draw_fan},         {"sandwich", draw_sandwich},
    {"hatch", draw_hatch},   {"tangle", draw_tangle}};
enum { SHAPE_COUNT = sizeof shapes / sizeof *shapes };

/* A builder that holds a drawing of about so many vertices; NULL when that fails. */
static inline tv_builder *shape_builder(void (*draw)(pen *p, int vertices), int vertices,
                                        uint64_t seed) {
    pen p = {.builder = tv_builder_new(), .dice = dice_for(seed, 0)};
    draw(&p, vertices);
    free(p.points.items);
    if (p.status == TV_OK) return p.builder;
    tv_builder_free(p.builder);
    return NULL;
}

#endif
