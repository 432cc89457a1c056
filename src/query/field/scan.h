/* The cells of a tile that one observer sees. Its region is filled in a row at a time, and the few
 * cells within rounding of its boundary are settled by exact sight lines. */
#ifndef TV_FIELD_SCAN_H
#define TV_FIELD_SCAN_H

#include "query/field/field.h"
#include "query/query.h"

/* Cells are numbered within the tile. */
typedef struct tv_crossed {
    size_t cell; /* the first past the region's edge */
    int32_t change;
} tv_crossed;

typedef struct tv_doubted {
    size_t first, end;
} tv_doubted;

/* One thread's memory. */
typedef struct tv_scanner {
    tv_query *query;
    int32_t *changes; /* in the count of observers, from each cell's forerunner; and one more */
    TV_ARRAY(tv_crossed) crossed;
    TV_ARRAY(tv_doubted) doubted;
} tv_scanner;

/* Rows first to end - 1 of the grid. */
typedef struct tv_rows {
    size_t first, end;
} tv_rows;

/* Adds to scanner->changes, and tells which rows of the whole grid the observer may see.
 * False when memory runs out. */
bool tv_scan_observer(tv_scanner *scanner, const tv_tile *tile, tv_point observer,
                      const tv_sight *sight, tv_rows *rows);

static inline tv_rows tv_tile_rows(const tv_tile *tile) {
    size_t columns = tile->grid->columns;
    return (tv_rows){tile->first / columns, (tile->first + tile->count - 1) / columns + 1};
}

#endif
