/* All that goes to standard error, and the ways to stop early. Any thread may call these. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "teavis.h"

#define PRINTF(string, first) __attribute__((format(printf, string, first)))

enum exit_status { EXIT_DONE = 0, EXIT_FAILED = 1, EXIT_USAGE = 2, EXIT_ALL_OUTSIDE = 3 };

/* Makes the signals that end a program remove its temporary files first. */
void catch_signals(void);
/* `path` is removed on a failure or a signal, until forget_temporaries. It need not exist yet. */
void watch_temporary(const char *path);
void forget_temporaries(void);

void set_quiet(bool quiet); /* no notes and no progress */
void note(const char *format, ...) PRINTF(1, 2);
void warn(const char *format, ...) PRINTF(1, 2); /* even when quiet */

/* These print one message, remove the temporary files and end the program. */
_Noreturn void fail(const char *format, ...) PRINTF(1, 2);
_Noreturn void fail_usage(const char *format, ...) PRINTF(1, 2);

static inline void must(tv_status status, const tv_error *error) {
    if (status != TV_OK) fail("%s", error->message);
}

/* Zeroed, and never NULL. */
void *allocate(size_t count, size_t item_size);
void *reallocate(void *items, size_t count, size_t item_size);

double seconds_now(void);
/* A bar, on a terminal only, once the work has taken a moment. NULL shows none. */
void start_progress(const char *activity);
bool show_progress(void *unused, double done); /* for tv_run_options */
void clear_progress(void);

#endif
