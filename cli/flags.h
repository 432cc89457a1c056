/* Every flag of every verb: its name, the value it takes and its help. */
#ifndef CLI_FLAGS_H
#define CLI_FLAGS_H

#include <stdbool.h>

typedef enum flag_id {
    FLAG_NONE,
    /* Those that a verb must list. */
    FLAG_AT,
    FLAG_POINTS,
    FLAG_RANDOM,
    FLAG_SEED,
    FLAG_FROM,
    FLAG_TO,
    FLAG_PAIRS,
    FLAG_ALONG,
    FLAG_RANGE,
    FLAG_HEADING,
    FLAG_FOV,
    FLAG_SNAP,
    FLAG_MEASURE,
    FLAG_LIST,
    FLAG_TARGETS,
    FLAG_ANTENNAE,
    FLAG_DEVIATION,
    FLAG_BEAMS,
    FLAG_VERTICES,
    FLAG_REFLEX,
    FLAG_BOTH_WAYS,
    FLAG_UNSEEN,
    FLAG_STEP,
    FLAG_KIND,
    FLAG_WORKLOAD,
    FLAG_SAMPLE_DISTANCE,
    FLAG_PENALIZE,
    FLAG_PATCH_SIZE,
    FLAG_ITERATIONS,
    FLAG_TIME_LIMIT,
    FLAG_QUICK,
    FLAG_QUERIES,
    FLAG_REPEATS,
    /* Those of every verb. */
    FLAG_POLYGONS,
    FLAG_BOUNDS,
    FLAG_COORDS,
    FLAG_LAYER,
    FLAG_WHERE,
    FLAG_UNKNOWN,
    FLAG_CLEARANCE,
    FLAG_SIMPLIFY,
    FLAG_MAP_FORMAT,
    FLAG_OUTPUT,
    FLAG_FORMAT,
    FLAG_THREADS,
    FLAG_QUIET,
    FLAG_HELP,
    /* Those of every verb that has geometry. */
    FLAG_GEOMETRY,
    FLAG_SIZE,
    FLAG_VIEW,
    FLAG_TITLE,
    FLAG_COUNT,

    FIRST_MAP_FLAG = FLAG_POLYGONS,
    FIRST_OUTPUT_FLAG = FLAG_OUTPUT,
    FIRST_GEOMETRY_FLAG = FLAG_GEOMETRY
} flag_id;

typedef enum value_kind {
    VALUE_NONE,
    VALUE_TEXT,
    VALUE_INPUT,  /* a file that is read */
    VALUE_CHOICE, /* one of the flag's words */
    VALUE_NUMBER,
    VALUE_WHOLE,
    VALUE_POINT,
    VALUE_BOX
} value_kind;

/* A number's bounds, which include `low` unless `above`. */
typedef struct limits {
    double low, high;
    bool above;
} limits;

typedef struct cli_flag {
    const char *name;
    value_kind kind;
    const char *value; /* its name in the help; for a choice, the words as "one|two" */
    const char *help;
    limits limits;
    const char *alias; /* as "-o", or NULL */
} cli_flag;

#define MEASURE_HELP                                                                               \
    "any of area, perimeter, wall_length, occlusivity, compactness, drift, drift_angle, "          \
    "min_distance, max_distance and expansions; or all"

extern const cli_flag FLAGS[FLAG_COUNT];

#endif
