/* The families of random maps, each within 0 to SIDE, and their placements. */
#include "support/dice.h"
#include "support/maps.h"

enum { SIDE = 12 };

/* On the lattice of that step, or anywhere for a step of 0. */
static tv_point roll_point(dice *d, int step) {
    tv_point point;
    point.x = step ? step * roll(d, SIDE / step + 1) : SIDE * roll_unit(d);
    point.y = step ? step * roll(d, SIDE / step + 1) : SIDE * roll_unit(d);
    return point;
}

static void add_box(sketch *raw, tv_role role, tv_point a, tv_point b) {
    sketch_add(raw, role, (tv_point[]){a, {b.x, a.y}, b, {a.x, b.y}}, 4);
}

/* The whole square, with runs of collinear points along its sides. */
static void add_room(sketch *raw, dice *d) {
    tv_point points[4 * SIDE];
    size_t count = 0;
    for (int side = 0; side < 4; side++) {
        for (int i = 0; i < SIDE; i += 2) {
            tv_point around[] = {{i, 0}, {SIDE, i}, {SIDE - i, SIDE}, {0, SIDE - i}};
            if (i == 0 || roll(d, 6) == 0) points[count++] = around[side];
        }
    }
    sketch_add(raw, TV_FREE, points, count);
}

static void add_star(sketch *raw, dice *d, tv_role role, tv_point centre, double radius, int most) {
    tv_point points[SKETCH_POINTS];
    int count = 3 + roll(d, most - 2);
    double sense = roll(d, 2) ? TV_TURN : -TV_TURN;
    for (int i = 0; i < count; i++) {
        double angle = sense * (i + 0.9 * roll_unit(d)) / count;
        double length = radius * (role == TV_FREE ? 1 - roll_unit(d) / 3 : 1 - 0.8 * roll_unit(d));
        points[i] = tv_add(centre, tv_scale((tv_point){cos(angle), sin(angle)}, length));
    }
    sketch_add(raw, role, points, count);
}

static void draw_scatter(sketch *raw, dice *d) {
    add_star(raw, d, TV_FREE, (tv_point){6, 6}, 6, 16);
    for (int y = 4; y <= 8; y += 2) {
        for (int x = 4; x <= 8; x += 2) {
            if (roll(d, 2)) add_star(raw, d, TV_OBSTACLE, (tv_point){x, y}, 0.95, 6);
        }
    }
}

static void draw_cells(sketch *raw, dice *d) {
    add_room(raw, d);
    int step = 2 + roll(d, 2), rarity = 3 + roll(d, 3);
    for (int y = 0; y < SIDE; y += step) {
        for (int x = 0; x < SIDE; x += step) {
            if (roll(d, rarity)) continue;
            add_box(raw, TV_OBSTACLE, (tv_point){x, y}, (tv_point){x + step, y + step});
        }
    }
}

static void draw_half_cells(sketch *raw, dice *d) {
    add_room(raw, d);
    int step = 2 + roll(d, 2);
    for (int y = 0; y < SIDE; y += step) {
        for (int x = 0; x < SIDE; x += step) {
            if (roll(d, 3)) continue;
            tv_point box[] = {{x, y}, {x + step, y}, {x + step, y + step}, {x, y + step}};
            box[roll(d, 4)] = box[3];
            sketch_add(raw, TV_OBSTACLE, box, 3);
        }
    }
}

static void draw_maze(sketch *raw, dice *d) {
    static const tv_point moves[] = {{2, 0}, {0, 2}, {-2, 0}, {0, -2}, {4, 0}, {0, 4}, {2, 2}};
    add_room(raw, d);
    for (int lines = 2 + roll(d, 8); lines > 0; lines--) {
        tv_point points[5] = {roll_point(d, 2)};
        int count = 2 + roll(d, 4);
        for (int i = 1; i < count; i++) {
            points[i] = tv_add(points[i - 1], moves[roll(d, 7)]);
            points[i] = (tv_point){fmin(fabs(points[i].x), SIDE), fmin(fabs(points[i].y), SIDE)};
        }
        sketch_add(raw, TV_THIN_WALL, points, count);
    }
    tv_point low = roll_point(d, 2);
    if (low.x < SIDE && low.y < SIDE) add_box(raw, TV_OBSTACLE, low, tv_add(low, moves[6]));
}

static void draw_boxes(sketch *raw, dice *d) {
    if (roll(d, 2)) add_room(raw, d);
    for (int i = 0, count = 4 + roll(d, 6); i < count; i++) {
        tv_role role = i < 2 ? TV_FREE : (tv_role)roll(d, 3);
        int step = 1 + roll(d, 2);
        tv_point a = roll_point(d, step), b = roll_point(d, step);
        add_box(raw, role, a, b);
    }
}

/* Everything touches y = 6, so that sight along it meets every kind of joint in every order. */
static void draw_pencil(sketch *raw, dice *d) {
    add_room(raw, d);
    for (int count = 3 + roll(d, 8); count > 0; count--) {
        double x = 1 + roll(d, 9), y = roll(d, 2) ? 8 : 4, far = x + 1 + roll(d, 2);
        tv_point shapes[][3] = {{{x, 6}, {x - 0.5, y}, {x + 0.5, y}},
                                {{x, 6}, {far, 6}, {x, y}},
                                {{x, 6}, {far, 6}, {far, y}}};
        int shape = roll(d, 3);
        bool thin = roll(d, 3) > 0;
        sketch_add(raw, thin ? TV_THIN_WALL : TV_OBSTACLE, shapes[shape], thin ? 2 + shape / 2 : 3);
    }
}

static void draw_tangle(sketch *raw, dice *d, int step) {
    bool room = roll(d, 4) > 0;
    if (room) add_room(raw, d);
    for (int i = 0, count = 2 + roll(d, 4); i < count; i++) {
        tv_role role = i == 0 && !room ? TV_FREE : roll(d, 2) ? TV_THIN_WALL : (tv_role)roll(d, 3);
        tv_point points[6];
        int size = role == TV_THIN_WALL ? 2 + roll(d, 2) : 3 + roll(d, 3);
        for (int k = 0; k < size; k++) {
            points[k] = k && roll(d, 12) == 0 ? points[roll(d, k)] : roll_point(d, step);
        }
        sketch_add(raw, role, points, size);
    }
}

static tv_point place(tv_point p, map_placement placement, double chance, dice *d) {
    switch (placement) {
    case PLACED_SHEARED: return (tv_point){2 * p.x + p.y - 15, 3 * p.y - p.x - 7};
    case PLACED_FAR: return (tv_point){p.x + 4500000, p.y - 6300000};
    case PLACED_NUDGED: return roll(d, chance < 0.5 ? 3 : 10) ? p : nudge(d, p);
    case PLACED_TURNED:
        return (tv_point){p.x * cos(6 * chance) - p.y * sin(6 * chance),
                          p.x * sin(6 * chance) + p.y * cos(6 * chance)};
    case PLACED_EXTREME:
        return tv_scale(tv_sub(p, (tv_point){6, 6}), chance < 0.5 ? 0x1p97 : 0x1p-96);
    default: return p;
    }
}

sketch random_sketch(uint64_t seed) {
    sketch raw = {0};
    dice d = dice_for(seed, 0);
    switch (family_of(seed)) {
    case FAMILY_SCATTER: draw_scatter(&raw, &d); break;
    case FAMILY_CELLS: draw_cells(&raw, &d); break;
    case FAMILY_HALF_CELLS: draw_half_cells(&raw, &d); break;
    case FAMILY_MAZE: draw_maze(&raw, &d); break;
    case FAMILY_BOXES: draw_boxes(&raw, &d); break;
    case FAMILY_PENCIL: draw_pencil(&raw, &d); break;
    case FAMILY_TANGLE: draw_tangle(&raw, &d, 2 + roll(&d, 2)); break;
    default: draw_tangle(&raw, &d, 0); break;
    }
    double chance = roll_unit(&d);
    bool transposed = roll(&d, 2);
    for (size_t i = 0; i < raw.point_count; i++) {
        tv_point p = raw.points[i];
        raw.points[i] =
            place(transposed ? (tv_point){p.y, p.x} : p, placement_of(seed), chance, &d);
    }
    return raw;
}
