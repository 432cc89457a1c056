/* Jansson with its errors turned into the reading's, and arrays of positions into shapes. */
#ifndef TV_JSON_H
#define TV_JSON_H

#include <jansson.h>

#include "read/formats.h"

typedef bool tv_json_visitor(tv_reading *reading, json_t *value);

/* Visits each JSON text of the file: one, or one a line. */
bool tv_read_json(tv_reading *reading, tv_text text, tv_json_visitor *visit);

/* Each reads an array nested as its name says. Heights are dropped. */
tv_json_visitor tv_add_json_point, tv_add_json_line, tv_add_json_polygon;
bool tv_add_json_shape(tv_reading *reading, json_t *positions, int role);
bool tv_visit_each(tv_reading *reading, json_t *array, tv_json_visitor *visit);

#endif
