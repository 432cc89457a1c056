/* Finds the best of many random viewpoints, on every processor. */
#include "hall.h"

enum { OBSERVERS = 50000 };

typedef struct best {
    tv_point place;
    double area;
} best;

/* Visits come one at a time and in order, so this needs no lock. */
static bool keep_best(void *user, size_t index, const tv_region *region) {
    (void)index;
    best *so_far = user;
    double area = tv_region_measure(region, TV_AREA);
    if (area > so_far->area) *so_far = (best){region->observer, area};
    return true;
}

int main(void) {
    tv_map *map = build_hall();
    static tv_point observers[OBSERVERS];
    tv_map_sample(map, 1, 0, OBSERVERS, observers);

    tv_view_options view = tv_view_defaults();
    view.range = 25;
    tv_run_options run = tv_run_defaults();
    run.threads = 0; /* one a processor; any count gives the same bits */
    best found = {0};
    check(tv_batch_regions(map, observers, OBSERVERS, &view, &run, keep_best, &found, &error));

    printf("(%.2f, %.2f) sees the most: %.1f\n", found.place.x, found.place.y, found.area);
    tv_map_free(map);
}
