#include "optimize/mesh.h"

#include <stdlib.h>
#include <string.h>

#include "base/parallel.h"
#include "geometry/predicates.h"

enum { FLIP_TESTS_PER_REPORT = 1 << 16 };

bool tv_mesh_open(tv_mesh *mesh, const tv_map *map) {
    size_t edges = 3 * map->info.triangle_count, sectors = map->info.wall_count;
    *mesh = (tv_mesh){.map = map, .edge_count = (int32_t)edges, .sector_count = (int32_t)sectors};
    mesh->sectors = tv_allocate(edges, sizeof *mesh->sectors);
    mesh->twins = tv_allocate(edges, sizeof *mesh->twins);
    mesh->points = tv_allocate(sectors, sizeof *mesh->points);
    if (!mesh->sectors || !mesh->twins || !mesh->points) return false;
    memcpy(mesh->twins, map->twins, edges * sizeof *mesh->twins);
    for (int32_t sector = 0; sector < mesh->sector_count; sector++) {
        mesh->points[sector] = tv_sector_point(map, sector);
        for (int32_t c = tv_sector_corner(map, sector); c >= 0; c = tv_turn_left(map, c)) {
            mesh->sectors[c] = sector;
        }
    }
    return true;
}

void tv_mesh_release(tv_mesh *mesh) {
    free(mesh->sectors);
    free(mesh->twins);
    free(mesh->points);
    *mesh = (tv_mesh){0};
}

tv_status tv_mesh_to_map(const tv_mesh *mesh, tv_mesh_kind kind, tv_map **map, tv_error *error) {
    int32_t *corners = tv_allocate((size_t)mesh->edge_count, sizeof *corners);
    if (!corners) return TV_FAIL_MEMORY(error);
    for (int32_t c = 0; c < mesh->edge_count; c++) {
        corners[c] = mesh->map->walls[mesh->sectors[c]].from;
    }
    tv_status status = tv_map_with_mesh(mesh->map, corners, mesh->twins, kind, map, error);
    free(corners);
    return status;
}

/* ---- Back to Delaunay ------------------------------------------------------------------------ */

static bool breaks_delaunay(const tv_mesh *mesh, int32_t edge) {
    int32_t twin = mesh->twins[edge];
    return twin >= 0 &&
           tv_incircle(tv_mesh_point(mesh, edge), tv_mesh_point(mesh, tv_next(edge)),
                       tv_mesh_point(mesh, tv_previous(edge)), tv_mesh_point(mesh, twin)) > 0;
}

static void join(tv_mesh *mesh, int32_t edge, int32_t twin) {
    mesh->twins[edge] = twin;
    if (twin >= 0) mesh->twins[twin] = edge;
}

/* The new diagonal is tv_next(edge), and the triangles' other edges are the four sides. */
static void flip(tv_mesh *mesh, int32_t edge) {
    int32_t twin = mesh->twins[edge];
    int32_t near = mesh->twins[tv_next(edge)], far = mesh->twins[tv_next(twin)];
    mesh->sectors[tv_previous(edge)] = mesh->sectors[twin];
    mesh->sectors[tv_previous(twin)] = mesh->sectors[edge];
    join(mesh, edge, far);
    join(mesh, twin, near);
    join(mesh, tv_next(edge), tv_next(twin));
}

tv_status tv_mesh_make_delaunay(tv_mesh *mesh, const tv_run_options *run, tv_error *error) {
    TV_ARRAY(int32_t) suspects = {0};
    tv_status status = TV_OK;
    int32_t checked = 0;
    for (size_t tests = 0; status == TV_OK && (suspects.count || checked < mesh->edge_count);) {
        int32_t edge = suspects.count ? suspects.items[--suspects.count] : checked++;
        if (breaks_delaunay(mesh, edge)) {
            int32_t twin = mesh->twins[edge];
            flip(mesh, edge);
            if (!TV_PUSH(suspects, edge) || !TV_PUSH(suspects, tv_previous(edge)) ||
                !TV_PUSH(suspects, twin) || !TV_PUSH(suspects, tv_previous(twin))) {
                status = TV_FAIL_MEMORY(error);
            }
        }
        if (status == TV_OK && tests++ % FLIP_TESTS_PER_REPORT == 0) {
            status = tv_report(run, (double)checked / mesh->edge_count, error);
        }
    }
    free(suspects.items);
    return status;
}

/* ---- Scouting -------------------------------------------------------------------------------- */

/* A view between the rays through two corners, about to leave a triangle over `edge`. */
struct tv_opening {
    int32_t edge, right, left, crossed;
};

/* Follows the right side of a view to its end, and stacks what splits off on the left. */
static bool follow(tv_scout *scout, tv_point from, tv_opening view) {
    const tv_mesh *mesh = scout->mesh;
    while (view.crossed < scout->reach && tv_scout_may_cross(scout, view.edge)) {
        int32_t apex = mesh->twins[view.edge];
        tv_point point = tv_mesh_point(mesh, apex);
        view.crossed++;
        if (tv_orient(from, tv_mesh_point(mesh, view.right), point) <= 0) {
            view.edge = tv_previous(apex);
            continue;
        }
        view.edge = tv_next(apex);
        if (tv_orient(from, tv_mesh_point(mesh, view.left), point) >= 0) continue;
        tv_opening left = {tv_previous(apex), apex, view.left, view.crossed};
        if (!TV_PUSH(scout->stack, left)) return false;
        view.left = apex;
    }
    return true;
}

bool tv_scout_look(tv_scout *scout, int32_t corner) {
    tv_point from = tv_mesh_point(scout->mesh, corner);
    tv_opening view = {corner, tv_next(corner), tv_previous(corner), 0};
    scout->seen.count = scout->stack.count = 0;
    while (TV_PUSH(scout->seen, view.right) && follow(scout, from, view)) {
        if (scout->stack.count == 0) return true;
        view = scout->stack.items[--scout->stack.count];
    }
    return false;
}

void tv_scout_release(tv_scout *scout) {
    free(scout->seen.items);
    free(scout->stack.items);
}
