/* Triangle's .poly: numbered vertices, segments, and a point in each hole. As in Triangle, free
 * space is what the segments enclose, less the faces that hold those points. */
#include <stdlib.h>
#include <string.h>

#include "read/faces.h"
#include "read/formats.h"
#include "read/scanner.h"

typedef struct graph {
    TV_ARRAY(tv_point) vertices;
    int32_t first; /* the number of the first vertex: 0 or 1 */
} graph;

static bool read_count(tv_scanner *scanner, const char *what, int32_t *count) {
    return tv_need_line(scanner, what) && tv_scan_integer(scanner, what, 0, TV_MAX_VERTICES, count);
}

/* Attributes and boundary markers, which end the lines, are skipped. */
static bool read_vertices(tv_scanner *scanner, graph *g) {
    int32_t count, dimension, number;
    if (!read_count(scanner, "the count of vertices", &count) ||
        (tv_size(scanner->line) > 0 &&
         !tv_scan_integer(scanner, "the dimension", 2, 2, &dimension))) {
        return false;
    }
    for (int32_t i = 0; i < count; i++) {
        tv_point point;
        if (!tv_need_line(scanner, "the last vertex") ||
            !tv_scan_integer(scanner, "the vertex's number", i ? g->first + i : 0,
                             i ? g->first + i : 1, &number) ||
            !tv_scan_point(scanner, &point)) {
            return false;
        }
        if (i == 0) g->first = number;
        if (!TV_PUSH(g->vertices, point)) return TV_EXHAUSTED(scanner->reading);
    }
    return true;
}

/* A .poly with no vertices, as Triangle writes them, has them in the .node file beside it. */
static bool read_node_file(tv_reading *reading, graph *g) {
    if (!reading->path || !tv_ends(tv_text_of(reading->path), ".poly")) {
        return TV_REFUSE(reading, "the vertices are in a .node file, so give the .poly's path");
    }
    tv_text stem = tv_text_of(reading->path);
    stem.end -= strlen("poly");
    tv_chars path = {0}, bytes = {0}, store = {0};
    const char *name = reading->name;
    size_t line = reading->line;
    bool ok = ((tv_append(&path, stem) && tv_append(&path, tv_text_of("node"))) ||
               TV_EXHAUSTED(reading)) &&
              reading->load(reading, path.items, &bytes);
    if (ok) {
        tv_text text = {bytes.items, bytes.items + bytes.count};
        reading->name = path.items;
        ok = tv_decode(reading, &text, &store);
        tv_scanner scanner = tv_scan(reading, text, false);
        ok = ok && read_vertices(&scanner, g);
    }
    reading->name = name;
    reading->line = line;
    free(path.items);
    free(bytes.items);
    free(store.items);
    return ok && (g->vertices.items || TV_REFUSE(reading, "the .node file has no vertices"));
}

static bool read_segments(tv_scanner *scanner, const graph *g) {
    int32_t count, number, a, b, last = g->first + (int32_t)g->vertices.count - 1;
    if (!read_count(scanner, "the count of segments", &count)) return false;
    for (int32_t i = 0; i < count; i++) {
        if (!tv_need_line(scanner, "the last segment") ||
            !tv_scan_integer(scanner, "the segment's number", 0, INT32_MAX, &number) ||
            !tv_scan_integer(scanner, "the segment's first vertex", g->first, last, &a) ||
            !tv_scan_integer(scanner, "the segment's second vertex", g->first, last, &b) ||
            !tv_add_segment(scanner->reading, g->vertices.items[a - g->first],
                            g->vertices.items[b - g->first])) {
            return false;
        }
    }
    return true;
}

static bool drop_holes(tv_scanner *scanner, tv_faces *faces) {
    int32_t count, number;
    if (!read_count(scanner, "the count of holes", &count) ||
        !tv_scan_end(scanner, "the count of holes")) {
        return false;
    }
    for (int32_t i = 0; i < count; i++) {
        tv_point point;
        if (!tv_need_line(scanner, "the last hole") ||
            !tv_scan_integer(scanner, "the hole's number", 0, INT32_MAX, &number) ||
            !tv_scan_point(scanner, &point)) {
            return false;
        }
        int32_t triangle = tv_map_locate(faces->map, point);
        if (triangle != TV_NONE) faces->kept[faces->of_triangle[triangle]] = false;
    }
    return true;
}

bool tv_read_triangle(tv_reading *reading, tv_text text) {
    tv_scanner scanner = tv_scan(reading, text, false);
    graph g = {0};
    tv_faces faces = {0};
    bool ok = read_vertices(&scanner, &g) && (g.vertices.items || read_node_file(reading, &g)) &&
              read_segments(&scanner, &g);
    size_t line = reading->line;
    ok = ok && tv_find_faces(reading, &faces);
    reading->line = line;
    ok = ok && drop_holes(&scanner, &faces) && tv_add_outlines(reading, faces.map, &faces, NULL);
    free(g.vertices.items);
    tv_faces_free(&faces);
    return ok;
}
