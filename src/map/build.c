/* From a builder's rings and lines to a map: triangulate all, find free space, keep its walls. */
#include <stdlib.h>
#include <string.h>

#include "base/parallel.h"
#include "geometry/box.h"
#include "map/builder.h"

typedef struct build {
    tv_cdt cdt;
    /* The builder's input, or a copy with the bounds as one more ring. */
    tv_point *points;
    tv_source *sources;
    size_t point_count, source_count;
    int32_t *vertices; /* of each point */
    tv_segment *segments;
    bool *is_free;    /* by triangle */
    uint8_t *uses;    /* by vertex */
    tv_numbers order; /* the vertices on walls */
    size_t wall_count;
    bool needs_remesh; /* something that is no wall constrains the mesh of free space */
} build;

enum { IN_FREE_SPACE = 1, ON_WALL = 2 };

static bool fail_empty(build *b, const char *cause) {
    b->cdt.status = TV_FAIL(b->cdt.error, TV_EMPTY, "the map has no free space: %s", cause);
    return false;
}

/* ---- The bounds ---- */

/* Widens by a tenth of the length, or of `longer` where that is lost in rounding. */
static void widen(double *low, double *high, double longer) {
    double margin = (*high - *low) / 10;
    if (*low - margin == *low || *high + margin == *high) margin = longer / 10;
    *low = fmax(*low - margin, -TV_MAX_COORDINATE);
    *high = fmin(*high + margin, TV_MAX_COORDINATE);
}

static tv_box default_bounds(const tv_builder *builder) {
    tv_box box = tv_box_round(builder->points.items, builder->points.count);
    double longer = tv_longer_side(box);
    widen(&box.min.x, &box.max.x, longer);
    widen(&box.min.y, &box.max.y, longer);
    return box;
}

static bool take_input(build *b, const tv_builder *builder) {
    size_t points = b->point_count = builder->points.count;
    size_t sources = b->source_count = builder->sources.count;
    if (!points && (builder->has_free || !builder->has_bounds)) {
        return fail_empty(b, builder->has_free ? "nothing in it is free" : "it has no points");
    }
    if (builder->has_free) {
        b->points = builder->points.items;
        b->sources = builder->sources.items;
        return true;
    }
    b->points = tv_allocate(b->point_count += 4, sizeof *b->points);
    b->sources = tv_allocate(++b->source_count, sizeof *b->sources);
    if (!tv_cdt_had(&b->cdt, b->points && b->sources)) return false;
    if (points) memcpy(b->points, builder->points.items, points * sizeof *b->points);
    if (sources) memcpy(b->sources, builder->sources.items, sources * sizeof *b->sources);
    tv_box box = builder->has_bounds ? builder->bounds : default_bounds(builder);
    tv_point ring[] = {box.min, {box.max.x, box.min.y}, box.max, {box.min.x, box.max.y}};
    memcpy(b->points + points, ring, sizeof ring);
    b->sources[sources] =
        (tv_source){(int32_t)points, 4, TV_FREE, (int32_t)sources, (int32_t)sources};
    return true;
}

/* ---- The first pass ---- */

static void list_segments(build *b, bool lines) {
    for (size_t number = 0; number < b->source_count; number++) {
        const tv_source *source = &b->sources[number];
        const int32_t *vertices = b->vertices + source->first;
        if ((source->role == TV_THIN_WALL) != lines) continue;
        for (int32_t i = 0; i < source->count - lines; i++) {
            int32_t from = vertices[i], to = vertices[i + 1 < source->count ? i + 1 : 0];
            if (from == to) continue;
            b->segments[b->cdt.segment_count++] = (tv_segment){from, to, (int32_t)number, i};
        }
    }
}

static bool mesh_input(build *b) {
    tv_cdt *cdt = &b->cdt;
    b->vertices = tv_allocate(b->point_count, sizeof *b->vertices);
    cdt->segments = b->segments = tv_allocate(b->point_count, sizeof *b->segments);
    cdt->progress_to = 0.6;
    if (!tv_cdt_had(cdt, b->vertices && b->segments) ||
        !tv_cdt_triangulate(cdt, b->points, b->point_count, b->vertices)) {
        return false;
    }
    list_segments(b, false);
    cdt->first_line = cdt->segment_count;
    list_segments(b, true);
    if (!tv_cdt_constrain(cdt, true)) return false;
    b->is_free = calloc(cdt->triangle_count, sizeof *b->is_free);
    b->uses = calloc(cdt->vertex_count, sizeof *b->uses);
    return tv_cdt_had(cdt, b->is_free && b->uses) &&
           tv_mark_free(cdt, b->sources, b->source_count, b->is_free);
}

/* Labels each edge of free space with the one segment that makes it a wall, or with none. */
static bool choose_walls(build *b) {
    tv_cdt *cdt = &b->cdt;
    for (int32_t t = 0; (size_t)t < cdt->triangle_count; t++) {
        for (int32_t edge = 3 * t; b->is_free[t] && edge < 3 * t + 3; edge++) {
            b->uses[cdt->corners[edge]] |= IN_FREE_SPACE;
            if (cdt->labels[edge] == TV_NONE) continue;
            tv_bundle bundle = tv_cdt_bundle(cdt, cdt->labels[edge]);
            uint32_t segment = b->is_free[cdt->twins[edge] / 3] ? bundle.line : bundle.ring;
            if (segment == UINT32_MAX) {
                cdt->labels[edge] = TV_NONE;
                b->needs_remesh = true;
            } else {
                cdt->labels[edge] = (int32_t)segment;
                b->uses[tv_cdt_from(cdt, edge)] |= ON_WALL;
                b->wall_count++;
            }
        }
    }
    return b->wall_count || fail_empty(b, "its polygons enclose no area outside the obstacles");
}

static void keep_vertex(build *b, int32_t vertex) {
    if (b->uses[vertex] & ON_WALL) b->order.items[b->order.count++] = vertex;
    b->needs_remesh |= b->uses[vertex] == IN_FREE_SPACE;
    b->uses[vertex] = 0;
}

static bool order_vertices(build *b) {
    tv_cdt *cdt = &b->cdt;
    if (!tv_cdt_had(cdt, TV_RESERVE(b->order, cdt->vertex_count))) return false;
    for (size_t i = 0; i < b->point_count; i++) keep_vertex(b, b->vertices[i]);
    for (size_t i = cdt->first_crossing; i < cdt->vertex_count; i++) keep_vertex(b, (int32_t)i);

    tv_box box = tv_empty_box();
    for (size_t i = 0; i < b->order.count; i++) {
        tv_box_include(&box, cdt->points[b->order.items[i]]);
    }
    if (tv_longer_side(box) >= TV_MIN_EXTENT) return true;
    cdt->status = TV_FAIL(cdt->error, TV_INVALID, "the map is %g across, and must be at least %g",
                          tv_longer_side(box), TV_MIN_EXTENT);
    return false;
}

/* ---- The second pass ---- */

/* The walls, between places in b->order, whose points go to `points`. */
static tv_segment *list_walls(build *b, tv_point *points) {
    const tv_cdt *cdt = &b->cdt;
    tv_segment *walls = tv_allocate(b->wall_count, sizeof *walls), *wall = walls;
    if (!walls) return NULL;
    int32_t *places = cdt->vertex_corners; /* no longer needed */
    for (size_t i = 0; i < b->order.count; i++) {
        points[i] = cdt->points[b->order.items[i]];
        places[b->order.items[i]] = (int32_t)i;
    }
    for (int32_t edge = 0; (size_t)edge < 3 * cdt->triangle_count; edge++) {
        if (!b->is_free[edge / 3] || cdt->labels[edge] == TV_NONE) continue;
        *wall = b->segments[cdt->labels[edge]];
        wall->from = places[tv_cdt_from(cdt, edge)];
        wall++->to = places[tv_cdt_to(cdt, edge)];
    }
    return walls;
}

static bool remesh(build *b) {
    tv_cdt *cdt = &b->cdt;
    tv_point *points = tv_allocate(b->order.count, sizeof *points);
    tv_segment *walls = points ? list_walls(b, points) : NULL;
    bool ok = tv_cdt_had(cdt, walls);
    if (ok) {
        free(b->segments);
        free(b->is_free);
        b->segments = walls;
        tv_cdt_free(cdt);
        cdt->progress_from = 0.6;
        cdt->progress_to = 0.8;
        ok = tv_mesh_walls(cdt, points, b->order.count, b->order.items, walls, b->wall_count,
                           &b->is_free);
    }
    free(points);
    return ok;
}

/* ---- All of it ---- */

static tv_status make_mesh(const tv_builder *builder, const tv_run_options *run, tv_map *map,
                           tv_error *error) {
    build b = {.cdt = {.error = error, .run = run}};
    map->info.source_count = builder->sources.count;
    if (take_input(&b, builder) && mesh_input(&b) && choose_walls(&b) && order_vertices(&b) &&
        (!b.needs_remesh || remesh(&b))) {
        tv_cdt_had(&b.cdt, tv_extract(&b.cdt, b.is_free, &b.order, map));
    }
    if (!builder->has_free) {
        free(b.points);
        free(b.sources);
    }
    free(b.vertices);
    free(b.segments);
    free(b.is_free);
    free(b.uses);
    free(b.order.items);
    tv_cdt_free(&b.cdt);
    return b.cdt.status;
}

static bool finish(const tv_builder *builder, tv_map *map) {
    return tv_map_hold_names(map, &builder->frame, builder->labels.items, builder->text.items,
                             builder->text.count) &&
           tv_map_sort_triangles(map) && tv_map_finish(map);
}

static tv_status make_map(const tv_builder *builder, bool bare, const tv_run_options *run,
                          tv_map **result, tv_error *error) {
    *result = NULL;
    tv_map *map = builder ? calloc(1, sizeof *map) : NULL;
    if (!map) return TV_FAIL_MEMORY(error);
    tv_status status = make_mesh(builder, run, map, error);
    if (status == TV_OK) status = tv_report(run, 0.8, error);
    if (status == TV_OK && !(bare ? tv_map_measure(map) : finish(builder, map))) {
        status = TV_FAIL_MEMORY(error);
    }
    if (status == TV_OK) status = tv_report(run, 1, error);
    if (status == TV_OK) {
        *result = map;
    } else {
        tv_map_free(map);
    }
    return status;
}

tv_status tv_map_build(const tv_builder *builder, const tv_run_options *run, tv_map **map,
                       tv_error *error) {
    return make_map(builder, false, run, map, error);
}

tv_status tv_map_build_bare(const tv_builder *builder, const tv_run_options *run, tv_map **map,
                            tv_error *error) {
    return make_map(builder, true, run, map, error);
}
