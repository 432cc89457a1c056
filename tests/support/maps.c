/* Sketches: writing, printing and building them. */
#include "support/maps.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "support/test.h"

static const char role_letters[] = "FOHW";

void sketch_add(sketch *raw, tv_role role, const tv_point *points, size_t count) {
    assert_true(raw->source_count < SKETCH_SOURCES && raw->point_count + count <= SKETCH_POINTS);
    raw->sources[raw->source_count++] = (sketch_source){role, raw->point_count, count};
    for (size_t i = 0; i < count; i++) raw->points[raw->point_count++] = points[i];
}

static double read_number(const char **text) {
    char *end = NULL;
    double number = strtod(*text, &end);
    assert_true(end > *text);
    *text = end + strspn(end, " ,\n");
    return number;
}

sketch sketch_parse(const char *text) {
    sketch raw = {0};
    while (*text) {
        size_t role = strcspn(role_letters, (char[]){*text, 0}), count = 0;
        assert_true(role <= TV_THIN_WALL);
        text += 1 + strspn(text + 1, " ");
        tv_point points[SKETCH_POINTS];
        for (; *text && !strchr(role_letters, *text) && count < SKETCH_POINTS; count++) {
            points[count].x = read_number(&text);
            points[count].y = read_number(&text);
        }
        sketch_add(&raw, (tv_role)role, points, count);
    }
    return raw;
}

void sketch_print(const sketch *raw) {
    for (size_t s = 0; s < raw->source_count; s++) {
        sketch_source source = raw->sources[s];
        print_error("%c", role_letters[source.role]);
        for (size_t i = 0; i < source.count; i++) {
            tv_point point = raw->points[source.first + i];
            print_error("%s %.17g %.17g", i ? "," : "", point.x, point.y);
        }
        print_error(s + 1 < raw->source_count ? "  " : "\n");
    }
}

tv_status sketch_try(const sketch *raw, tv_map **map) {
    tv_builder *builder = tv_builder_new();
    tv_status status = TV_OK;
    *map = NULL;
    for (size_t s = 0; s < raw->source_count && status == TV_OK; s++) {
        sketch_source source = raw->sources[s];
        status =
            tv_builder_add(builder, source.role, raw->points + source.first, source.count, NULL);
    }
    if (status == TV_OK) status = tv_map_build(builder, NULL, map, NULL);
    tv_builder_free(builder);
    return status;
}

tv_map *sketch_build(const sketch *raw) {
    tv_map *map = NULL;
    tv_status status = sketch_try(raw, &map);
    if (status == TV_EMPTY) return NULL;
    if (status != TV_OK) sketch_print(raw);
    assert_ok(status);
    return map;
}

tv_map *map_from_text(const char *text) {
    sketch raw = sketch_parse(text);
    tv_map *map = sketch_build(&raw);
    assert_non_null(map);
    return map;
}

tv_map *random_map(uint64_t seed) {
    sketch raw = random_sketch(seed);
    return sketch_build(&raw);
}

tv_map *speckled_map(uint64_t seed, size_t side, double angle) {
    uint8_t *blocked = malloc(side * side);
    for (size_t i = 0; i < side * side; i++) blocked[i] = tv_random(seed, i) % 4 == 0;
    tv_builder *builder = tv_builder_new();
    tv_map *map = NULL;
    assert_ok(
        tv_builder_add_grid(builder, &(tv_grid){{0, 0}, 1, angle, side, side}, blocked, NULL));
    assert_ok(tv_map_build(builder, NULL, &map, NULL));
    tv_builder_free(builder);
    free(blocked);
    return map;
}

double map_extent(const tv_map *map) {
    tv_box box = tv_map_describe(map)->bounds;
    return fmax(box.max.x - box.min.x, box.max.y - box.min.y);
}

double map_magnitude(const tv_map *map) {
    tv_box box = tv_map_describe(map)->bounds;
    return fmax(fmax(box.max.x, -box.min.x), fmax(box.max.y, -box.min.y));
}
