/* A verb of the command: its help, its flags and its work. Each has a file of its own. */
#ifndef CLI_VERB_H
#define CLI_VERB_H

#include "flags.h"

typedef struct cli_job cli_job;

/* A flag that a verb takes. The strings, where given, replace the flag's own. */
typedef struct flag_use {
    flag_id id;
    const char *help, *value;
} flag_use;

// clang-format off
#define OBSERVER_FLAGS {.id = FLAG_AT}, {.id = FLAG_POINTS}, {.id = FLAG_RANDOM}, {.id = FLAG_SEED}
#define PAIR_FLAGS {.id = FLAG_FROM}, {.id = FLAG_TO}, {.id = FLAG_PAIRS}
#define VIEW_FLAGS {.id = FLAG_RANGE}, {.id = FLAG_HEADING}, {.id = FLAG_FOV}, {.id = FLAG_SNAP}
// clang-format on

typedef struct cli_verb {
    const char *name, *summary;
    const char *usage;       /* what follows the name */
    const char *description; /* a line for each paragraph */
    const char *examples;    /* a line each */
    const flag_use *flags;   /* ends with FLAG_NONE */
    const char *data_format; /* "tif" or "tvm", where it writes one */
    bool no_geometry;
    bool several_maps; /* it loads them itself */
    bool summary_row;  /* its one row is printed even when only a picture or data file is asked */
    void (*check)(const cli_job *job); /* of the flags, before any file is read; may be NULL */
    void (*run)(cli_job *job);
} cli_verb;

extern const cli_verb INFO, REGION, SEES, RAY, GRAPH, PATH, COVER, FIELD, MESH, BENCH;
extern const cli_verb *const VERBS[]; /* ends with NULL */

bool takes_flag(const cli_verb *verb, flag_id id);
/* The flag with the verb's own help and value. */
cli_flag flag_of(const cli_verb *verb, flag_id id);

#endif
