/* The .poly of the pathfinding benchmarks: "polygon" or "poly", the version 1, a count, and each
 * ring as a count and its points. Free space is what lies inside an odd number of rings. */
#include <stdlib.h>

#include "read/faces.h"
#include "read/formats.h"
#include "read/scanner.h"

/* A point well inside a face: the centre of its largest triangle. */
typedef struct probe {
    tv_point point;
    double size;
    int32_t face;
} probe;

typedef TV_ARRAY(tv_point) segments; /* two ends each */

static bool read_ring(tv_scanner *scanner, segments *ends) {
    tv_reading *reading = scanner->reading;
    int32_t count;
    tv_point first, last, point;
    if (!tv_scan_integer(scanner, "the count of a ring's points", 1, TV_MAX_VERTICES, &count) ||
        !tv_scan_point(scanner, &first) || !tv_begin_shape(reading, TV_THIN_WALL) ||
        !tv_add_point(reading, first)) {
        return false;
    }
    for (last = first; count-- > 0; last = point) {
        point = first;
        if ((count > 0 && !tv_scan_point(scanner, &point)) || !tv_add_point(reading, point)) {
            return false;
        }
        if (!TV_PUSH(*ends, last) || !TV_PUSH(*ends, point)) return TV_EXHAUSTED(reading);
    }
    return true;
}

static int by_height(const void *a, const void *b) {
    double first = ((const probe *)a)->point.y, second = ((const probe *)b)->point.y;
    return (first > second) - (first < second);
}

static void place_probes(const tv_faces *faces, probe *probes) {
    const tv_map_info *info = tv_map_describe(faces->map);
    for (size_t i = 0; i < info->triangle_count; i++) {
        const int32_t *corners = info->triangles + 3 * i;
        tv_point a = info->vertices[corners[0]];
        tv_point b = tv_sub(info->vertices[corners[1]], a),
                 c = tv_sub(info->vertices[corners[2]], a);
        probe here = {tv_add(a, tv_scale(tv_add(b, c), 1.0 / 3)), fabs(tv_cross(b, c)),
                      faces->of_triangle[i]};
        if (here.size >= probes[here.face].size) probes[here.face] = here;
    }
    qsort(probes, (size_t)faces->count, sizeof *probes, by_height);
}

/* Flips the faces whose probe has the segment straight to its right. */
static void flip_faces(tv_faces *faces, const probe *probes, tv_point low, tv_point high) {
    int32_t first = 0;
    for (int32_t end = faces->count; first < end;) {
        int32_t middle = first + (end - first) / 2;
        if (probes[middle].point.y < low.y) {
            first = middle + 1;
        } else {
            end = middle;
        }
    }
    for (int32_t i = first; i < faces->count && probes[i].point.y < high.y; i++) {
        faces->kept[probes[i].face] ^=
            tv_cross(tv_sub(high, low), tv_sub(probes[i].point, low)) > 0;
    }
}

static bool keep_odd_faces(tv_reading *reading, tv_faces *faces, const segments *ends) {
    probe *probes = calloc((size_t)faces->count, sizeof *probes);
    if (!probes) return TV_EXHAUSTED(reading);
    place_probes(faces, probes);
    for (int32_t face = 0; face < faces->count; face++) faces->kept[face] = false;
    for (size_t i = 0; i < ends->count; i += 2) {
        tv_point a = ends->items[i], b = ends->items[i + 1];
        flip_faces(faces, probes, a.y < b.y ? a : b, a.y < b.y ? b : a);
    }
    free(probes);
    return true;
}

bool tv_read_benchmark(tv_reading *reading, tv_text text) {
    tv_scanner scanner = tv_scan(reading, text, true);
    int32_t version, count = 0;
    segments ends = {0};
    tv_faces faces = {0};
    bool ok = (tv_is_among(tv_next_word(&scanner), "polygon poly") ||
               TV_REFUSE(reading, "the format starts with the word \"polygon\"")) &&
              tv_scan_integer(&scanner, "the version", 1, 1, &version) &&
              tv_scan_integer(&scanner, "the count of rings", 0, TV_MAX_VERTICES, &count);
    for (int32_t i = 0; ok && i < count; i++) ok = read_ring(&scanner, &ends);
    ok = ok && tv_scan_end(&scanner, "the last ring") && tv_find_faces(reading, &faces) &&
         keep_odd_faces(reading, &faces, &ends) &&
         tv_add_outlines(reading, faces.map, &faces, NULL);
    /* A side that two rings share is no boundary of the odd part, so it is no wall. */
    tv_shapes *shapes = &reading->shapes;
    while (shapes->list.count && shapes->list.items[shapes->list.count - 1].role == TV_THIN_WALL) {
        shapes->list.count--;
    }
    free(ends.items);
    tv_faces_free(&faces);
    return ok;
}
