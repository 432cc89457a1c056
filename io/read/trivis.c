/* TriVis text: [SCALE], [BORDER] and [OBSTACLE] sections of points. In the indexed dialect,
 * [MAP_BORDER] and [MAP_OBSTACLE] list the ids of [MAP_POINTS]. */
#include <stdlib.h>

#include "read/formats.h"
#include "read/scanner.h"

typedef enum section { TITLE, SKIPPED, SCALE, RING, POINTS, INDEXED_RING } section;

typedef struct numbered {
    int32_t id;
    size_t line;
    tv_point point;
} numbered;

typedef struct trivis {
    tv_scanner scanner;
    section section;
    double scale; /* 0 until it is read */
    TV_ARRAY(numbered) points;
    bool sorted;
} trivis;

static int by_id(const void *a, const void *b) {
    int32_t first = ((const numbered *)a)->id, second = ((const numbered *)b)->id;
    return (first > second) - (first < second);
}

static bool sort_points(trivis *file) {
    numbered *points = file->points.items;
    if (!points) return TV_REFUSE(file->scanner.reading, "no [MAP_POINTS] come before this ring");
    if (file->sorted) return true;
    qsort(points, file->points.count, sizeof *points, by_id);
    for (size_t i = 1; i < file->points.count; i++) {
        if (points[i].id != points[i - 1].id) continue;
        file->scanner.reading->line =
            points[i].line > points[i - 1].line ? points[i].line : points[i - 1].line;
        return TV_REFUSE(file->scanner.reading, "point %ld is given twice", (long)points[i].id);
    }
    file->sorted = true;
    return true;
}

static bool begin_section(trivis *file) {
    tv_reading *reading = file->scanner.reading;
    tv_text line = file->scanner.line;
    if (line.end[-1] != ']') {
        return TV_REFUSE(reading, "\"%.*s\" is not a section such as [BORDER]", TV_QUOTE(line));
    }
    tv_text name = tv_trim((tv_text){line.at + 1, line.end - 1});
    file->section = tv_is(name, "SCALE")                           ? SCALE
                    : tv_is_among(name, "BORDER OBSTACLE")         ? RING
                    : tv_is(name, "MAP_POINTS")                    ? POINTS
                    : tv_is_among(name, "MAP_BORDER MAP_OBSTACLE") ? INDEXED_RING
                                                                   : SKIPPED;
    if (file->section == SKIPPED && file->points.count == 0 && !tv_is_among(name, "INFO NAME")) {
        tv_notify(reading, TV_NOTE_WARNING, "skipping the unknown section %.*s", TV_QUOTE(line));
    }
    if (file->section == POINTS && file->sorted) {
        return TV_REFUSE(reading, "[MAP_POINTS] must come before the rings that use them");
    }
    if (file->section == INDEXED_RING && !sort_points(file)) return false;
    if (file->section != RING && file->section != INDEXED_RING) return true;
    return tv_begin_shape(reading, tv_ends(name, "BORDER") ? TV_FREE : TV_OBSTACLE);
}

static bool read_scale(trivis *file) {
    tv_scanner *scanner = &file->scanner;
    if (file->scale != 0) return TV_REFUSE(scanner->reading, "the scale is given twice");
    return tv_scan_number(scanner, "the scale", &file->scale) &&
           (file->scale > 0 || TV_REFUSE(scanner->reading, "the scale must be above 0")) &&
           tv_scan_end(scanner, "the scale");
}

static bool read_entry(trivis *file) {
    tv_scanner *scanner = &file->scanner;
    tv_reading *reading = scanner->reading;
    numbered item = {.line = reading->line};
    switch (file->section) {
    case TITLE:
        return !tv_written_number(tv_next_word(scanner), NULL, 0, &item.point.x) ||
               TV_REFUSE(reading, "numbers come before the first section, such as [BORDER]");
    case SCALE: return read_scale(file);
    case RING:
        return tv_scan_point(scanner, &item.point) && tv_scan_end(scanner, "x and y") &&
               tv_add_point(reading, item.point);
    case POINTS:
        return tv_scan_integer(scanner, "the point's id", 0, INT32_MAX, &item.id) &&
               tv_scan_point(scanner, &item.point) && tv_scan_end(scanner, "id, x and y") &&
               (TV_PUSH(file->points, item) || TV_EXHAUSTED(reading));
    case INDEXED_RING:
        while (tv_size(scanner->line) > 0) {
            if (!tv_scan_integer(scanner, "the point's id", 0, INT32_MAX, &item.id)) return false;
            const numbered *found =
                bsearch(&item, file->points.items, file->points.count, sizeof item, by_id);
            if (!found) return TV_REFUSE(reading, "[MAP_POINTS] has no point %ld", (long)item.id);
            if (!tv_add_point(reading, found->point)) return false;
        }
        return true;
    default: return true;
    }
}

bool tv_read_trivis(tv_reading *reading, tv_text text) {
    trivis file = {.scanner = tv_scan(reading, text, false)};
    bool ok = true;
    while (ok && tv_next_line(&file.scanner)) {
        ok = *file.scanner.line.at == '[' ? begin_section(&file) : read_entry(&file);
    }
    free(file.points.items);
    tv_point *points = reading->shapes.points.items;
    for (size_t i = 0; file.scale > 0 && i < reading->shapes.points.count; i++) {
        points[i] = tv_scale(points[i], file.scale);
    }
    return ok;
}
