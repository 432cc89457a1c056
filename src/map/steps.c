#include "map/steps.h"

#include <stdlib.h>

#include "map/map.h"

bool tv_steps_build(tv_map *map) {
    tv_steps *steps = &map->steps;
    size_t count = 3 * map->info.triangle_count;
    tv_point extent = tv_sub(map->info.bounds.max, map->info.bounds.min);
    steps->low = map->info.bounds.min;
    steps->scale = 2 * TV_LATTICE_REACH / fmax(extent.x, extent.y);
    steps->ahead = tv_allocate(count, sizeof *steps->ahead);
    steps->ends = tv_allocate(count, sizeof *steps->ends);
    if (!steps->ahead || !steps->ends) return false;
    map->info.bytes += count * (sizeof *steps->ahead + sizeof *steps->ends);

    for (size_t first = 0; first < count; first += 3) {
        const int32_t *twins = map->twins + first;
        tv_cell cells[3];
        for (int k = 0; k < 3; k++) {
            cells[k] = tv_to_lattice(steps, map->points[map->corners[first + k]]);
        }
        for (int k = 0; k < 3; k++) {
            int next = tv_next(k), previous = tv_previous(k);
            steps->ahead[first + k] = (tv_step){cells[k], twins[next], twins[previous]};
            steps->ends[first + k] = (tv_step_ends){cells[previous], cells[next]};
        }
    }
    return true;
}

void tv_steps_free(tv_steps *steps) {
    free(steps->ahead);
    free(steps->ends);
}
