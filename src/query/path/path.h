/* One shortest path, for the single call and the batch alike. */
#ifndef TV_PATH_H
#define TV_PATH_H

#include "query/query.h"

/* For checked points. The path lasts until the query's next call. NULL when memory runs out. */
const tv_path *tv_find_path(tv_query *query, tv_point from, tv_point to, const tv_sight *sight);

#endif
