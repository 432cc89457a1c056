/* Maps to and from bytes. */
#include "map/tvm.h"

#include <stdlib.h>
#include <string.h>

#include "map/finish.h"

enum { VERSION = 1, FLAG_LONLAT = 1, WALL_FIELDS = 6 };
static const uint8_t magic[8] = {0x89, 'T', 'V', 'M', '\r', '\n', 0x1a, '\n'};

/* The header's 32-bit fields, in the order in which they follow the magic. */
enum { FORMAT, KIND, VERTICES, WALLS, TRIANGLES, SOURCES, TEXT, CRS, FLAGS, RESERVED, FIELD_COUNT };
typedef struct header {
    uint32_t field[FIELD_COUNT];
} header;

/* ---- Numbers, least significant byte first ---- */

static uint32_t get_u32(const uint8_t **at) {
    const uint8_t *b = *at;
    *at += 4;
    return b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
}

static int32_t get_i32(const uint8_t **at) {
    uint32_t bits = get_u32(at);
    return bits <= INT32_MAX ? (int32_t)bits : ~(int32_t)~bits;
}

static tv_point get_point(const uint8_t **at) {
    double values[2];
    for (int i = 0; i < 2; i++) {
        uint64_t bits = get_u32(at);
        bits |= (uint64_t)get_u32(at) << 32;
        memcpy(&values[i], &bits, sizeof bits);
    }
    return (tv_point){values[0], values[1]};
}

static void get_numbers(const uint8_t **at, int32_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) numbers[i] = get_i32(at);
}

static void put_u32(uint8_t **at, uint32_t value) {
    for (int i = 0; i < 4; i++) (*at)[i] = (uint8_t)(value >> 8 * i);
    *at += 4;
}

static void put_point(uint8_t **at, tv_point point) {
    for (int i = 0; i < 2; i++) {
        uint64_t bits = 0;
        memcpy(&bits, i ? &point.y : &point.x, sizeof bits);
        put_u32(at, (uint32_t)bits);
        put_u32(at, (uint32_t)(bits >> 32));
    }
}

static void put_numbers(uint8_t **at, const int32_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) put_u32(at, (uint32_t)numbers[i]);
}

/* The CRC-32 of zlib and PNG, four bytes at a step. */
static uint32_t checksum(const uint8_t *bytes, size_t size) {
    uint32_t tables[4][256], sum = UINT32_MAX;
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t value = byte;
        for (int bit = 0; bit < 32; bit++) {
            value = value >> 1 ^ (value & 1) * 0xedb88320U;
            tables[bit / 8][byte] = value;
        }
    }
    for (; size >= 4; size -= 4) {
        sum ^= get_u32(&bytes);
        sum = tables[3][sum & 255] ^ tables[2][sum >> 8 & 255] ^ tables[1][sum >> 16 & 255] ^
              tables[0][sum >> 24];
    }
    while (size--) sum = sum >> 8 ^ tables[0][(sum ^ *bytes++) & 255];
    return ~sum;
}

void tv_tvm_seal(uint8_t *bytes, size_t size) {
    uint8_t *end = bytes + size - TV_TVM_CHECKSUM;
    put_u32(&end, checksum(bytes, size - TV_TVM_CHECKSUM));
}

/* ---- The header ---- */

static uint64_t size_of(const header *head) {
    const uint32_t *field = head->field;
    uint64_t labels = field[TEXT] ? field[SOURCES] : 0;
    uint64_t numbers =
        WALL_FIELDS * (uint64_t)field[WALLS] + 6 * (uint64_t)field[TRIANGLES] + labels;
    return TV_TVM_HEADER + 16 * (uint64_t)field[VERTICES] + 4 * numbers + field[TEXT] + field[CRS] +
           TV_TVM_CHECKSUM;
}

static header header_of(const tv_map *map) {
    const tv_map_info *info = &map->info;
    return (header){{[FORMAT] = VERSION,
                     [KIND] = (uint32_t)info->mesh,
                     [VERTICES] = (uint32_t)info->vertex_count,
                     [WALLS] = (uint32_t)info->wall_count,
                     [TRIANGLES] = (uint32_t)info->triangle_count,
                     [SOURCES] = (uint32_t)info->source_count,
                     [TEXT] = (uint32_t)map->text_size,
                     [CRS] = info->frame.crs ? (uint32_t)strlen(info->frame.crs) + 1 : 0,
                     [FLAGS] = info->frame.lonlat ? FLAG_LONLAT : 0}};
}

static header get_header(const uint8_t **at) {
    header head;
    *at += sizeof magic;
    for (int i = 0; i < FIELD_COUNT; i++) head.field[i] = get_u32(at);
    return head;
}

tv_status tv_tvm_size(const uint8_t *bytes, size_t size, uint64_t *whole, tv_error *error) {
    if (!size) return TV_FAIL(error, TV_BAD_FILE, "the .tvm file is empty");
    if (memcmp(bytes, magic, size < sizeof magic ? size : sizeof magic) != 0) {
        return TV_FAIL(error, TV_BAD_FILE, "not a .tvm file: its first bytes are wrong");
    }
    if (size < TV_TVM_HEADER) {
        return TV_FAIL(error, TV_BAD_FILE, "the .tvm file is cut short within its header");
    }
    header head = get_header(&bytes);
    if (head.field[FORMAT] != VERSION) {
        return TV_FAIL(
            error, TV_BAD_FILE,
            "the .tvm file has format version %lu, and teavis %s reads version %d: it is "
            "from a later release, or damaged",
            (unsigned long)head.field[FORMAT], TV_VERSION, VERSION);
    }
    *whole = size_of(&head);
    return TV_OK;
}

/* ---- Encoding ---- */

size_t tv_map_encoded_size(const tv_map *map) {
    header head = header_of(map);
    return (size_t)size_of(&head);
}

tv_status tv_map_encode(const tv_map *map, void *bytes, size_t size, tv_error *error) {
    const tv_map_info *info = &map->info;
    size_t needed = tv_map_encoded_size(map);
    if (!bytes || size < needed) {
        return TV_FAIL(error, TV_INVALID, "the map takes %zu bytes, and the buffer holds %zu",
                       needed, bytes ? size : 0);
    }
    header head = header_of(map);
    uint8_t *at = (uint8_t *)memcpy(bytes, magic, sizeof magic) + sizeof magic;
    for (int i = 0; i < FIELD_COUNT; i++) put_u32(&at, head.field[i]);
    put_point(&at, info->frame.origin);
    for (size_t i = 0; i < info->vertex_count; i++) put_point(&at, map->points[i]);
    for (const tv_wall *w = map->walls; w < map->walls + info->wall_count; w++) {
        int32_t fields[] = {w->from, w->to, w->next, w->back, w->source, w->segment};
        put_numbers(&at, fields, WALL_FIELDS);
    }
    put_numbers(&at, map->corners, 3 * info->triangle_count);
    put_numbers(&at, map->twins, 3 * info->triangle_count);
    if (map->text_size) {
        put_numbers(&at, map->labels, info->source_count);
        memcpy(at, map->text, map->text_size);
    }
    if (info->frame.crs) memcpy(at + map->text_size, info->frame.crs, head.field[CRS]);
    tv_tvm_seal(bytes, needed);
    return TV_OK;
}

/* ---- Decoding ---- */

static tv_status check_whole(const uint8_t *bytes, size_t size, tv_error *error) {
    uint64_t whole = 0;
    tv_status status = tv_tvm_size(bytes, size, &whole, error);
    if (status != TV_OK) return status;
    if (size < whole) {
        return TV_FAIL(error, TV_BAD_FILE, "the .tvm file is cut short: it has %zu of %llu bytes",
                       size, (unsigned long long)whole);
    }
    if (size > whole) {
        return TV_FAIL(error, TV_BAD_FILE, "the .tvm file goes on past its end, at byte %llu",
                       (unsigned long long)whole);
    }
    const uint8_t *end = bytes + size - TV_TVM_CHECKSUM;
    if (get_u32(&end) != checksum(bytes, size - TV_TVM_CHECKSUM)) {
        return TV_FAIL(error, TV_BAD_FILE, "the .tvm file is damaged: its checksum is wrong");
    }
    return TV_OK;
}

static const char *header_fault(const header *head, const tv_frame *frame) {
    const uint32_t *field = head->field;
    if (field[KIND] > TV_MESH_CUSTOM) return "its kind of mesh is unknown";
    if (field[FLAGS] > FLAG_LONLAT || field[RESERVED]) return "it has unknown flags";
    if (!field[TRIANGLES] || !field[VERTICES]) return "it has no mesh";
    if (field[VERTICES] > TV_MAX_VERTICES || field[SOURCES] > TV_MAX_VERTICES ||
        field[TRIANGLES] > 2 * field[VERTICES] || field[WALLS] > 3 * field[TRIANGLES] ||
        field[TEXT] > INT32_MAX) {
        return "its counts are past the limits";
    }
    if (frame->lonlat ? !tv_frame_is_valid(frame) : !tv_same(frame->origin, (tv_point){0, 0})) {
        return "the origin of its frame is wrong";
    }
    if (frame->crs && memchr(frame->crs, 0, field[CRS]) != frame->crs + field[CRS] - 1) {
        return "the name of its coordinate system does not end";
    }
    return NULL;
}

static const char *label_fault(const tv_map *map) {
    if (!map->text_size) return NULL;
    if (map->text[map->text_size - 1]) return "its last label does not end";
    for (size_t i = 0; i < map->info.source_count; i++) {
        int32_t start = map->labels[i];
        if (start != TV_NONE && (size_t)start >= map->text_size)
            return "a label is not in its text";
    }
    return NULL;
}

static bool get_arrays(const uint8_t *at, const header *head, const tv_frame *frame, tv_map *map) {
    tv_map_info *info = &map->info;
    info->mesh = (tv_mesh_kind)head->field[KIND];
    info->vertex_count = head->field[VERTICES];
    info->wall_count = head->field[WALLS];
    info->triangle_count = head->field[TRIANGLES];
    info->source_count = head->field[SOURCES];
    if (!tv_map_hold_mesh(map)) return false;
    for (size_t i = 0; i < info->vertex_count; i++) map->points[i] = get_point(&at);
    for (size_t i = 0; i < info->wall_count; i++) {
        int32_t f[WALL_FIELDS];
        get_numbers(&at, f, WALL_FIELDS);
        map->walls[i] = (tv_wall){f[0], f[1], f[2], f[3], f[4], f[5]};
    }
    get_numbers(&at, map->corners, 3 * info->triangle_count);
    get_numbers(&at, map->twins, 3 * info->triangle_count);

    size_t count = head->field[TEXT] ? info->source_count : 0;
    int32_t *labels = tv_allocate(count, sizeof *labels);
    if (!labels) return false;
    get_numbers(&at, labels, count);
    bool ok = tv_map_hold_names(map, frame, labels, (const char *)at, head->field[TEXT]);
    free(labels);
    return ok;
}

/* A fault is described in `found` alone, for the caller to put into words. */
static tv_status get_map(const uint8_t *bytes, size_t size, tv_map *map, tv_error *found) {
    const uint8_t *at = bytes, *end = bytes + size - TV_TVM_CHECKSUM;
    header head = get_header(&at);
    tv_frame frame = {.lonlat = head.field[FLAGS] & FLAG_LONLAT,
                      .origin = get_point(&at),
                      .crs = head.field[CRS] ? (const char *)end - head.field[CRS] : NULL};
    const char *fault = header_fault(&head, &frame);
    if (!fault && !get_arrays(at, &head, &frame, map)) return TV_NO_MEMORY;
    if (!fault) fault = label_fault(map);
    if (fault) return TV_FAIL(found, TV_BAD_FILE, "%s", fault);
    tv_status status = tv_validate(map, found);
    return status == TV_OK && !tv_map_finish(map) ? TV_NO_MEMORY : status;
}

tv_status tv_map_decode(const void *bytes, size_t size, tv_map **result, tv_error *error) {
    *result = NULL;
    if (!bytes && size) return TV_FAIL(error, TV_INVALID, "the bytes are NULL");
    tv_status status = check_whole(bytes, size, error);
    if (status != TV_OK) return status;
    tv_error found = {0};
    tv_map *map = calloc(1, sizeof *map);
    status = map ? get_map(bytes, size, map, &found) : TV_NO_MEMORY;
    if (status == TV_OK) {
        *result = map;
        return TV_OK;
    }
    tv_map_free(map);
    if (status == TV_NO_MEMORY) return TV_FAIL_MEMORY(error);
    return TV_FAIL(error, status, "the .tvm file is not a valid map: %s", found.message);
}
