/* The examples' map, a hall of 60 by 40 with 24 pillars, and their way with errors. */
#ifndef HALL_H
#define HALL_H

#include <stdio.h>
#include <stdlib.h>
#include <teavis.h>

static tv_error error;

static void check(tv_status status) {
    if (status == TV_OK) return;
    fprintf(stderr, "%s\n", error.message);
    exit(1);
}

static void add_box(tv_builder *builder, tv_role role, tv_point low, tv_point high) {
    tv_point ring[] = {low, {high.x, low.y}, high, {low.x, high.y}};
    check(tv_builder_add(builder, role, ring, 4, &error));
}

static tv_map *build_hall(void) {
    tv_builder *builder = tv_builder_new();
    add_box(builder, TV_FREE, (tv_point){0, 0}, (tv_point){60, 40});
    for (int x = 4; x < 60; x += 10) {
        for (int y = 4; y < 40; y += 10) {
            add_box(builder, TV_OBSTACLE, (tv_point){x, y}, (tv_point){x + 2, y + 2});
        }
    }
    tv_map *map = NULL;
    check(tv_map_build(builder, NULL, &map, &error));
    tv_builder_free(builder);
    return map;
}

#endif
