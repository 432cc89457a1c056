/* The scalar twins of finish.h. */
#include "query/kernels/finish.h"

typedef struct tracer {
    const tv_point *map_points;
    const tv_wall *walls;
    tv_point *points;
    int32_t *vertices, *edges;
    size_t index;
    uint32_t
        *shadow;  /* twice its vertex's index, plus 1 when the hit comes after; the edge before */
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
    self->shadow[1] = (uint32_t)self->edge;
    size_t hit_after = enter_view(self, stop, ranged) != vertex, casts = hit_before ^ hit_after;
    size_t index = self->index + (ranged ? hit_before & casts : hit_before);
    self->points[index] = self->map_points[vertex];
    self->vertices[index] = (int32_t)vertex;
    self->edges[index] = self->edge;
    self->shadow[0] = (uint32_t)(2 * index + hit_after);
    self->shadow += 2 * casts;
    self->index += 1 + casts;
}

/* Returns where the list of shadows ends. */
TV_INLINE uint32_t *place_vertices(tv_rings *rings, uint32_t *shadows, const tv_fan *fan,
                                   int32_t first, bool ranged) {
    const tv_link *links = fan->links.items;
    const uint32_t *rays = (const uint32_t *)fan->rays.items;
    const uint32_t *corners = (const uint32_t *)fan->map->corners;
    tracer self = {.map_points = fan->map->points,
                   .walls = fan->map->walls,
                   .points = rings->points.items,
                   .vertices = rings->vertices.items,
                   .edges = rings->edges.items,
                   .shadow = shadows};
    enter_view(&self, links[first].stop, ranged);
    for (size_t ray = (uint32_t)links[first].next; links[ray].stop != TV_LOBE_END;
         ray = (uint32_t)links[ray].next) {
        add_ray(&self, corners[rays[ray]], links[ray].stop, ranged);
    }
    add_ray(&self, corners[rays[first]], links[first].stop, ranged);
    rings->points.count = self.index;
    return self.shadow;
}

void tv_land_shadow(tv_rings *rings, size_t index, const tv_map *map, tv_point at, tv_point head,
                    int32_t wall) {
    tv_landing landing = tv_land(map, at, (tv_bearing){at, head}, wall);
    rings->points.items[index] = landing.point;
    rings->vertices.items[index] = landing.vertex;
}

TV_INLINE void place_hit(tv_rings *rings, const tv_map *map, tv_point at, const uint32_t *shadow) {
    tv_point *points = rings->points.items;
    int32_t *edges = rings->edges.items;
    size_t index = shadow[0] / 2, after = shadow[0] % 2, hit = index + 2 * after - 1;
    const int32_t sides[] = {(int32_t)shadow[1], edges[index]}, wall = sides[after];
    tv_point direction = points[hit] = tv_sub(points[index], at);
    rings->vertices.items[hit] = wall == TV_ARC ? TV_AT_RANGE : TV_RAY_HIT;
    edges[hit] = wall;
    edges[index + after - 1] = TV_OCCLUDING;
    if (wall == TV_ARC) return;
    tv_point a = map->points[map->walls[wall].from], b = map->points[map->walls[wall].to];
    if (TV_UNLIKELY(!tv_hit_quickly(at, direction, a, b, &points[hit]))) {
        tv_land_shadow(rings, hit, map, at, points[index], wall);
    }
}

/* One eye at a time. */
void tv_trace_rings(tv_rings *rings, uint32_t *scratch, const tv_fan *fan, tv_tracing *tracing) {
    const tv_eye *eye = tracing->eyes;
    const uint32_t *end = tracing->ranged ? place_vertices(rings, scratch, fan, eye->first, true)
                                          : place_vertices(rings, scratch, fan, eye->first, false);
    for (; scratch < end; scratch += 2) place_hit(rings, fan->map, eye->at, scratch);
    tracing->count = 1;
    tracing->rings[0].first = 0;
    tracing->rings[0].end = (uint32_t)rings->points.count;
}

tv_point_bits tv_sort_points(const tv_ring *ring, size_t first, size_t count,
                             const tv_circle *circle) {
    tv_point_bits bits = {0, 0, 0};
    for (size_t i = first + count; i-- > first;) {
        tv_point offset = tv_sub(ring->points[i], circle->at);
        double square = tv_dot(offset, offset);
        bool placed = ring->vertices[i] != TV_AT_RANGE;
        bits.within = 2 * bits.within + (placed & (square < circle->within));
        bits.not_beyond = 2 * bits.not_beyond + (placed & (square <= circle->beyond));
        bits.walls = 2 * bits.walls + (ring->edges[i] >= 0);
    }
    return bits;
}
