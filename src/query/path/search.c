#include "query/path/search.h"

#include <stdlib.h>
#include <string.h>

/* Sums of legs are rounded, so lengths within this share of each other are a tie, and neither
 * arrival may rule out the other. It decides no turn: a larger one would only cost time. */
#define TIE 0x1p-32

static bool sooner(tv_waiting a, tv_waiting b) { return a.estimate < b.estimate; }

static bool push(tv_path_search *self, tv_waiting added) {
    if (!TV_RESERVE(self->heap, self->heap.count + 1)) return false;
    tv_waiting *heap = self->heap.items;
    size_t at = self->heap.count++;
    for (; at > 0 && sooner(added, heap[(at - 1) / 2]); at = (at - 1) / 2) {
        heap[at] = heap[(at - 1) / 2];
    }
    heap[at] = added;
    return true;
}

static tv_waiting pop(tv_path_search *self) {
    tv_waiting *heap = self->heap.items, first = heap[0], moved = heap[--self->heap.count];
    size_t at = 0;
    for (size_t child = 1; child < self->heap.count; at = child, child = 2 * child + 1) {
        child += sooner(heap[child + 1], heap[child]); /* past the end lies `moved` itself */
        if (!sooner(heap[child], moved)) break;
        heap[at] = heap[child];
    }
    heap[at] = moved;
    return first;
}

static tv_sector_state *state_of(const tv_path_search *self, int32_t sector) {
    tv_sector_state *state = &self->sectors[sector];
    if (state->search != self->number) {
        *state = (tv_sector_state){.length = INFINITY, .search = self->number};
    }
    return state;
}

static tv_point point_of(const tv_map *map, int32_t sector) {
    return map->points[map->walls[sector].from];
}

/* For a leg from `from` to `corner`, in `sector`. The path can bend towards a wall of the sector
 * only if that wall lies on that side of the leg's line, or on it and ahead. */
static tv_bend bend_at(const tv_map *map, tv_point from, int32_t corner, int32_t sector) {
    tv_point at = tv_corner_point(map, corner);
    while (corner >= 0) corner = tv_turn_left(map, corner);
    int32_t left = map->walls[~corner].from, right = map->walls[sector].to;
    int left_side = tv_orient(from, at, map->points[left]);
    if (left_side > 0) return TV_BEND_LEFT;
    int right_side = tv_orient(from, at, map->points[right]);
    if (right_side < 0) return TV_BEND_RIGHT;
    if (left == right) return TV_BEND_ANY; /* in line with the tip of a thin wall */
    if (left_side == 0 && tv_along(from, at, at, map->points[left]) > 0) return TV_BEND_LEFT;
    if (right_side == 0 && tv_along(from, at, at, map->points[right]) > 0) return TV_BEND_RIGHT;
    return TV_BEND_NONE;
}

/* Adds the leg from the eye, which arrival `before` reached, to a corner that it sees. */
static bool arrive(tv_path_search *self, int32_t before, int32_t corner) {
    const tv_map *map = self->query->fan.map;
    const tv_arrival *last = before == TV_NONE ? NULL : &self->arrivals.items[before];
    tv_point from = self->query->eye.at, at = tv_corner_point(map, corner);
    int32_t sector = tv_sector_of(map, corner), origin = last ? last->sector : TV_NONE;
    double length = (last ? last->length : 0) + tv_distance(from, at);
    tv_sector_state *state = state_of(self, sector);
    double estimate = length + tv_distance(at, self->goal);
    if (length - TIE * estimate > state->length || estimate > self->limit) return true;
    if (length >= state->length && origin == state->from) return true;
    if (length < state->length) {
        state->length = length;
        state->from = origin;
    }
    tv_arrival arrival = {length, sector, before, bend_at(map, from, corner, sector)};
    if (arrival.bend == TV_BEND_NONE) return true;
    return self->arrivals.count < INT32_MAX &&
           push(self, (tv_waiting){estimate, (int32_t)self->arrivals.count}) &&
           TV_PUSH(self->arrivals, arrival);
}

/* Cuts a seeded sector down to its part between one wall and the line of the leg that came from
 * `from`. The cut is turned outwards by far more than rounding, so that the line is within it. */
static void keep_shadow(tv_fan *fan, tv_eye *eye, tv_point from, tv_bend bend) {
    int side = bend == TV_BEND_LEFT ? 1 : -1;
    int32_t cut = side > 0 ? TV_CONE_RIGHT : TV_CONE_LEFT, *rays = fan->rays.items;
    tv_point ahead = tv_unit(tv_sub(eye->at, from));
    eye->cone[~cut] = tv_add(ahead, tv_scale((tv_point){ahead.y, -ahead.x}, side * 0x1p-24));
    int32_t last = (int32_t)fan->rays.count - 1, wall = side > 0 ? last : 0;
    for (int32_t ray = wall; ray >= 0 && ray <= last; ray -= side) {
        if (side * tv_ray_side(fan->map, eye, cut, tv_corner_point(fan->map, rays[ray])) > 0) {
            continue;
        }
        if (ray == wall) return; /* the shadow is all but half a turn, and the cut made it more */
        rays[ray] = cut;
        if (side > 0) eye->first = ray;
        if (side < 0) fan->links.items[ray] = (tv_link){TV_LOBE_END, TV_NONE};
        if (side < 0) fan->rays.count = (size_t)ray + 1;
        return;
    }
}

static bool look_out(tv_path_search *self, int32_t index, tv_bend bend) {
    tv_fan *fan = &self->query->fan;
    tv_eye *eye = &self->query->eye;
    tv_arrival arrival = self->arrivals.items[index];
    tv_point from = arrival.before == TV_NONE
                        ? self->start
                        : point_of(fan->map, self->arrivals.items[arrival.before].sector);
    tv_fan_clear(fan);
    eye->range = fmax(self->limit - arrival.length, 0);
    if (!tv_seed_sector(fan, eye, arrival.sector)) return false;
    if (bend != TV_BEND_ANY) keep_shadow(fan, eye, from, bend);
    if (!tv_expand(fan, eye, 0)) return false;
    for (size_t i = (size_t)eye->first; i < fan->rays.count; i++) {
        if (fan->rays.items[i] >= 0 && !arrive(self, index, fan->rays.items[i])) return false;
    }
    return true;
}

static bool seed_end(tv_path_search *self, tv_path_end end) {
    tv_query *query = self->query;
    tv_fan_clear(&query->fan);
    query->eye = (tv_eye){.at = end.at, .range = self->limit};
    return tv_seed_point(&query->fan, &query->eye, end.triangle, end.inside, 0, TV_TURN);
}

static int32_t component_of(const tv_map *map, int32_t corner) {
    return map->components[corner / 3];
}

static bool touches_goal(const tv_path_search *self, int32_t component) {
    for (size_t i = self->components.count; i-- > 0;) {
        if (self->components.items[i] == component) return true;
    }
    return false;
}

/* An end on a thin wall or a pinch may touch several components. */
static tv_status find_components(tv_path_search *self, tv_path_end start, tv_path_end goal) {
    const tv_fan *fan = &self->query->fan;
    self->components.count = 0;
    if (!seed_end(self, goal)) return TV_NO_MEMORY;
    for (size_t i = 0; i < fan->rays.count; i++) {
        int32_t component = component_of(fan->map, fan->rays.items[i]);
        if (touches_goal(self, component)) continue;
        if (!TV_PUSH(self->components, component)) return TV_NO_MEMORY;
    }
    if (!seed_end(self, start)) return TV_NO_MEMORY;
    for (size_t i = 0; i < fan->rays.count; i++) {
        if (touches_goal(self, component_of(fan->map, fan->rays.items[i]))) return TV_OK;
    }
    return TV_UNREACHABLE;
}

static bool look_from_ends(tv_path_search *self, tv_path_end start, tv_path_end goal) {
    tv_fan *fan = &self->query->fan;
    if (!seed_end(self, goal) || !tv_expand(fan, &self->query->eye, 0)) return false;
    for (size_t i = 0; i < fan->rays.count; i++) {
        state_of(self, tv_sector_of(fan->map, fan->rays.items[i]))->sees_goal = true;
    }
    if (!seed_end(self, start) || !tv_expand(fan, &self->query->eye, 0)) return false;
    for (size_t i = 0; i < fan->rays.count; i++) {
        int32_t corner = fan->rays.items[i];
        if (!touches_goal(self, component_of(fan->map, corner))) continue;
        if (!arrive(self, TV_NONE, corner)) return false;
    }
    return true;
}

static bool forget_last_search(tv_path_search *self) {
    size_t count = self->query->fan.map->info.wall_count;
    if (!self->sectors) self->sectors = calloc(count, sizeof *self->sectors);
    if (!self->sectors) return false;
    if (++self->number == 0) {
        memset(self->sectors, 0, count * sizeof *self->sectors);
        self->number = 1;
    }
    self->arrivals.count = self->heap.count = 0;
    return true;
}

tv_status tv_search_path(tv_path_search *search, tv_query *query, tv_path_end start,
                         tv_path_end goal, double range, int32_t *last) {
    search->query = query;
    search->start = start.at;
    search->goal = goal.at;
    search->limit = range * (1 + TIE);
    tv_status status = find_components(search, start, goal);
    if (status != TV_OK) return status;
    if (!forget_last_search(search) || !look_from_ends(search, start, goal)) return TV_NO_MEMORY;
    while (search->heap.count) {
        tv_waiting next = pop(search);
        tv_arrival arrival = search->arrivals.items[next.arrival];
        tv_sector_state *state = &search->sectors[arrival.sector];
        if (arrival.length - TIE * next.estimate > state->length || state->looks == 2) continue;
        *last = next.arrival;
        if (state->sees_goal) return TV_OK;
        /* A second arrival is a tie. Looking all round serves it and any that follow. */
        tv_bend bend = state->looks ? TV_BEND_ANY : arrival.bend;
        state->looks = bend == TV_BEND_ANY ? 2 : 1;
        if (!look_out(search, next.arrival, bend)) return TV_NO_MEMORY;
    }
    return TV_UNREACHABLE;
}

void tv_path_search_release(tv_path_search *search) {
    free(search->sectors);
    free(search->arrivals.items);
    free(search->heap.items);
    free(search->components.items);
}
