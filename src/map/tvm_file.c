/* Saving and loading .tvm files: the library's only use of the file system. */
#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <io.h>
#include <windows.h>
#else
#ifndef _XOPEN_SOURCE
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): for fsync and readlink */
#endif
#include <sys/stat.h>
#include <unistd.h>
#endif

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "map/tvm.h"

enum { LONGEST_PATH = 4096, TEMPORARY_NAME = 32, MOST_TRIES = 40, CHUNK = 1 << 16 };

/* The length of the path's folder, with its last separator. */
static size_t folder_length(const char *path) {
    size_t length = strlen(path);
    while (length && path[length - 1] != '/') {
#ifdef _WIN32
        if (path[length - 1] == '\\' || path[length - 1] == ':') break;
#endif
        length--;
    }
    return length;
}

/* ---- What systems do differently. A call that returns false has set errno. ---- */

#ifdef _WIN32

static bool is_device(const char *path) { return strncmp(path, "\\\\.\\", 4) == 0; }
static bool follow_links(char path[LONGEST_PATH]) { return path != NULL; }
static bool take_permissions(FILE *file, const char *path) { return file && path; }
static bool reach_disk(FILE *file) { return _commit(_fileno(file)) == 0; }

static bool replace(const char *temporary, const char *path) {
    errno = EACCES;
    return MoveFileExA(temporary, path, MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH);
}

#else

/* Or a pipe or a folder: anything that is there and is not to be replaced. */
static bool is_device(const char *path) {
    struct stat facts;
    return stat(path, &facts) == 0 && !S_ISREG(facts.st_mode);
}

/* So that the file is replaced, and links to it stay. */
static bool follow_links(char path[LONGEST_PATH]) {
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        char target[LONGEST_PATH];
        ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0) return true;
        size_t kept = target[0] == '/' ? 0 : folder_length(path);
        errno = ENAMETOOLONG;
        if (kept + (size_t)length >= LONGEST_PATH) return false;
        memcpy(path + kept, target, (size_t)length);
        path[kept + (size_t)length] = 0;
    }
    errno = ELOOP;
    return false;
}

/* Those of the file to be replaced, if there is one. It must be writable. */
static bool take_permissions(FILE *file, const char *path) {
    struct stat facts;
    if (stat(path, &facts) != 0) return true;
    (void)fchmod(fileno(file), facts.st_mode & 0777); /* not every file system has any */
    return access(path, W_OK) == 0;
}

static bool reach_disk(FILE *file) { return fsync(fileno(file)) == 0 || errno == EINVAL; }
static bool replace(const char *temporary, const char *path) {
    return rename(temporary, path) == 0;
}

#endif

/* ---- Saving ---- */

/* Closes the file. Returns 0, or the errno of the first failure, which may be an earlier one. */
static int close_after(FILE *file, bool ok) {
    int failure = ok ? 0 : errno ? errno : EIO;
    return fclose(file) != 0 && !failure ? errno : failure;
}

static bool write_all(FILE *file, const uint8_t *bytes, size_t size) {
    return fwrite(bytes, 1, size, file) == size && fflush(file) == 0;
}

/* Makes a new file beside `path`, since only a rename within one file system is atomic. */
static FILE *open_temporary(const char *path, char *name) {
    size_t folder = folder_length(path);
    uint64_t seed = (uint64_t)(uintptr_t)name ^ (uint64_t)time(NULL) << 32;
    memcpy(name, path, folder);
    for (uint64_t tries = 0; tries < MOST_TRIES; tries++) {
        (void)snprintf(name + folder, TEMPORARY_NAME, ".teavis-%016llx.tmp",
                       (unsigned long long)tv_random(seed, tries));
        FILE *file = fopen(name, "wbx");
        if (file || errno != EEXIST) return file;
    }
    return NULL;
}

/* Returns 0 or an errno. */
static int write_file(const char *given, const uint8_t *bytes, size_t size) {
    if (is_device(given)) {
        FILE *device = fopen(given, "wb");
        return device ? close_after(device, write_all(device, bytes, size)) : errno;
    }
    char path[LONGEST_PATH], temporary[LONGEST_PATH + TEMPORARY_NAME];
    if (snprintf(path, sizeof path, "%s", given) >= LONGEST_PATH) return ENAMETOOLONG;
    FILE *file = follow_links(path) ? open_temporary(path, temporary) : NULL;
    if (!file) return errno;
    int failure = close_after(file, take_permissions(file, path) && write_all(file, bytes, size) &&
                                        reach_disk(file));
    if (!failure && !replace(temporary, path)) failure = errno;
    if (failure) (void)remove(temporary);
    return failure;
}

tv_status tv_map_save(const tv_map *map, const char *path, tv_error *error) {
    if (!path) return TV_FAIL(error, TV_INVALID, "the path is NULL");
    size_t size = tv_map_encoded_size(map);
    uint8_t *bytes = malloc(size);
    if (!bytes) return TV_FAIL_MEMORY(error);
    tv_status status = tv_map_encode(map, bytes, size, error);
    int failure = status == TV_OK ? write_file(path, bytes, size) : 0;
    free(bytes);
    if (!failure) return status;
    return TV_FAIL(error, TV_IO_FAILED, "cannot write %.400s: %s", path, strerror(failure));
}

/* ---- Loading ---- */

/* Memory follows the bytes that come, not the header's word, and one too many ends the reading. */
static tv_status read_map(FILE *file, tv_map **map, tv_error *error) {
    TV_ARRAY(uint8_t) bytes = {0};
    uint64_t whole = TV_TVM_HEADER;
    tv_status status = TV_OK;
    for (size_t got = CHUNK; status == TV_OK && got == CHUNK && bytes.count <= whole;) {
        if (!TV_RESERVE(bytes, bytes.count + CHUNK)) {
            status = TV_FAIL_MEMORY(error);
            break;
        }
        bytes.count += got = fread(bytes.items + bytes.count, 1, CHUNK, file);
        status = ferror(file) ? TV_FAIL(error, TV_IO_FAILED, "%s", strerror(errno))
                              : tv_tvm_size(bytes.items, bytes.count, &whole, error);
    }
    if (status == TV_OK) status = tv_map_decode(bytes.items, bytes.count, map, error);
    free(bytes.items);
    return status;
}

tv_status tv_map_load(const char *path, tv_map **map, tv_error *error) {
    *map = NULL;
    if (!path) return TV_FAIL(error, TV_INVALID, "the path is NULL");
    FILE *file = fopen(path, "rb");
    if (!file) return TV_FAIL(error, TV_IO_FAILED, "cannot read %.400s: %s", path, strerror(errno));
    tv_error cause = {0};
    tv_status status = read_map(file, map, &cause);
    (void)fclose(file);
    if (status == TV_OK) return status;
    return TV_FAIL(error, status, "%s%.340s: %s", status == TV_IO_FAILED ? "cannot read " : "",
                   path, cause.message);
}
