/* What many observers or routes leave unseen: gather pieces, carve each triangle, add the borders.
 * Nothing is rounded into a polygon on the way, so no slivers arise. */
#ifndef TV_COVER_SURVEY_H
#define TV_COVER_SURVEY_H

#include "query/cover/border.h"
#include "query/query.h"

typedef struct tv_request {
    const tv_map *map;
    const tv_point *points;
    size_t count;
    const tv_view_options *view;
    const size_t *routes; /* as in tv_cover_options; NULL when the points are observers */
    size_t route_count;
} tv_request;

static inline tv_point tv_snapped(const tv_request *asked, size_t index) {
    tv_point point = asked->points[index];
    bool inside = false;
    tv_place(asked->map, &point, tv_sight_of(asked->view, index).snap, &inside);
    return point;
}

/* Fills an empty border, for a checked request. The caller frees it, even after a failure. */
tv_status tv_survey(const tv_request *asked, double deviation, const tv_run_options *run,
                    tv_border *unseen, tv_error *error);

#endif
