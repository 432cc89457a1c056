/* Finding the targets in a wedge. Boxes are tested at their extreme corners, so exactly too. */
#include "query/graph/targets.h"

/* The corner of the box that lies farthest to the left of a ray, or with -1 to its right. */
static tv_point outermost(const tv_box *box, const tv_bearing *ray, double side) {
    tv_point direction = tv_scale(tv_sub(ray->head, ray->tail), side);
    return (tv_point){direction.y < 0 ? box->max.x : box->min.x,
                      direction.x > 0 ? box->max.y : box->min.y};
}

static int side_of(const tv_wedge *wedge, const tv_bearing *ray, tv_point point) {
    return tv_turn(ray->tail, ray->head, wedge->at, point);
}

static bool in_range(const tv_wedge *wedge, tv_point point) {
    return wedge->range == INFINITY || tv_compare_distance(wedge->at, point, wedge->range) <= 0;
}

static bool holds(const tv_wedge *wedge, tv_point point) {
    return side_of(wedge, &wedge->right, point) >= 0 && side_of(wedge, &wedge->left, point) <= 0 &&
           (!wedge->thin || tv_along(wedge->left.tail, wedge->left.head, wedge->at, point) >= 0) &&
           in_range(wedge, point);
}

static double clamp(double value, double low, double high) {
    return value < low ? low : value > high ? high : value;
}

static bool misses(const tv_wedge *wedge, const tv_box *box) {
    return side_of(wedge, &wedge->right, outermost(box, &wedge->right, 1)) < 0 ||
           side_of(wedge, &wedge->left, outermost(box, &wedge->left, -1)) > 0 ||
           !in_range(wedge, (tv_point){clamp(wedge->at.x, box->min.x, box->max.x),
                                       clamp(wedge->at.y, box->min.y, box->max.y)});
}

/* A wedge is convex. */
static bool covers(const tv_wedge *wedge, const tv_box *box) {
    return holds(wedge, box->min) && holds(wedge, box->max) &&
           holds(wedge, (tv_point){box->min.x, box->max.y}) &&
           holds(wedge, (tv_point){box->max.x, box->min.y});
}

static void mark_all(const tv_targets *targets, const tv_target_node *node, const tv_marks *marks) {
    for (uint32_t i = node->first; i < node->end; i++) tv_mark(marks, targets->entries[i].index);
}

void tv_mark_targets_in(const tv_targets *targets, int32_t triangle, const tv_wedge *wedge,
                        const tv_marks *marks) {
    for (uint32_t at = targets->roots[triangle]; at < targets->roots[triangle + 1];) {
        const tv_target_node *node = &targets->nodes.items[at++];
        bool few = node->end - node->first <= 4;
        if (!few && misses(wedge, &node->box)) {
            at = node->after;
        } else if (!few && covers(wedge, &node->box)) {
            mark_all(targets, node, marks);
            at = node->after;
        } else if (at == node->after) {
            for (uint32_t i = node->first; i < node->end; i++) {
                const tv_target *entry = &targets->entries[i];
                if (holds(wedge, entry->point)) tv_mark(marks, entry->index);
            }
        }
    }
}

void tv_mark_targets_at(const tv_targets *targets, int32_t vertex, const tv_marks *marks) {
    const uint32_t *root = targets->roots + targets->map->info.triangle_count + vertex;
    if (root[0] < root[1]) mark_all(targets, &targets->nodes.items[root[0]], marks);
}
