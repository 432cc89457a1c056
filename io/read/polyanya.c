/* Polyanya's navigation meshes, versions 2 and 3. Each walkable face is a free polygon and each of
 * its blocked edges a thin wall, which stays one only where there is free space beyond it. */
#include <stdlib.h>

#include "read/formats.h"
#include "read/scanner.h"

typedef struct navmesh {
    tv_scanner scanner;
    int32_t version, vertex_count, face_count;
    TV_ARRAY(tv_point) vertices;
    TV_ARRAY(tv_point) face;
    TV_ARRAY(tv_point) blocked; /* the two ends of each edge */
} navmesh;

static bool read_vertex(navmesh *mesh) {
    tv_scanner *scanner = &mesh->scanner;
    tv_point point;
    if (!tv_scan_point(scanner, &point)) return false;
    int32_t count = 0, face;
    if (mesh->version == 2 &&
        !tv_scan_integer(scanner, "the count of a vertex's faces", 0, INT32_MAX, &count)) {
        return false;
    }
    for (int32_t i = 0; i < count; i++) {
        if (!tv_scan_integer(scanner, "a face", -1, mesh->face_count - 1, &face)) return false;
    }
    return TV_PUSH(mesh->vertices, point) || TV_EXHAUSTED(scanner->reading);
}

/* Neighbour j lies across the edge from corner j - 1 to corner j. */
static bool read_neighbours(navmesh *mesh, bool walkable) {
    int32_t first = mesh->version - 2, least = first ? -mesh->face_count : -1, neighbour;
    const tv_point *corners = mesh->face.items;
    for (size_t j = 0, before = mesh->face.count - 1; j < mesh->face.count; before = j++) {
        if (!tv_scan_integer(&mesh->scanner, "a face's neighbour", least,
                             mesh->face_count - 1 + first, &neighbour)) {
            return false;
        }
        if (walkable && neighbour < first &&
            !(TV_PUSH(mesh->blocked, corners[before]) && TV_PUSH(mesh->blocked, corners[j]))) {
            return TV_EXHAUSTED(mesh->scanner.reading);
        }
    }
    return true;
}

static bool read_face(navmesh *mesh) {
    tv_scanner *scanner = &mesh->scanner;
    tv_reading *reading = scanner->reading;
    int32_t first = mesh->version - 2, walkable = 1, count, vertex;
    if ((first && !tv_scan_integer(scanner, "a face's walkable flag", 0, 1, &walkable)) ||
        !tv_scan_integer(scanner, "the count of a face's vertices", 3, TV_MAX_VERTICES, &count) ||
        (walkable && !tv_begin_shape(reading, TV_FREE))) {
        return false;
    }
    for (mesh->face.count = 0; count > 0; count--) {
        if (!tv_scan_integer(scanner, "a face's vertex", first, mesh->vertex_count - 1 + first,
                             &vertex)) {
            return false;
        }
        tv_point corner = mesh->vertices.items[vertex - first];
        if (!TV_PUSH(mesh->face, corner)) return TV_EXHAUSTED(reading);
        if (walkable && !tv_add_point(reading, corner)) return false;
    }
    return read_neighbours(mesh, walkable);
}

bool tv_read_polyanya(tv_reading *reading, tv_text text) {
    navmesh mesh = {.scanner = tv_scan(reading, text, true)};
    tv_scanner *scanner = &mesh.scanner;
    bool ok =
        (tv_is(tv_next_word(scanner), "mesh") ||
         TV_REFUSE(reading, "a Polyanya mesh starts with the word \"mesh\"")) &&
        tv_scan_integer(scanner, "the version", 2, 3, &mesh.version) &&
        tv_scan_integer(scanner, "the count of vertices", 1, TV_MAX_VERTICES, &mesh.vertex_count) &&
        tv_scan_integer(scanner, "the count of faces", 1, TV_MAX_VERTICES, &mesh.face_count);
    for (int32_t i = 0; ok && i < mesh.vertex_count; i++) ok = read_vertex(&mesh);
    for (int32_t i = 0; ok && i < mesh.face_count; i++) ok = read_face(&mesh);
    ok = ok && tv_scan_end(scanner, "the last face");
    for (size_t i = 0; ok && i < mesh.blocked.count; i += 2) {
        ok = tv_add_segment(reading, mesh.blocked.items[i], mesh.blocked.items[i + 1]);
    }
    free(mesh.vertices.items);
    free(mesh.face.items);
    free(mesh.blocked.items);
    return ok;
}
