/* The map formats that need no library, with decoding and detection. */
#include "fuzz_readers.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const tv_format formats[] = {
        TV_FORMAT_TRIVIS,   TV_FORMAT_POLYANYA,  TV_FORMAT_MOVING_AI, TV_FORMAT_ENVIRONMENT,
        TV_FORMAT_TRIANGLE, TV_FORMAT_BENCHMARK, TV_FORMAT_PGM};
    return fuzz_map(data, size, formats, sizeof formats / sizeof *formats);
}
