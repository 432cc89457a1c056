/* The builder on random and degenerate input, against exact answers that need no mesh. */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "support/test.h"

#include "geometry/predicates.h"
#include "support/mesh_check.h"
#include "support/oracle.h"
#include "support/shapes.h"

/* ---- The free area, summed over vertical strips in which no two sides cross ---- */

typedef struct side {
    mpq_t left, right, slope, offset, height; /* y = slope x + offset; height is y in a strip */
    size_t source;
} side;

typedef struct strips {
    side sides[SKETCH_POINTS];
    size_t side_count;
    TV_ARRAY(mpq_t) cuts;
} strips;

static void add_cut(strips *s, const mpq_t x) {
    assert_true(TV_RESERVE(s->cuts, s->cuts.count + 1));
    mpq_init(s->cuts.items[s->cuts.count]);
    mpq_set(s->cuts.items[s->cuts.count++], x);
}

static bool spans(const side *e, const mpq_t x) {
    return mpq_cmp(e->left, x) < 0 && mpq_cmp(x, e->right) < 0;
}

static void add_side(strips *s, tv_point a, tv_point b, size_t source) {
    if (a.x == b.x) return;
    side *e = &s->sides[s->side_count++];
    mpq_t x, run;
    mpq_inits(e->left, e->right, e->slope, e->offset, e->height, x, run, NULL);
    e->source = source;
    mpq_set_d(e->left, fmin(a.x, b.x));
    mpq_set_d(e->right, fmax(a.x, b.x));
    mpq_set_d(e->offset, a.x < b.x ? a.y : b.y);
    mpq_set_d(e->slope, a.x < b.x ? b.y : a.y);
    mpq_sub(e->slope, e->slope, e->offset);
    mpq_sub(run, e->right, e->left);
    mpq_div(e->slope, e->slope, run);
    mpq_mul(x, e->slope, e->left);
    mpq_sub(e->offset, e->offset, x);
    add_cut(s, e->left);
    add_cut(s, e->right);
    for (const side *other = s->sides; other < e; other++) {
        if (mpq_equal(e->slope, other->slope)) continue;
        mpq_sub(run, e->slope, other->slope);
        mpq_sub(x, other->offset, e->offset);
        mpq_div(x, x, run);
        if (spans(e, x) && spans(other, x)) add_cut(s, x);
    }
    mpq_clears(x, run, NULL);
}

static int compare_cuts(const void *a, const void *b) { return mpq_cmp(a, b); }
static int compare_heights(const void *a, const void *b) {
    return mpq_cmp((*(side *const *)a)->height, (*(side *const *)b)->height);
}

static bool is_free(const sketch *raw, const bool *within) {
    bool held[2] = {false, false}, in_hole = false;
    for (size_t i = raw->source_count; i--;) {
        tv_role role = raw->sources[i].role;
        if (role == TV_HOLE) in_hole |= within[i];
        if (role != TV_FREE && role != TV_OBSTACLE) continue;
        held[role] |= within[i] && !in_hole;
        in_hole = false;
    }
    return held[TV_FREE] && !held[TV_OBSTACLE];
}

static double free_height(const sketch *raw, strips *s, const mpq_t x) {
    side *met[SKETCH_POINTS];
    bool within[SKETCH_SOURCES] = {false};
    size_t count = 0;
    for (side *e = s->sides; e < s->sides + s->side_count; e++) {
        if (!spans(e, x)) continue;
        mpq_mul(e->height, e->slope, x);
        mpq_add(e->height, e->height, e->offset);
        met[count++] = e;
    }
    qsort(met, count, sizeof *met, compare_heights);
    double sum = 0;
    for (size_t i = 0; i + 1 < count; i++) {
        within[met[i]->source] ^= true;
        mpq_sub(met[i]->height, met[i + 1]->height, met[i]->height);
        if (is_free(raw, within)) sum += mpq_get_d(met[i]->height);
    }
    return sum;
}

static double area_by_strips(const sketch *raw) {
    strips s = {0};
    for (size_t i = 0; i < raw->source_count; i++) {
        const sketch_source *ring = &raw->sources[i];
        const tv_point *points = raw->points + ring->first;
        for (size_t k = 0; ring->role != TV_THIN_WALL && k < ring->count; k++) {
            add_side(&s, points[k], points[(k + 1) % ring->count], i);
        }
    }
    if (s.cuts.count) qsort(s.cuts.items, s.cuts.count, sizeof(mpq_t), compare_cuts);
    double area = 0;
    for (size_t i = 0; i < s.cuts.count; i++) {
        mpq_ptr x = s.cuts.items[i];
        if (i + 1 < s.cuts.count && !mpq_equal(x, s.cuts.items[i + 1])) {
            mpq_sub(x, s.cuts.items[i + 1], x);
            double width = mpq_get_d(x);
            mpq_div_2exp(x, x, 1);
            mpq_sub(x, s.cuts.items[i + 1], x);
            area += width * free_height(raw, &s, x);
        }
        mpq_clear(x);
    }
    for (side *e = s.sides; e < s.sides + s.side_count; e++) {
        mpq_clears(e->left, e->right, e->slope, e->offset, e->height, NULL);
    }
    free(s.cuts.items);
    return area;
}

/* ---- Properties ---- */

/* How far rounding may move a wall. */
static double drift(const tv_map *map) { return 0x1p-46 * map_magnitude(map); }

static void check_sources(const tv_map *map, const sketch *raw) {
    const tv_map_info *info = tv_map_describe(map);
    for (const tv_wall *wall = info->walls; wall < info->walls + info->wall_count; wall++) {
        if (wall->source == TV_NONE) continue;
        const sketch_source *source = &raw->sources[wall->source];
        assert_int_equal(wall->back != TV_NONE, source->role == TV_THIN_WALL);
        tv_point a = raw->points[source->first + wall->segment];
        tv_point b = raw->points[source->first + (wall->segment + 1) % source->count];
        assert_true(tv_compare_segment_distance(info->vertices[wall->from], a, b, drift(map)) <= 0);
        assert_true(tv_compare_segment_distance(info->vertices[wall->to], a, b, drift(map)) <= 0);
    }
}

static bool is_near_a_side(const sketch *raw, tv_point point, double reach) {
    for (const sketch_source *ring = raw->sources; ring < raw->sources + raw->source_count;
         ring++) {
        const tv_point *at = raw->points + ring->first;
        for (size_t k = 0; k < ring->count; k++) {
            if (tv_compare_segment_distance(point, at[k], at[(k + 1) % ring->count], reach) <= 0) {
                return true;
            }
        }
    }
    return false;
}

static bool has_only_given_vertices(const tv_map *map, const sketch *raw) {
    for (size_t i = 0, k = 0; i < tv_map_describe(map)->vertex_count; i++) {
        while (k < raw->point_count &&
               !tv_same(raw->points[k], tv_map_describe(map)->vertices[i])) {
            k++;
        }
        if (k == raw->point_count) return false;
    }
    return true;
}

TEST(free_space_has_the_exact_area_and_holds_the_right_points) {
    for (uint64_t seed = 0; seed < seed_count(96); seed++) {
        sketch raw = random_sketch(seed);
        tv_map *map = sketch_build(&raw);
        if (!map) {
            assert_true(area_by_strips(&raw) == 0);
            continue;
        }
        check_mesh(map, true);
        check_sources(map, &raw);
        assert_near(tv_map_describe(map)->area, area_by_strips(&raw),
                    4 * drift(map) * map_extent(map));
        /* Where nothing has been rounded, the answer is exact on the walls too. */
        bool exact = family_of(seed) < FAMILY_TANGLE && placement_of(seed) <= PLACED_SHEARED &&
                     has_only_given_vertices(map, &raw);
        for (uint64_t i = 0; i < 24; i++) {
            tv_point point = hard_point(map, seed, i);
            if (!exact && is_near_a_side(&raw, point, drift(map))) continue;
            assert_int_equal(tv_map_locate(map, point) != TV_NONE, oracle_holds(&raw, point));
        }
        tv_map_free(map);
    }
}

static tv_point shaken(dice *d, tv_point point, int times) {
    while (times--) point = nudge(d, point);
    return point;
}

/* Walls along one line, through one point, on top of each other, or within a few ulps. */
static sketch hard_tangle(uint64_t seed) {
    dice d = dice_for(seed, 0);
    sketch raw = {0};
    tv_point centre = {seed % 3 == 0 ? 1e6 : (double)(seed % 3 - 1), (double)(seed % 5)};
    double angle = roll(&d, 3) ? TV_TURN * roll_unit(&d) : 0;
    int shakes = 1 << roll(&d, 8);
    for (int i = 0; i < 30; i++) {
        tv_point ends[2];
        double turn = seed % 4 == 1 ? ldexp(roll_unit(&d), -(int)(seed % 47)) : 0;
        for (int end = 0; end < 2; end++) {
            double reach = seed % 4 == 2 ? 1 : seed % 4 == 3 && i ? 0 : 0.01 + roll_unit(&d);
            tv_point offset = tv_scale(tv_direction(angle + turn), end ? reach : -reach);
            ends[end] = shaken(&d, tv_add(centre, offset), shakes);
        }
        sketch_add(&raw, TV_THIN_WALL, ends, 2);
    }
    return raw;
}

TEST(tangles_that_rounding_cannot_resolve_stay_on_their_lines) {
    for (uint64_t seed = 0; seed < seed_count(60); seed++) {
        sketch raw = hard_tangle(seed);
        tv_map *map = sketch_build(&raw);
        check_mesh(map, true);
        check_sources(map, &raw);
        tv_map_free(map);
    }
}

/* Long walls that fan out from a cluster of doubles, subnormal ones too. */
TEST(rounded_crossings_do_not_chase_each_other) {
    tv_map *found = map_from_text(
        "W 0 0, 0x1.5fffffffffffdp-8 0x1.7ffffffffffffp-8  W 0x3p-1074 0x3p-1074, 11 12 "
        "W 0x3p-1074 0x3p-1074, 0x1.7fffffffffffdp+3 0x1.dfffffffffffdp+3");
    assert_in_range(tv_map_describe(found)->vertex_count, 9, 12);
    tv_map_free(found);
    static const double starts[] = {0, 0x1p-1022, 0x1p-300, 1e-9};
    for (uint64_t seed = 0; seed < seed_count(200); seed++) {
        dice d = dice_for(seed, 0);
        sketch raw = {0};
        tv_point start = {starts[seed % 4], starts[seed % 4]};
        for (int i = 0; i < 6; i++) {
            tv_point ends[2] = {shaken(&d, start, 8)};
            ends[1].x = 10 + roll_unit(&d);
            ends[1].y = seed % 3 ? 10 + 3 * roll_unit(&d) : shaken(&d, start, 8).y;
            sketch_add(&raw, TV_THIN_WALL, ends, 2);
        }
        tv_map *map = sketch_build(&raw);
        assert_true(!map || tv_map_describe(map)->vertex_count < 60);
        if (map) check_mesh(map, true);
        tv_map_free(map);
    }
}

/* Each list of points in a WKT file, as a thin wall. */
static void draw_case(pen *p, int number) {
    static const char *const paths[] = {TEST_DATA "/cases/walls-nearly-on-one-line.wkt",
                                        TEST_DATA "/cases/walls-nearly-through-one-point.wkt",
                                        TEST_DATA "/cases/walls-on-a-lattice.wkt"};
    static char text[1 << 16];
    FILE *file = fopen(paths[number], "r");
    text[fread(text, 1, sizeof text - 1, file)] = 0;
    assert_true(feof(file) && fclose(file) == 0);
    for (char *at = text; (at = strpbrk(at, "-0123456789"));) {
        double x = strtod(at, &at);
        pen_to(p, x, strtod(at, &at));
        if (*at == ')') pen_lift(p, TV_THIN_WALL);
    }
}

TEST(the_tangles_that_break_other_libraries_build) {
    for (int number = 0; number < 3; number++) {
        tv_builder *builder = shape_builder(draw_case, number, 0);
        tv_map *map = NULL;
        assert_ok(tv_map_build(builder, NULL, &map, NULL));
        check_mesh(map, true);
        assert_true(tv_map_describe(map)->vertex_count > tv_map_describe(map)->source_count);
        tv_map_free(map);
        tv_builder_free(builder);
    }
}

enum { STEMS = 20 };

/* A slanting wall across a room, bent by sticks that cross it. Stems come down to end just on it,
 * or less than an ulp beyond, so they part the upper side into rooms. */
static void draw_stems(pen *p, int exactly) {
    pen_line(p, 0, 0, 66, 22);
    for (int i = 1; i <= STEMS; i++) {
        tv_point tip = {3.0 * i + (exactly ? 0 : roll_unit(&p->dice)), 0};
        tip.y = tip.x / 3;
        if (tv_orient((tv_point){0, 0}, (tv_point){66, 22}, tip) > 0) tip.y = nextafter(tip.y, 0);
        pen_line(p, tip.x, 30, tip.x, tip.y);
        double x = 3.0 * i + 1.2 + roll_unit(&p->dice);
        pen_line(p, x, i - 0.5, x + 0.5 * roll_unit(&p->dice), i + 2);
    }
    p->status = tv_builder_set_bounds(p->builder, (tv_box){{0, 0}, {66, 30}}, NULL);
}

TEST(rounding_opens_no_joint) {
    for (uint64_t seed = 0; seed < seed_count(40); seed++) {
        tv_builder *builder = shape_builder(draw_stems, (int)(seed % 2), seed);
        tv_map *map = NULL;
        assert_ok(tv_map_build(builder, NULL, &map, NULL));
        assert_int_equal(tv_map_describe(map)->component_count, STEMS + 2);
        tv_map_free(map);
        tv_builder_free(builder);
    }
}

TEST(lines_through_one_point_cross_at_one_vertex) {
    tv_map *map = map_from_text("W 0 0, 1 1  W 0 1, 1 -1  W 1 0, -1 1  W -1 -2, 3 5  W -5 -1, 7 2");
    assert_int_equal(tv_map_describe(map)->vertex_count, 10 + 4 + 1);
    assert_true(tv_same(tv_map_describe(map)->vertices[14], (tv_point){1.0 / 3, 1.0 / 3}));
    tv_map_free(map);
}

TEST(obstacles_that_share_part_of_a_side_leave_no_sliver_where_it_is_crossed) {
    tv_map *map =
        map_from_text("F -1 -9, 40 -9, 40 20, -1 20  O 0 0, 30 10, 30 0  O 3 1, 27 9, 3 9 "
                      "W 7.1 -3, 9.3 15  W 17.7 -3, 14.1 15  O 20 -2, 23.3 13, 21.1 13");
    assert_int_equal(tv_map_describe(map)->component_count, 1);
    tv_map_free(map);
}

TEST(larger_maps_of_every_shape_are_sound_and_small) {
    for (const shape *kind = shapes; kind < shapes + SHAPE_COUNT; kind++) {
        tv_builder *builder = shape_builder(kind->draw, 2000, 0);
        tv_map *map = NULL;
        assert_ok(tv_map_build(builder, NULL, &map, NULL));
        check_mesh(map, true);
        const tv_map_info *info = tv_map_describe(map);
        /* Where walls cross, a vertex has four of them. */
        assert_true(info->bytes < (kind->draw == draw_tangle ? 450 : 400) * info->vertex_count);
        tv_map_free(map);
        tv_builder_free(builder);
    }
}

static void draw_explosion(pen *p, int walls) {
    for (int i = 0; i < walls / 2; i++) {
        pen_line(p, i, -1, i, walls);
        pen_line(p, -1, i, walls, i);
    }
}

TEST(a_quadratic_number_of_crossings_is_refused) {
    tv_builder *builder = shape_builder(draw_explosion, 32000, 0);
    tv_map *map = NULL;
    tv_error error = {0};
    assert_int_equal(tv_map_build(builder, NULL, &map, &error), TV_TOO_LARGE);
    assert_non_null(strstr(error.message, "million times"));
    tv_builder_free(builder);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(free_space_has_the_exact_area_and_holds_the_right_points),
        cmocka_unit_test(tangles_that_rounding_cannot_resolve_stay_on_their_lines),
        cmocka_unit_test(the_tangles_that_break_other_libraries_build),
        cmocka_unit_test(rounded_crossings_do_not_chase_each_other),
        cmocka_unit_test(rounding_opens_no_joint),
        cmocka_unit_test(lines_through_one_point_cross_at_one_vertex),
        cmocka_unit_test(obstacles_that_share_part_of_a_side_leave_no_sliver_where_it_is_crossed),
        cmocka_unit_test(larger_maps_of_every_shape_are_sound_and_small),
        cmocka_unit_test(a_quadratic_number_of_crossings_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
