/* Times export, fields and cover on one map, on one thread: areas MAP */
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "geometry/point.h"
#include "teavis_io.h"

enum { SAMPLES = 200000, EXPORTS = 2000, REPEATS = 20, CELLS = 1000000, CAMERAS = 1000 };

typedef struct bench {
    tv_map *map;
    tv_run_options run;
    tv_point observers[SAMPLES];
    double side; /* of a square with the map's area */
} bench;

static tv_error error;

static void require(tv_status status) {
    if (status == TV_OK) return;
    fprintf(stderr, "areas: %s\n", error.message);
    exit(1);
}

static double seconds(void) { return (double)clock() / CLOCKS_PER_SEC; }

static void print_row(const char *what, double range, size_t count, double start) {
    double spent = seconds() - start;
    printf("%s,%.3g,%zu,%.3f,%.4f\n", what, range, count, spent, 1e6 * spent / (double)count);
}

/* Each pass meets every region once, so that branches are as hard to predict as in real use. */
static void time_export(const bench *self, const tv_view_options *view) {
    static tv_region *regions[EXPORTS];
    tv_query *query = NULL;
    require(tv_query_new(self->map, &query, &error));
    for (size_t i = 0; i < EXPORTS; i++) {
        const tv_region *region = NULL;
        require(tv_query_region(query, self->observers[i], view, &region, &error));
        require(tv_region_copy(region, &regions[i], &error));
    }
    tv_polygons *polygons = NULL;
    double start = seconds();
    for (size_t i = 0; i < (size_t)EXPORTS * REPEATS; i++) {
        require(tv_region_export(regions[i % EXPORTS], 0, NULL, &polygons, &error));
    }
    print_row("export of a region", view->range, (size_t)EXPORTS * REPEATS, start);
    for (size_t i = 0; i < EXPORTS; i++) tv_region_free(regions[i]);
    tv_polygons_free(polygons);
    tv_query_free(query);
}

static bool count_free_cells(void *user, size_t first, size_t count, const double *values) {
    (void)first;
    for (size_t i = 0; i < count; i++) *(size_t *)user += !isnan(values[i]);
    return true;
}

static void time_fields(const bench *self, const tv_view_options *view) {
    static double areas[SAMPLES];
    tv_measure area = TV_AREA;
    double start = seconds();
    require(tv_batch_measures(self->map, self->observers, SAMPLES, view, &self->run, &area, 1,
                              areas, NULL, &error));
    print_row("area of a random observer", view->range, SAMPLES, start);
    tv_grid grid;
    require(tv_field_grid(self->map, self->side / sqrt(CELLS), &grid, &error));
    size_t cells = 0;
    start = seconds();
    require(tv_field_measures(self->map, &grid, view, &self->run, &area, 1, count_free_cells,
                              &cells, &error));
    print_row("area of a free cell", view->range, cells, start);
    cells = 0;
    start = seconds();
    require(tv_field_seen(self->map, &grid, self->observers, CAMERAS, view, &self->run,
                          count_free_cells, &cells, &error));
    print_row("count of 1000 observers at a free cell", view->range, cells, start);
}

static void time_covers(const bench *self, const tv_view_options *view) {
    tv_cover *cover = NULL;
    for (size_t count = 100; count <= 10000; count *= 10) {
        double start = seconds();
        require(tv_cover_points(self->map, self->observers, count, view, NULL, &self->run, &cover,
                                &error));
        print_row("cover by observers", view->range, count, start);
        tv_cover_free(cover);
    }
    const size_t legs = 20;
    double start = seconds();
    require(tv_cover_route(self->map, self->observers, legs + 1, view, NULL, &self->run, &cover,
                           &error));
    print_row("cover by legs between random points", view->range, legs, start);
    tv_cover_free(cover);
}

int main(int argc, char **argv) {
    static bench self;
    if (argc != 2) {
        fputs("usage: areas MAP\n", stderr);
        return 2;
    }
    require(tv_read_map(argv[1], NULL, &self.map, &error));
    self.run = tv_run_defaults();
    self.run.threads = 1;
    self.side = sqrt(tv_map_describe(self.map)->area);
    tv_map_sample(self.map, 1, 0, SAMPLES, self.observers);
    puts("what,range,count,seconds,each_us");
    const double ranges[] = {INFINITY, self.side / 10, self.side / 100};
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        tv_view_options view = tv_view_defaults();
        view.range = ranges[i];
        time_export(&self, &view);
        time_fields(&self, &view);
        time_covers(&self, &view);
    }
    tv_map_free(self.map);
    return 0;
}
