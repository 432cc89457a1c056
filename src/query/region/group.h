/* The regions of many observers on one thread, a group at a time. */
#ifndef TV_GROUP_H
#define TV_GROUP_H

#include "query/query.h"

enum { TV_MOST_IN_SERIES = 65536 };

/* Checked observers first to first + count - 1, and where their regions go. */
typedef struct tv_series {
    const tv_point *observers;
    const tv_view_options *view;
    size_t first, count;
    bool any_order;     /* lets neighbours go together, which spares the cache */
    tv_advance advance; /* NULL for the scalar kernel */
    tv_status (*take)(void *user, size_t index, const tv_region *region);
    void *user;
    /* When set, it stands in for `take` wherever the views alone give the area. No observer may
     * then have a range or a cone. `expansions` is only for pacing. */
    tv_status (*take_area)(void *user, size_t index, double area, uint64_t expansions);
} tv_series;

/* Stops at the first status that is not TV_OK. */
tv_status tv_look_series(tv_query *query, const tv_series *series);

#endif
