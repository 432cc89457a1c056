/* The expansion rule for a vector of views. A kernel's file defines the words that it is written
 * in, and then includes it:
 *
 *   LANES, WIDTH        a function's attributes; lanes in a vector
 *   words, floats       vectors with C's operators
 *   mask, packer        one truth a lane; a mask made ready for `pack`
 *   and the small functions that avx2.h and avx2.c list. */
#ifndef TV_ADVANCE_H
#define TV_ADVANCE_H

#include "query/kernels/lanes.h"

typedef struct views {
    words edges, right_angles, left_angles, rays, tallies;
} views;

/* Where the next ones go. */
typedef struct cursor {
    uint32_t *views, *leaves;
    int32_t *rays;
    tv_link *links;
    uint32_t ray_count;
} cursor;

/* What the views find ahead: the vertex's angle, and the two edges beyond. */
typedef struct sighting {
    words angles, right, left;
    words far; /* TV_TALLY_FAR, unless the vertex is surely in range */
} sighting;

enum { STRETCH = 256, SHORT_STRETCH = 32 }; /* views that go through the stages together */

typedef struct constants {
    words doubt, doubt_span, tally_one, low_half, low_byte;
} constants;

typedef int32_t signed_words __attribute__((vector_size(sizeof(words))));

LANES floats to_floats(words value) { return __builtin_convertvector((signed_words)value, floats); }
LANES words to_words(floats value) { return (words) __builtin_convertvector(value, signed_words); }
LANES floats magnitude(floats value) { return (floats)((words)value & 0x7fffffffU); }
LANES unsigned walls_among(words edges) { return bits_of(negative(edges)); }

LANES words pseudo_angles(words x, words y, mask *near) {
    floats across = to_floats(y), length = magnitude(to_floats(x)) + magnitude(across);
    words angles = to_words(across / length * 0x1p30F);
    *near = less(length, to_floats(splat(TV_ANGLE_NEAR)));
    return choose(negative(x), 0x80000000U - angles, angles);
}

/* Whether either difference of angles is too near 0, or a half turn, to tell its sign. */
LANES mask too_close(words first, words second, const constants *k) {
    words nearer = least((first + k->doubt) & 0x7fffffffU, (second + k->doubt) & 0x7fffffffU);
    return greater(k->doubt_span, nearer);
}

/* Each view's eye on the lattice, and its tv_lane_range. */
LANES records eyes_of(const tv_lanes *lanes, const uint32_t *from) {
    records eyes = load_eyes(lanes, from + TV_TALLIES);
    if (__builtin_expect(lanes->one_range, 1))
        return (records){eyes.a, eyes.b, splat(lanes->columns[2][0]), splat(lanes->columns[3][0])};
    return eyes;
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

LANES unsigned lanes_in_range(const tv_lanes *lanes, const tv_step_ends *ends, const uint32_t *from,
                              unsigned present) {
    unsigned known = present & ~bits_of(negative(load(from + TV_TALLIES)));
    if (known == present) return present;
    records eyes = eyes_of(lanes, from);
    floats distances = edge_distances(load_records(ends, from + TV_EDGES), eyes);
    unsigned within = (bits_of(less(distances, (floats)eyes.c)) & present) | known;
    unsigned doubt = present & ~within & ~bits_of(less((floats)eyes.d, distances));
    return TV_UNLIKELY(doubt) ? within | tv_settle_ranges(lanes, from, doubt) : within;
}

/* Stores the packer's lanes, of which there are at most `most`. */
LANES void store_packed(uint32_t *to, packer order, words value, size_t most) {
    value = pack(order, value);
    __builtin_memcpy(to, &value, most * sizeof *to);
}

LANES void queue_views(cursor *out, unsigned lanes, views next, size_t most) {
    packer order = packer_of(lanes);
    store_packed(out->views + TV_EDGES, order, next.edges, most);
    store_packed(out->views + TV_RAYS, order, next.rays, most);
    store_packed(out->views + TV_TALLIES, order, next.tallies, most);
    store_packed(out->views + TV_RIGHT_ANGLES, order, next.right_angles, most);
    store_packed(out->views + TV_LEFT_ANGLES, order, next.left_angles, most);
    out->views += __builtin_popcountll(lanes);
}

LANES void end_views(cursor *out, unsigned lanes, views ended, size_t most) {
    packer order = packer_of(lanes);
    store_packed(out->leaves + TV_EDGES, order, ended.edges, most);
    store_packed(out->leaves + TV_RAYS, order, ended.rays, most);
    store_packed(out->leaves + TV_TALLIES, order, ended.tallies, most);
    out->leaves += __builtin_popcountll(lanes);
}

/* The left parts of split views. Eight lanes nearly always hold those that go on, and those that
 * end; a store of sixteen would straddle two cache lines. */
LANES void place_left_views(cursor *out, unsigned lanes, views on_left, bool linked) {
    unsigned ending = linked ? 0 : lanes & walls_among(on_left.edges),
             going = lanes & ~walls_among(on_left.edges);
    if (WIDTH > 8 &&
        TV_UNLIKELY((__builtin_popcount(going) > 8) | (__builtin_popcount(ending) > 8))) {
        queue_views(out, going, on_left, WIDTH);
        if (!linked) end_views(out, ending, on_left, WIDTH);
    } else {
        queue_views(out, going, on_left, 8);
        if (!linked) end_views(out, ending, on_left, 8);
    }
}

/* A new ray's link is final when the view on its left is at a wall already. */
LANES void add_rays(cursor *out, unsigned lanes, words names, words stops, words nexts,
                    bool linked) {
    packer order = packer_of(lanes);
    store(out->rays + out->ray_count, pack(order, names));
    if (linked) store_pairs(out->links + out->ray_count, pack(order, stops), pack(order, nexts));
    out->ray_count += (uint32_t)__builtin_popcount(lanes);
}

/* A vertex too near for its angle to be trusted gets that of the right ray, and so is in doubt. */
LANES void look_ahead(const tv_lanes *lanes, const tv_step *steps, const uint32_t *from,
                      sighting *seen, bool ranged) {
    records eyes = ranged ? eyes_of(lanes, from) : load_eyes(lanes, from + TV_TALLIES),
            ahead = load_records(steps, from + TV_EDGES);
    mask near;
    words angles = pseudo_angles(ahead.a - eyes.a, ahead.b - eyes.b, &near);
    seen->angles = choose(near, load(from + TV_RIGHT_ANGLES), angles);
    seen->right = ahead.c;
    seen->left = ahead.d;
    if (!ranged) return;
    floats x = to_floats(ahead.a - eyes.a), y = to_floats(ahead.b - eyes.b);
    seen->far = choose(less(x * x + y * y, (floats)eyes.c), splat(0), splat(TV_TALLY_FAR));
}

LANES void step(tv_lanes *lanes, const uint32_t *from, sighting *seen, unsigned present,
                unsigned entering, bool ranged, bool linked, const constants *k, cursor *out) {
    words past_right = seen->angles - load(from + TV_RIGHT_ANGLES);
    words before_left = load(from + TV_LEFT_ANGLES) - seen->angles;
    /* Not negative will do for positive, since 0 is in doubt. */
    mask not_right = negative(past_right), misses = negative(past_right | before_left);
    unsigned doubt = bits_of(too_close(past_right, before_left, k)) & entering;
    if (TV_UNLIKELY(doubt)) {
        tv_lane_ways ways = tv_settle_ways(lanes, from, doubt, (uint32_t *)&seen->angles);
        not_right = mask_of((bits_of(not_right) | doubt) ^ ways.right);
        misses = mask_of((bits_of(misses) | doubt) ^ (ways.right & ways.left));
    }

    views view = {load(from + TV_EDGES), load(from + TV_RIGHT_ANGLES), load(from + TV_LEFT_ANGLES),
                  load(from + TV_RAYS), load(from + TV_TALLIES)};
    views next = view;
    next.edges = choose(not_right, seen->left, seen->right);
    next.tallies += k->tally_one;
    unsigned going = entering & ~walls_among(next.edges), splitting = entering & ~bits_of(misses);
    if (ranged) {
        mask stays = mask_of(~entering);
        misses = either(misses, stays);
        next.edges = choose(stays, view.edges, next.edges);
        next.tallies = choose(stays, view.tallies, (next.tallies & ~TV_TALLY_FAR) | seen->far);
    }
    words added = ranks(splitting) + out->ray_count, left_ray = view.rays & k->low_half;
    next.left_angles = choose(misses, view.left_angles, seen->angles);
    next.rays = choose(misses, view.rays, view.rays ^ left_ray ^ added);
    views on_left = {seen->left, seen->angles, view.left_angles, added << 16 | left_ray,
                     view.tallies & k->low_byte};
    if (ranged) on_left.tallies |= seen->far;

    add_rays(out, splitting, view.edges, on_left.edges, left_ray, linked);
    queue_views(out, going, next, WIDTH);
    end_views(out, present ^ going, next, WIDTH);
    place_left_views(out, splitting, on_left, linked);
}

LANES unsigned lanes_present(size_t left) { return (1U << (left < WIDTH ? left : WIDTH)) - 1; }

/* Each stage is a loop of its own: short loops let the processor overlap their long chains. */
LANES size_t advance_all(tv_lanes *lanes, const uint32_t *from, size_t count, uint32_t *to,
                         bool ranged, bool linked) {
    tv_fan *fan = lanes->fan;
    const tv_steps steps = fan->map->steps;
    cursor out = {to, lanes->leaves + lanes->leaf_count, fan->rays.items, fan->links.items,
                  (uint32_t)fan->rays.count};
    constants k = {splat(TV_ANGLE_DOUBT), splat(2 * TV_ANGLE_DOUBT + 1), splat(TV_TALLY_ONE),
                   splat(0xffff), splat(TV_TALLY_ONE - 1)};
    /* Hides their values, or GCC builds each anew at every step. */
    __asm__("" : "+m"(k));
    sighting seen[STRETCH / WIDTH];
    unsigned entering[STRETCH / WIDTH];
    const bool large = fan->map->info.triangle_count > TV_CACHED_TRIANGLES;
    const uint32_t *fetched = to;
    /* Short stretches leave a whole level between fetching a step and reading it. */
    const size_t stretch = large ? SHORT_STRETCH : STRETCH;
    for (size_t first = 0; first < count; first += stretch, from += stretch) {
        size_t size = count - first < stretch ? count - first : stretch,
               vectors = (size + WIDTH - 1) / WIDTH;
        for (size_t v = 0; ranged && v < vectors; v++) {
            entering[v] = lanes_in_range(lanes, steps.ends, from + v * WIDTH,
                                         lanes_present(size - v * WIDTH));
        }
        for (size_t v = 0; v < vectors; v++)
            look_ahead(lanes, steps.ahead, from + v * WIDTH, &seen[v], ranged);
        for (size_t v = 0; v < vectors; v++) {
            unsigned present = lanes_present(size - v * WIDTH);
            step(lanes, from + v * WIDTH, &seen[v], present, ranged ? entering[v] : present, ranged,
                 linked, &k, &out);
            for (; large && fetched + WIDTH <= out.views; fetched += WIDTH) {
                for (int lane = 0; lane < WIDTH; lane++)
                    TV_PREFETCH(steps.ahead + fetched[TV_EDGES + lane]);
            }
        }
    }
    for (; large && fetched < out.views; fetched++) TV_PREFETCH(steps.ahead + fetched[TV_EDGES]);
    lanes->leaf_count = (size_t)(out.leaves - lanes->leaves);
    fan->rays.count = out.ray_count;
    return (size_t)(out.views - to);
}

LANES size_t advance(tv_lanes *lanes, const uint32_t *from, size_t count, uint32_t *to) {
    if (lanes->unlinked) return advance_all(lanes, from, count, to, false, false);
    return lanes->ranged ? advance_all(lanes, from, count, to, true, true)
                         : advance_all(lanes, from, count, to, false, true);
}

#endif
