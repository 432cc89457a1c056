/* VisiLibity's environments: a point a line, the outer ring first, and "//" lines between rings. */
#include "read/formats.h"
#include "read/scanner.h"

bool tv_read_environment(tv_reading *reading, tv_text text) {
    tv_scanner scanner = tv_scan(reading, text, false);
    bool in_ring = false;
    while (tv_size(text) > 0) {
        scanner.line = tv_trim(tv_take_line(&text));
        reading->line++;
        if (tv_starts(scanner.line, "//")) in_ring = false;
        if (tv_size(scanner.line) == 0 || tv_is_comment(scanner.line)) continue;
        int role = reading->shapes.list.count == 0 ? TV_FREE : TV_HOLE;
        tv_point point;
        if ((!in_ring && !tv_begin_shape(reading, role)) || !tv_scan_point(&scanner, &point) ||
            !tv_scan_end(&scanner, "x and y") || !tv_add_point(reading, point)) {
            return false;
        }
        in_ring = true;
    }
    return true;
}
