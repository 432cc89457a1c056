#include "base/base.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

const char *tv_version(void) { return TV_VERSION; }

const char *tv_status_name(tv_status status) {
    static const char *const names[] = {"ok",        "outside",   "unreachable", "invalid",
                                        "no memory", "empty",     "too large",   "cancelled",
                                        "bad file",  "io failed", "unsupported"};
    return (size_t)status < sizeof names / sizeof *names ? names[status] : "unknown";
}

void tv_set_error(tv_error *error, tv_status status, const char *format, ...) {
    if (!error) return;
    va_list arguments;
    va_start(arguments, format);
    error->status = status;
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
}

void *tv_allocate(size_t count, size_t item_size) {
    if (count > (size_t)PTRDIFF_MAX / item_size) return NULL;
    return malloc(count ? count * item_size : 1);
}

void *tv_grow(void *items, size_t *capacity, size_t wanted, size_t item_size) {
    size_t most = (size_t)PTRDIFF_MAX / item_size;
    size_t grown = *capacity + *capacity / 2 + 16;
    if (grown < wanted || grown > most) grown = wanted;
    void *moved = grown <= most ? realloc(items, grown * item_size) : NULL;
    if (!moved) return items;
    *capacity = grown;
    return moved;
}
