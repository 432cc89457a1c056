/* The first views of an observer anywhere in free space, cut to its cone. */
#include "query/fan.h"

static bool add_seed(tv_fan *fan, int32_t edge, int32_t right_wall, int32_t left_wall) {
    tv_seed seed = {tv_next(edge), tv_previous(edge), fan->map->twins[edge], right_wall, left_wall};
    return TV_PUSH(fan->seeds, seed);
}

/* The two views into the triangle of `edge`, from a point on that edge. */
static bool add_half_plane(tv_fan *fan, int32_t edge, int32_t wall) {
    return add_seed(fan, tv_next(edge), wall, TV_NONE) &&
           add_seed(fan, tv_previous(edge), TV_NONE, wall);
}

static bool add_edge(tv_fan *fan, tv_eye *eye, int32_t edge) {
    const tv_map *map = fan->map;
    int32_t twin = map->twins[edge];
    eye->closed = twin >= 0;
    if (eye->closed)
        return add_half_plane(fan, edge, TV_NONE) && add_half_plane(fan, twin, TV_NONE);
    int32_t wall = ~twin, back = map->walls[wall].back;
    if (back == TV_NONE) return add_half_plane(fan, edge, wall);
    int32_t first = wall < back ? wall : back, second = map->walls[first].back;
    return add_half_plane(fan, map->wall_edges[first], first) &&
           add_half_plane(fan, map->wall_edges[second], second);
}

static bool add_sector(tv_fan *fan, int32_t wall) {
    for (int32_t corner = tv_sector_corner(fan->map, wall); corner >= 0; wall = TV_NONE) {
        int32_t after = tv_turn_left(fan->map, corner);
        if (!add_seed(fan, corner, wall, after < 0 ? ~after : TV_NONE)) return false;
        corner = after;
    }
    return true;
}

static bool add_seeds(tv_fan *fan, tv_eye *eye, int32_t triangle) {
    const tv_map *map = fan->map;
    int32_t first = 3 * triangle;
    tv_site site = tv_site_in(map, triangle, eye->at);
    if (site.vertex != TV_NONE) {
        const int32_t *walls = NULL;
        size_t count = tv_vertex_sectors(map, site.vertex, &walls);
        for (size_t i = 0; i < count; i++) {
            if (!add_sector(fan, walls[i])) return false;
        }
        return true;
    }
    if (site.edge != TV_NONE) return add_edge(fan, eye, site.edge);
    eye->closed = true;
    return add_seed(fan, first + 2, TV_NONE, TV_NONE) && add_seed(fan, first, TV_NONE, TV_NONE) &&
           add_seed(fan, first + 1, TV_NONE, TV_NONE);
}

/* Adds a ray. `corner` is the one on it, if any, and `wall` runs from the observer to there. */
static bool add_ray(tv_fan *fan, tv_eye *eye, int32_t ray, int32_t stop, int32_t corner,
                    int32_t wall) {
    int32_t number = (int32_t)fan->rays.count;
    if (!tv_fan_reserve(fan, fan->rays.count + 1)) return false;
    fan->rays.items[fan->rays.count++] = ray;
    fan->links.items[number] = (tv_link){stop, number + 1};
    if (wall == TV_NONE && (ray >= 0 || corner == TV_NONE)) return true;
    eye->along_wall |= wall != TV_NONE;
    return TV_PUSH(fan->ties, (tv_tie){eye->number, ray, number, corner, wall});
}

/* Adds the part of a seed between two rays. `seed` has TV_NONE on a side that the cone cut off. */
static bool add_view(tv_fan *fan, tv_eye *eye, tv_seed seed, int32_t right, int32_t left) {
    if (!add_ray(fan, eye, right, seed.stop, seed.right, seed.right_wall)) return false;
    if (left != TV_CONE_LEFT && seed.left_wall == TV_NONE) return true;
    return add_ray(fan, eye, left, TV_LOBE_END, seed.left, seed.left_wall);
}

static bool add_whole_seeds(tv_fan *fan, tv_eye *eye) {
    const tv_seed *seeds = fan->seeds.items;
    for (size_t i = 0; i < fan->seeds.count; i++) {
        if (!add_view(fan, eye, seeds[i], seeds[i].right, seeds[i].left)) return false;
    }
    return !eye->closed || add_ray(fan, eye, seeds[0].right, TV_LOBE_END, TV_NONE, TV_NONE);
}

/* False when the cone leaves out less than rounding can tell. */
static bool aim_cone(tv_eye *eye, double heading, double fov) {
    const tv_point origin = {0, 0};
    if (fov >= TV_TURN) return false;
    if (fabs(heading) > 8 * TV_TURN) heading = fmod(heading, TV_TURN);
    tv_point right = tv_direction(heading - fov / 2), left = tv_direction(heading + fov / 2);
    if (fov > 5 && tv_orient(origin, right, left) >= 0) return false;
    /* Rounding may close a very thin cone: open it again. */
    while (fov < 1 && tv_orient(origin, right, left) <= 0) {
        left = tv_add(left, tv_scale((tv_point){-left.y, left.x}, 0x1p-52));
    }
    eye->cone[~TV_CONE_RIGHT] = right;
    eye->cone[~TV_CONE_LEFT] = left;
    return true;
}

static bool on_cone_side(const tv_map *map, const tv_eye *eye, int32_t side, int32_t corner) {
    tv_point point = tv_corner_point(map, corner);
    return tv_ray_side(map, eye, side, point) == 0 &&
           tv_along((tv_point){0, 0}, eye->cone[~side], eye->at, point) > 0;
}

static bool seed_holds(const tv_map *map, const tv_eye *eye, tv_seed seed, int32_t side) {
    return tv_ray_side(map, eye, side, tv_corner_point(map, seed.right)) < 0 &&
           tv_ray_side(map, eye, side, tv_corner_point(map, seed.left)) > 0;
}

static bool strictly_in_cone(const tv_map *map, const tv_eye *eye, int32_t corner) {
    tv_point point = tv_corner_point(map, corner);
    bool past_right = tv_ray_side(map, eye, TV_CONE_RIGHT, point) > 0;
    bool before_left = tv_ray_side(map, eye, TV_CONE_LEFT, point) < 0;
    bool wide = tv_orient((tv_point){0, 0}, eye->cone[0], eye->cone[1]) < 0;
    return wide ? past_right || before_left : past_right && before_left;
}

/* Adds the part of a seed from `right` to the end of the seed or of the cone. */
static bool add_part(tv_fan *fan, tv_eye *eye, tv_seed seed, int32_t right, bool cut_left) {
    int32_t left = seed.left;
    if (cut_left || on_cone_side(fan->map, eye, TV_CONE_LEFT, left)) left = TV_CONE_LEFT;
    if (cut_left) seed.left = seed.left_wall = TV_NONE;
    return add_view(fan, eye, seed, right, left);
}

static bool add_seeds_in_cone(tv_fan *fan, tv_eye *eye) {
    const tv_map *map = fan->map;
    /* Seeds that close a circle are gone round twice, to begin at the cone's right side. */
    bool circle = eye->closed, begun = !circle;
    eye->closed = false;
    for (size_t i = 0; i < fan->seeds.count * (circle ? 2 : 1); i++) {
        tv_seed seed = fan->seeds.items[i % fan->seeds.count];
        bool holds_right = seed_holds(map, eye, seed, TV_CONE_RIGHT);
        bool holds_left = seed_holds(map, eye, seed, TV_CONE_LEFT);
        bool on_right = on_cone_side(map, eye, TV_CONE_RIGHT, seed.right);
        bool starts_inside = on_right || strictly_in_cone(map, eye, seed.right);
        begun |= on_right;
        if (begun && starts_inside) {
            int32_t right = on_right ? TV_CONE_RIGHT : seed.right;
            if (!add_part(fan, eye, seed, right, holds_left)) return false;
            if (circle && fan->rays.items[fan->rays.count - 1] == TV_CONE_LEFT) break;
        }
        if (holds_right) {
            begun = true;
            seed.right = seed.right_wall = TV_NONE;
            if (!add_part(fan, eye, seed, TV_CONE_RIGHT, holds_left && !starts_inside))
                return false;
            if (circle && fan->rays.items[fan->rays.count - 1] == TV_CONE_LEFT) break;
        }
    }
    return true;
}

static void open_eye(tv_fan *fan, tv_eye *eye) {
    eye->cell = tv_to_lattice(&fan->map->steps, eye->at);
    eye->number = fan->eye_count++;
    eye->first = (int32_t)fan->rays.count;
    eye->closed = eye->along_wall = false;
    eye->expansions = 0;
    fan->seeds.count = 0;
}

static bool end_rays(tv_fan *fan, tv_eye *eye) {
    if (fan->rays.count == (size_t)eye->first) {
        eye->first = TV_NONE;
    } else {
        fan->links.items[fan->rays.count - 1].next = TV_NONE;
    }
    return true;
}

bool tv_seed_point(tv_fan *fan, tv_eye *eye, int32_t triangle, bool inside, double heading,
                   double fov) {
    open_eye(fan, eye);
    if (TV_UNLIKELY(!inside || fov < TV_TURN)) {
        return add_seeds(fan, eye, triangle) &&
               (aim_cone(eye, heading, fov) ? add_seeds_in_cone(fan, eye)
                                            : add_whole_seeds(fan, eye)) &&
               end_rays(fan, eye);
    }
    if (fan->rays.count + 4 > fan->rays.capacity && !tv_fan_reserve(fan, fan->rays.count + 4)) {
        return false;
    }
    int32_t first = eye->first, corner = 3 * triangle, *rays = fan->rays.items + first;
    const int32_t *twins = fan->map->twins + corner;
    tv_link *links = fan->links.items + first;
    for (int32_t k = 0; k < 3; k++) {
        rays[k] = corner + k;
        links[k] = (tv_link){twins[tv_previous(k)], first + k + 1};
    }
    rays[3] = corner;
    links[3] = (tv_link){TV_LOBE_END, TV_NONE};
    fan->rays.count += 4;
    eye->closed = true;
    return true;
}

bool tv_seed_sector(tv_fan *fan, tv_eye *eye, int32_t wall) {
    eye->at = fan->map->points[fan->map->walls[wall].from];
    open_eye(fan, eye);
    return add_sector(fan, wall) && add_whole_seeds(fan, eye) && end_rays(fan, eye);
}
