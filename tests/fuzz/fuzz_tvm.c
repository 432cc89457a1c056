/* Any .tvm file, with its checksum put right, is refused or is a sound map. Give it tests/data as
 * a second corpus, to start from the files there. */
#include <stdlib.h>
#include <string.h>

#include "map/tvm.h"
#include "support/mesh_check.h"

static void look_around(const tv_map *map) {
    const tv_map_info *info = tv_map_describe(map);
    tv_point observers[2] = {info->vertices[0]};
    tv_query *query = NULL;
    const tv_region *region = NULL;
    tv_map_sample(map, 0, 0, 1, &observers[1]);
    if (mesh_fault(map, info->mesh == TV_MESH_CDT) || tv_query_new(map, &query, NULL)) abort();
    for (int i = 0; i < 2; i++) {
        if (tv_query_region(query, observers[i], NULL, &region, NULL) != TV_OK) abort();
    }
    tv_query_free(query);
    for (size_t i = 0; i < info->wall_count; i++) {
        const char *label = tv_map_label(map, info->walls[i].source);
        if (label && strlen(label) >= map->text_size) abort();
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    uint8_t *bytes = memcpy(tv_allocate(size, 1), data, size);
    tv_map *map = NULL;
    if (size >= TV_TVM_CHECKSUM) tv_tvm_seal(bytes, size);
    tv_status status = tv_map_decode(bytes, size, &map, NULL);
    if (status != TV_OK && status != TV_BAD_FILE) abort();
    if (map) {
        look_around(map);
        uint8_t *again = tv_allocate(size, 1);
        if (tv_map_encode(map, again, size, NULL) != TV_OK) abort();
        free(again);
    }
    tv_map_free(map);
    free(bytes);
    return 0;
}
