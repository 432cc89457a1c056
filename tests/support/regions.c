#include "support/regions.h"

#include "support/maps.h"
#include "support/test.h"

static uint64_t mix(uint64_t hash, const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) hash = (hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3U;
    return hash;
}

uint64_t region_hash(const tv_region *region) {
    uint64_t hash = mix(0xcbf29ce484222325U, &region->status, sizeof region->status);
    hash = mix(hash, &region->observer, sizeof region->observer);
    hash = mix(hash, &region->range, sizeof region->range);
    hash = mix(hash, &region->expansions, sizeof region->expansions);
    hash = mix(hash, region->points, region->count * sizeof *region->points);
    hash = mix(hash, region->vertices, region->count * sizeof *region->vertices);
    hash = mix(hash, region->edges, region->count * sizeof *region->edges);
    return mix(hash, region->lobes, (region->lobe_count + 1) * sizeof *region->lobes);
}

void gather_crowd(crowd *people, const tv_map *map, uint64_t seed) {
    tv_query *query = NULL;
    assert_ok(tv_query_new(map, &query, NULL));
    people->view = tv_view_defaults();
    people->view.ranges = people->ranges;
    people->view.headings = people->headings;
    people->view.fovs = people->fovs;
    people->view.antennae = seed % 5 == 0;
    for (size_t i = 0; i < CROWD; i++) {
        tv_point point = people->points[i] = hard_point(map, seed, i);
        tv_view_options view = seed / 3 % 2 ? hard_view(map, point, seed, i) : tv_view_defaults();
        view.antennae = people->view.antennae;
        people->ranges[i] = view.range;
        people->headings[i] = view.heading;
        people->fovs[i] = view.fov;
        const tv_region *region = NULL;
        assert_in_range(tv_query_region(query, point, &view, &region, NULL), TV_OK, TV_OUTSIDE);
        people->hashes[i] = region_hash(region);
    }
    tv_query_free(query);
}

static void add_square(tv_builder *builder, tv_role role, double x, double y, double side) {
    tv_point ring[] = {{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}};
    assert_ok(tv_builder_add(builder, role, ring, 4, NULL));
}

tv_map *pillar_hall(int count) {
    tv_builder *builder = tv_builder_new();
    add_square(builder, TV_FREE, 0, 0, 4 * count);
    for (int row = 0; row < count; row++) {
        for (int column = 0; column < count; column++) {
            add_square(builder, TV_OBSTACLE, 4 * column + 1, 4 * row + 1, 1);
        }
    }
    tv_map *map = NULL;
    assert_ok(tv_map_build(builder, NULL, &map, NULL));
    tv_builder_free(builder);
    return map;
}
