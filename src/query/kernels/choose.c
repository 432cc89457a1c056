/* Which kernel runs. */
#include <stdlib.h>
#include <string.h>

#include "query/kernels/lanes.h"

const char *tv_kernel_name(tv_kernel kernel) {
    static const char *const names[] = {"auto", "scalar", "avx2", "avx512"};
    return (size_t)kernel < sizeof names / sizeof *names ? names[kernel] : NULL;
}

static tv_kernel fastest_kernel(void) {
#if TV_HAS_LANES
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return TV_KERNEL_SCALAR;
    bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    return wide ? TV_KERNEL_AVX512 : TV_KERNEL_AVX2;
#else
    return TV_KERNEL_SCALAR;
#endif
}

static const char *forced_name(void) {
#if defined(__wasi__)
    return NULL;
#else
    return getenv("TEAVIS_KERNEL");
#endif
}

tv_status tv_kernel_choose(tv_kernel wanted, tv_kernel *chosen, tv_error *error) {
    if (!tv_kernel_name(wanted))
        return TV_FAIL(error, TV_INVALID, "no kernel is number %d", wanted);
    const char *name = wanted == TV_KERNEL_AUTO ? forced_name() : NULL;
    while (name && *name && strcmp(name, tv_kernel_name(wanted)) != 0) {
        if (wanted++ != TV_KERNEL_AVX512) continue;
        return TV_FAIL(error, TV_INVALID,
                       "TEAVIS_KERNEL is '%.40s', and must be scalar, avx2, avx512 or auto", name);
    }
    tv_kernel fastest = fastest_kernel();
    if (wanted > fastest) {
        return TV_FAIL(error, TV_UNSUPPORTED, "the %s kernel cannot run here; the best is %s",
                       tv_kernel_name(wanted), tv_kernel_name(fastest));
    }
    *chosen = wanted == TV_KERNEL_AUTO ? fastest : wanted;
    return TV_OK;
}

tv_status tv_choose_advance(tv_kernel wanted, tv_advance *advance, tv_error *error) {
    tv_kernel kernel = TV_KERNEL_SCALAR;
    tv_status status = tv_kernel_choose(wanted, &kernel, error);
    *advance = NULL;
#if TV_HAS_LANES
    if (kernel == TV_KERNEL_AVX2) *advance = tv_advance_avx2;
    if (kernel == TV_KERNEL_AVX512) *advance = tv_advance_avx512;
#endif
    return status;
}
