/* A face is a part of a map's free space that walls close off. Formats that give bare segments
 * build a map of thin walls, choose among its faces, and take the outlines of those. */
#ifndef TV_FACES_H
#define TV_FACES_H

#include "read/reading.h"

typedef struct tv_faces {
    tv_map *map;
    int32_t count;
    int32_t *of_triangle;
    bool *kept; /* for each face; at first, all but the one round the outside */
} tv_faces;

typedef TV_ARRAY(bool) tv_flags;

/* Uses up the reading's shapes, which are thin walls. */
bool tv_find_faces(tv_reading *reading, tv_faces *faces);
void tv_faces_free(tv_faces *faces);
/* Adds the kept faces as polygons and the walls between them as thin walls. With NULL for `faces`
 * it adds all free space. `joints`, unless NULL, tells of each point whether more than two walls
 * meet there. */
bool tv_add_outlines(tv_reading *reading, const tv_map *map, const tv_faces *faces,
                     tv_flags *joints);

#endif
