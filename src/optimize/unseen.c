#include "optimize/unseen.h"

#include <stdlib.h>
#include <string.h>

/* A list of parts ends in TV_NONE. A triangle that no view has entered has this instead. */
enum { UNTOUCHED = -2 };
/* Of parts that were cut, before their memory is taken back. */
enum { SPARE_POINTS = 1 << 16 };

/* Each round end of the range is the half of a polygon of 32 sides that has a circle's area. */
enum { CAP_SIDES = 16 };
static const tv_point CAP_TURN = {0.9807852804032304, 0.19509032201612825};
#define CAP_APOTHEM 0.9983920

/* Rounding leaves slivers between views that share a ray: this share of a part, or less. */
#define SLIVER 1e-9

struct tv_part {
    int32_t start, count; /* of its points, counter-clockwise */
    int32_t next;
    double area;
};

/* The points p with direction x p > offset. */
typedef struct half_plane {
    tv_point direction;
    double offset;
} half_plane;

static double depth_in(half_plane plane, tv_point point) {
    return tv_cross(plane.direction, point) - plane.offset;
}

static half_plane left_of(tv_point from, tv_point direction) {
    return (half_plane){direction, tv_cross(direction, from)};
}

static bool reaches_into(half_plane plane, const tv_point *points, int32_t count) {
    bool reaches = false;
    for (int32_t i = 0; i < count; i++) reaches |= depth_in(plane, points[i]) > 0;
    return reaches;
}

static double ring_area(const tv_point *points, size_t count) {
    double twice = 0;
    for (size_t i = 2; i < count; i++) {
        twice += tv_cross(tv_sub(points[i - 1], points[0]), tv_sub(points[i], points[0]));
    }
    return twice / 2;
}

/* Leaves in rings[0] what is inside the plane, and puts the rest after the last of `points`. */
static bool split(tv_unseen *unseen, half_plane plane, int32_t *rest_count) {
    tv_ring ring = unseen->rings[0];
    if (!TV_RESERVE(unseen->rings[1], 2 * ring.count + 1) ||
        !TV_RESERVE(unseen->points, unseen->points.count + 2 * ring.count + 1)) {
        return false;
    }
    tv_point *inner = unseen->rings[1].items, *rest = unseen->points.items + unseen->points.count;
    size_t kept = 0;
    int32_t dropped = 0;
    for (size_t i = 0, before = ring.count - 1; i < ring.count; before = i++) {
        tv_point last = ring.items[before], point = ring.items[i];
        double was = depth_in(plane, last), depth = depth_in(plane, point);
        if ((was > 0) != (depth > 0)) {
            tv_point cut = tv_add(last, tv_scale(tv_sub(point, last), was / (was - depth)));
            inner[kept++] = rest[dropped++] = cut;
        }
        *(depth > 0 ? &inner[kept++] : &rest[dropped++]) = point;
    }
    unseen->rings[0] = unseen->rings[1];
    unseen->rings[0].count = kept;
    unseen->rings[1] = ring;
    *rest_count = dropped;
    return true;
}

/* Makes a part of the points after the last of `points`, at the head of a list. */
static bool add_part(tv_unseen *unseen, int32_t count, double least_area, int32_t *head) {
    tv_part part = {(int32_t)unseen->points.count, count, *head, 0};
    part.area = ring_area(unseen->points.items + part.start, (size_t)count);
    if (!(part.area > least_area)) return true;
    *head = (int32_t)unseen->parts.count;
    unseen->points.count += (size_t)count;
    return unseen->points.count < INT32_MAX / 2 && TV_PUSH(unseen->parts, part);
}

static bool load_ring(tv_unseen *unseen, const tv_point *points, size_t count) {
    if (!TV_RESERVE(unseen->rings[0], count)) return false;
    memcpy(unseen->rings[0].items, points, count * sizeof *points);
    unseen->rings[0].count = count;
    return true;
}

static bool clip_to_range(tv_unseen *unseen) {
    tv_point side = tv_scale(unseen->end, 1 / tv_length(unseen->end));
    for (int i = 0; i < 2 * CAP_SIDES; i++) {
        double radius = unseen->range * (i % CAP_SIDES == 0 ? 1 : CAP_APOTHEM);
        half_plane plane = left_of(i < CAP_SIDES ? unseen->end : (tv_point){0, 0}, side);
        plane.offset -= radius;
        half_plane beyond = {tv_scale(side, -1), -plane.offset};
        int32_t dropped = 0;
        if (reaches_into(beyond, unseen->rings[0].items, (int32_t)unseen->rings[0].count) &&
            !split(unseen, plane, &dropped)) {
            return false;
        }
        side = (tv_point){side.x * CAP_TURN.x - side.y * CAP_TURN.y,
                          side.x * CAP_TURN.y + side.y * CAP_TURN.x};
    }
    return true;
}

static tv_point corner_at(const tv_unseen *unseen, int32_t corner) {
    return tv_sub(tv_corner_point(unseen->map, corner), unseen->origin);
}

static bool touch(tv_unseen *unseen, int32_t triangle) {
    if (!TV_PUSH(unseen->touched, triangle)) return false;
    unseen->heads[triangle] = TV_NONE;
    tv_point corners[3];
    bool near = true;
    for (int k = 0; k < 3; k++) {
        corners[k] = corner_at(unseen, 3 * triangle + k);
        near &= tv_dot(corners[k], corners[k]) <= unseen->range * unseen->range;
    }
    if (!load_ring(unseen, corners, 3) || (!near && !clip_to_range(unseen))) return false;
    size_t count = unseen->rings[0].count;
    if (count == 0) return true;
    if (!TV_RESERVE(unseen->points, unseen->points.count + count)) return false;
    memcpy(unseen->points.items + unseen->points.count, unseen->rings[0].items,
           count * sizeof(tv_point));
    return add_part(unseen, (int32_t)count, 0, &unseen->heads[triangle]);
}

/* Puts what is left of a part on the list, unless the planes share none of it: cutting it then
 * would only breed parts. */
static bool cut_part(tv_unseen *unseen, const half_plane sides[2], tv_part part, int32_t *head,
                     bool *cut) {
    const size_t point_count = unseen->points.count, part_count = unseen->parts.count;
    int32_t first = *head;
    if (!load_ring(unseen, unseen->points.items + part.start, (size_t)part.count)) return false;
    for (int k = 0; k < 2; k++) {
        int32_t rest = 0;
        if (!split(unseen, sides[k], &rest)) return false;
        if (!add_part(unseen, rest, SLIVER * part.area, &first)) return false;
    }
    double seen = ring_area(unseen->rings[0].items, unseen->rings[0].count);
    *cut = seen > SLIVER * part.area;
    if (*cut) {
        unseen->seen += seen;
        *head = first;
    } else {
        unseen->points.count = point_count;
        unseen->parts.count = part_count;
    }
    return true;
}

/* Takes what is inside both planes out of a triangle's parts. */
static bool sweep_parts(tv_unseen *unseen, const half_plane sides[2], int32_t *head) {
    int32_t index = *head;
    for (*head = TV_NONE; index != TV_NONE;) {
        tv_part part = unseen->parts.items[index];
        const tv_point *points = unseen->points.items + part.start;
        bool cut = reaches_into(sides[0], points, part.count) &&
                   reaches_into(sides[1], points, part.count);
        if (cut && !cut_part(unseen, sides, part, head, &cut)) return false;
        if (!cut) {
            unseen->parts.items[index].next = *head;
            *head = index;
        }
        index = part.next;
    }
    return true;
}

/* Moves the parts that are still listed to fresh arrays, and so forgets those that were cut. */
static bool compact(tv_unseen *unseen) {
    tv_unseen old = *unseen;
    memset(&unseen->parts, 0, sizeof unseen->parts);
    memset(&unseen->points, 0, sizeof unseen->points);
    bool ok = TV_RESERVE(unseen->points, old.points.count);
    for (size_t i = 0; ok && i < unseen->touched.count; i++) {
        int32_t *head = &unseen->heads[unseen->touched.items[i]], index = *head;
        for (*head = TV_NONE; ok && index != TV_NONE; index = old.parts.items[index].next) {
            const tv_part *part = &old.parts.items[index];
            memcpy(unseen->points.items + unseen->points.count, old.points.items + part->start,
                   (size_t)part->count * sizeof(tv_point));
            ok = add_part(unseen, part->count, 0, head);
        }
    }
    free(old.parts.items);
    free(old.points.items);
    unseen->compacted = unseen->points.count;
    return ok;
}

bool tv_unseen_sweep(tv_unseen *unseen, const tv_fan *fan, tv_point observer) {
    tv_point from = tv_sub(observer, unseen->origin);
    for (size_t i = 0; i < fan->visits.count; i++) {
        const tv_visit *visit = &fan->visits.items[i];
        int32_t *head = &unseen->heads[visit->edge / 3];
        if (*head == UNTOUCHED && !touch(unseen, visit->edge / 3)) return false;
        if (*head == TV_NONE) continue;
        half_plane sides[2] = {{{0, 0}, -1}, {{0, 0}, -1}}; /* all of the observer's own triangle */
        if (visit->parent != TV_NONE) {
            sides[0] = left_of(from, tv_sub(corner_at(unseen, visit->right), from));
            sides[1] = left_of(from, tv_sub(from, corner_at(unseen, visit->left)));
        }
        if (!sweep_parts(unseen, sides, head)) return false;
    }
    return unseen->points.count < 2 * unseen->compacted + SPARE_POINTS || compact(unseen);
}

bool tv_unseen_reset(tv_unseen *unseen, const tv_map *map, tv_point a, tv_point b, double range) {
    if (!unseen->heads) {
        unseen->heads = tv_allocate(map->info.triangle_count, sizeof *unseen->heads);
        if (!unseen->heads) return false;
        for (size_t t = 0; t < map->info.triangle_count; t++) unseen->heads[t] = UNTOUCHED;
    }
    for (size_t i = 0; i < unseen->touched.count; i++) {
        unseen->heads[unseen->touched.items[i]] = UNTOUCHED;
    }
    unseen->touched.count = unseen->parts.count = unseen->points.count = unseen->compacted = 0;
    unseen->map = map;
    unseen->origin = a;
    unseen->end = tv_sub(b, a);
    unseen->range = range;
    unseen->seen = 0;
    return true;
}

void tv_unseen_release(tv_unseen *unseen) {
    free(unseen->heads);
    free(unseen->touched.items);
    free(unseen->parts.items);
    free(unseen->points.items);
    free(unseen->rings[0].items);
    free(unseen->rings[1].items);
}
