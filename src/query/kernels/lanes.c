/* The scalar frame round a vector kernel: filling its queue, settling its doubts, linking its rays.
 */
#include "query/kernels/lanes.h"

#include <string.h>

#include "query/kernels/decide.h"

enum { MOST_LEVELS = INT32_MAX / TV_TALLY_ONE };

static uint32_t pseudo_angle(tv_point direction) {
    uint32_t angle = (uint32_t)(int32_t)(direction.y / tv_taxicab(direction) * 0x1p30);
    uint32_t mirror = 0U - (direction.x < 0);
    return (angle ^ mirror) + (mirror & 0x80000001U); /* 2^31 - angle, without a branch */
}

TV_INLINE uint32_t ray_angle(const tv_map *map, const tv_eye *eye, int32_t ray) {
    tv_bearing bearing = tv_ray_bearing(map, eye, ray);
    return pseudo_angle(tv_sub(bearing.head, bearing.tail));
}

tv_lane_ways tv_settle_ways(tv_lanes *lanes, const uint32_t *from, unsigned doubt,
                            uint32_t *angles) {
    tv_lane_ways ways = {0, 0};
    for (; doubt; doubt &= doubt - 1) {
        unsigned lane = tv_lowest_bit(doubt);
        tv_eye *eye = &lanes->eyes[from[TV_TALLIES + lane] % TV_TALLY_ONE];
        int32_t edge = (int32_t)from[TV_EDGES + lane];
        tv_way way = tv_decide_way(lanes->fan, eye, edge, (int32_t)(from[TV_RAYS + lane] >> 16),
                                   (int32_t)(from[TV_RAYS + lane] & 0xffff));
        lanes->failed |= way == TV_WAY_FAILED;
        ways.right |= (unsigned)((way & TV_WAY_RIGHT) != 0) << lane;
        ways.left |= (unsigned)((way & TV_WAY_LEFT) != 0) << lane;
        if (way == TV_WAY_BOTH) angles[lane] = ray_angle(lanes->fan->map, eye, edge);
    }
    return ways;
}

unsigned tv_settle_ranges(const tv_lanes *lanes, const uint32_t *from, unsigned doubt) {
    unsigned within = 0;
    for (; doubt; doubt &= doubt - 1) {
        unsigned lane = tv_lowest_bit(doubt);
        const tv_eye *eye = &lanes->eyes[from[TV_TALLIES + lane] % TV_TALLY_ONE];
        within |= (unsigned)tv_decide_range(lanes->fan->map, eye, (int32_t)from[TV_EDGES + lane])
                  << lane;
    }
    return within;
}

static void describe_eye(tv_lanes *lanes, const tv_eye *eye) {
    const tv_map *map = lanes->fan->map;
    tv_lane_range row = {INFINITY, INFINITY};
    if (tv_range_matters(map, eye->range)) {
        double radius = eye->range * map->steps.scale;
        double inner = radius > TV_RANGE_DOUBT ? radius - TV_RANGE_DOUBT : 0;
        row.within = (float)(inner * inner);
        row.beyond = (float)((radius + TV_RANGE_DOUBT) * (radius + TV_RANGE_DOUBT));
        lanes->ranged = true;
    }
    uint32_t words[4] = {(uint32_t)eye->cell.x, (uint32_t)eye->cell.y};
    memcpy(words + 2, &row, sizeof row);
    lanes->cells[eye->number] = eye->cell;
    lanes->ranges[eye->number] = row;
    for (int i = 0; i < 4; i++) lanes->columns[i][eye->number] = words[i];
}

/* Seeds lie in the fan in order, each followed by its left ray. */
static size_t queue_seeds(const tv_fan *fan, const tv_eye *eye, uint32_t *queue, size_t count) {
    if (eye->first == TV_NONE) return count;
    const tv_link *links = fan->links.items;
    uint32_t angle = ray_angle(fan->map, eye, fan->rays.items[eye->first]);
    const uint32_t first_angle = angle;
    const int32_t *rays = fan->rays.items, first_ray = rays[eye->first];
    for (uint32_t ray = (uint32_t)eye->first; links[ray].next != TV_NONE; ray++) {
        queue[TV_EDGES + count] = (uint32_t)links[ray].stop;
        queue[TV_RIGHT_ANGLES + count] = angle;
        angle = rays[ray + 1] == first_ray ? first_angle : ray_angle(fan->map, eye, rays[ray + 1]);
        queue[TV_LEFT_ANGLES + count] = angle;
        queue[TV_RAYS + count] = ray << 16 | (ray + 1);
        queue[TV_TALLIES + count] = (uint32_t)eye->number | TV_TALLY_FAR;
        count += links[ray].stop >= 0;
    }
    return count;
}

/* Seeds that face a wall never enter the queue. */
static void end_seeds(tv_lanes *lanes, const tv_eye *eye) {
    if (eye->first == TV_NONE) return;
    const tv_link *links = lanes->fan->links.items;
    uint32_t *leaf = lanes->leaves + lanes->leaf_count;
    for (uint32_t ray = (uint32_t)eye->first; links[ray].next != TV_NONE; ray++) {
        leaf[TV_EDGES] = (uint32_t)links[ray].stop;
        leaf[TV_RAYS] = ray << 16 | (ray + 1);
        leaf[TV_TALLIES] = (uint32_t)eye->number;
        leaf += (links[ray].stop < 0) & (links[ray].stop != TV_LOBE_END);
    }
    lanes->leaf_count = (size_t)(leaf - lanes->leaves);
}

static void link_leaves(tv_lanes *lanes) {
    const uint32_t *leaves = lanes->leaves;
    tv_link *links = lanes->fan->links.items;
    uint64_t expansions[TV_GROUP] = {0};
    for (size_t i = 0, count = lanes->leaf_count; i < count; i++) {
        uint32_t rays = leaves[TV_RAYS + i], tally = leaves[TV_TALLIES + i];
        links[rays >> 16] = (tv_link){(int32_t)leaves[TV_EDGES + i], (int32_t)(rays & 0xffff)};
        expansions[tally % TV_TALLY_ONE] += (tally & ~TV_TALLY_FAR) / TV_TALLY_ONE;
    }
    for (int32_t i = 0; i < lanes->fan->eye_count; i++) lanes->eyes[i].expansions = expansions[i];
}

tv_status tv_expand_lanes(tv_lanes *lanes, tv_advance advance) {
    tv_fan *fan = lanes->fan;
    if (fan->rays.count > TV_LANE_RAYS) return TV_TOO_LARGE;
    size_t count = 0;
    lanes->ranged = lanes->failed = false;
    lanes->one_range = true;
    lanes->leaf_count = 0;
    lanes->expansions = 0;
    for (int32_t i = 0; i < fan->eye_count; i++) {
        lanes->one_range &= lanes->eyes[i].range == lanes->eyes[0].range;
        describe_eye(lanes, &lanes->eyes[i]);
        count = queue_seeds(fan, &lanes->eyes[i], lanes->queues[0], count);
        if (lanes->unlinked) end_seeds(lanes, &lanes->eyes[i]);
    }
    for (size_t level = 0; count; level++) {
        uint32_t *from = lanes->queues[level % 2];
        if (fan->rays.count + count > TV_LANE_RAYS || level == MOST_LEVELS) return TV_TOO_LARGE;
        if (!tv_fan_reserve(fan, fan->rays.count + count + TV_WIDEST)) return TV_NO_MEMORY;
        memset(from + TV_EDGES + count, 0, TV_WIDEST * sizeof *from);
        memset(from + TV_TALLIES + count, 0, TV_WIDEST * sizeof *from);
        lanes->expansions += count;
        count = advance(lanes, from, count, lanes->queues[1 - level % 2]);
        if (lanes->failed) return TV_NO_MEMORY;
    }
    if (!lanes->unlinked) link_leaves(lanes);
    return TV_OK;
}
