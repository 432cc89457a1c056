#if defined(__linux__) && !defined(_DEFAULT_SOURCE)
#define _DEFAULT_SOURCE /* NOLINT(bugprone-reserved-identifier): for madvise */
#endif
#include "base/base.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#if defined(__linux__)
#include <sys/mman.h>
#endif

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

/* Large arrays are read at random, and in small pages each read would walk the page tables. */
static void *in_huge_pages(void *block, size_t size) {
#if defined(MADV_HUGEPAGE)
    enum { PAGE = 4096, LARGE = 4 << 20 };
    /* From the start of its page, so that the block stays one mapping, which realloc can move. */
    size_t lead = (uintptr_t)block % PAGE;
    if (block && size >= LARGE) (void)madvise((char *)block - lead, lead + size, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return block;
}

void *tv_allocate(size_t count, size_t item_size) {
    if (count > (size_t)PTRDIFF_MAX / item_size) return NULL;
    return in_huge_pages(malloc(count ? count * item_size : 1), count * item_size);
}

void *tv_grow(void *items, size_t *capacity, size_t wanted, size_t item_size) {
    size_t most = (size_t)PTRDIFF_MAX / item_size;
    size_t grown = *capacity + *capacity / 2 + 16;
    if (grown < wanted || grown > most) grown = wanted;
    void *moved = grown <= most ? realloc(items, grown * item_size) : NULL;
    if (!moved) return items;
    *capacity = grown;
    return in_huge_pages(moved, grown * item_size);
}
