/* What we wrote round GEOS, Jansson, libpng and libyaml. */
#include "fuzz_readers.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const tv_format formats[] = {TV_FORMAT_WKT,   TV_FORMAT_WKB, TV_FORMAT_GEOJSON,
                                        TV_FORMAT_RINGS, TV_FORMAT_PNG, TV_FORMAT_ROS};
    return fuzz_map(data, size, formats, sizeof formats / sizeof *formats);
}
