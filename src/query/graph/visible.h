/* The vertices or targets that one observer sees. Both calls fill query->indices, in rising order.
 */
#ifndef TV_VISIBLE_H
#define TV_VISIBLE_H

#include "query/query.h"

/* For a checked observer, which ends up in query->eye.at. With `targets` NULL it lists vertices.
 * TV_OK, TV_OUTSIDE or TV_NO_MEMORY. */
tv_status tv_list_visible(tv_query *query, tv_point observer, const tv_sight *sight,
                          const tv_targets *targets);

/* The vertices that `vertex` sees at angles from 0 up to but not including half a turn. Of two
 * that see each other, just one lists the other. TV_OK or TV_NO_MEMORY. */
tv_status tv_list_visible_above(tv_query *query, int32_t vertex, double range);

#endif
