#include "write/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { MOST_LINKS = 40 };

bool tv_output_fail(tv_output *output, int failure) {
    if (!output->failure) output->failure = failure ? failure : EIO;
    return false;
}

/* A new string: `name` as seen from the folder that holds `path`. */
static char *beside(const char *path, const char *name) {
    const char *slash = strrchr(path, '/');
    const int folder = slash && *name != '/' ? (int)(slash + 1 - path) : 0;
    const size_t size = (size_t)folder + strlen(name) + 1;
    char *joined = malloc(size);
    if (joined) (void)snprintf(joined, size, "%.*s%s", folder, path, name);
    return joined;
}

/* The open descriptor that a path stands for, or -1. Opening such a path anew would truncate a
 * file that the shell had opened for appending. */
static int descriptor_named(const char *path) {
    static const char *const FOLDERS[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < sizeof FOLDERS / sizeof *FOLDERS; i++) {
        const size_t length = strlen(FOLDERS[i]);
        if (strncmp(path, FOLDERS[i], length) != 0) continue;
        char *end;
        const long number = strtol(path + length, &end, 10);
        if (end > path + length && !*end && number >= 0 && number <= INT_MAX) return (int)number;
    }
    return -1;
}

/* Unlike realpath, this also follows a link to a file that does not exist yet. */
static bool follow_links(tv_output *output) {
    for (int i = 0; i < MOST_LINKS; i++) {
        if (!output->target) return tv_output_fail(output, ENOMEM);
        if (descriptor_named(output->target) >= 0) return true;
        char link[PATH_MAX];
        const ssize_t length = readlink(output->target, link, sizeof link - 1);
        if (length < 0) return true;
        link[length] = '\0';
        char *next = beside(output->target, link);
        free(output->target);
        output->target = next;
    }
    return tv_output_fail(output, ELOOP);
}

bool tv_output_plan(tv_output *output, const char *path) {
    *output = (tv_output){.target = strdup(path ? path : "/dev/fd/1")};
    if (!follow_links(output)) return false;
    if (descriptor_named(output->target) >= 0) return true;
    struct stat old;
    output->replaces = stat(output->target, &old) == 0;
    if (!output->replaces && errno != ENOENT) return tv_output_fail(output, errno);
    if (output->replaces && !S_ISREG(old.st_mode)) return true;
    if (output->replaces && access(output->target, W_OK) != 0) return tv_output_fail(output, errno);

    struct timespec now = {0};
    (void)clock_gettime(CLOCK_REALTIME, &now);
    char name[80];
    (void)snprintf(name, sizeof name, ".teavis-%ld-%lx-%p.tmp", (long)getpid(), now.tv_nsec,
                   (void *)output);
    output->temporary = beside(output->target, name);
    return output->temporary || tv_output_fail(output, ENOMEM);
}

static int create_temporary(const tv_output *output) {
    struct stat old;
    const bool inherits = output->replaces && stat(output->target, &old) == 0;
    const int descriptor =
        open(output->temporary, O_WRONLY | O_CREAT | O_EXCL, inherits ? 0600 : 0666);
    if (descriptor >= 0 && inherits) {
        /* Only root may give a file away, and some file systems have no modes: both may fail. */
        if (fchown(descriptor, old.st_uid, old.st_gid) != 0)
            (void)!fchown(descriptor, (uid_t)-1, old.st_gid);
        (void)fchmod(descriptor, old.st_mode & 0777);
    }
    return descriptor;
}

bool tv_output_open(tv_output *output) {
    const int named = descriptor_named(output->target);
    const int descriptor = output->temporary ? create_temporary(output)
                           : named >= 0      ? dup(named)
                                             : open(output->target, O_WRONLY);
    if (descriptor < 0) return tv_output_fail(output, errno);
    output->file = fdopen(descriptor, "wb");
    if (output->file) return true;
    tv_output_fail(output, errno);
    close(descriptor);
    return false;
}

bool tv_output_write(void *user, const void *bytes, size_t size) {
    tv_output *output = user;
    if (output->failure) return false;
    return fwrite(bytes, 1, size, output->file) == size || tv_output_fail(output, errno);
}

bool tv_output_close(tv_output *output) {
    if (fflush(output->file) != 0 || ferror(output->file)) tv_output_fail(output, errno);
    /* Without this, a power cut soon after the rename could lose the old file and the new. */
    const bool at_risk = output->temporary && output->replaces && !output->failure;
    if (at_risk && fsync(fileno(output->file)) != 0 && errno != EINVAL)
        tv_output_fail(output, errno);
    if (fclose(output->file) != 0) tv_output_fail(output, errno);
    output->file = NULL;
    return !output->failure;
}

bool tv_output_commit(tv_output *output) {
    if (output->failure) return false;
    if (!output->temporary || rename(output->temporary, output->target) == 0) return true;
    return tv_output_fail(output, errno);
}

void tv_output_free(tv_output *output) {
    if (output->file) (void)fclose(output->file);
    if (output->temporary) (void)unlink(output->temporary);
    free(output->temporary);
    free(output->target);
    *output = (tv_output){0};
}
