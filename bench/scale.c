/* How building and querying scale: `scale [SMALL LARGE [SHAPE...]]`, by default on generated maps
 * of 100,000 and 1,000,000 vertices. Times are processor time on one thread. */
#include <stdio.h>
#include <string.h>
#include <time.h>

#include "../tests/support/shapes.h"

enum { POINTS = 100000, FIRST_BATCH = 16 };
/* Seconds after which a measurement is not repeated. */
#define ENOUGH 0.3

typedef struct figures {
    double vertices, build, bytes, locate, expansions, expansion;
} figures;

static double now(void) { return (double)clock() / CLOCKS_PER_SEC; }

static void require(bool ok, const char *cause) {
    if (ok) return;
    (void)fprintf(stderr, "scale: %s\n", cause);
    exit(1);
}

/* Gives the best of two builds or more. */
static tv_map *time_build(const tv_builder *builder, double *best) {
    tv_map *map = NULL;
    tv_error error = {0};
    double first = now();
    *best = INFINITY;
    for (int round = 0; round < 2 || now() - first < ENOUGH; round++) {
        tv_map_free(map);
        double start = now();
        require(tv_map_build(builder, NULL, &map, &error) == TV_OK, error.message);
        *best = fmin(*best, now() - start);
    }
    return map;
}

static bool count_expansions(void *user, size_t index, const tv_region *region) {
    (void)index;
    *(double *)user += (double)region->expansions;
    return true;
}

/* In growing batches, since one region can take the whole map. */
static void time_regions(const tv_map *map, const tv_point *points, figures *result) {
    tv_run_options run = tv_run_defaults();
    tv_error error = {0};
    run.threads = 1;
    run.unordered = true;
    double seconds = 0;
    for (size_t count = FIRST_BATCH; count <= POINTS && seconds < ENOUGH; count *= 4) {
        double expansions = 0, start = now();
        require(tv_batch_regions(map, points, count, NULL, &run, count_expansions, &expansions,
                                 &error) == TV_OK,
                error.message);
        seconds = now() - start;
        result->expansions = expansions / (double)count;
        result->expansion = seconds / expansions;
    }
}

static figures measure(const shape *kind, int vertices, tv_point *points) {
    figures result = {0};
    tv_builder *builder = shape_builder(kind->draw, vertices, 1);
    require(builder, "the map cannot be drawn at that size");
    tv_map *map = time_build(builder, &result.build);
    tv_builder_free(builder);
    const tv_map_info *info = tv_map_describe(map);
    result.vertices = (double)info->vertex_count;
    result.bytes = (double)info->bytes / result.vertices;

    tv_map_sample(map, 1, 0, POINTS, points);
    double start = now();
    for (size_t i = 0; i < POINTS; i++) {
        require(tv_map_locate(map, points[i]) != TV_NONE, "a sample is outside");
    }
    result.locate = (now() - start) / POINTS;
    time_regions(map, points, &result);
    tv_map_free(map);
    return result;
}

static bool is_wanted(const char *name, int argc, char **argv) {
    for (int i = 3; i < argc; i++) {
        if (strcmp(argv[i], name) == 0) return true;
    }
    return argc <= 3;
}

int main(int argc, char **argv) {
    long sizes[] = {100000, 1000000};
    for (int i = 0; i < 2 && argc > 1; i++) {
        sizes[i] = argc > 2 ? strtol(argv[i + 1], NULL, 10) : 0;
        require(sizes[i] >= 100 && sizes[i] <= TV_MAX_VERTICES, "usage: [SMALL LARGE [SHAPE...]]");
    }
    static tv_point points[POINTS];
    (void)puts("shape     vertices  build_ms  ratio  us/vertex  bytes/vertex  locate_ns  expansions"
               "  ns/expansion");
    for (const shape *kind = shapes; kind < shapes + SHAPE_COUNT; kind++) {
        double first = 0;
        for (int i = 0; i < 2 && is_wanted(kind->name, argc, argv); i++) {
            figures f = measure(kind, (int)sizes[i], points);
            if (i == 0) first = f.build;
            (void)printf("%-8s %9.0f %9.1f %6.1f %10.2f %13.0f %10.0f %11.0f %13.1f\n", kind->name,
                         f.vertices, f.build * 1e3, f.build / first, f.build * 1e6 / f.vertices,
                         f.bytes, f.locate * 1e9, f.expansions, f.expansion * 1e9);
            (void)fflush(stdout);
        }
    }
    return 0;
}
