/* The state of reading one file. Each format's reader adds shapes, or a grid, in the file's own
 * coordinates; assemble.c makes the map. A function that returns false has set `status`. */
#ifndef TV_READING_H
#define TV_READING_H

#include "geometry/point.h"
#include "read/text.h"
#include "teavis_io.h"

enum { TV_LONE_POINT = -1 }; /* beside the values of tv_role */

typedef struct tv_shape {
    int role;
    size_t first, count; /* of its points */
    size_t label;        /* 1 + where it starts in `labels`, or 0 for none */
    size_t line;
} tv_shape;

typedef struct tv_shapes {
    TV_ARRAY(tv_shape) list;
    TV_ARRAY(tv_point) points;
    tv_chars labels;
    size_t label; /* for the shapes to come */
} tv_shapes;

typedef struct tv_reading tv_reading;

/* The properties of a GeoJSON or GDAL feature. A value lasts until the next is asked for. */
typedef struct tv_feature {
    const char *(*get)(void *user, const char *key); /* in any letter case; NULL for none */
    void *user;
} tv_feature;

struct tv_reading {
    tv_read_options options;
    const char *name; /* for messages */
    const char *path; /* NULL for memory and standard input */
    /* Reads a further file whole. NULL where none may be opened. */
    bool (*load)(tv_reading *reading, const char *path, tv_chars *bytes);
    tv_error *error;
    tv_status status;
    size_t line;      /* the place that messages name; 0 for none */
    const char *unit; /* what `line` counts, when it is not lines */
    tv_marks marks;
    bool warned_of_code_page;

    tv_shapes shapes;
    tv_grid grid;
    uint8_t *blocked; /* the grid's cells, or NULL */
    tv_chars crs;
    tv_coords coords;  /* what the file says */
    bool maybe_lonlat; /* the format's custom, when the file does not say */
    bool filtered;     /* --where has left out a feature */
    char floor[32];    /* the first that a feature names */
    bool warned_of_floors;
    /* Takes each GeoJSON feature once its shapes are added, or is NULL. */
    bool (*take_feature)(tv_reading *reading, const tv_feature *feature);
    void *taker;
};

tv_reading tv_begin_reading(const char *name, const tv_read_options *options, tv_error *error);
/* Frees everything, and returns the status. */
tv_status tv_end_reading(tv_reading *reading);

/* Records the first failure, after the file's name and the present line. */
void tv_stop(tv_reading *reading, tv_status status, const char *format, ...) TV_PRINTF(3, 4);
#define TV_STOP(reading, status, ...) (tv_stop(reading, status, __VA_ARGS__), false)
#define TV_REFUSE(reading, ...) TV_STOP(reading, TV_BAD_FILE, __VA_ARGS__)
#define TV_EXHAUSTED(reading) TV_STOP(reading, TV_NO_MEMORY, "out of memory")
/* Passes on the failure of a core call, which wrote to `cause`. */
bool tv_succeeded(tv_reading *reading, tv_status status, const tv_error *cause);
void tv_notify(const tv_reading *reading, tv_note kind, const char *format, ...) TV_PRINTF(3, 4);
/* The same with nothing added, for TV_NOTE_FILE and TV_NOTE_STAGE. */
void tv_announce(const tv_reading *reading, tv_note kind, const char *text);

/* Turns UTF-16 and UTF-32 into UTF-8, kept in `store`, and drops a byte-order mark. */
bool tv_decode(tv_reading *reading, tv_text *text, tv_chars *store);
/* Appends text as UTF-8. What is not UTF-8 already is taken as Windows-1252, with a warning. */
bool tv_append_utf8(tv_reading *reading, tv_chars *chars, tv_text text);
/* Reads a whole text as a number within TV_MAX_COORDINATE. `what` is as in "the scale". */
bool tv_need_number(tv_reading *reading, tv_text text, const char *what, double *value);
bool tv_check_marks(tv_reading *reading, bool semicolons);

/* ---- shapes.c */

void tv_shapes_free(tv_shapes *shapes);
bool tv_begin_shape(tv_reading *reading, int role);
bool tv_add_point(tv_reading *reading, tv_point point);           /* to the shape begun last */
bool tv_add_segment(tv_reading *reading, tv_point a, tv_point b); /* as a thin wall */
bool tv_set_label(tv_reading *reading, const char *label);        /* NULL for none */
/* The role of ring `index` of a polygon, in a format that does not say what polygons are. */
int tv_ring_role(const tv_reading *reading, size_t index);
bool tv_begin_grid(tv_reading *reading, size_t columns, size_t rows, double most_that_fit);
bool tv_name_system(tv_reading *reading, tv_text name);
bool tv_name_epsg(tv_reading *reading, long code);

/* ---- select.c */

bool tv_wants_feature(tv_reading *reading, const tv_feature *feature);
bool tv_layer_matches(const char *pattern, const char *layer);

#endif
