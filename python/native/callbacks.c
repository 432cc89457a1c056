/* From the library's callbacks to Python's. */
#include <math.h>
#include <time.h>

#include "binding.h"

/* A report takes the GIL, which a busy Python thread keeps for 5 ms at a time. */
static const double SECONDS_BETWEEN_REPORTS = 0.1;

static double seconds_now(void) {
#ifdef _WIN32
    return (double)clock() / CLOCKS_PER_SEC; /* wall time there */
#else
    struct timespec now = {0};
    timespec_get(&now, TIME_UTC);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
#endif
}

bool tv_py_progress(void *user, double done) {
    tv_py_callbacks *callbacks = user;
    double now = seconds_now();
    if (done < 1 && fabs(now - callbacks->last_report) < SECONDS_BETWEEN_REPORTS) return true;
    callbacks->last_report = now;
    return callbacks->progress(done);
}

double tv_py_weight(void *user, int32_t a, int32_t b) {
    const tv_py_callbacks *callbacks = user;
    return callbacks->weight((int64_t)a << 32 | b);
}
