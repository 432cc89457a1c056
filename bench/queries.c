/* Times each kind of query on one thread, and prints the means over the maps given.
 *
 *     build/bench/queries [--optimal] [--only ROW] [--count N] MAP... */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "teavis_io.h"

enum { REPEATS = 3 };

typedef struct trial {
    const tv_map *map;
    tv_query *query;
    size_t count;
    tv_point *from, *to, *directions, *centres;
    void *answers;
    tv_view_options view;
    tv_run_options run;
} trial;

static bool ignore(void *user, size_t index, const tv_region *region) {
    (void)user, (void)index;
    return region != NULL;
}

static tv_status polygons_at(const trial *t, const tv_point *observers) {
    return tv_batch_regions(t->map, observers, t->count, &t->view, &t->run, ignore, NULL, NULL);
}

static tv_status polygons(const trial *t) { return polygons_at(t, t->from); }
static tv_status centres(const trial *t) { return polygons_at(t, t->centres); }

static tv_status areas(const trial *t) {
    const tv_measure area = TV_AREA;
    return tv_batch_measures(t->map, t->from, t->count, &t->view, &t->run, &area, 1, t->answers,
                             NULL, NULL);
}

static tv_status singles(const trial *t) {
    tv_status status = TV_OK;
    const tv_region *region = NULL;
    for (size_t i = 0; i < t->count && status == TV_OK; i++) {
        status = tv_query_region(t->query, t->from[i], &t->view, &region, NULL);
    }
    return status;
}

static tv_status sights(const trial *t) {
    return tv_batch_sees(t->map, t->from, t->to, t->count, &t->view, &t->run, t->answers, NULL,
                         NULL);
}

static tv_status rays(const trial *t) {
    return tv_batch_rays(t->map, t->from, t->directions, t->count, &t->view, &t->run, t->answers,
                         NULL);
}

static const struct {
    const char *name;
    tv_status (*ask)(const trial *t);
    double range;
} rows[] = {
    {"batch", polygons, INFINITY},       {"batch, area only", areas, INFINITY},
    {"batch, range 128", polygons, 128}, {"batch, range 32", polygons, 32},
    {"batch, range 8", polygons, 8},     {"batch, cell centres", centres, INFINITY},
    {"single", singles, INFINITY},       {"single, range 128", singles, 128},
    {"single, range 32", singles, 32},   {"single, range 8", singles, 8},
    {"sight", sights, INFINITY},         {"rays", rays, INFINITY},
};
enum { ROWS = sizeof rows / sizeof *rows };

static double now(void) {
    struct timespec time;
    (void)timespec_get(&time, TIME_UTC);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static void require(bool condition, const char *message) {
    if (condition) return;
    (void)fprintf(stderr, "queries: %s\n", message);
    exit(1);
}

static void time_map(const tv_map *map, size_t count, const char *only, double seconds[ROWS]) {
    tv_point *points = malloc(4 * count * sizeof *points);
    trial t = {map,
               NULL,
               count,
               points,
               points + count,
               points + 2 * count,
               points + 3 * count,
               malloc(count * sizeof(tv_hit)),
               tv_view_defaults(),
               {.threads = 1, .unordered = true}};
    require(points && t.answers && tv_query_new(map, &t.query, NULL) == TV_OK, "out of memory");
    tv_map_sample(map, 1, 0, 2 * count, points);
    for (size_t i = 0; i < count; i++) {
        t.directions[i] = tv_direction((double)i);
        t.centres[i] = (tv_point){floor(t.from[i].x) + 0.5, floor(t.from[i].y) + 0.5};
    }
    for (size_t row = 0; row < ROWS; row++) {
        if (only && strcmp(rows[row].name, only) != 0) continue;
        double best = INFINITY;
        t.view.range = rows[row].range;
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            double start = now();
            require(rows[row].ask(&t) == TV_OK, "a query failed");
            best = fmin(best, now() - start);
        }
        seconds[row] += best / (double)count;
    }
    tv_query_free(t.query);
    free(t.answers);
    free(points);
}

int main(int argc, char **argv) {
    double seconds[ROWS] = {0};
    const char *only = NULL;
    size_t count = 100000, map_count = 0;
    bool optimal = false;
    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--optimal") == 0) {
            optimal = true;
        } else if (strcmp(argv[i], "--only") == 0 && i + 1 < argc) {
            only = argv[++i];
        } else if (strcmp(argv[i], "--count") == 0 && i + 1 < argc) {
            count = strtoul(argv[++i], NULL, 10);
            require(count > 0 && count <= 100000000, "--count takes 1 to 100000000");
        } else {
            tv_map *map = NULL, *better = NULL;
            tv_error error;
            require(tv_read_map(argv[i], NULL, &map, &error) == TV_OK, error.message);
            require(!optimal || !tv_map_optimize(map, NULL, NULL, &better, &error), error.message);
            time_map(better ? better : map, count, only, seconds);
            tv_map_free(better);
            tv_map_free(map);
            map_count++;
        }
    }
    require(map_count > 0, "usage: queries [--optimal] [--only ROW] [--count N] MAP...");
    for (size_t row = 0; row < ROWS; row++) {
        if (seconds[row] == 0) continue;
        printf("%-22s %8.3f us\n", rows[row].name, seconds[row] / (double)map_count * 1e6);
    }
    return 0;
}
