/* The search for the lightest mesh, under weights that the test makes up. */
#include "support/test.h"

#include "geometry/predicates.h"
#include "support/dice.h"
#include "support/maps.h"

enum { MOST_SIDES = 10 };

typedef struct puzzle {
    tv_map *map;
    uint64_t seed;
    double scale;
    int32_t ring[MOST_SIDES]; /* the vertices, counter-clockwise */
    int sides;
    size_t calls;
} puzzle;

static double random_weight(void *user, int32_t a, int32_t b) {
    puzzle *game = user;
    assert_true(a < b);
    game->calls++;
    return game->scale * (tv_random_unit(game->seed, (uint64_t)a << 32 | (uint64_t)b) - 0.5);
}

static tv_mesh_options options_for(puzzle *game) {
    tv_mesh_options options = tv_mesh_defaults();
    options.kind = TV_MESH_CUSTOM;
    options.weight = random_weight;
    options.weight_user = game;
    return options;
}

static double triangle_weight(puzzle *game, const int32_t corners[3]) {
    double sum = 0;
    for (int k = 0; k < 3; k++) {
        int32_t a = corners[k], b = corners[(k + 1) % 3];
        sum += random_weight(game, a < b ? a : b, a < b ? b : a) / game->scale;
    }
    return sum;
}

static double mesh_weight(puzzle *game, const tv_map *map) {
    const tv_map_info *info = tv_map_describe(map);
    double sum = 0;
    for (size_t t = 0; t < info->triangle_count; t++) {
        sum += triangle_weight(game, info->triangles + 3 * t);
    }
    return sum;
}

/* Tries every triangulation. Those with all triangles strictly counter-clockwise tile the ring. */
static double lightest_between(puzzle *game, int first, int last) {
    if (last == first + 1) return 0;
    const tv_point *points = tv_map_describe(game->map)->vertices;
    double best = INFINITY;
    for (int apex = first + 1; apex < last; apex++) {
        int32_t corners[3] = {game->ring[first], game->ring[apex], game->ring[last]};
        if (tv_orient(points[corners[0]], points[corners[1]], points[corners[2]]) <= 0) continue;
        best = fmin(best, lightest_between(game, first, apex) + triangle_weight(game, corners) +
                              lightest_between(game, apex, last));
    }
    return best;
}

/* A star on a small lattice, so that many vertices are in line. */
static puzzle random_puzzle(uint64_t seed) {
    static const tv_point RAYS[MOST_SIDES] = {{1, 0},  {2, 1},   {1, 1},  {0, 1},  {-1, 1},
                                              {-1, 0}, {-1, -1}, {0, -1}, {1, -2}, {1, -1}};
    dice d = dice_for(seed, 0);
    tv_point points[MOST_SIDES];
    for (int i = 0; i < MOST_SIDES; i++) points[i] = tv_scale(RAYS[i], 1 + roll(&d, 3));
    sketch raw = {0};
    sketch_add(&raw, TV_FREE, points, MOST_SIDES);
    puzzle game = {.map = sketch_build(&raw), .seed = seed, .scale = seed % 4 ? 1 : 1.7e308};
    const tv_wall *walls = tv_map_describe(game.map)->walls;
    int32_t wall = 0;
    do {
        game.ring[game.sides++] = walls[wall].from;
        wall = walls[wall].next;
    } while (wall != 0);
    return game;
}

TEST(one_patch_equals_exhaustive_search) {
    for (uint64_t seed = 0; seed < seed_count(200); seed++) {
        puzzle game = random_puzzle(seed);
        tv_mesh_options options = options_for(&game);
        options.iterations = 1;
        tv_map *best = NULL;
        assert_ok(tv_map_optimize(game.map, &options, NULL, &best, NULL));
        assert_near(mesh_weight(&game, best), lightest_between(&game, 0, game.sides - 1), 1e-12);
        tv_map_free(best);
        tv_map_free(game.map);
    }
}

static bool has_triangle(const tv_map_info *info, const int32_t *corners) {
    for (size_t c = 0; c < 3 * info->triangle_count; c++) {
        const int32_t *other = info->triangles + c / 3 * 3;
        if (other[c % 3] == corners[0] && other[(c + 1) % 3] == corners[1] &&
            other[(c + 2) % 3] == corners[2]) {
            return true;
        }
    }
    return false;
}

static size_t triangles_changed(const tv_map *map, const tv_mesh_options *options) {
    tv_map *result = NULL;
    assert_ok(tv_map_optimize(map, options, NULL, &result, NULL));
    const tv_map_info *info = tv_map_describe(result);
    size_t changed = 0;
    for (size_t t = 0; t < info->triangle_count; t++) {
        changed += !has_triangle(tv_map_describe(map), info->triangles + 3 * t);
    }
    tv_map_free(result);
    return changed;
}

TEST(patch_size_iterations_and_time_limit_bound_the_search) {
    puzzle game = {.map = random_map(FAMILY_SCATTER), .scale = 1};
    tv_mesh_options options = options_for(&game);
    assert_true(triangles_changed(game.map, &options) > 8);
    options.patch_size = 6;
    options.iterations = 2;
    size_t most = 0;
    for (options.seed = 0; options.seed < 30; options.seed++) {
        size_t changed = triangles_changed(game.map, &options);
        if (changed > most) most = changed;
    }
    assert_in_range(most, 5, 8);
    options = options_for(&game);
    options.time_limit = 0;
    assert_int_equal(triangles_changed(game.map, &options), 0);
    tv_map_free(game.map);
}

TEST(each_edge_is_weighed_once) {
    puzzle game = {.map = map_from_text("F 0 0, 2 -1, 4 0, 5 2, 4 4, 2 5, 0 4, -1 2"), .scale = 1};
    tv_mesh_options options = options_for(&game);
    assert_true(triangles_changed(game.map, &options) > 0);
    assert_int_equal(game.calls, 8 * 5 / 2);
    tv_map_free(game.map);
}

TEST(a_weight_that_is_not_finite_is_refused_at_once) {
    puzzle game = {.map = random_map(FAMILY_SCATTER), .scale = INFINITY};
    tv_mesh_options options = options_for(&game);
    tv_map *result = NULL;
    assert_int_equal(tv_map_optimize(game.map, &options, NULL, &result, NULL), TV_INVALID);
    assert_null(result);
    assert_int_equal(game.calls, 1);
    tv_map_free(game.map);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_patch_equals_exhaustive_search),
        cmocka_unit_test(patch_size_iterations_and_time_limit_bound_the_search),
        cmocka_unit_test(each_edge_is_weighed_once),
        cmocka_unit_test(a_weight_that_is_not_finite_is_refused_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
