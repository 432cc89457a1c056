/* The polygon of an observer in general position, with no branch that depends on the map.
 *
 * Each ray gives its vertex. Where the wall on just one side does not end at that vertex, the ray
 * casts a shadow: a place is left for its hit, and the hits are filled in afterwards. Both sides
 * pass only a vertex beyond the range, which then stands in for its hits. */
#include "query/outline.h"

typedef struct tracer {
    const tv_point *map_points;
    const tv_wall *walls;
    tv_point *points;
    int32_t *vertices, *edges;
    size_t index;
    tv_shadow *shadow;
    int32_t edge; /* of the view before: a wall or TV_ARC */
    uint32_t end; /* the vertex where that wall ends */
} tracer;

/* Moves on to the view that ends at `stop`, and returns the vertex where its wall begins. */
TV_INLINE uint32_t enter_view(tracer *self, int32_t stop, bool ranged) {
    uint32_t is_arc = ranged ? 0U - (stop >= 0) : 0, wall = ~((uint32_t)stop | is_arc);
    self->edge = (int32_t)(wall | (is_arc & (uint32_t)TV_ARC));
    self->end = (uint32_t)self->walls[wall].to | is_arc;
    return (uint32_t)self->walls[wall].from | is_arc;
}

TV_INLINE void add_ray(tracer *self, uint32_t vertex, int32_t stop, bool ranged) {
    size_t hit_before = self->end != vertex;
    self->shadow->edge_before = self->edge;
    size_t hit_after = enter_view(self, stop, ranged) != vertex, casts = hit_before ^ hit_after;
    size_t index = self->index + (ranged ? hit_before & casts : hit_before);
    self->points[index] = self->map_points[vertex];
    self->vertices[index] = (int32_t)vertex;
    self->edges[index] = self->edge;
    self->shadow->place = (uint32_t)(2 * index + hit_after);
    self->shadow += casts;
    self->index += 1 + casts;
}

/* Returns the number of shadows. */
TV_INLINE size_t place_vertices(tv_outline *outline, const tv_fan *fan, int32_t first,
                                bool ranged) {
    const tv_link *links = fan->links.items;
    const uint32_t *rays = (const uint32_t *)fan->rays.items;
    const uint32_t *corners = (const uint32_t *)fan->map->corners;
    tv_rings *rings = &outline->traced;
    tracer self = {.map_points = fan->map->points,
                   .walls = fan->map->walls,
                   .points = rings->points.items,
                   .vertices = rings->vertices.items,
                   .edges = rings->edges.items,
                   .shadow = outline->shadows.items};
    enter_view(&self, links[first].stop, ranged);
    for (size_t ray = (uint32_t)links[first].next; links[ray].stop != TV_LOBE_END;
         ray = (uint32_t)links[ray].next) {
        add_ray(&self, corners[rays[ray]], links[ray].stop, ranged);
    }
    add_ray(&self, corners[rays[first]], links[first].stop, ranged);
    rings->points.count = self.index;

    /* Spare shadows fill the last vector. They fall on a place past the end, and out of range. */
    self.points[self.index + 1] = (tv_point){0, 0};
    self.edges[self.index + 1] = TV_ARC;
    for (int i = 0; i < TV_SHADOW_SPARE; i++) {
        self.shadow[i] = (tv_shadow){2 * (uint32_t)(self.index + 1), TV_ARC};
    }
    return (size_t)(self.shadow - outline->shadows.items);
}

static TV_NOINLINE size_t place_plain(tv_outline *outline, const tv_fan *fan, int32_t first) {
    return place_vertices(outline, fan, first, false);
}

static TV_NOINLINE size_t place_ranged(tv_outline *outline, const tv_fan *fan, int32_t first) {
    return place_vertices(outline, fan, first, true);
}

bool tv_trace_quickly(tv_outline *outline, const tv_fan *fan, const tv_eye *eye, bool ranged) {
    size_t most = fan->rays.count;
    if (!tv_rings_restart(&outline->traced, 2 * most + TV_POINT_SPARE, 1) ||
        !TV_RESERVE(outline->shadows, most + TV_SHADOW_SPARE)) {
        return false;
    }
    size_t count = (ranged ? place_ranged : place_plain)(outline, fan, eye->first);
    TV_TWIN(outline->wide, tv_place_hits)
    (&outline->traced, fan->map, eye->at, outline->shadows.items, count);
    tv_rings_end_lobe(&outline->traced);
    return true;
}
