/* Netpbm, our use of libpng, and ROS YAML with its image. */
#include "fuzz_readers.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const tv_format formats[] = {TV_FORMAT_PGM, TV_FORMAT_PNG, TV_FORMAT_ROS};
    return fuzz_map(data, size, formats, sizeof formats / sizeof *formats);
}
