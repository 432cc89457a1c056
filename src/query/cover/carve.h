/* What pieces leave unseen of one triangle. */
#ifndef TV_COVER_CARVE_H
#define TV_COVER_CARVE_H

#include "query/cover/border.h"
#include "query/cover/pace.h"
#include "query/cover/pieces.h"

/* Fills an empty border with the reduced boundary of what the listed pieces, all of one triangle,
 * leave of it. False when memory runs out, or the pace says to stop. */
bool tv_carve(const tv_map *map, const tv_pieces *pieces, const size_t *list, size_t count,
              tv_pace *pace, tv_border *unseen);

#endif
