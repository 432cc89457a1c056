#include "flags.h"

#include <math.h>

#include "picture/picture.h"

#define FROM(low, high) .limits = {low, high, false}
#define ABOVE(low, high) .limits = {low, high, true}
#define POSITIVE ABOVE(0, TV_MAX_COORDINATE)
#define NOT_NEGATIVE FROM(0, TV_MAX_COORDINATE)

// clang-format off
const cli_flag FLAGS[FLAG_COUNT] = {
    [FLAG_AT] = {"at", VALUE_POINT, "X,Y",
        .help = "an observer; repeat it for more"},
    [FLAG_POINTS] = {"points", VALUE_INPUT, "FILE",
        .help = "observers, as CSV (x,y or lon,lat), GeoJSON or WKT. Columns range, heading and "
                "fov set those for their row, and id or name is carried to the results"},
    [FLAG_RANDOM] = {"random", VALUE_WHOLE, "N", FROM(1, 1e15),
        .help = "N observers, uniform over free space"},
    [FLAG_SEED] = {"seed", VALUE_WHOLE, "S", FROM(0, INFINITY),
        .help = "fixes the random choices (default 0)"},
    [FLAG_FROM] = {"from", VALUE_POINT, "X,Y",
        .help = "the start; repeat it or --to for more pairs"},
    [FLAG_TO] = {"to", VALUE_POINT, "X,Y",
        .help = "the end"},
    [FLAG_PAIRS] = {"pairs", VALUE_INPUT, "FILE",
        .help = "pairs, as CSV with x1,y1,x2,y2. A column range sets it for its row, and id or "
                "name is carried to the results"},
    [FLAG_ALONG] = {"along", VALUE_INPUT, "FILE",
        .help = "a route, as a list of points or as lines: every point on it observes"},
    [FLAG_RANGE] = {"range", VALUE_NUMBER, "D", ABOVE(0, INFINITY),
        .help = "see no farther than D (default: no limit)"},
    [FLAG_HEADING] = {"heading", VALUE_NUMBER, "A", FROM(-TV_MAX_COORDINATE, TV_MAX_COORDINATE),
        .help = "the axis of the view cone, in degrees counter-clockwise from +x (default 0)"},
    [FLAG_FOV] = {"fov", VALUE_NUMBER, "A", ABOVE(0, 360),
        .help = "the whole opening of the view cone, in degrees (default 360)"},
    [FLAG_SNAP] = {"snap", VALUE_NUMBER, "D", NOT_NEGATIVE,
        .help = "move a point that is outside to the nearest free space within D"},
    [FLAG_MEASURE] = {"measure", VALUE_TEXT, "NAME,...",
        .help = MEASURE_HELP " (default: area,perimeter; with --at, all but expansions)"},
    [FLAG_LIST] = {"list", VALUE_CHOICE, "", /* each verb has its own words */
        .help = "give a row for each of these instead"},
    [FLAG_TARGETS] = {"targets", VALUE_INPUT, "FILE",
        .help = "give a row for each of these points that an observer sees"},
    [FLAG_ANTENNAE] = {"antennae", VALUE_NONE, "",
        .help = "keep the lines of zero width; they are written beside the polygon"},
    [FLAG_DEVIATION] = {"deviation", VALUE_NUMBER, "D", POSITIVE,
        .help = "how far a written chord may stray from its arc (default: range / 10000)"},
    [FLAG_BEAMS] = {"beams", VALUE_WHOLE, "N", FROM(1, 1e9),
        .help = "N evenly spread rays an observer, as a lidar scan"},
    [FLAG_VERTICES] = {"vertices", VALUE_NONE, "",
        .help = "join the points to map vertices, not to each other"},
    [FLAG_REFLEX] = {"reflex", VALUE_NONE, "",
        .help = "use only the reflex vertices, at which shortest paths turn; implies --vertices"},
    [FLAG_BOTH_WAYS] = {"both-ways", VALUE_NONE, "",
        .help = "give each edge twice, once from each end"},
    [FLAG_UNSEEN] = {"unseen", VALUE_NONE, "",
        .help = "write the polygons of what is not seen"},
    [FLAG_STEP] = {"step", VALUE_NUMBER, "S", POSITIVE,
        .help = "the side of a cell (default: a round number that gives 400 to 1000 along the "
                "map)"},
    [FLAG_KIND] = {"kind", VALUE_CHOICE, "cdt|optimal|minvt|maxvt|min-length|max-length",
        .help = "the mesh to make (default optimal)"},
    [FLAG_WORKLOAD] = {"workload", VALUE_INPUT, "FILE",
        .help = "optimal: fit the mesh to observers like these, not to uniform ones"},
    [FLAG_SAMPLE_DISTANCE] = {"sample-distance", VALUE_NUMBER, "D", POSITIVE,
        .help = "minvt, maxvt: between the samples on an edge (default 2)"},
    [FLAG_PENALIZE] = {"penalize", VALUE_NUMBER, "PERCENT", FROM(0, 100),
        .help = "minvt: do not weigh this share of the longest edges (default 0)"},
    [FLAG_PATCH_SIZE] = {"patch-size", VALUE_WHOLE, "N", FROM(4, INT32_MAX),
        .help = "retriangulate at most N vertices at once"},
    [FLAG_ITERATIONS] = {"iterations", VALUE_WHOLE, "N", FROM(1, INT32_MAX),
        .help = "retriangulate at most N patches"},
    [FLAG_TIME_LIMIT] = {"time-limit", VALUE_NUMBER, "SECONDS", POSITIVE,
        .help = "stop searching after this long; the result then varies from run to run"},
    [FLAG_QUICK] = {"quick", VALUE_NONE, "",
        .help = "leave the expected expansions empty; they are slow on a large map"},
    [FLAG_QUERIES] = {"queries", VALUE_WHOLE, "N", FROM(1, 1e15),
        .help = "observers to time (default 100000)"},
    [FLAG_REPEATS] = {"repeats", VALUE_WHOLE, "N", FROM(1, 1000),
        .help = "give the best time of N runs (default 3)"},

    [FLAG_POLYGONS] = {"polygons", VALUE_CHOICE, "free|obstacles|rooms",
        .help = "what polygons are, where the format does not say (default free). Rooms are free "
                "and keep their walls where they touch. Lines are thin walls"},
    [FLAG_BOUNDS] = {"bounds", VALUE_BOX, "X0,Y0,X1,Y1",
        .help = "the free space, where the file gives none (default: the extent plus 10% a side)"},
    [FLAG_COORDS] = {"coords", VALUE_CHOICE, "lonlat|planar",
        .help = "with lonlat, points are longitude,latitude and lengths are metres (default: "
                "detected)"},
    [FLAG_LAYER] = {"layer", VALUE_TEXT, "NAME",
        .help = "only this layer of a DXF file or GeoPackage; it may be repeated, and hold * or ?"},
    [FLAG_WHERE] = {"where", VALUE_TEXT, "KEY=VALUE",
        .help = "only the features that have this property; it may be repeated"},
    [FLAG_UNKNOWN] = {"unknown", VALUE_CHOICE, "free|blocked",
        .help = "the unknown cells of an occupancy grid (default blocked)"},
    [FLAG_CLEARANCE] = {"clearance", VALUE_NUMBER, "R", NOT_NEGATIVE,
        .help = "shrink free space for a round robot of radius R"},
    [FLAG_SIMPLIFY] = {"simplify", VALUE_NUMBER, "D", NOT_NEGATIVE,
        .help = "smooth the walls, moving them by D at most"},
    [FLAG_MAP_FORMAT] = {"map-format", VALUE_TEXT, "NAME",
        .help = "the map's format, such as wkt (default: detected from its content)"},

    [FLAG_OUTPUT] = {"output", VALUE_TEXT, "FILE", .alias = "-o",
        .help = "write here, in the format that the extension names; repeat it for both rows and "
                "a picture"},
    [FLAG_FORMAT] = {"format", VALUE_CHOICE, "table|csv|json|geojson|wkt|svg|png|pdf|tif|tvm",
        .help = "of the results (default: table on a terminal, else csv)"},
    [FLAG_THREADS] = {"threads", VALUE_WHOLE, "N", FROM(0, 1024),
        .help = "at most N threads (default: one a processor)"},
    [FLAG_QUIET] = {"quiet", VALUE_NONE, "", .alias = "-q",
        .help = "no notes and no progress bar"},
    [FLAG_HELP] = {"help", VALUE_NONE, "", .alias = "-h",
        .help = "show this help"},

    [FLAG_GEOMETRY] = {"geometry", VALUE_NONE, "",
        .help = "add a column wkt to CSV or JSON"},
    [FLAG_SIZE] = {"size", VALUE_WHOLE, "PIXELS", FROM(TV_PICTURE_MIN_SIZE, TV_PICTURE_MAX_SIZE),
        .help = "of a picture's longer side (default 1600)"},
    [FLAG_VIEW] = {"view", VALUE_BOX, "X0,Y0,X1,Y1",
        .help = "the part of the map in a picture (default: framed on the results)"},
    [FLAG_TITLE] = {"title", VALUE_TEXT, "TEXT",
        .help = "a heading for a picture"},
};
// clang-format on
