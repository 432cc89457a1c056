/* Closed boxes along the axes. */
#ifndef TV_BOX_H
#define TV_BOX_H

#include "geometry/point.h"

static inline tv_box tv_empty_box(void) {
    return (tv_box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}

static inline void tv_box_include(tv_box *box, tv_point point) {
    box->min.x = point.x < box->min.x ? point.x : box->min.x;
    box->min.y = point.y < box->min.y ? point.y : box->min.y;
    box->max.x = point.x > box->max.x ? point.x : box->max.x;
    box->max.y = point.y > box->max.y ? point.y : box->max.y;
}

static inline bool tv_box_holds(const tv_box *box, tv_point point) {
    return point.x >= box->min.x && point.x <= box->max.x && point.y >= box->min.y &&
           point.y <= box->max.y;
}

static inline bool tv_boxes_meet(tv_box a, tv_box b) {
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y;
}

static inline tv_box tv_box_of(tv_point a, tv_point b) {
    tv_box box = {a, a};
    tv_box_include(&box, b);
    return box;
}

static inline tv_box tv_box_round(const tv_point *points, size_t count) {
    tv_box box = tv_empty_box();
    for (size_t i = 0; i < count; i++) tv_box_include(&box, points[i]);
    return box;
}

static inline double tv_longer_side(tv_box box) {
    double width = box.max.x - box.min.x, height = box.max.y - box.min.y;
    return width > height ? width : height;
}

#endif
