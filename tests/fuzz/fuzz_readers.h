/* What the readers' fuzz targets share. */
#ifndef FUZZ_READERS_H
#define FUZZ_READERS_H

#include <stdlib.h>
#include <string.h>

#include "read/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static inline void require(bool condition) {
    if (!condition) abort();
}

static inline void check_note(void *user, tv_note kind, const char *text) {
    (void)user;
    require(kind == TV_NOTE_FILE || (tv_is_utf8(tv_text_of(text)) && !strpbrk(text, "\r\n\x1b")));
}

/* A failure gives no result, and one printable line after a file's name. */
static inline void check_outcome(tv_status status, const void *result, const tv_error *error) {
    require((status == TV_OK) == (result != NULL));
    if (status == TV_OK) return;
    require(error->status == status && strstr(error->message, ": "));
    check_note(NULL, TV_NOTE_INFO, error->message);
}

/* Every further file is what follows the input's first zero byte. */
static inline bool load_tail(tv_reading *reading, const char *path, tv_chars *bytes) {
    (void)path;
    return tv_append(bytes, *(tv_text *)reading->taker) || TV_EXHAUSTED(reading);
}

/* The input's last byte picks among the formats, and the options. */
static inline int fuzz_map(const uint8_t *data, size_t size, const tv_format *formats,
                           size_t count) {
    if (size < 2) return 0;
    uint8_t choice = data[--size];
    tv_text text = {(const char *)data, (const char *)data + size}, tail = {text.end, text.end};
    tv_run_options run = tv_run_defaults();
    run.threads = 1;
    tv_read_options options = {.format = tv_format_detect(data, size, NULL),
                               .coords = choice & 0x80 ? TV_COORDS_LONLAT : TV_COORDS_AUTO,
                               .obstacles = choice & 0x40,
                               .rooms = choice & 0x10,
                               .where = (const char *[]){"level=0"},
                               .where_count = (choice & 0xf0) == 0x20,
                               .run = &run,
                               .note = check_note};
    bool ours = false;
    for (size_t i = 0; i < count; i++) ours |= formats[i] == options.format;
    if (!ours) options.format = formats[choice % count];
    const char *zero = memchr(data, 0, size);
    if (zero && (options.format == TV_FORMAT_ROS || options.format == TV_FORMAT_TRIANGLE)) {
        tail.at = zero + 1;
        text.end = zero;
    }
    tv_error error = {0};
    tv_map *map = NULL;
    tv_reading reading = tv_begin_reading(NULL, &options, &error);
    reading.path = "input/a.poly";
    reading.load = load_tail;
    reading.taker = &tail;
    if (tv_choose_format(&reading, text)) tv_make_map(&reading, text, &map);
    tv_status status = tv_end_reading(&reading);
    check_outcome(status, map, &error);
    tv_map_free(map);
    return 0;
}

#endif
