/* Places guards greedily until they see all of a map. Each round tries places in the blind spots,
 * and takes the one that sees most of the others. */
#include "hall.h"

enum { MOST_GUARDS = 100, SAMPLES = 2000, MOST_PLACES = 500 };

/* The mean of a polygon's corners: inside it, when it is convex, as small blind spots tend to be.
 */
static tv_point middle(const tv_polygons *shapes, size_t polygon) {
    const size_t *ring = &shapes->rings[shapes->polygons[polygon]];
    tv_point sum = {0, 0};
    for (size_t i = ring[0]; i < ring[1]; i++) {
        sum = (tv_point){sum.x + shapes->points[i].x, sum.y + shapes->points[i].y};
    }
    return (tv_point){sum.x / (double)(ring[1] - ring[0]), sum.y / (double)(ring[1] - ring[0])};
}

static bool is_seen(tv_query *query, const tv_point *guards, size_t count, tv_point point) {
    bool seen = false;
    for (size_t i = 0; i < count && !seen; i++) {
        tv_query_sees(query, guards[i], point, NULL, &seen, NULL);
    }
    return seen;
}

/* Random points find the large blind spots, and the exact cover finds the smallest. */
static size_t find_unseen(const tv_map *map, const tv_point *guards, size_t guard_count,
                          const tv_polygons *blind, tv_point *places) {
    tv_query *query = NULL;
    check(tv_query_new(map, &query, &error));
    size_t count = 0;
    for (size_t i = 0; i < blind->polygon_count + SAMPLES && count < MOST_PLACES; i++) {
        if (i < blind->polygon_count) {
            places[count] = middle(blind, i);
        } else {
            tv_map_sample(map, guard_count, i, 1, &places[count]);
        }
        bool is_free = tv_map_locate(map, places[count]) != TV_NONE;
        count += is_free && !is_seen(query, guards, guard_count, places[count]);
    }
    tv_query_free(query);
    return count;
}

static tv_point best_of(const tv_map *map, const tv_point *places, size_t count) {
    tv_graph *graph = NULL;
    check(tv_graph_new(map, TV_GRAPH_POINTS, places, count, NULL, NULL, &graph, &error));
    const size_t *rows = graph->offsets;
    size_t best = 0;
    for (size_t i = 1; i < count; i++) {
        if (rows[i + 1] - rows[i] > rows[best + 1] - rows[best]) best = i;
    }
    tv_graph_free(graph);
    return places[best];
}

int main(void) {
    tv_map *map = build_hall();
    tv_point guards[MOST_GUARDS], places[MOST_PLACES];
    size_t count = 0, unseen = find_unseen(map, guards, 0, &(tv_polygons){0}, places);
    double fraction = 0;
    while (unseen > 0 && count < MOST_GUARDS) {
        tv_point guard = guards[count++] = best_of(map, places, unseen);
        tv_cover *cover = NULL;
        check(tv_cover_points(map, guards, count, NULL, NULL, NULL, &cover, &error));
        fraction = cover->fraction;
        printf("guard at (%5.2f, %5.2f): %8.4f%% seen\n", guard.x, guard.y, 100 * fraction);
        unseen = find_unseen(map, guards, count, &cover->unseen, places);
        tv_cover_free(cover);
    }
    printf("%zu guards see %.4f%% of the hall\n", count, 100 * fraction);
    tv_map_free(map);
}
