/* teavis_io: reads maps and point lists from the files that people have. MIT licence.
 *
 * The rules of teavis.h hold here too. The path "-" means standard input. Errors name the file,
 * the line and the cause, and speak of options by their flags, as in "--layer". The locale never
 * matters. */
#ifndef TEAVIS_IO_H
#define TEAVIS_IO_H

#include "teavis.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Basics ---------------------------------------------------------------------------------- */

#define TV_MAX_FILE_BYTES 2000000000 /* of a file that is read whole */
#define TV_MAX_CELLS 1000000000      /* of an image or a grid */
#define TV_MAX_NESTING 64            /* of geometry collections, or of YAML */

typedef enum tv_note {
    TV_NOTE_INFO = 0,    /* a choice that the user should know of */
    TV_NOTE_WARNING = 1, /* something that may make the result wrong */
    TV_NOTE_FILE = 2,    /* the path of a further file that is read, such as a ROS map's image */
    TV_NOTE_STAGE = 3    /* "build", when reading ends and meshing begins */
} tv_note;

/* Runs on the calling thread. The text is one line, and lasts until the call returns. */
typedef void (*tv_note_visitor)(void *user, tv_note kind, const char *text);

/* Reads the decimal number at the start of `text`, as in "-1.5e3", correctly rounded. Returns the
 * bytes used, or 0 when there is none. It takes no spaces, "nan" or "inf"; a number too large for
 * a double gives an infinity. */
TV_API size_t tv_parse_number(const char *text, size_t size, double *value);

/* ---- Maps ------------------------------------------------------------------------------------ */

typedef enum tv_format {
    TV_FORMAT_AUTO = 0, /* by content, and then by extension */
    TV_FORMAT_TVM = 1,
    TV_FORMAT_TRIVIS = 2,
    TV_FORMAT_POLYANYA = 3,
    TV_FORMAT_MOVING_AI = 4,
    TV_FORMAT_ENVIRONMENT = 5,
    TV_FORMAT_TRIANGLE = 6,  /* Triangle's .poly */
    TV_FORMAT_BENCHMARK = 7, /* the .poly of the pathfinding benchmarks */
    TV_FORMAT_PGM = 8,
    TV_FORMAT_PNG = 9, /* this and all below are TV_UNSUPPORTED in teavis_io_plain */
    TV_FORMAT_ROS = 10,
    TV_FORMAT_WKT = 11,
    TV_FORMAT_WKB = 12,
    TV_FORMAT_GEOJSON = 13,
    TV_FORMAT_RINGS = 14,
    TV_FORMAT_SHAPEFILE = 15, /* these three need the GDAL module */
    TV_FORMAT_GEOPACKAGE = 16,
    TV_FORMAT_DXF = 17
} tv_format;

typedef enum tv_coords {
    TV_COORDS_AUTO = 0,
    TV_COORDS_PLANAR = 1,
    TV_COORDS_LONLAT = 2 /* degrees on WGS 84; the map is made in metres, and has a tv_frame */
} tv_coords;

typedef struct tv_read_options {
    tv_format format;
    tv_coords coords;
    bool obstacles;    /* polygons are obstacles, in formats that do not say; default free space */
    bool unknown_free; /* an image's unknown cells are free; by default they block */
    bool rooms;        /* the sides of free polygons are walls, even where polygons touch */
    const tv_box *bounds; /* in the file's coordinates, for a file with no free space; or NULL */
    const char *const *layers; /* read only these; a name may hold the wildcards * and ? */
    size_t layer_count;
    /* Each is "KEY=VALUE". A feature is read when it matches one of the values of every key. */
    const char *const *where;
    size_t where_count;
    double clearance; /* shrinks free space by a round robot's radius; default 0 */
    double simplify;  /* drops detail that strays no further than this; default 0 */
    const tv_run_options *run;
    tv_note_visitor note;
    void *note_user;
    uint64_t reserved[8];
} tv_read_options;

TV_API tv_read_options tv_read_defaults(void);
TV_API const char *tv_format_name(tv_format format); /* "auto", "tvm", ...; NULL past the last */
/* TV_FORMAT_AUTO when it cannot tell. `name` is the file's, or NULL. */
TV_API tv_format tv_format_detect(const void *bytes, size_t size, const char *name);

TV_API tv_status tv_read_map(const char *path, const tv_read_options *options, tv_map **map,
                             tv_error *error);
/* Opens no file, so it refuses ROS YAML and a Shapefile. `name` is for messages, or NULL. */
TV_API tv_status tv_parse_map(const void *bytes, size_t size, const char *name,
                              const tv_read_options *options, tv_map **map, tv_error *error);

/* The likely reason why all these points, in the map's coordinates, are outside: a sentence of
 * at most `size` bytes with its terminator. Returns `text`. */
TV_API const char *tv_explain_outside(const tv_map *map, const tv_point *points, size_t count,
                                      char *text, size_t size);

/* ---- Point lists ----------------------------------------------------------------------------- */

typedef enum tv_list_kind {
    TV_LIST_POINTS = 0, /* x,y or lon,lat columns; WKT or GeoJSON points */
    TV_LIST_PAIRS = 1,  /* x1,y1,x2,y2 columns; WKT or GeoJSON lines of two points */
    TV_LIST_ROUTES = 2  /* the points of one route; or WKT or GeoJSON lines, a route each */
} tv_list_kind;

typedef struct tv_list_options {
    tv_list_kind kind;
    const tv_frame *frame;       /* the map's; default NULL, for planar */
    const tv_view_options *view; /* gives the range, heading and fov of an empty cell */
    tv_note_visitor note;
    void *note_user;
    uint64_t reserved[8];
} tv_list_options;

/* Each array has an item for each row, and is NULL when the file has no such column. */
typedef struct tv_list {
    size_t count;                             /* at least 1 */
    const tv_point *points, *goals;           /* in the map's coordinates; goals are x2,y2 */
    const tv_point *user_points, *user_goals; /* as the file gives them */
    const double *ranges, *headings, *fovs;   /* the file's degrees, as radians */
    const char *const *ids, *const *names;    /* UTF-8, just as written: escape them on output */
    const uint32_t *lines;                    /* from 1; in GeoJSON, the feature's number */
    size_t route_count;                       /* 0 but for TV_LIST_ROUTES */
    const size_t *routes;                     /* route i is rows routes[i] to routes[i + 1] - 1 */
} tv_list;

TV_API tv_list_options tv_list_defaults(void);
TV_API tv_status tv_read_list(const char *path, const tv_list_options *options, tv_list **list,
                              tv_error *error);
TV_API tv_status tv_parse_list(const void *bytes, size_t size, const char *name,
                               const tv_list_options *options, tv_list **list, tv_error *error);
TV_API void tv_list_free(tv_list *list);

#ifdef __cplusplus
}
#endif
#endif
