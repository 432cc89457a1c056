/* What every test program includes first. */
#ifndef TEST_H
#define TEST_H

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "teavis.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))
#define TEST(name) static void name(void **state __attribute__((unused)))
#define assert_ok(call) assert_int_equal(call, TV_OK)
#define assert_near(got, wanted, slack) check_near(got, wanted, slack, __FILE__, __LINE__)

void check_near(double got, double wanted, double slack, const char *file, int line);

/* `usual` times the variable TEAVIS_SEEDS, which lengthens or shortens property tests. */
uint64_t seed_count(uint64_t usual);

/* Makes allocation number `countdown` from now fail, and no other. 0 turns failing off. */
void fail_allocation(long countdown);
/* Calls to malloc, calloc and realloc so far, and blocks not yet freed. */
long allocation_count(void);
long live_allocations(void);
/* Runs `attempt` with each of its allocations failing in turn. It must free all that it made, and
 * return TV_NO_MEMORY or, when it has checked its result, TV_OK. */
void survive_failing_allocation(tv_status (*attempt)(void *user), void *user);

#endif
