/* The filtered walk along one line: a triangle a step, on the lattice, with no branch. It serves
 * lines that keep clear of every vertex, and leaves the others to walk.h. */
#ifndef TV_LINE_H
#define TV_LINE_H

#include "map/map.h"
#include "query/lattice.h"

/* What `edge` holds at the end, when it is neither a wall nor an edge of the goal's triangle. */
#define TV_LINE_IN_DOUBT INT32_MIN
#define TV_LINE_OUT_OF_RANGE (INT32_MIN + 1)

typedef struct tv_line {
    tv_cell from;
    tv_offset direction;
    int32_t edge;     /* to enter next, or ~wall */
    int32_t goal;     /* sight: the first edge of the triangle that holds the goal */
    int64_t limit;    /* ray: a dot product with `direction` above this is out of range */
    unsigned too_far; /* ray: a bit for each end of `edge` that is */
} tv_line;

/* Sets line->edge, for a line that starts strictly inside `triangle`. */
static inline void tv_line_begin(tv_line *line, const tv_steps *steps, int32_t triangle) {
    const tv_step *own = steps->ahead + 3 * triangle;
    int32_t edge = 0, doubt = 0;
    int64_t sides[3];
    for (int k = 0; k < 3; k++) {
        sides[k] = tv_offset_cross(line->direction, tv_offset_to(line->from, own[k].apex));
        doubt |= tv_in_doubt(sides[k]);
    }
    /* It leaves between a corner on its right and the next one, on its left. */
    for (int k = 0; k < 3; k++) {
        edge |= own[k].left & -(int32_t)((sides[k] < 0) & (sides[tv_next(k)] > 0));
    }
    line->edge = doubt ? TV_LINE_IN_DOUBT : edge;
}

static inline bool tv_line_goes_on(const tv_line *line, bool to_goal) {
    return (line->edge >= 0) & (!to_goal | ((uint32_t)line->edge - (uint32_t)line->goal > 2));
}

TV_INLINE void tv_line_step(tv_line *line, const tv_steps *steps, bool ranged) {
    const tv_step *step = &steps->ahead[line->edge];
    tv_offset to_apex = tv_offset_to(line->from, step->apex);
    int64_t side = tv_offset_cross(line->direction, to_apex);
    int32_t passes_left = -(int32_t)(side < 0);
    int32_t edge = step->right ^ ((step->right ^ step->left) & passes_left);
    if (ranged) {
        unsigned replaced = side < 0 ? 1 : 2;
        bool far = tv_offset_dot(line->direction, to_apex) > line->limit;
        line->too_far = (line->too_far & ~replaced) | (replaced * far);
        edge = line->too_far == 3 ? TV_LINE_OUT_OF_RANGE : edge;
    }
    line->edge = TV_UNLIKELY(tv_in_doubt(side)) ? TV_LINE_IN_DOUBT : edge;
}

#endif
