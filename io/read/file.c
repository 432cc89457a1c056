/* Files and standard input. Only this part of the plain readers opens anything. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include "read/formats.h"
#include "read/list.h"

enum { PIECE = 1 << 18 };

typedef struct source {
    FILE *file;
    tv_chars bytes; /* read and not yet used */
    bool ended;
} source;

static bool is_standard_input(const char *path) { return strcmp(path, "-") == 0; }
static const char *name_of(const char *path) {
    return is_standard_input(path) ? "standard input" : path;
}
static tv_text text_in(const source *in) {
    return (tv_text){in->bytes.items, in->bytes.items + in->bytes.count};
}

static bool read_more(tv_reading *reading, source *in, size_t size) {
    size_t room = (size_t)TV_MAX_FILE_BYTES + 1 - in->bytes.count;
    if (size > room) size = room;
    if (!TV_RESERVE(in->bytes, in->bytes.count + size)) return TV_EXHAUSTED(reading);
    size_t got = fread(in->bytes.items + in->bytes.count, 1, size, in->file);
    in->bytes.count += got;
    in->ended = got < size;
    if (ferror(in->file)) return TV_STOP(reading, TV_IO_FAILED, "cannot read: %s", strerror(errno));
    return got < room || TV_STOP(reading, TV_TOO_LARGE, "the file is past the limit of %d bytes",
                                 TV_MAX_FILE_BYTES);
}

/* Asks the size where it can, so as to allocate once, or to refuse at once. */
static bool read_rest(tv_reading *reading, source *in) {
    long here = in->ended ? -1 : ftell(in->file), size = -1;
    if (here >= 0 && fseek(in->file, 0, SEEK_END) == 0) {
        size = ftell(in->file);
        if (fseek(in->file, here, SEEK_SET) != 0) {
            return TV_STOP(reading, TV_IO_FAILED, "cannot read: %s", strerror(errno));
        }
    }
    if (size > TV_MAX_FILE_BYTES) {
        return TV_STOP(reading, TV_TOO_LARGE, "the file is past the limit of %d bytes",
                       TV_MAX_FILE_BYTES);
    }
    bool ok = size <= here || read_more(reading, in, (size_t)(size - here) + 1);
    while (ok && !in->ended) ok = read_more(reading, in, in->bytes.count / 2 + PIECE);
    return ok;
}

/* Opens the file, or standard input for NULL, and reads its first piece. */
static bool open_source(tv_reading *reading, const char *path, source *in) {
    in->file = path ? fopen(path, "rb") : stdin;
#ifdef _WIN32
    if (!path) _setmode(_fileno(stdin), _O_BINARY);
#endif
    if (!in->file) return TV_STOP(reading, TV_IO_FAILED, "cannot open: %s", strerror(errno));
    return read_more(reading, in, PIECE);
}

static void close_source(source *in) {
    if (in->file && in->file != stdin) (void)fclose(in->file);
    free(in->bytes.items);
}

static bool load(tv_reading *reading, const char *path, tv_chars *bytes) {
    tv_announce(reading, TV_NOTE_FILE, path);
    tv_error cause;
    tv_reading further = tv_begin_reading(path, NULL, &cause);
    source in = {0};
    if (open_source(&further, path, &in) && read_rest(&further, &in)) {
        *bytes = in.bytes;
        in.bytes.items = NULL;
    }
    close_source(&in);
    return tv_succeeded(reading, tv_end_reading(&further), &cause);
}

tv_status tv_read_map(const char *path, const tv_read_options *options, tv_map **map,
                      tv_error *error) {
    if (!path || !map) return TV_FAIL(error, TV_INVALID, "an argument is NULL");
    *map = NULL;
    tv_reading reading = tv_begin_reading(name_of(path), options, error);
    reading.path = is_standard_input(path) ? NULL : path;
    reading.load = load;
    source in = {0};
    if (open_source(&reading, reading.path, &in) && tv_choose_format(&reading, text_in(&in)) &&
        ((reading.path && tv_needs_gdal(reading.options.format)) || read_rest(&reading, &in))) {
        tv_make_map(&reading, text_in(&in), map);
    }
    close_source(&in);
    return tv_end_reading(&reading);
}

/* Reads a piece at a time, so that the text of a long table is never held whole. */
static bool stream_table(tv_rows *rows, source *in) {
    for (;;) {
        tv_text all = text_in(in), lines = all;
        if (!in->ended) {
            lines.end -= lines.end[-1] == '\r'; /* its LF may be in the next piece */
            while (lines.end > lines.at && !tv_is_line_end(lines.end[-1])) lines.end--;
        }
        if (!tv_read_table(rows, &lines, in->ended)) return false;
        if (in->ended) return true;
        in->bytes.count = (size_t)(all.end - lines.at);
        memmove(in->bytes.items, lines.at, in->bytes.count);
        if (!read_more(rows->reading, in, in->bytes.count + PIECE)) return false;
    }
}

tv_status tv_read_list(const char *path, const tv_list_options *options, tv_list **list,
                       tv_error *error) {
    if (!path || !list) return TV_FAIL(error, TV_INVALID, "an argument is NULL");
    tv_reading reading = tv_begin_list_reading(name_of(path), options, error);
    tv_rows *rows = tv_begin_list(&reading, options);
    source in = {0};
    if (rows && open_source(&reading, is_standard_input(path) ? NULL : path, &in)) {
        if (tv_is_plain_table(text_in(&in))) {
            stream_table(rows, &in);
        } else if (read_rest(&reading, &in)) {
            tv_read_whole_list(rows, text_in(&in));
        }
    }
    close_source(&in);
    return tv_end_list(&reading, rows, list);
}
