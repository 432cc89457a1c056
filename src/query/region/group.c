#include "query/region/group.h"

#include <stdlib.h>

enum { PLACE_BITS = 6, PLACES = 1 << 2 * PLACE_BITS, FEWEST_SORTED = 512 };

static uint32_t spread_bits(uint32_t value) {
    value = (value | value << 4) & 0x0f0f;
    value = (value | value << 2) & 0x3333;
    return (value | value << 1) & 0x5555;
}

static uint32_t place_along(double offset, double scale) {
    double place = offset * scale;
    return place > 0 && place < (1 << PLACE_BITS) ? (uint32_t)place : 0;
}

/* Along a Z curve over the bounds. */
static uint32_t place_of(const tv_map *map, tv_point point) {
    const double scale = map->steps.scale * ((1 << PLACE_BITS) / (2 * TV_LATTICE_REACH));
    tv_point offset = tv_sub(point, map->steps.low);
    return spread_bits(place_along(offset.x, scale)) | spread_bits(place_along(offset.y, scale))
                                                           << 1;
}

static void put_in_order(const tv_map *map, const tv_series *series, uint16_t *order) {
    if (!series->any_order || series->count < FEWEST_SORTED) {
        for (size_t i = 0; i < series->count; i++) order[i] = (uint16_t)i;
        return;
    }
    uint16_t places[TV_MOST_IN_SERIES], starts[PLACES + 1] = {0};
    for (size_t i = 0; i < series->count; i++) {
        places[i] = (uint16_t)place_of(map, series->observers[series->first + i]);
        starts[places[i] + 1]++;
    }
    for (size_t place = 0; place < PLACES; place++) starts[place + 1] += starts[place];
    for (size_t i = 0; i < series->count; i++) order[starts[places[i]]++] = (uint16_t)i;
}

/* `eye` is NULL for an observer outside. */
static tv_status hand_over(tv_query *query, const tv_series *series, size_t index,
                           const tv_eye *eye) {
    tv_sight sight = tv_sight_of(series->view, index);
    if (!eye) {
        tv_outline_outside(&query->outline, series->observers[index], sight.range);
    } else if (!tv_outline_trace(&query->outline, &query->fan, eye, sight.antennae)) {
        return TV_NO_MEMORY;
    }
    return series->take(series->user, index, &query->outline.region);
}

static tv_status look_alone(tv_query *query, const tv_series *series, size_t index) {
    tv_sight sight = tv_sight_of(series->view, index);
    tv_status status = tv_look(query, series->observers[index], &sight);
    if (status == TV_NO_MEMORY) return status;
    return hand_over(query, series, index, status == TV_OK ? &query->eye : NULL);
}

/* TV_TOO_LARGE, with nothing handed over, when the group must be smaller. */
static tv_status look_together(tv_query *query, tv_lanes *lanes, const tv_series *series,
                               const uint16_t *order, size_t count) {
    const tv_eye *eyes[TV_GROUP];
    tv_fan_clear(&query->fan);
    for (size_t i = 0; i < count; i++) {
        size_t index = series->first + order[i];
        tv_sight sight = tv_sight_of(series->view, index);
        tv_eye *eye = &lanes->eyes[query->fan.eye_count];
        tv_status status = tv_seed_observer(&query->fan, eye, series->observers[index], &sight);
        if (status == TV_NO_MEMORY) return status;
        eyes[i] = status == TV_OK ? eye : NULL;
    }
    tv_status status = tv_expand_lanes(lanes, series->advance);
    for (size_t i = 0; i < count && status == TV_OK; i++) {
        status = hand_over(query, series, series->first + order[i], eyes[i]);
    }
    return status;
}

/* Megabytes of address space, of which ordinary regions touch a few pages. */
static tv_lanes *lanes_of(tv_query *query) {
    tv_scratch *scratch = &query->scratch[TV_SCRATCH_LANES];
    if (scratch->data) return scratch->data;
    tv_lanes *lanes = malloc(sizeof *lanes);
    if (!lanes) return NULL;
    lanes->fan = &query->fan;
    lanes->group_size = TV_GROUP;
    *scratch = (tv_scratch){lanes, free};
    return lanes;
}

tv_status tv_look_series(tv_query *query, const tv_series *series) {
    uint16_t order[TV_MOST_IN_SERIES];
    put_in_order(query->fan.map, series, order);
    query->outline.wide &= series->advance != NULL;
    tv_lanes *lanes = series->advance ? lanes_of(query) : NULL;
    tv_status status = series->advance && !lanes ? TV_NO_MEMORY : TV_OK;
    for (size_t done = 0; done < series->count && status == TV_OK;) {
        size_t count = lanes ? lanes->group_size : 1;
        if (count > series->count - done) count = series->count - done;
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
