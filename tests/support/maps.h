/* Small maps for tests: written as text, or generated from a seed to be as awkward as can be. */
#ifndef MAPS_H
#define MAPS_H

#include "teavis.h"

enum { SKETCH_SOURCES = 64, SKETCH_POINTS = 512 };

typedef struct sketch_source {
    tv_role role;
    size_t first, count; /* of the sketch's points */
} sketch_source;

/* The raw rings and lines of a map. It owns no memory, and zero is the empty sketch. */
typedef struct sketch {
    size_t source_count, point_count;
    sketch_source sources[SKETCH_SOURCES];
    tv_point points[SKETCH_POINTS];
} sketch;

void sketch_add(sketch *raw, tv_role role, const tv_point *points, size_t count);
/* F starts a free ring, O an obstacle, H a hole and W a thin wall. Commas count as spaces:
 * "F 0 0, 9 0, 9 9, 0 9  O 2 2, 4 2, 3 4  W 5 1, 5 6". */
sketch sketch_parse(const char *text);
/* Prints that text with every bit kept, as a reproducer. */
void sketch_print(const sketch *raw);
/* Gives back what the builder says. */
tv_status sketch_try(const sketch *raw, tv_map **map);
/* NULL when there is no free space. Any other failure fails the test. */
tv_map *sketch_build(const sketch *raw);
tv_map *map_from_text(const char *text);

/* Seeds go through the families in turn, then through the placements. */
typedef enum map_family {
    FAMILY_SCATTER,    /* a star-shaped room with obstacles that keep apart */
    FAMILY_CELLS,      /* squares of a grid, which share edges and corners */
    FAMILY_HALF_CELLS, /* triangles of a grid, with many pinch points and collinear runs */
    FAMILY_MAZE,       /* thin walls along a grid: L, T and Z joints, overlaps, closed cells */
    FAMILY_BOXES,      /* free boxes, holes and obstacles that overlap */
    FAMILY_PENCIL,     /* obstacles and thin walls that meet one line from either side */
    FAMILY_TANGLE,     /* rings and thin walls between lattice points, crossing freely */
    FAMILY_CROSSING,   /* the same between random points */
    FAMILY_COUNT
} map_family;

typedef enum map_placement {
    PLACED_PLAIN,   /* within 0 to 12 */
    PLACED_SHEARED, /* by whole numbers: every tie stays, and no wall follows an axis */
    PLACED_FAR,     /* millions from the origin */
    PLACED_NUDGED,  /* some points moved by one ulp */
    PLACED_TURNED,  /* by any angle, so that ties become near-misses */
    PLACED_EXTREME, /* near TV_MAX_COORDINATE or near TV_MIN_EXTENT */
    PLACED_COUNT
} map_placement;

static inline map_family family_of(uint64_t seed) { return (map_family)(seed % FAMILY_COUNT); }
static inline map_placement placement_of(uint64_t seed) {
    return (map_placement)(seed / FAMILY_COUNT % PLACED_COUNT);
}

/* Has at least one free ring, and some tens of points. */
sketch random_sketch(uint64_t seed);
/* Its map, or now and then NULL when that has no free space. */
tv_map *random_map(uint64_t seed);

/* A square grid turned by `angle`, with a quarter of its cells blocked. */
tv_map *speckled_map(uint64_t seed, size_t side, double angle);

/* Point `index` of a sequence in and round the map, within the limits: uniform, on lattice points
 * and cell centres, on vertices, walls and mesh edges, in line with two vertices, and one ulp off
 * all those. Some are outside. */
tv_point hard_point(const tv_map *map, uint64_t seed, uint64_t index);
/* The same, but always in free space. */
tv_point hard_observer(const tv_map *map, uint64_t seed, uint64_t index);
/* Options for that observer: often a range, a cone or both, which often just touch a vertex. */
tv_view_options hard_view(const tv_map *map, tv_point observer, uint64_t seed, uint64_t index);

/* The longer side of the map's bounds, and the largest coordinate in them. */
double map_extent(const tv_map *map);
double map_magnitude(const tv_map *map);

#endif
