/* An output file that is replaced whole or not at all. The bytes go to a temporary file beside it,
 * which takes its name at the end. A symbolic link is followed and kept. What cannot be replaced
 * (a device, a pipe, /dev/stdout) is written in place. */
#ifndef TV_WRITE_OUTPUT_H
#define TV_WRITE_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

typedef struct tv_output {
    FILE *file;
    char *target;    /* the path, after links */
    char *temporary; /* NULL when written in place */
    bool replaces;
    int failure; /* the first errno, or 0. Each function that sets it returns false. */
} tv_output;

/* Finds where the bytes will go, and creates nothing. A NULL path is standard output. Between this
 * and tv_output_open, a program can tell its signal handlers about `temporary`. */
bool tv_output_plan(tv_output *output, const char *path);
bool tv_output_open(tv_output *output);
bool tv_output_write(void *output, const void *bytes, size_t size);
bool tv_output_fail(tv_output *output, int failure);
/* Writes out the last bytes. Close every output of a run before committing any. */
bool tv_output_close(tv_output *output);
bool tv_output_commit(tv_output *output);
/* Removes the temporary file, unless it was committed. */
void tv_output_free(tv_output *output);

#endif
