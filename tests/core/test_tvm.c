#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): for mkdtemp and symlink */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/test.h"

#include "map/tvm.h"
#include "support/maps.h"
#include "support/mesh_check.h"

/* Written by the first release. It must open for good. */
#define HALL TEST_DATA "/hall-v1.tvm"

static tv_map *load(const char *path) {
    tv_map *map = NULL;
    assert_ok(tv_map_load(path, &map, NULL));
    return map;
}

static uint8_t *encode(const tv_map *map, size_t *size) {
    *size = tv_map_encoded_size(map);
    uint8_t *bytes = calloc(*size + 1, 1);
    assert_ok(tv_map_encode(map, bytes, *size, NULL));
    return bytes;
}

static void check_refused(const uint8_t *bytes, size_t size, const char *cause) {
    tv_map *map = NULL;
    tv_error error = {0};
    assert_int_equal(tv_map_decode(bytes, size, &map, &error), TV_BAD_FILE);
    assert_null(map);
    if (!strstr(error.message, cause)) fail_msg("\"%s\" lacks \"%s\"", error.message, cause);
}

static tv_status open_hall(void *user) {
    tv_map *map = NULL;
    tv_status status = tv_map_load(user, &map, NULL);
    if (status != TV_OK) return status;
    const tv_map_info *info = tv_map_describe(map);
    check_mesh(map, true);
    assert_true(info->vertex_count == 10 && info->wall_count == 11 && info->source_count == 3);
    assert_true(info->area == 76 && info->hole_count == 1 && info->mesh == TV_MESH_CUSTOM);
    assert_true(info->frame.lonlat && tv_same(info->frame.origin, (tv_point){14.5, 50.25}));
    assert_string_equal(info->frame.crs, "EPSG:4326");
    assert_string_equal(tv_map_label(map, 0), "hall");
    assert_null(tv_map_label(map, 1));
    assert_string_equal(tv_map_label(map, 2), "z\xc3\xa1st\xc4\x9bna");
    assert_true(tv_same(info->vertices[9], (tv_point){7, 5.5}));
    assert_memory_equal(&info->walls[1], &((tv_wall){8, 9, 2, 2, 2, 0}), sizeof(tv_wall));
    tv_map_free(map);
    return status;
}

TEST(a_version_1_file_opens_whole_and_survives_any_failed_allocation) {
    survive_failing_allocation(open_hall, HALL);
}

TEST(a_version_1_file_is_written_back_byte_for_byte) {
    uint8_t stored[2000];
    FILE *file = fopen(HALL, "rb");
    size_t stored_size = fread(stored, 1, sizeof stored, file), size = 0;
    (void)fclose(file);
    tv_map *map = load(HALL);
    uint8_t *bytes = encode(map, &size);
    assert_int_equal(size, stored_size);
    assert_memory_equal(bytes, stored, size);
    assert_int_equal(tv_map_encode(map, bytes, size - 1, NULL), TV_INVALID);
    free(bytes);
    tv_map_free(map);
}

TEST(the_checksum_is_the_standard_crc_32) {
    uint8_t bytes[13] = "123456789";
    tv_tvm_seal(bytes, sizeof bytes);
    assert_memory_equal(bytes + 9, "\x26\x39\xf4\xcb", 4);
}

TEST(every_map_comes_back_the_same) {
    for (uint64_t seed = 0; seed < seed_count(96); seed++) {
        tv_map *map = random_map(seed), *copy = NULL;
        if (!map) continue;
        size_t size = 0;
        uint8_t *bytes = encode(map, &size);
        assert_ok(tv_map_decode(bytes, size, &copy, NULL));
        const tv_map_info *a = &map->info, *b = &copy->info;
        assert_true(a->area == b->area && a->bytes == b->bytes && a->hole_count == b->hole_count);
        assert_memory_equal(a->vertices, b->vertices, a->vertex_count * sizeof(tv_point));
        assert_memory_equal(a->walls, b->walls, a->wall_count * sizeof(tv_wall));
        assert_memory_equal(a->triangles, b->triangles, a->triangle_count * sizeof(int32_t[3]));
        free(bytes);
        tv_map_free(map);
        tv_map_free(copy);
    }
}

TEST(a_cut_lengthened_or_altered_file_is_refused_with_the_cause) {
    tv_map *map = load(HALL);
    size_t size = 0;
    uint8_t *bytes = encode(map, &size);
    check_refused(bytes, 0, "empty");
    for (size_t cut = 1; cut < size; cut++) check_refused(bytes, cut, "cut short");
    check_refused(bytes, size + 1, "past its end");
    for (size_t i = 0; i < size; i++) {
        bytes[i] ^= 1 << i % 8;
        check_refused(bytes, size,
                      i < 8    ? "not a .tvm"
                      : i < 12 ? "version"
                      : i < 40 ? ""
                               : "checksum");
        bytes[i] ^= 1 << i % 8;
    }
    free(bytes);
    tv_map_free(map);
}

TEST(a_change_under_a_right_checksum_is_refused_or_leaves_a_sound_map) {
    tv_map *map = load(HALL);
    size_t size = 0, accepted = 0;
    uint8_t *bytes = encode(map, &size);
    for (size_t bit = 0; bit < 8 * (size - TV_TVM_CHECKSUM); bit++) {
        tv_map *copy = NULL;
        bytes[bit / 8] ^= 1 << bit % 8;
        tv_tvm_seal(bytes, size);
        tv_status status = tv_map_decode(bytes, size, &copy, NULL);
        assert_int_equal(status, copy ? TV_OK : TV_BAD_FILE);
        if (copy) check_mesh(copy, false);
        accepted += copy != NULL;
        tv_map_free(copy);
        bytes[bit / 8] ^= 1 << bit % 8;
    }
    assert_in_range(accepted, 100, 4 * size);
    free(bytes);
    tv_map_free(map);
}

/* Frees the map. */
static void check_map_refused(tv_map *map, const char *cause) {
    size_t size = 0;
    uint8_t *bytes = encode(map, &size);
    check_refused(bytes, size, cause);
    free(bytes);
    tv_map_free(map);
}

TEST(triangles_that_are_each_sound_but_overlap_or_meet_badly_are_refused) {
    const struct {
        tv_point moved[3];
        const char *cause;
    } cases[] = {{{{1, 1}, {2, 1}, {1, 2}}, "overlap"},
                 {{{1, 1}, {20, 1}, {1, 2}}, "cross"},
                 {{{9, 0}, {20, 0}, {20, 5}}, "vertices coincide"},
                 {{{4, 5}, {20, 0}, {20, 5}}, "through a vertex"},
                 {{{20, 0}, {20, 5}, {25, 0}}, "counter-clockwise"},
                 {{{20, 0}, {25, 0}, {20, NAN}}, "vertex 5"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        tv_map *map = map_from_text("F 0 0, 9 0, 0 9  F 20 0, 25 0, 20 5");
        memcpy(map->points + 3, cases[i].moved, sizeof cases[i].moved);
        check_map_refused(map, cases[i].cause);
    }
}

TEST(wrong_facts_about_a_sound_mesh_are_refused) {
    tv_map *map = load(HALL);
    map->walls[1].back = TV_NONE;
    check_map_refused(map, "wrong back");
    map = map_from_text("F 0 0, 5 -1, 10 0, 5 1");
    map->points[3].y = 100;
    check_map_refused(map, "not Delaunay");
}

TEST(saving_replaces_a_file_whole_or_not_at_all) {
    char folder[] = "/tmp/teavis-XXXXXX", path[40], link[40];
    assert_non_null(mkdtemp(folder));
    (void)snprintf(path, sizeof path, "%s/map.tvm", folder);
    (void)snprintf(link, sizeof link, "%s/link.tvm", folder);
    tv_map *hall = load(HALL), *other = map_from_text("F 0 0, 9 0, 0 9"), *none = NULL;
    tv_error error = {0};
    assert_int_equal(tv_map_load(path, &none, &error), TV_IO_FAILED);
    assert_non_null(strstr(error.message, path));
    assert_int_equal(tv_map_save(hall, folder, NULL), TV_IO_FAILED);

    struct stat facts;
    assert_ok(tv_map_save(other, path, NULL));
    assert_true(chmod(path, 0640) == 0 && symlink("map.tvm", link) == 0);
    assert_ok(tv_map_save(hall, link, NULL));
    assert_true(stat(path, &facts) == 0 && (facts.st_mode & 0777) == 0640);

    struct rlimit usual;
    assert_true(signal(SIGXFSZ, SIG_IGN) != SIG_ERR && getrlimit(RLIMIT_FSIZE, &usual) == 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){100, usual.rlim_max}), 0);
    tv_status status = tv_map_save(other, path, NULL);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_int_equal(status, TV_IO_FAILED);
    assert_ok(open_hall(path));
    /* The folder can only go if no temporary file is left. */
    assert_true(remove(link) == 0 && remove(path) == 0 && rmdir(folder) == 0);
    tv_map_free(hall);
    tv_map_free(other);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_version_1_file_opens_whole_and_survives_any_failed_allocation),
        cmocka_unit_test(a_version_1_file_is_written_back_byte_for_byte),
        cmocka_unit_test(the_checksum_is_the_standard_crc_32),
        cmocka_unit_test(every_map_comes_back_the_same),
        cmocka_unit_test(a_cut_lengthened_or_altered_file_is_refused_with_the_cause),
        cmocka_unit_test(a_change_under_a_right_checksum_is_refused_or_leaves_a_sound_map),
        cmocka_unit_test(triangles_that_are_each_sound_but_overlap_or_meet_badly_are_refused),
        cmocka_unit_test(wrong_facts_about_a_sound_mesh_are_refused),
        cmocka_unit_test(saving_replaces_a_file_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
