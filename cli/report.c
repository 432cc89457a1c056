#include "report.h"

#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "write/text.h"

enum { MOST_TEMPORARIES = 4, BAR_WIDTH = 30 };
static const double BAR_DELAY = 0.4, BAR_INTERVAL = 0.1; /* seconds */

static const char *_Atomic temporaries[MOST_TEMPORARIES];
static atomic_bool bar_visible;

static pthread_mutex_t screen = PTHREAD_MUTEX_INITIALIZER; /* guards what follows */
static bool is_quiet;
static struct {
    const char *activity;
    double started, due;
} bar;

/* This and remove_temporaries are safe in a signal handler. */
void clear_progress(void) {
    if (atomic_exchange(&bar_visible, false)) (void)!write(STDERR_FILENO, "\r\033[K", 4);
}

static void remove_temporaries(void) {
    for (int i = 0; i < MOST_TEMPORARIES; i++) {
        const char *path = temporaries[i];
        if (path) (void)unlink(path);
    }
}

/* Dying of the same signal tells the shell to stop its script too. */
static void stop(int number) {
    remove_temporaries();
    clear_progress();
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

void catch_signals(void) {
    static const int SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU};
    for (size_t i = 0; i < sizeof SIGNALS / sizeof *SIGNALS; i++) {
        struct sigaction action = {.sa_handler = stop}, before;
        sigfillset(&action.sa_mask);
        /* One that is ignored, as under nohup, stays ignored. */
        if (sigaction(SIGNALS[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(SIGNALS[i], &action, NULL);
    }
    (void)signal(SIGXFSZ, SIG_IGN); /* the write then fails, and gets a message */
}

void watch_temporary(const char *path) {
    int slot = 0;
    while (slot < MOST_TEMPORARIES - 1 && temporaries[slot]) slot++;
    temporaries[slot] = path;
}

void forget_temporaries(void) {
    for (int i = 0; i < MOST_TEMPORARIES; i++) temporaries[i] = NULL;
}

void set_quiet(bool quiet) { is_quiet = quiet; }

/* Messages quote files, whose control characters must not reach the terminal. */
static void say(const char *format, va_list values) {
    char message[2048];
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): the callers start it
    (void)vsnprintf(message, sizeof message, format, values);
    tv_text_buffer line = {0};
    tv_buffer_add_printable(&line, message);
    tv_buffer_add_bytes(&line, "", 1);
    clear_progress();
    (void)fprintf(stderr, "teavis: %s\n", line.failed ? "out of memory" : line.bytes);
    tv_buffer_free(&line);
}

#define SAY(format)                                                                                \
    va_list values;                                                                                \
    va_start(values, format);                                                                      \
    pthread_mutex_lock(&screen);                                                                   \
    say(format, values);                                                                           \
    va_end(values)

void note(const char *format, ...) {
    if (is_quiet) return;
    SAY(format);
    pthread_mutex_unlock(&screen);
}

void warn(const char *format, ...) {
    SAY(format);
    pthread_mutex_unlock(&screen);
}

/* The lock is kept, so that a second thread that fails stays silent. */
void fail(const char *format, ...) {
    remove_temporaries();
    SAY(format);
    _Exit(EXIT_FAILED);
}

void fail_usage(const char *format, ...) {
    remove_temporaries();
    SAY(format);
    _Exit(EXIT_USAGE);
}

void *allocate(size_t count, size_t item_size) {
    void *items = calloc(count ? count : 1, item_size);
    if (!items) fail("out of memory");
    return items;
}

void *reallocate(void *items, size_t count, size_t item_size) {
    items = count < SIZE_MAX / item_size ? realloc(items, (count + 1) * item_size) : NULL;
    if (!items) fail("out of memory");
    return items;
}

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void start_progress(const char *activity) {
    pthread_mutex_lock(&screen);
    clear_progress();
    bar.activity = !is_quiet && isatty(STDERR_FILENO) ? activity : NULL;
    bar.started = seconds_now();
    bar.due = bar.started + BAR_DELAY;
    pthread_mutex_unlock(&screen);
}

static void draw_bar(double done, double elapsed) {
    char cells[BAR_WIDTH + 1] = {0}, left[32] = "";
    for (int i = 0; i < BAR_WIDTH; i++) cells[i] = i + 0.5 < done * BAR_WIDTH ? '#' : '.';
    if (done > 0.01 && done < 1 && elapsed > 2)
        (void)snprintf(left, sizeof left, "  %.0f s left", elapsed * (1 - done) / done);
    bar_visible = true;
    (void)fprintf(stderr, "\r%s [%s] %3.0f%%%s\033[K", bar.activity, cells, 100 * done, left);
}

bool show_progress(void *unused, double done) {
    (void)unused;
    pthread_mutex_lock(&screen);
    const double now = bar.activity ? seconds_now() : 0;
    if (bar.activity && now >= bar.due) {
        draw_bar(done, now - bar.started);
        bar.due = now + BAR_INTERVAL;
    }
    pthread_mutex_unlock(&screen);
    return true;
}
