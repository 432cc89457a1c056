#include "query/region/group.h"

#include <stdlib.h>
#include <string.h>

#include "query/kernels/area.h"

_Static_assert((int)TV_GROUP <= TV_MOST_TRACED && (int)TV_GROUP <= TV_MOST_LOCATED,
               "a group goes through whole");

enum { PLACE_BITS = 7, PLACES = 1 << 2 * PLACE_BITS, FEWEST_SORTED = 1024 };

static uint32_t place_along(double offset, double scale) {
    double place = offset * scale;
    return place > 0 && place < (1 << PLACE_BITS) ? (uint32_t)place : 0;
}

/* By bands of four rows, and within them by columns. */
static uint32_t place_of(const tv_map *map, tv_point point) {
    const double scale = map->steps.scale * ((1 << PLACE_BITS) / (2 * TV_LATTICE_REACH));
    tv_point offset = tv_sub(point, map->steps.low);
    uint32_t column = place_along(offset.x, scale), row = place_along(offset.y, scale);
    return ((row / 4 << PLACE_BITS) + column) * 4 + row % 4;
}

/* A counting sort. `order` has room for twice the count, and PLACES more. */
static void put_in_order(const tv_map *map, const tv_series *series, uint16_t *order) {
    if (!series->any_order || series->count < FEWEST_SORTED) {
        for (size_t i = 0; i < series->count; i++) order[i] = (uint16_t)i;
        return;
    }
    uint16_t *places = order + series->count, *starts = places + series->count, total = 0;
    memset(starts, 0, PLACES * sizeof *starts);
    for (size_t i = 0; i < series->count; i++) {
        places[i] = (uint16_t)place_of(map, series->observers[series->first + i]);
        starts[places[i]]++;
    }
    for (size_t place = 0; place < PLACES; place++) {
        uint16_t count = starts[place];
        starts[place] = total;
        total += count;
    }
    for (size_t i = 0; i < series->count; i++) order[starts[places[i]]++] = (uint16_t)i;
}

static tv_status take_outside(tv_query *query, const tv_series *series, size_t index) {
    tv_outline_outside(&query->outline, series->observers[index],
                       tv_sight_of(series->view, index).range);
    return series->take(series->user, index, &query->outline.region);
}

static tv_status look_alone(tv_query *query, const tv_series *series, size_t index) {
    tv_sight sight = tv_sight_of(series->view, index);
    tv_status status = tv_look(query, series->observers[index], &sight);
    if (status == TV_OK && series->take_area) {
        tv_area_grids grids = tv_area_grids_of(query->fan.map);
        double area = 0;
        if (tv_area_of(tv_sum_views(&query->fan, &query->eye, grids), grids, &area))
            return series->take_area(series->user, index, area, query->eye.expansions);
    }
    if (status == TV_OUTSIDE) return take_outside(query, series, index);
    if (status != TV_OK ||
        !tv_outline_trace(&query->outline, &query->fan, &query->eye, sight.antennae)) {
        return TV_NO_MEMORY;
    }
    return series->take(series->user, index, &query->outline.region);
}

typedef struct group {
    const uint16_t *order;
    size_t count;
    tv_point points[TV_GROUP];
    tv_location locations[TV_GROUP];
} group;

static bool seed_group(tv_fan *fan, tv_eye *eyes, const tv_series *series, group *members) {
    for (size_t i = 0; i < members->count; i++)
        members->points[i] = series->observers[series->first + members->order[i]];
    tv_place_all(fan->map, members->points, members->count, series->view, members->locations);
    tv_fan_clear(fan);
    for (size_t i = 0; i < members->count; i++) {
        tv_location location = members->locations[i];
        if (location.triangle == TV_NONE) continue;
        tv_sight sight = tv_sight_of(series->view, series->first + members->order[i]);
        eyes->at = members->points[i];
        eyes->range = sight.range;
        if (!tv_seed_point(fan, eyes++, location.triangle, location.inside, sight.heading,
                           sight.fov))
            return false;
    }
    return true;
}

static tv_status hand_over(tv_query *query, const tv_eye *eye, const tv_series *series,
                           const group *members) {
    tv_outline *outline = &query->outline;
    const tv_eye *end = eye + query->fan.eye_count, *traced = eye;
    bool antennae = series->view && series->view->antennae;
    tv_status status = TV_OK;
    for (size_t i = 0; i < members->count && status == TV_OK; i++) {
        size_t index = series->first + members->order[i];
        if (members->locations[i].triangle == TV_NONE) {
            status = take_outside(query, series, index);
            continue;
        }
        if (eye == traced)
            traced += tv_outline_begin(outline, &query->fan, eye, (size_t)(end - eye), antennae);
        if (eye == traced || !tv_outline_finish(outline, query->fan.map, eye++))
            return TV_NO_MEMORY;
        status = series->take(series->user, index, &outline->region);
    }
    return status;
}

static tv_status hand_over_areas(tv_query *query, tv_lanes *lanes, const tv_series *series,
                                 const group *members) {
    tv_area_grids grids = tv_area_grids_of(query->fan.map);
    tv_area_sum sums[TV_GROUP] = {{0, 0}};
#if TV_HAS_LANES
    tv_sum_leaves_avx2(lanes, grids, sums);
#endif
    const tv_area_sum *sum = sums;
    uint64_t expansions = lanes->expansions / members->count;
    tv_status status = TV_OK;
    for (size_t i = 0; i < members->count && status == TV_OK; i++) {
        size_t index = series->first + members->order[i];
        double area = 0;
        if (members->locations[i].triangle == TV_NONE) {
            status = take_outside(query, series, index);
        } else if (tv_area_of(*sum++, grids, &area)) {
            status = series->take_area(series->user, index, area, expansions);
        } else {
            status = look_alone(query, series, index);
        }
    }
    return status;
}

/* TV_TOO_LARGE, with nothing handed over, when the group must be smaller. */
static tv_status look_together(tv_query *query, tv_lanes *lanes, const tv_series *series,
                               const uint16_t *order, size_t count) {
    group members;
    members.order = order;
    members.count = count;
    if (!seed_group(&query->fan, lanes->eyes, series, &members)) return TV_NO_MEMORY;
    lanes->unlinked = series->take_area != NULL;
    tv_status status = tv_expand_lanes(lanes, series->advance);
    if (status != TV_OK) return status;
    return lanes->unlinked ? hand_over_areas(query, lanes, series, &members)
                           : hand_over(query, lanes->eyes, series, &members);
}

tv_status tv_look_series(tv_query *query, const tv_series *series) {
    if (!TV_RESERVE(query->order, 2 * series->count + PLACES)) return TV_NO_MEMORY;
    uint16_t *order = query->order.items;
    put_in_order(query->fan.map, series, order);
    if (!series->advance) tv_query_keep_scalar(query);
    tv_lanes *lanes = series->advance ? tv_lanes_of(query) : NULL;
    tv_status status = series->advance && !lanes ? TV_NO_MEMORY : TV_OK;
    for (size_t done = 0; done < series->count && status == TV_OK;) {
        size_t count = lanes ? lanes->group_size : 1;
        if (count > series->count - done) count = series->count - done;
        for (size_t i = done + count; i < done + 2 * count && i < series->count; i++) {
            TV_PREFETCH(&series->observers[series->first + order[i]]);
        }
        status = count > 1 ? look_together(query, lanes, series, order + done, count)
                           : look_alone(query, series, series->first + order[done]);
        if (lanes && status == TV_TOO_LARGE) {
            lanes->group_size = count / 2;
            status = TV_OK;
            continue;
        }
        if (lanes && query->fan.rays.count < TV_LANE_RAYS / 8) {
            lanes->group_size = 2 * lanes->group_size < TV_GROUP ? 2 * lanes->group_size : TV_GROUP;
        }
        done += count;
    }
    return status;
}
