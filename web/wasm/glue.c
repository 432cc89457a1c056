#include "glue.h"

#include <stdlib.h>
#include <string.h>

tv_error web_error;
static double web_results[32];

__attribute__((import_module("host"), import_name("progress"))) bool host_progress(double done);

static bool report_progress(void *user, double done) {
    (void)user;
    return host_progress(done);
}

tv_run_options web_run(void) {
    tv_run_options run = tv_run_defaults();
    run.progress = report_progress;
    return run;
}

tv_status web_answer(const double *values, size_t size) {
    memcpy(web_results, values, size);
    return TV_OK;
}

const double *EXPORT(answers)(void) { return web_results; }
const char *EXPORT(message)(void) { return web_error.message; }
const char *EXPORT(statusName)(tv_status status) { return tv_status_name(status); }
void *EXPORT(allocate)(size_t size) { return malloc(size ? size : 1); }
void EXPORT(release)(void *block) { free(block); }
