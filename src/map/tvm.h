/* The .tvm format, which docs/tvm.md describes. */
#ifndef TV_TVM_H
#define TV_TVM_H

#include "map/map.h"

enum { TV_TVM_HEADER = 64, TV_TVM_CHECKSUM = 4 }; /* bytes */

/* The size of the whole file that begins with these bytes, of which it reads a header at most. */
tv_status tv_tvm_size(const uint8_t *bytes, size_t size, uint64_t *whole, tv_error *error);
/* Sets the last bytes to the checksum of the others. */
void tv_tvm_seal(uint8_t *bytes, size_t size);
/* Proves that a map's points, walls, corners and twins, whatever numbers they hold, are a mesh of
 * the free space that its walls bound. TV_BAD_FILE, with the fault alone as the message, if not. */
tv_status tv_validate(const tv_map *map, tv_error *error);

#endif
