/* The expansion rule for a vector of views. A kernel's file defines the words that it is written
 * in, and then includes it:
 *
 *   LANES, WIDTH        a function's attributes; lanes in a vector
 *   words, floats       vectors with C's operators
 *   mask, packer        one truth a lane; a mask made ready for `pack`
 *   and the small functions that avx2.c lists. */
#ifndef TV_ADVANCE_H
#define TV_ADVANCE_H

#include "query/kernels/lanes.h"

typedef struct views {
    words edges, right_angles, left_angles, rays, tallies;
} views;

/* Where the next ones go. */
typedef struct cursor {
    tv_queue *queue;
    tv_leaves *leaves;
    int32_t *rays;
    tv_link *links;
    size_t view_count, leaf_count, ray_count;
} cursor;

typedef int32_t signed_words __attribute__((vector_size(sizeof(words))));

LANES floats to_floats(words value) { return __builtin_convertvector((signed_words)value, floats); }
LANES words to_words(floats value) { return (words) __builtin_convertvector(value, signed_words); }
LANES floats magnitude(floats value) { return (floats)((words)value & 0x7fffffffU); }
LANES mask is_wall(words edges) { return greater(splat(0), edges); }

LANES words pseudo_angles(words x, words y, mask *near) {
    floats across = to_floats(y), length = magnitude(to_floats(x)) + magnitude(across);
    words angles = to_words(across / length * 0x1p30F);
    *near = less(length, to_floats(splat(TV_ANGLE_NEAR)));
    return choose(greater(splat(0), x), 0x80000000U - angles, angles);
}

/* Whether either difference of angles is too near 0, or a half turn, to tell its sign. */
LANES mask too_close(words first, words second) {
    words nearer =
        least((first + TV_ANGLE_DOUBT) & 0x7fffffffU, (second + TV_ANGLE_DOUBT) & 0x7fffffffU);
    return greater(splat(2 * TV_ANGLE_DOUBT + 1), nearer);
}

/* The squared distance from the eye to the edge. */
LANES floats edge_distances(records ends, records eyes) {
    floats x = to_floats(ends.a - eyes.a), y = to_floats(ends.b - eyes.b);
    floats along_x = to_floats(ends.c - ends.a), along_y = to_floats(ends.d - ends.b);
    floats back = (x * along_x + y * along_y) / (-1.0F - along_x * along_x - along_y * along_y);
    floats share = clamp_to_unit(back);
    x += share * along_x;
    y += share * along_y;
    return x * x + y * y;
}

LANES unsigned lanes_in_range(const tv_lanes *lanes, const tv_step_ends *ends, const tv_queue *from,
                              size_t first, records eyes, unsigned present) {
    floats distances = edge_distances(load_records(ends, from->edges + first), eyes);
    unsigned within = bits_of(less(distances, (floats)eyes.c)) & present;
    unsigned doubt = present & ~within & ~bits_of(less((floats)eyes.d, distances));
    return TV_UNLIKELY(doubt) ? within | tv_settle_ranges(lanes, from, first, doubt) : within;
}

LANES void queue_views(cursor *out, unsigned lanes, views next) {
    packer order = packer_of(lanes);
    size_t at = out->view_count;
    store(out->queue->edges + at, pack(order, next.edges));
    store(out->queue->right_angles + at, pack(order, next.right_angles));
    store(out->queue->left_angles + at, pack(order, next.left_angles));
    store(out->queue->rays + at, pack(order, next.rays));
    store(out->queue->tallies + at, pack(order, next.tallies));
    out->view_count += (size_t)__builtin_popcount(lanes);
}

LANES void end_views(cursor *out, unsigned lanes, views ended) {
    packer order = packer_of(lanes);
    size_t at = out->leaf_count;
    store(out->leaves->stops + at, pack(order, ended.edges));
    store(out->leaves->rays + at, pack(order, ended.rays));
    store(out->leaves->tallies + at, pack(order, ended.tallies));
    out->leaf_count += (size_t)__builtin_popcount(lanes);
}

/* A new ray's link is final when the view on its left is at a wall already. */
LANES void add_rays(cursor *out, unsigned lanes, words names, views on_left) {
    packer order = packer_of(lanes);
    store(out->rays + out->ray_count, pack(order, names));
    store_pairs(out->links + out->ray_count, pack(order, on_left.edges),
                pack(order, on_left.rays & 0xffff));
    out->ray_count += (size_t)__builtin_popcount(lanes);
}

LANES void step(tv_lanes *lanes, const tv_steps *steps, const tv_queue *from, size_t first,
                unsigned present, bool ranged, cursor *out) {
    views view = {load(from->edges + first), load(from->right_angles + first),
                  load(from->left_angles + first), load(from->rays + first),
                  load(from->tallies + first)};
    records eyes = load_eyes(lanes, from->tallies + first);
    records ahead = load_records(steps->ahead, from->edges + first);
    unsigned entering =
        ranged ? lanes_in_range(lanes, steps->ends, from, first, eyes, present) : present;

    mask near;
    words angles = pseudo_angles(ahead.a - eyes.a, ahead.b - eyes.b, &near);
    words past_right = angles - view.right_angles, before_left = view.left_angles - angles;
    mask go_right = greater(past_right, splat(0)), go_left = greater(before_left, splat(0));
    unsigned doubt = bits_of(either(near, too_close(past_right, before_left))) & entering;
    if (TV_UNLIKELY(doubt)) {
        uint32_t settled[WIDTH];
        store(settled, angles);
        tv_lane_ways ways = tv_settle_ways(lanes, from, first, doubt, bits_of(near), settled);
        if (bits_of(near) & doubt) angles = load(settled);
        go_right = mask_of((bits_of(go_right) & ~doubt) | ways.right);
        go_left = mask_of((bits_of(go_left) & ~doubt) | ways.left);
    }

    mask splits = both(go_right, go_left);
    views next = view;
    next.edges = choose(go_right, ahead.c, ahead.d);
    next.tallies += TV_TALLY_ONE;
    if (ranged) {
        mask enters = mask_of(entering);
        splits = both(splits, enters);
        next.edges = choose(enters, next.edges, view.edges);
        next.tallies = choose(enters, next.tallies, view.tallies);
    }
    unsigned splitting = bits_of(splits) & present;
    words added = ranks(splitting) + (uint32_t)out->ray_count;
    next.left_angles = choose(splits, angles, view.left_angles);
    next.rays = choose(splits, (view.rays & 0xffff0000U) | added, view.rays);
    views on_left = {ahead.d, angles, view.left_angles, added << 16 | (view.rays & 0xffff),
                     view.tallies % TV_TALLY_ONE};

    unsigned going = entering & ~bits_of(is_wall(next.edges));
    queue_views(out, going, next);
    queue_views(out, splitting & ~bits_of(is_wall(on_left.edges)), on_left);
    end_views(out, present & ~going, next);
    add_rays(out, splitting, view.edges, on_left);
}

LANES size_t advance_all(tv_lanes *lanes, const tv_queue *from, size_t count, tv_queue *to,
                         bool ranged) {
    tv_fan *fan = lanes->fan;
    const tv_steps steps = fan->map->steps;
    cursor out = {to, &lanes->leaves,    fan->rays.items, fan->links.items,
                  0,  lanes->leaf_count, fan->rays.count};
    for (size_t first = 0; first < count; first += WIDTH) {
        size_t filled = count - first < WIDTH ? count - first : WIDTH;
        step(lanes, &steps, from, first, (1U << filled) - 1, ranged, &out);
    }
    lanes->leaf_count = out.leaf_count;
    fan->rays.count = out.ray_count;
    return out.view_count;
}

LANES size_t advance(tv_lanes *lanes, const tv_queue *from, size_t count, tv_queue *to) {
    return lanes->ranged ? advance_all(lanes, from, count, to, true)
                         : advance_all(lanes, from, count, to, false);
}

#endif
