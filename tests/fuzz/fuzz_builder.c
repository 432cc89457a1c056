/* Bytes become rings, lines and grids, on lattices, one ulp off them, and at any scale. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/point.h"
#include "support/mesh_check.h"

enum { MOST_POINTS = 16, MOST_BYTES = 400 };

typedef struct input {
    const uint8_t *bytes;
    size_t left;
    tv_point axis, offset;
} input;

static unsigned next_byte(input *in) { return in->left ? (in->left--, *in->bytes++) : 0; }

static double any_double(input *in) {
    uint64_t bits = 0;
    double value = 0;
    for (int i = 0; i < 8; i++) bits = bits << 8 | next_byte(in);
    memcpy(&value, &bits, sizeof value);
    return value;
}

static double nudged(double value, unsigned way) {
    for (unsigned i = 0; i < way % 4; i++) value = nextafter(value, way & 4 ? INFINITY : -INFINITY);
    return value;
}

static tv_point next_point(input *in) {
    unsigned form = next_byte(in);
    if (form >= 248) {
        double x = any_double(in);
        return (tv_point){x, any_double(in)};
    }
    unsigned cell = next_byte(in), row = cell / 16;
    tv_point along = tv_scale(in->axis, cell % 16), across = tv_scale(in->axis, row);
    tv_point point = tv_add(in->offset, (tv_point){along.x - across.y, along.y + across.x});
    if (form >= 192) point = tv_scale(point, ldexp(1, -(int)(form - 192)));
    return (tv_point){nudged(point.x, form), nudged(point.y, form / 8)};
}

static void add_source(input *in, tv_builder *builder) {
    unsigned form = next_byte(in);
    if (form >= 240) {
        uint8_t blocked[16];
        for (int i = 0; i < 16; i++) blocked[i] = next_byte(in) % 2;
        tv_grid grid = {next_point(in), tv_length(in->axis), (form - 240) * TV_TURN / 16, 4, 4};
        (void)tv_builder_add_grid(builder, &grid, blocked, NULL);
        return;
    }
    tv_point points[MOST_POINTS];
    size_t count = form / 4 % MOST_POINTS;
    for (size_t i = 0; i < count; i++) points[i] = next_point(in);
    (void)tv_builder_add(builder, (tv_role)(form % 4), points, count, NULL);
}

static void require(bool ok, const char *fault) {
    if (ok) return;
    (void)fprintf(stderr, "%s\n", fault);
    abort();
}

static void check(const tv_map *map, tv_point probe) {
    const char *fault = mesh_fault(map, true);
    require(!fault, fault);
    if (tv_in_limits(probe)) {
        require(tv_map_snap(map, &probe, INFINITY), "nothing to snap to");
        require(tv_map_locate(map, probe) != TV_NONE, "a snapped point is outside");
    }
    tv_map_sample(map, 0, 0, 1, &probe);
    require(tv_map_locate(map, probe) != TV_NONE, "a sample is outside");

    /* Loading proves that the triangles do not overlap. */
    size_t size = tv_map_encoded_size(map);
    void *bytes = malloc(size);
    tv_map *copy = NULL;
    tv_error error = {0};
    require(tv_map_encode(map, bytes, size, &error) == TV_OK, error.message);
    require(tv_map_decode(bytes, size, &copy, &error) == TV_OK, error.message);
    tv_map_free(copy);
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    static const tv_point axes[] = {{1, 0},    {0.1, 0},       {3, 1},         {0.6, 0.8},
                                    {1, 1e-9}, {4e28, 1.5e28}, {1e-31, 3e-31}, {0x1p-52, 0}};
    static const tv_point offsets[] = {{0, 0}, {1, 1}, {-0.7, -0.3}, {5e5 + 0.1, 5e6}};
    input in = {.bytes = bytes, .left = size < MOST_BYTES ? size : MOST_BYTES};
    unsigned form = next_byte(&in);
    in.axis = axes[form % 8];
    in.offset = offsets[form / 8 % 4];
    tv_point probe = next_point(&in);
    tv_builder *builder = tv_builder_new();
    while (in.left) add_source(&in, builder);
    tv_map *map = NULL;
    tv_error error = {0};
    tv_status status = tv_map_build(builder, NULL, &map, &error);
    require(status == TV_OK || status == TV_EMPTY || status == TV_INVALID, error.message);
    if (map) check(map, probe);
    tv_map_free(map);
    tv_builder_free(builder);
    return 0;
}
