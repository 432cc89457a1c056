#include "support/test.h"

#include <stdatomic.h>
#include <stdlib.h>

static atomic_long failing, calls, live;

void check_near(double got, double wanted, double slack, const char *file, int line) {
    if (fabs(got - wanted) <= slack) return;
    print_error("%.17g is not within %g of %.17g\n", got, slack, wanted);
    _fail(file, line);
}

uint64_t seed_count(uint64_t usual) {
    const char *text = getenv("TEAVIS_SEEDS");
    double factor = text ? strtod(text, NULL) : 1;
    return factor > 0 ? (uint64_t)ceil((double)usual * factor) : usual;
}

void fail_allocation(long countdown) { failing = countdown ? calls + countdown : 0; }
long allocation_count(void) { return calls; }
long live_allocations(void) { return live; }

void survive_failing_allocation(tv_status (*attempt)(void *user), void *user) {
    long refused = 0;
    for (long countdown = 1;; countdown++) {
        long live_before = live, calls_before = calls;
        fail_allocation(countdown);
        tv_status status = attempt(user);
        fail_allocation(0);
        assert_int_equal(live, live_before);
        if (calls - calls_before < countdown) {
            assert_ok(status);
            break;
        }
        assert_true(status == TV_NO_MEMORY || status == TV_OK);
        refused += status == TV_NO_MEMORY;
    }
    assert_true(refused > 0);
}

/* The linker's --wrap sends the library's and the tests' allocations here. */
/* NOLINTBEGIN(bugprone-reserved-identifier) */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void __real_free(void *block);

void *__wrap_malloc(size_t size) {
    void *block = ++calls == failing ? NULL : __real_malloc(size);
    live += block != NULL;
    return block;
}

void *__wrap_calloc(size_t count, size_t size) {
    void *block = ++calls == failing ? NULL : __real_calloc(count, size);
    live += block != NULL;
    return block;
}

void *__wrap_realloc(void *block, size_t size) {
    return !block ? __wrap_malloc(size) : ++calls == failing ? NULL : __real_realloc(block, size);
}

void __wrap_free(void *block) {
    live -= block != NULL;
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */
