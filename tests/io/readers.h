/* Helpers for the readers' tests. data/room* is one room, 10 by 6 with a pillar from (2, 1) to
 * (4, 3), in each format. */
#ifndef TEST_READERS_H
#define TEST_READERS_H

#include "support/test.h"

#include <stdio.h>
#include <string.h>

#include "teavis_io.h"

#define DATA(name) TEST_DATA "/../io/data/" name
#define assert_holds(text, part) check_holds(text, part, __FILE__, __LINE__)

typedef struct notes {
    char text[2048]; /* every note but the stage, a line each */
} notes;

static inline void keep_note(void *user, tv_note kind, const char *text) {
    notes *kept = user;
    size_t used = strlen(kept->text);
    if (kind != TV_NOTE_STAGE)
        (void)snprintf(kept->text + used, sizeof kept->text - used, "%s\n", text);
}

static inline void check_holds(const char *text, const char *part, const char *file, int line) {
    if (strstr(text, part)) return;
    print_error("\"%s\" lacks \"%s\"\n", text, part);
    _fail(file, line);
}

static inline tv_map *read_map(const char *path, const tv_read_options *options) {
    tv_map *map;
    tv_error error;
    if (tv_read_map(path, options, &map, &error) != TV_OK) fail_msg("%s", error.message);
    return map;
}

static inline tv_map *parse_map(const char *text, const tv_read_options *options) {
    tv_map *map;
    tv_error error;
    if (tv_parse_map(text, strlen(text), NULL, options, &map, &error) != TV_OK) {
        fail_msg("%s", error.message);
    }
    return map;
}

/* Frees the map. */
static inline double area_of(tv_map *map) {
    double area = tv_map_describe(map)->area;
    tv_map_free(map);
    return area;
}

static inline bool is_free(const tv_map *map, double x, double y) {
    return tv_map_locate(map, (tv_point){x, y}) != TV_NONE;
}

/* Frees the map. */
static inline void check_room(tv_map *map) {
    assert_int_equal(tv_map_describe(map)->wall_count, 8);
    assert_false(is_free(map, 3, 1.5));
    assert_true(is_free(map, 3, 4.5) && is_free(map, 9.5, 0.5));
    assert_near(area_of(map), 56, 1e-12);
}

static inline void check_refusal(const void *bytes, size_t size, const tv_read_options *options,
                                 tv_status status, const char *message) {
    tv_map *map;
    tv_error error = {0};
    tv_status got = tv_parse_map(bytes, size, "file", options, &map, &error);
    assert_holds(error.message, message);
    assert_int_equal(got, status);
    assert_null(map);
}

static inline size_t load(const char *path, char *bytes, size_t room) {
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t size = fread(bytes, 1, room, file);
    assert_true(fclose(file) == 0 && size < room);
    return size;
}

static inline void save(const char *path, const void *bytes, size_t size) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_true(fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

/* Latin-1 text as UTF-16 or UTF-32. Returns the size. */
static inline size_t widen(const char *text, size_t size, size_t unit, bool big_endian, bool mark,
                           char *wide) {
    size_t count = size + mark;
    for (size_t i = 0; i < count * unit; i++) {
        unsigned code = mark && i < unit ? 0xfeff : (unsigned char)text[i / unit - mark];
        wide[i] = (char)(code >> 8 * (big_endian ? unit - 1 - i % unit : i % unit));
    }
    return count * unit;
}

#endif
