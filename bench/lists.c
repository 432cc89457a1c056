/* Times reading a million points of 17 digits from a CSV file: lists [FILE TO WRITE AND REMOVE] */
#include <math.h>
#include <stdio.h>
#include <time.h>

#include "base/base.h"
#include "teavis_io.h"

enum { ROWS = 1000000, RUNS = 7 };

static bool write_rows(const char *path) {
    FILE *file = fopen(path, "wbx");
    if (!file) return false;
    (void)fputs("x,y\n", file);
    for (uint64_t i = 0; i < ROWS; i++) {
        (void)fprintf(file, "%.17g,%.17g\n", 200 * tv_random_unit(1, 2 * i) - 100,
                      200 * tv_random_unit(1, 2 * i + 1) - 100);
    }
    return fclose(file) == 0;
}

int main(int count, char **arguments) {
    const char *path = count > 1 ? arguments[1] : "million-points.csv";
    if (!write_rows(path)) {
        perror(path);
        return 1;
    }
    double best = INFINITY;
    tv_error error = {0};
    for (int run = 0; run < RUNS && error.status == TV_OK; run++) {
        tv_list *list;
        clock_t start = clock();
        tv_read_list(path, NULL, &list, &error);
        best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC);
        tv_list_free(list);
    }
    (void)remove(path);
    if (error.status != TV_OK) {
        (void)fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("%d rows in %.1f ms of processor time, the best of %d runs\n", ROWS, 1000 * best, RUNS);
    return 0;
}
