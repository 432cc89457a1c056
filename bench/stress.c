/* Worst cases under a cap on memory and time, each with answers worked out by hand.
 * docs/reliability.md describes them. Exits with 1 when an answer is wrong or a cap is hit. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier) */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "query/polygon/polygons.h"

enum { MOST_MEGABYTES = 2048, MOST_SECONDS = 60, BATCH = 20 };

/* A map to be, and what is true of one observer in it. */
typedef struct scene {
    tv_builder *builder;
    tv_point observer, seen, goal; /* it sees `seen`, and `goal` only if `goal_seen` */
    bool goal_seen;
    double area, path_length;
    double expansions, triangles; /* at least */
} scene;

static tv_error error;

static void require(tv_status status) {
    if (status == TV_OK) return;
    fprintf(stderr, "%s: %s\n", tv_status_name(status), error.message);
    exit(1);
}

static void expect(const char *what, double got, double wanted) {
    if (fabs(got - wanted) <= 1e-9 * wanted) return;
    fprintf(stderr, "%s is %.17g, and should be %.17g\n", what, got, wanted);
    exit(1);
}

/* ---- Scenes ---------------------------------------------------------------------------------- */

/* A corridor from x = 0 to `length`, with a vertex on both sides at each whole x. Its floor is at
 * 0, or at `swing` where x is odd. */
static tv_builder *corridor(size_t length, double width, double swing) {
    size_t count = 2 * (length + 1);
    tv_point *ring = tv_allocate(count, sizeof *ring);
    if (!ring) require(TV_NO_MEMORY);
    for (size_t i = 0; i <= length; i++) {
        ring[i] = (tv_point){(double)i, (double)(i % 2) * swing};
        ring[count - 1 - i] = (tv_point){(double)i, ring[i].y + width};
    }
    tv_builder *builder = tv_builder_new();
    require(tv_builder_add(builder, TV_FREE, ring, count, &error));
    free(ring);
    return builder;
}

/* A grille at x = 1 parts the view into n, and each part crosses the n edges of a corridor. */
static scene quadratic(void) {
    const double n = 2048, slat = 1 / (4 * n * n);
    scene made = {.builder = corridor((size_t)n, 1, 0), .observer = {0, 0.5}};
    for (int i = 0; i < (int)n; i++) {
        double y = 0.5 + (2 * i - n) * slat;
        require(tv_builder_add(made.builder, TV_THIN_WALL, (tv_point[]){{1, y}, {1, y + slat}}, 2,
                               &error));
    }
    made.seen = (tv_point){n, 0.5 + 1.5 * slat * n};
    made.goal = (tv_point){n, 0.5 + 0.25 * slat * n};
    made.area = n - n * slat * (n * n - 1) / 2;
    made.path_length = 1 + hypot(n - 1, 0.25 * slat * n);
    made.expansions = n * n;
    return made;
}

static scene straight(void) {
    const double n = 500000;
    return (scene){corridor((size_t)n, 1, 0),
                   {0, 0.25},
                   {n, 1},
                   {n, 0.75},
                   true,
                   n,
                   hypot(n, 0.5),
                   2 * n - 1,
                   2 * n};
}

/* The observer sees the first leg and a corner of the next. The path turns at every bend. */
static scene zigzag(void) {
    const double n = 500000;
    return (scene){corridor((size_t)n, 1, 2),
                   {0, 0.5},
                   {1, 2.5},
                   {n, 0.5},
                   false,
                   1 + 1.0 / 7,
                   2 * hypot(1, 1.5) + (n - 2) * sqrt(2),
                   2,
                   2 * n};
}

static tv_point placed(tv_point centre, double unit, double x, double y) {
    return tv_add(centre, (tv_point){x * unit, y * unit});
}

/* A room 8 units a side with a pillar of 2 in the middle. Its shadow widens from 2 to 7. */
static scene room(tv_point centre, double unit) {
    scene made = {.builder = tv_builder_new()};
    for (int pillar = 0; pillar < 2; pillar++) {
        double half = pillar ? 1 : 4;
        tv_point ring[] = {placed(centre, unit, -half, -half), placed(centre, unit, half, -half),
                           placed(centre, unit, half, half), placed(centre, unit, -half, half)};
        require(tv_builder_add(made.builder, pillar ? TV_OBSTACLE : TV_FREE, ring, 4, &error));
    }
    made.observer = placed(centre, unit, -3, 0);
    made.seen = placed(centre, unit, 1, 2); /* just grazing a corner */
    made.goal = placed(centre, unit, 3, 0);
    made.area = (64 - 22.5) * unit * unit;
    made.path_length = (2 * sqrt(5) + 2) * unit;
    return made;
}

static scene largest(void) { return room((tv_point){0, 0}, 0x1.9p97); }
static scene smallest(void) { return room((tv_point){0, 0}, 0x1.5p-103); }
/* Its unit is two steps between doubles. */
static scene farthest(void) { return room((tv_point){0x1.9p99, -0x1.9p99}, 0x1p48); }

/* ---- Checks ---------------------------------------------------------------------------------- */

static double area_of(const tv_polygons *polygons) {
    double area = 0;
    for (size_t i = 0; i < polygons->ring_count; i++) {
        const size_t *start = &polygons->rings[i];
        area += tv_ring_measure(polygons->points + start[0], start[1] - start[0]).area;
    }
    return area;
}

static bool check_visited(void *user, size_t index, const tv_region *region) {
    (void)index;
    expect("a batch's area", tv_region_measure(region, TV_AREA), ((const scene *)user)->area);
    return true;
}

static void check_batches(const tv_map *map, scene *truth) {
    tv_point observers[BATCH];
    for (int i = 0; i < BATCH; i++) observers[i] = truth->observer;
    tv_run_options run = tv_run_defaults();
    run.threads = 2;
    for (tv_kernel kernel = TV_KERNEL_SCALAR; kernel <= TV_KERNEL_AVX512; kernel++) {
        if (tv_kernel_choose(kernel, &run.kernel, NULL) != TV_OK) continue;
        require(tv_batch_regions(map, observers, BATCH, NULL, &run, check_visited, truth, &error));
    }
}

/* Returns the count of expansions. */
static double check_region(tv_query *query, const scene *truth) {
    const tv_region *region = NULL;
    tv_polygons *polygons = NULL;
    require(tv_query_region(query, truth->observer, NULL, &region, &error));
    expect("the area", tv_region_measure(region, TV_AREA), truth->area);
    double expansions = (double)region->expansions;
    expect("the count of expansions", fmin(expansions, truth->expansions), truth->expansions);
    require(tv_region_export(region, 0, NULL, &polygons, &error));
    expect("the exported area", area_of(polygons), truth->area);
    tv_polygons_free(polygons);
    return expansions;
}

static void check_sight_and_path(tv_query *query, const scene *truth) {
    bool visible = false;
    require(tv_query_sees(query, truth->observer, truth->seen, NULL, &visible, &error));
    expect("sight of a point in view", visible, true);
    require(tv_query_sees(query, truth->goal, truth->observer, NULL, &visible, &error));
    expect("sight from the goal", visible, truth->goal_seen);
    const tv_path *path = NULL;
    require(tv_query_path(query, truth->observer, truth->goal, NULL, &path, &error));
    expect("the path's length", path->length, truth->path_length);
}

static void run_scene(const char *name, scene truth) {
    tv_map *map = NULL;
    tv_query *query = NULL;
    require(tv_map_build(truth.builder, NULL, &map, &error));
    tv_builder_free(truth.builder);
    double triangles = (double)tv_map_describe(map)->triangle_count;
    expect("the count of triangles", fmin(triangles, truth.triangles), truth.triangles);
    require(tv_query_new(map, &query, &error));
    double expansions = check_region(query, &truth);
    check_sight_and_path(query, &truth);
    tv_query_free(query);
    check_batches(map, &truth);
    tv_map_free(map);
    struct rusage used;
    getrusage(RUSAGE_SELF, &used);
    double seconds = (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
                     1e-6 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec);
    printf("%s,ok,%.0f,%.0f,%.2f,%ld\n", name, triangles, expansions, seconds,
           used.ru_maxrss / 1024);
}

static bool passes_under_caps(const char *name, scene (*make)(void)) {
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        const rlim_t bytes = (rlim_t)MOST_MEGABYTES << 20;
        if (setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) ||
            setrlimit(RLIMIT_CPU, &(struct rlimit){MOST_SECONDS, MOST_SECONDS})) {
            exit(1);
        }
        run_scene(name, make());
        exit(0);
    }
    int status = 1;
    if (child > 0 && waitpid(child, &status, 0) == child && status == 0) return true;
    printf("%s,%s,,,,\n", name, WIFEXITED(status) ? "failed" : "killed");
    return false;
}

int main(void) {
    const struct {
        const char *name;
        scene (*make)(void);
    } scenes[] = {{"quadratic", quadratic}, {"straight", straight}, {"zigzag", zigzag},
                  {"largest", largest},     {"smallest", smallest}, {"farthest", farthest}};
    puts("scene,result,triangles,expansions,cpu_seconds,peak_megabytes");
    int failed = 0;
    for (size_t i = 0; i < sizeof scenes / sizeof *scenes; i++) {
        failed |= !passes_under_caps(scenes[i].name, scenes[i].make);
    }
    return failed;
}
