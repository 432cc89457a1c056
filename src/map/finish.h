/* From a bare mesh to a finished map. The calls that return bool fail only for want of memory,
 * and leave the map fit for tv_map_free. */
#ifndef TV_FINISH_H
#define TV_FINISH_H

#include "map/map.h"

/* Allocate, or copy, an array that the map will hold, and count it in info.bytes. */
void *tv_map_hold(tv_map *map, size_t count, size_t item_size);
void *tv_map_hold_copy(tv_map *map, const void *items, size_t count, size_t item_size);

/* Allocates the points, walls, corners and twins that info counts. */
bool tv_map_hold_mesh(tv_map *map);
/* Copies the frame and the labels of info.source_count sources. */
bool tv_map_hold_names(tv_map *map, const tv_frame *frame, const int32_t *labels, const char *text,
                       size_t text_size);
/* Renumbers the triangles along a space-filling curve. */
bool tv_map_sort_triangles(tv_map *map);
/* Derives the rest of info, and the wall edges, sectors and components. */
bool tv_map_measure(tv_map *map);
/* The same, and all the indices that queries need. */
bool tv_map_finish(tv_map *map);

bool tv_frame_is_valid(const tv_frame *frame);
/* The copy owns its crs. */
bool tv_frame_copy(const tv_frame *frame, tv_frame *copy);

/* The parts of tv_map_finish that have files of their own. */
bool tv_area_sums_build(tv_map *map);
bool tv_wall_tree_build(tv_map *map);
bool tv_locator_build(tv_map *map);
void tv_locator_free(tv_locator *locator);

#endif
