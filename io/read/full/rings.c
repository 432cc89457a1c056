/* Bare JSON arrays: rings with the outer one first, one ring, or several polygons. In a point
 * list they are points or lines. */
#include "read/full/json.h"

static bool add_numbered_point(tv_reading *reading, json_t *position) {
    reading->unit = "point";
    reading->line++;
    return tv_add_json_point(reading, position);
}

static bool add_arrays(tv_reading *reading, json_t *value) {
    int depth = 0;
    for (json_t *inner = value; json_is_array(inner); inner = json_array_get(inner, 0)) depth++;
    if (json_is_array(value) && json_array_size(value) == 0) return true;
    if (reading->take_feature) {
        return tv_visit_each(reading, value, depth == 2 ? add_numbered_point : tv_add_json_line);
    }
    if (depth == 2) return tv_add_json_shape(reading, value, tv_ring_role(reading, 0));
    return depth == 4 ? tv_visit_each(reading, value, tv_add_json_polygon)
                      : tv_add_json_polygon(reading, value);
}

bool tv_read_rings(tv_reading *reading, tv_text text) {
    return tv_read_json(reading, text, add_arrays);
}
