#include "map/curve.h"

#include <stdlib.h>

#include "geometry/box.h"

enum { FEW = 24, KEY_BITS = 32, DIGIT_BITS = 8, DIGITS = 1 << DIGIT_BITS };

typedef struct keyed {
    uint32_t key;
    int32_t point;
} keyed;

typedef struct run {
    size_t first, count;
} run;

typedef struct sorter {
    const tv_point *points;
    keyed *items, *spare;
    TV_ARRAY(run) unsorted;
    /* For each of the curve's four poses and three bits of x and y: six bits of key, new pose. */
    uint8_t steps[256];
} sorter;

static void tabulate_steps(uint8_t steps[256]) {
    for (unsigned entry = 0; entry < 256; entry++) {
        unsigned swapped = entry >> 6 & 1, mirrored = entry >> 7, key = 0;
        for (int bit = 2; bit >= 0; bit--) {
            unsigned x = (entry >> (3 + bit) & 1) ^ mirrored, y = (entry >> bit & 1) ^ mirrored;
            unsigned across = swapped ? y : x, up = swapped ? x : y;
            key = key << 2 | ((3 * across) ^ up);
            swapped ^= !up;
            mirrored ^= across & !up;
        }
        steps[entry] = (uint8_t)(mirrored << 7 | swapped << 6 | key);
    }
}

/* For x and y below 2^15. */
static uint32_t curve_key(const uint8_t steps[256], uint32_t x, uint32_t y) {
    uint32_t key = 0, pose = 0;
    for (int bit = 12; bit >= 0; bit -= 3) {
        uint32_t step = steps[pose | (x >> bit & 7) << 3 | (y >> bit & 7)];
        key = key << 6 | (step & 63);
        pose = step & 192;
    }
    return key;
}

static void sort_by_key(keyed *items, keyed *spare, size_t count) {
    for (int shift = 0; shift < KEY_BITS; shift += DIGIT_BITS) {
        uint32_t starts[DIGITS + 1] = {0};
        for (size_t i = 0; i < count; i++) starts[(items[i].key >> shift) % DIGITS + 1]++;
        for (int digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
        for (size_t i = 0; i < count; i++) {
            spare[starts[(items[i].key >> shift) % DIGITS]++] = items[i];
        }
        keyed *sorted = spare; /* an even number of passes ends in `items` */
        spare = items;
        items = sorted;
    }
}

static void sort_by_coordinates(const tv_point *points, keyed *items, size_t count) {
    for (size_t i = 1; i < count; i++) {
        keyed item = items[i];
        tv_point point = points[item.point];
        size_t place = i;
        for (; place > 0; place--) {
            tv_point before = points[items[place - 1].point];
            if (before.x < point.x || (before.x == point.x && before.y <= point.y)) break;
            items[place] = items[place - 1];
        }
        items[place] = item;
    }
}

/* Sorts a run on a curve over its own box, and notes the long runs that share a cell of it. */
static bool sort_run(sorter *s, run whole) {
    keyed *items = s->items + whole.first;
    tv_box box = tv_empty_box();
    for (size_t i = 0; i < whole.count; i++) tv_box_include(&box, s->points[items[i].point]);
    double side = tv_longer_side(box);
    if (side <= 0) return true;
    for (size_t i = 0; i < whole.count; i++) {
        tv_point offset = tv_sub(s->points[items[i].point], box.min);
        items[i].key = curve_key(s->steps, (uint32_t)(offset.x / side * 32767),
                                 (uint32_t)(offset.y / side * 32767));
    }
    sort_by_key(items, s->spare, whole.count);
    for (size_t first = 0, end = 1; first < whole.count; first = end++) {
        while (end < whole.count && items[end].key == items[first].key) end++;
        if (end - first <= FEW) {
            sort_by_coordinates(s->points, items + first, end - first);
        } else if (!TV_PUSH(s->unsorted, (run){whole.first + first, end - first})) {
            return false;
        }
    }
    return true;
}

int32_t *tv_curve_order(const tv_point *points, size_t count) {
    sorter s = {.points = points,
                .items = tv_allocate(count, sizeof(keyed)),
                .spare = tv_allocate(count, sizeof(keyed))};
    bool ok = s.items && s.spare && TV_PUSH(s.unsorted, (run){0, count});
    tabulate_steps(s.steps);
    for (size_t i = 0; ok && i < count; i++) s.items[i] = (keyed){0, (int32_t)i};
    while (ok && s.unsorted.count) ok = sort_run(&s, s.unsorted.items[--s.unsorted.count]);
    free(s.spare);
    int32_t *order = ok ? tv_allocate(count, sizeof *order) : NULL;
    for (size_t i = 0; order && i < count; i++) order[i] = s.items[i].point;
    free(s.items);
    free(s.unsorted.items);
    return order;
}
