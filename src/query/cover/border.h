/* The boundary of an area, as directed edges that have it on their left. Boundaries add: edges that
 * run along each other in opposite ways cancel, and that is decided on their exact lines. */
#ifndef TV_COVER_BORDER_H
#define TV_COVER_BORDER_H

#include "query/cover/straight.h"
#include "query/polygon/polygons.h"

typedef struct tv_edge {
    tv_straight line;
    tv_point from, to; /* true points of the line, rounded to the nearest doubles */
    double bulge;      /* what a curve that it stands for adds to the area */
} tv_edge;

typedef TV_ARRAY(tv_edge) tv_border;

static inline tv_edge tv_edge_between(tv_point from, tv_point to) {
    return (tv_edge){tv_through(from, to), from, to, 0};
}
static inline tv_edge tv_edge_reversed(tv_edge edge) {
    return (tv_edge){tv_reversed(edge.line), edge.to, edge.from, -edge.bulge};
}

/* Both return false when memory runs out. */

/* Cancels opposite edges. It joins none, so that boundaries never cross but at the ends of edges.
 */
bool tv_border_reduce(tv_border *border);
/* Links a reduced border into rings and measures it. Takes out of the border the rings that are
 * hairlines beside the area `whole`, and those that only chords leave open. */
bool tv_border_link(tv_border *border, double whole, tv_contours *rings, double *area);

#endif
