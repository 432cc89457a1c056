/* teavis: exact visibility in 2D maps with walls. MIT licence.
 *
 *   builder -> map -> query (one question a call) or batch (many questions, on threads)
 *
 * - A map never changes, and threads share it freely. A query belongs to one thread at a time.
 * - Angles are radians, counter-clockwise from +x. Lengths are in the map's unit.
 * - Options start from their tv_*_defaults function, and a NULL pointer stands for the defaults.
 *   Leave `reserved` alone: later releases put new fields there.
 * - Enums may gain values, and tv_map_info, tv_region, tv_path, tv_graph and tv_cover, which only
 * the library makes, may gain fields at the end. No other struct ever changes its size.
 * - Every tv_error pointer may be NULL. Every tv_*_free function accepts NULL.
 * - Calls assume the default floating-point environment: round to nearest, subnormals kept. */
#ifndef TEAVIS_H
#define TEAVIS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#if defined(_WIN32) && defined(TV_BUILD_SHARED)
#define TV_API __declspec(dllexport)
#elif defined(__GNUC__)
#define TV_API __attribute__((visibility("default")))
#else
#define TV_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Basics ---------------------------------------------------------------------------------- */

#define TV_VERSION "1.0.0"
#define TV_MAX_COORDINATE 1e30   /* of any point, either sign */
#define TV_MIN_EXTENT 1e-30      /* of a map's longer side */
#define TV_MAX_VERTICES 50000000 /* of a map, crossings included */
#define TV_MAX_FIELD_CELLS 1e11
#define TV_TURN 6.283185307179586
#define TV_NONE (-1) /* no vertex, wall or triangle */

typedef struct tv_point {
    double x, y;
} tv_point;

typedef struct tv_box {
    tv_point min, max;
} tv_box;

typedef enum tv_status {
    TV_OK = 0,
    TV_OUTSIDE = 1,     /* an answer, not a failure: the point is not in free space */
    TV_UNREACHABLE = 2, /* an answer, not a failure: no path joins the points */
    TV_INVALID = 3,     /* a bad argument, such as NaN or a negative range */
    TV_NO_MEMORY = 4,
    TV_EMPTY = 5,     /* the map has no free space */
    TV_TOO_LARGE = 6, /* past a stated limit */
    TV_CANCELLED = 7, /* a callback returned false */
    TV_BAD_FILE = 8,  /* cut, altered or malformed data */
    TV_IO_FAILED = 9, /* the system could not read or write a file */
    TV_UNSUPPORTED = 10
} tv_status;

/* Filled in when a call fails, and left alone otherwise. */
typedef struct tv_error {
    tv_status status;
    char message[508]; /* one line of UTF-8 that names the cause */
} tv_error;

typedef enum tv_kernel {
    TV_KERNEL_AUTO = 0, /* what the variable TEAVIS_KERNEL names, or else the fastest here */
    TV_KERNEL_SCALAR = 1,
    TV_KERNEL_AVX2 = 2,
    TV_KERNEL_AVX512 = 3
} tv_kernel;

/* How long work runs. Threads and kernel change the speed, never a bit of the result. */
typedef struct tv_run_options {
    int32_t threads; /* 0, the default, for one a processor */
    tv_kernel kernel;
    /* Called now and then on the calling thread with the share done, 0 to 1. False cancels. */
    bool (*progress)(void *user, double done);
    void *progress_user;
    /* Lets a batch call its visitor from all threads at once, in any order, which is faster.
     * By default visits come one at a time, in input order, on any of the threads. */
    bool unordered;
    uint64_t reserved[4];
} tv_run_options;

TV_API const char *tv_version(void);
TV_API const char *tv_status_name(tv_status status); /* "ok", "outside", ... */
TV_API tv_run_options tv_run_defaults(void);
TV_API const char *tv_kernel_name(tv_kernel kernel); /* "auto", "scalar", "avx2", "avx512" */
/* The kernel that `wanted` means on this processor, or TV_UNSUPPORTED. */
TV_API tv_status tv_kernel_choose(tv_kernel wanted, tv_kernel *chosen, tv_error *error);
/* A vector at `angle`, of length 1 but for rounding. Multiples of TV_TURN / 8 are exact. */
TV_API tv_point tv_direction(double angle);

/* ---- Building a map -------------------------------------------------------------------------- */

typedef struct tv_builder tv_builder;
typedef struct tv_map tv_map;

/* Free space is the union of the free polygons less the union of the obstacles. Rings may run
 * either way, repeat points, touch, overlap and cross; a ring encloses by the even-odd rule. */
typedef enum tv_role {
    TV_FREE = 0,     /* the outer ring of a free polygon */
    TV_OBSTACLE = 1, /* the outer ring of an obstacle */
    TV_HOLE = 2,     /* a ring taken out of the polygon or obstacle added last */
    TV_THIN_WALL = 3 /* an open line with free space on both sides */
} tv_role;

/* Square cells. Cell (column, row) is number row * columns + column, and has its low corner at
 * origin + step * (column, row), turned about the origin by `angle`. */
typedef struct tv_grid {
    tv_point origin;
    double step, angle;
    size_t columns, rows;
} tv_grid;

/* How a map's coordinates relate to the user's. All calls take and give the map's. */
typedef struct tv_frame {
    bool lonlat;     /* the map is in metres east and north of `origin`, on WGS 84 */
    tv_point origin; /* longitude and latitude in degrees, when `lonlat` */
    const char *crs; /* the input's system, as "EPSG:25832" or WKT; NULL when not known */
    uint64_t reserved[4];
} tv_frame;

/* NULL when memory runs out; the other builder calls then return TV_NO_MEMORY. */
TV_API tv_builder *tv_builder_new(void);
TV_API void tv_builder_free(tv_builder *builder);
/* Copies a ring or line. Each is a source, numbered from 0 in the order of adding. */
TV_API tv_status tv_builder_add(tv_builder *builder, tv_role role, const tv_point *points,
                                size_t count, tv_error *error);
/* Adds as free space the cells whose byte is 0. Each traced ring becomes a source. */
TV_API tv_status tv_builder_add_grid(tv_builder *builder, const tv_grid *grid,
                                     const uint8_t *blocked, tv_error *error);
/* Names the sources added from now on, such as by a feature's id. NULL for no name. */
TV_API tv_status tv_builder_set_label(tv_builder *builder, const char *label, tv_error *error);
/* The free space when no free polygon is added. The default is the extent plus 10% a side. */
TV_API tv_status tv_builder_set_bounds(tv_builder *builder, tv_box bounds, tv_error *error);
TV_API tv_status tv_builder_set_frame(tv_builder *builder, const tv_frame *frame, tv_error *error);
/* Makes a map with the constrained Delaunay mesh. The builder stays usable. */
TV_API tv_status tv_map_build(const tv_builder *builder, const tv_run_options *run, tv_map **map,
                              tv_error *error);
TV_API void tv_map_free(tv_map *map);

TV_API tv_point tv_frame_to_map(const tv_frame *frame, tv_point user_point);
TV_API tv_point tv_frame_from_map(const tv_frame *frame, tv_point map_point);

/* ---- What a map holds ------------------------------------------------------------------------ */

typedef enum tv_mesh_kind {
    TV_MESH_CDT = 0,     /* constrained Delaunay */
    TV_MESH_OPTIMAL = 1, /* fewest expected expansions, by exact weights */
    TV_MESH_MINVT = 2,   /* the paper's, by sampled weights */
    TV_MESH_MAXVT = 3,
    TV_MESH_MIN_LENGTH = 4,
    TV_MESH_MAX_LENGTH = 5,
    TV_MESH_CUSTOM = 6 /* by the caller's weights */
} tv_mesh_kind;

/* A piece of the boundary, with free space on its left. A thin wall gives one for each side. */
typedef struct tv_wall {
    int32_t from, to; /* vertices */
    int32_t next;     /* the wall that follows round the same corner of free space */
    int32_t back;     /* the other side of a thin wall, or TV_NONE */
    int32_t source;   /* the ring or line it came from; TV_NONE on the bounds */
    int32_t segment;  /* it lies between points `segment` and `segment` + 1 of that source */
} tv_wall;

/* Vertices and walls keep their numbers under every mesh. It all lives as long as the map. */
typedef struct tv_map_info {
    size_t vertex_count, wall_count, triangle_count, source_count, hole_count, component_count;
    const tv_point *vertices; /* distinct, and each on a wall */
    const tv_wall *walls;
    const int32_t *triangles; /* three vertices each, counter-clockwise */
    tv_box bounds;
    double area;
    tv_frame frame;
    tv_mesh_kind mesh;
    size_t bytes; /* of memory held */
} tv_map_info;

TV_API const tv_map_info *tv_map_describe(const tv_map *map);
TV_API const char *tv_map_label(const tv_map *map, int32_t source); /* NULL for none */
TV_API const char *tv_mesh_kind_name(tv_mesh_kind kind); /* "cdt", ...; NULL past the last */
/* A triangle that holds the point, its edges included, or TV_NONE outside free space. */
TV_API int32_t tv_map_locate(const tv_map *map, tv_point point);
/* Leaves a point in free space alone, and moves any other to the nearest point of free space
 * within `distance`. False, with the point unchanged, when there is none. */
TV_API bool tv_map_snap(const tv_map *map, tv_point *point, double distance);
/* Points first to first + count - 1 of the uniform sequence in free space that `seed` fixes. */
TV_API void tv_map_sample(const tv_map *map, uint64_t seed, uint64_t first, size_t count,
                          tv_point *points);

/* The .tvm format. Saving replaces the file whole or not at all; loading validates everything. */
TV_API tv_status tv_map_save(const tv_map *map, const char *path, tv_error *error);
TV_API tv_status tv_map_load(const char *path, tv_map **map, tv_error *error);
TV_API size_t tv_map_encoded_size(const tv_map *map);
TV_API tv_status tv_map_encode(const tv_map *map, void *bytes, size_t size, tv_error *error);
TV_API tv_status tv_map_decode(const void *bytes, size_t size, tv_map **map, tv_error *error);

/* ---- Optimised meshes ------------------------------------------------------------------------ */

typedef struct tv_mesh_options {
    tv_mesh_kind kind; /* default TV_MESH_OPTIMAL */
    double range;      /* of the queries to come; default INFINITY */
    /* OPTIMAL: observers like those to come. By default they are uniform over free space. */
    const tv_point *workload;
    size_t workload_count;
    double sample_distance; /* MINVT, MAXVT: between samples on an edge; default 2 */
    double penalize;        /* MINVT: the percentage of longest edges not weighed; default 0 */
    /* CUSTOM: the weight of the edge between vertices a < b. It runs on the calling thread, and a
     * weight that is not finite ends the work with TV_INVALID. */
    double (*weight)(void *user, int32_t a, int32_t b);
    void *weight_user;
    int32_t patch_size; /* most vertices retriangulated at once; 0 for the kind's default */
    int32_t iterations; /* most patches; 0 for the kind's default */
    double time_limit;  /* seconds, weighing included; default INFINITY, which is repeatable */
    uint64_t seed;
    uint64_t reserved[8];
} tv_mesh_options;

TV_API tv_mesh_options tv_mesh_defaults(void);
/* Makes a new map with the same walls and another mesh. */
TV_API tv_status tv_map_optimize(const tv_map *map, const tv_mesh_options *options,
                                 const tv_run_options *run, tv_map **optimized, tv_error *error);
/* The exact mean expansions of a uniform observer with no range. */
TV_API tv_status tv_map_expected_expansions(const tv_map *map, const tv_run_options *run,
                                            double *expansions, tv_error *error);

/* ---- Regions --------------------------------------------------------------------------------- */

/* What an observer can see. The cone applies to regions, visible vertices and points, and cover. */
typedef struct tv_view_options {
    double range;        /* above 0, and a point at just that distance is seen; default INFINITY */
    double heading, fov; /* the cone's axis and its whole opening, above 0; default 0, TV_TURN */
    double snap;         /* how far a point outside may move to free space; default 0 */
    bool antennae;       /* keep a region's lines of zero width */
    /* One value for each observer of a call that takes several, in place of the above; or NULL. */
    const double *ranges, *headings, *fovs;
    uint64_t reserved[8];
} tv_view_options;

/* What a region's vertex is, when it is not a map vertex. */
enum {
    TV_RAY_HIT = -2, /* where a ray meets a wall, which tv_region_hit_wall gives */
    TV_OBSERVER = -3,
    TV_AT_RANGE = -4 /* on the circle of the range */
};
/* What a region's edge is, when it is not part of a wall. */
enum {
    TV_OCCLUDING = -5,
    TV_ARC = -6, /* counter-clockwise about the observer, a quarter turn at most */
    TV_CONE_SIDE = -7,
    TV_ANTENNA = -8,
    TV_SEAM = -9 /* where lobes abut past the end of a thin wall: no part of the perimeter */
};

/* Counter-clockwise rings, called lobes: one, unless walls through the observer part its view or
 * its cone faces straight into a wall. Where a ring begins depends on the mesh. */
typedef struct tv_region {
    tv_status status;  /* TV_OK, or TV_OUTSIDE with no points */
    tv_point observer; /* after snapping */
    double range;
    uint64_t expansions;
    size_t count;
    const tv_point *points;
    const int32_t *vertices; /* for each point: a map vertex, TV_RAY_HIT, ... */
    const int32_t *edges; /* from each point to the next of its lobe: a wall, TV_OCCLUDING, ... */
    size_t lobe_count;
    const size_t *lobes; /* lobe i is points lobes[i] to lobes[i + 1] - 1 */
} tv_region;

/* The paper's abstract region is a counter-clockwise list of these, with no point constructed. */
typedef struct tv_span {
    int32_t right, left; /* the map vertices that its two rays pass through, or TV_CONE_SIDE */
    int32_t wall;        /* where the view ends, or TV_ARC for a mesh edge out of range */
} tv_span;

typedef struct tv_abstract_region {
    uint64_t expansions;
    size_t count;
    const tv_span *spans;
} tv_abstract_region;

typedef enum tv_measure {
    TV_AREA = 0,
    TV_PERIMETER = 1,
    TV_WALL_LENGTH = 2,
    TV_OCCLUSIVITY = 3,  /* the length of the occluding edges */
    TV_COMPACTNESS = 4,  /* 4 pi area / perimeter^2 */
    TV_DRIFT = 5,        /* from the observer to the centroid */
    TV_DRIFT_ANGLE = 6,  /* of that vector, -pi to pi */
    TV_MIN_DISTANCE = 7, /* to the region's boundary */
    TV_MAX_DISTANCE = 8,
    TV_EXPANSIONS = 9
} tv_measure;

typedef struct tv_seen_wall {
    int32_t wall;
    double length; /* of all its visible parts */
} tv_seen_wall;

/* Polygons with holes, valid by OGC rules. Outer rings come first and run counter-clockwise,
 * holes run clockwise, and no ring repeats its first point. */
typedef struct tv_polygons {
    size_t polygon_count, ring_count, point_count;
    const size_t *polygons; /* polygon i is rings polygons[i] to polygons[i + 1] - 1 */
    const size_t *rings;    /* ring i is points rings[i] to rings[i + 1] - 1 */
    const tv_point *points;
} tv_polygons;

TV_API tv_view_options tv_view_defaults(void);
TV_API const char *tv_measure_name(tv_measure measure); /* "area", ...; NULL past the last */
/* A copy that outlives the call or visit that gave the region. Free no other. */
TV_API tv_status tv_region_copy(const tv_region *region, tv_region **copy, tv_error *error);
TV_API void tv_region_free(tv_region *copy);
/* Exact on arcs. NaN for an observer outside. */
TV_API double tv_region_measure(const tv_region *region, tv_measure measure);
/* The wall under point `index`, which is a ray hit or at range; TV_NONE when there is none. */
TV_API int32_t tv_region_hit_wall(const tv_region *region, size_t index);
/* Lists the walls seen, in rising order, and returns how many. Give room for region->count. */
TV_API size_t tv_region_walls(const tv_region *region, tv_seen_wall *walls);
/* Samples arcs so that no chord strays by more than `deviation` (0 for 1e-4 of the range, and never
 * under 1e-9 of it), joins lobes and drops antennae. The polygons are in the user's coordinates
 * when `frame` is given. Start with *polygons NULL; later calls reuse its memory. */
TV_API tv_status tv_region_export(const tv_region *region, double deviation, const tv_frame *frame,
                                  tv_polygons **polygons, tv_error *error);
TV_API void tv_polygons_free(tv_polygons *polygons);

/* ---- One question a call --------------------------------------------------------------------- */

/* Scratch memory for one thread. It holds each result until its next call, and once warm it
 * allocates nothing. A call returns TV_OUTSIDE, with an empty result, for a point outside. */
typedef struct tv_query tv_query;
/* Points located once, to be looked for many times. Shared between threads like a map. */
typedef struct tv_targets tv_targets;

typedef struct tv_hit {
    tv_status status; /* TV_OK or TV_OUTSIDE */
    int32_t wall;     /* TV_NONE when the range ends first */
    int32_t vertex;   /* the map vertex, when the ray ends just there; else TV_NONE */
    int32_t reserved;
    double distance; /* to the point where it ends; NaN, like the point, when outside */
    tv_point point;
} tv_hit;

typedef struct tv_path {
    tv_status status; /* TV_OK, TV_OUTSIDE or TV_UNREACHABLE */
    double length;    /* NaN unless TV_OK */
    size_t count;
    const tv_point *points;  /* the start, each corner turned at, and the goal */
    const int32_t *vertices; /* the map vertex of each corner; TV_NONE at the two ends */
} tv_path;

typedef struct tv_indices {
    size_t count;
    const int32_t *items;
} tv_indices;

/* The map must outlive its queries and targets. */
TV_API tv_status tv_query_new(const tv_map *map, tv_query **query, tv_error *error);
TV_API void tv_query_free(tv_query *query);
TV_API tv_status tv_targets_new(const tv_map *map, const tv_point *points, size_t count,
                                tv_targets **targets, tv_error *error);
TV_API void tv_targets_free(tv_targets *targets);

TV_API tv_status tv_query_region(tv_query *query, tv_point observer, const tv_view_options *view,
                                 const tv_region **region, tv_error *error);
TV_API tv_status tv_query_abstract_region(tv_query *query, tv_point observer,
                                          const tv_view_options *view,
                                          const tv_abstract_region **region, tv_error *error);
/* The mesh edges that the region expands: two vertices for each expansion. */
TV_API tv_status tv_query_expanded_edges(tv_query *query, tv_point observer,
                                         const tv_view_options *view, tv_indices *ends,
                                         tv_error *error);
TV_API tv_status tv_query_sees(tv_query *query, tv_point from, tv_point to,
                               const tv_view_options *view, bool *visible, tv_error *error);
/* `direction` has any length but 0. The ray goes as far as a sight line can. */
TV_API tv_status tv_query_ray(tv_query *query, tv_point from, tv_point direction,
                              const tv_view_options *view, tv_hit *hit, tv_error *error);
/* The map vertices, or the targets, that the observer sees, in rising order. */
TV_API tv_status tv_query_vertices(tv_query *query, tv_point observer, const tv_view_options *view,
                                   tv_indices *visible, tv_error *error);
TV_API tv_status tv_query_targets(tv_query *query, tv_point observer, const tv_targets *targets,
                                  const tv_view_options *view, tv_indices *visible,
                                  tv_error *error);
/* A shortest path, whatever the cone. One longer than the range is TV_UNREACHABLE. */
TV_API tv_status tv_query_path(tv_query *query, tv_point from, tv_point to,
                               const tv_view_options *view, const tv_path **path, tv_error *error);

/* ---- Many questions a call ------------------------------------------------------------------- */

/* A batch returns TV_OK even when points are outside: each answer has its own status. Any array of
 * statuses may be NULL. Memory does not grow with the count, apart from the results asked for.
 * A visitor's argument lasts until it returns, and false cancels the batch. */
typedef bool (*tv_region_visitor)(void *user, size_t index, const tv_region *region);
typedef bool (*tv_path_visitor)(void *user, size_t index, const tv_path *path);
/* Cells first to first + count - 1, in order. Column m of cell first + i is
 * values[m * count + i], and NaN outside free space. */
typedef bool (*tv_field_visitor)(void *user, size_t first, size_t count, const double *values);

TV_API tv_status tv_batch_regions(const tv_map *map, const tv_point *observers, size_t count,
                                  const tv_view_options *view, const tv_run_options *run,
                                  tv_region_visitor visit, void *user, tv_error *error);
/* values[m * count + i] gets measures[m] of observer i, or NaN when it is outside. The area alone,
 * with no range or cone, is quicker: it needs no polygon, and may differ from one's in the last
 * digits. */
TV_API tv_status tv_batch_measures(const tv_map *map, const tv_point *observers, size_t count,
                                   const tv_view_options *view, const tv_run_options *run,
                                   const tv_measure *measures, size_t measure_count, double *values,
                                   tv_status *statuses, tv_error *error);
TV_API tv_status tv_batch_sees(const tv_map *map, const tv_point *from, const tv_point *to,
                               size_t count, const tv_view_options *view, const tv_run_options *run,
                               bool *visible, tv_status *statuses, tv_error *error);
TV_API tv_status tv_batch_rays(const tv_map *map, const tv_point *from, const tv_point *directions,
                               size_t count, const tv_view_options *view, const tv_run_options *run,
                               tv_hit *hits, tv_error *error);
TV_API tv_status tv_batch_paths(const tv_map *map, const tv_point *from, const tv_point *to,
                                size_t count, const tv_view_options *view,
                                const tv_run_options *run, tv_path_visitor visit, void *user,
                                tv_error *error);

/* The grid of that step over the whole map, from the low corner of its bounds. */
TV_API tv_status tv_field_grid(const tv_map *map, double step, tv_grid *grid, tv_error *error);
TV_API tv_point tv_grid_centre(const tv_grid *grid, size_t cell);
/* Measures at the centre of each cell, a tile at a time, visited on the calling thread. */
TV_API tv_status tv_field_measures(const tv_map *map, const tv_grid *grid,
                                   const tv_view_options *view, const tv_run_options *run,
                                   const tv_measure *measures, size_t measure_count,
                                   tv_field_visitor visit, void *user, tv_error *error);
/* The same with one column: how many of the observers see the centre of the cell. */
TV_API tv_status tv_field_seen(const tv_map *map, const tv_grid *grid, const tv_point *observers,
                               size_t count, const tv_view_options *view, const tv_run_options *run,
                               tv_field_visitor visit, void *user, tv_error *error);

/* ---- Graphs and cover ------------------------------------------------------------------------ */

/* Compressed rows: row i sees columns[offsets[i]] to columns[offsets[i + 1] - 1], rising. */
typedef struct tv_graph {
    size_t row_count, column_count, edge_count;
    const size_t *offsets;
    const int32_t *columns;
    const double *distances;
    const tv_status *statuses; /* of each row */
} tv_graph;

typedef enum tv_graph_kind {
    TV_GRAPH_VERTICES = 0, /* map vertices to the other map vertices */
    TV_GRAPH_REFLEX = 1,   /* the same, with the other rows and columns left empty */
    TV_GRAPH_POINTS = 2,   /* points to the other points */
    TV_GRAPH_POINTS_TO_VERTICES = 3,
    TV_GRAPH_POINTS_TO_REFLEX = 4
} tv_graph_kind;

typedef struct tv_cover {
    double area, fraction; /* seen, true to the arcs, and as a share of free space */
    size_t outside_count;  /* of the points given */
    tv_polygons seen, unseen;
} tv_cover;

typedef struct tv_cover_options {
    double deviation;      /* of sampled arcs, as for tv_region_export */
    const tv_frame *frame; /* give the polygons in the user's coordinates; default NULL */
    /* For several routes: route i is points routes[i] to routes[i + 1] - 1. NULL for one. */
    const size_t *routes;
    size_t route_count;
    uint64_t reserved[4];
} tv_cover_options;

/* The two kinds among vertices read neither `points` nor arrays of options. A vertex is reflex when
 * free space there is wider than a half turn, as at the tip of a thin wall. */
TV_API tv_status tv_graph_new(const tv_map *map, tv_graph_kind kind, const tv_point *points,
                              size_t count, const tv_view_options *view, const tv_run_options *run,
                              tv_graph **graph, tv_error *error);
/* From each observer to the targets. */
TV_API tv_status tv_graph_targets(const tv_map *map, const tv_point *observers, size_t count,
                                  const tv_targets *targets, const tv_view_options *view,
                                  const tv_run_options *run, tv_graph **graph, tv_error *error);
TV_API void tv_graph_free(tv_graph *graph);

TV_API tv_cover_options tv_cover_defaults(void);
/* What the observers see in all. */
TV_API tv_status tv_cover_points(const tv_map *map, const tv_point *observers, size_t count,
                                 const tv_view_options *view, const tv_cover_options *options,
                                 const tv_run_options *run, tv_cover **cover, tv_error *error);
/* What is seen from anywhere on a route, exactly: two points make one segment. Parts of the route
 * outside free space see nothing. It takes one range and no cone. */
TV_API tv_status tv_cover_route(const tv_map *map, const tv_point *route, size_t count,
                                const tv_view_options *view, const tv_cover_options *options,
                                const tv_run_options *run, tv_cover **cover, tv_error *error);
TV_API void tv_cover_free(tv_cover *cover);

#ifdef __cplusplus
}
#endif
#endif
