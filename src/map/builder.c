/* Collecting and checking the input. */
#include "map/builder.h"

#include <stdlib.h>
#include <string.h>

tv_builder *tv_builder_new(void) {
    tv_builder *builder = calloc(1, sizeof *builder);
    if (builder) builder->label = builder->polygon = TV_NONE;
    return builder;
}

void tv_builder_free(tv_builder *builder) {
    if (!builder) return;
    free(builder->points.items);
    free(builder->sources.items);
    free(builder->labels.items);
    free(builder->text.items);
    free((void *)builder->frame.crs);
    free(builder);
}

tv_status tv_builder_reserve(tv_builder *builder, size_t more, tv_error *error) {
    if (more > TV_MAX_VERTICES - builder->points.count) {
        return TV_FAIL(error, TV_TOO_LARGE, "the map has over %d points", TV_MAX_VERTICES);
    }
    if (!TV_RESERVE(builder->points, builder->points.count + more)) return TV_FAIL_MEMORY(error);
    return TV_OK;
}

tv_status tv_builder_close(tv_builder *builder, tv_role role, size_t first, int32_t group,
                           tv_error *error) {
    size_t number = builder->sources.count, count = builder->points.count - first;
    builder->points.count = first;
    if (number >= TV_MAX_VERTICES) {
        return TV_FAIL(error, TV_TOO_LARGE, "the map has over %d rings and lines", TV_MAX_VERTICES);
    }
    if (!TV_RESERVE(builder->sources, number + 1) || !TV_PUSH(builder->labels, builder->label)) {
        return TV_FAIL_MEMORY(error);
    }
    if (role == TV_FREE || role == TV_OBSTACLE) builder->polygon = group;
    builder->has_free |= role == TV_FREE;
    builder->points.count += count;
    builder->sources.items[builder->sources.count++] =
        (tv_source){(int32_t)first, (int32_t)count, role, group, builder->polygon};
    return TV_OK;
}

void tv_builder_join_rings(tv_builder *builder) {
    int32_t group = TV_NONE;
    for (size_t i = 0; builder && i < builder->sources.count; i++) {
        tv_source *source = &builder->sources.items[i];
        if (source->role != TV_FREE) continue;
        if (group == TV_NONE) group = source->group;
        source->group = source->polygon = group;
    }
}

static tv_status refuse_point(const tv_builder *builder, tv_role role, size_t index, tv_point point,
                              tv_error *error) {
    const char *label = builder->label == TV_NONE ? NULL : builder->text.items + builder->label;
    /* Only whole characters and one line of the label go into the message. */
    size_t length = label ? strcspn(label, "\r\n") : 0;
    if (length > 100) length = 100;
    while (length && ((unsigned char)label[length] & 0xc0) == 0x80) length--;
    return TV_FAIL(error, TV_INVALID,
                   "%s %zu%s%.*s%s, point %zu: (%g, %g) is not a pair of numbers within %g of 0",
                   role == TV_THIN_WALL ? "line" : "ring", builder->sources.count,
                   label ? " (" : "", (int)length, label ? label : "", label ? ")" : "", index,
                   point.x, point.y, TV_MAX_COORDINATE);
}

tv_status tv_builder_add(tv_builder *builder, tv_role role, const tv_point *points, size_t count,
                         tv_error *error) {
    if (!builder) return TV_FAIL_MEMORY(error);
    size_t number = builder->sources.count, first = builder->points.count;
    if ((unsigned)role > TV_THIN_WALL) {
        return TV_FAIL(error, TV_INVALID, "source %zu: there is no role %d", number, (int)role);
    }
    if (role == TV_HOLE && builder->polygon == TV_NONE) {
        return TV_FAIL(error, TV_INVALID, "ring %zu: a hole must follow a polygon or an obstacle",
                       number);
    }
    if (count && !points) return TV_FAIL(error, TV_INVALID, "source %zu: points is NULL", number);
    tv_status status = tv_builder_reserve(builder, count, error);
    if (status != TV_OK) return status;
    for (size_t i = 0; i < count; i++) {
        if (!tv_in_limits(points[i])) return refuse_point(builder, role, i, points[i], error);
        builder->points.items[first + i] = points[i];
    }
    builder->points.count += count;
    return tv_builder_close(builder, role, first, (int32_t)number, error);
}

tv_status tv_builder_set_label(tv_builder *builder, const char *label, tv_error *error) {
    if (!builder) return TV_FAIL_MEMORY(error);
    if (!label) {
        builder->label = TV_NONE;
        return TV_OK;
    }
    if (builder->label != TV_NONE && strcmp(label, builder->text.items + builder->label) == 0) {
        return TV_OK;
    }
    size_t size = strlen(label) + 1, used = builder->text.count;
    if (size > INT32_MAX - used) return TV_FAIL(error, TV_TOO_LARGE, "the labels take over 2 GB");
    if (!TV_RESERVE(builder->text, used + size)) return TV_FAIL_MEMORY(error);
    memcpy(builder->text.items + used, label, size);
    builder->text.count += size;
    builder->label = (int32_t)used;
    return TV_OK;
}

tv_status tv_builder_set_bounds(tv_builder *builder, tv_box bounds, tv_error *error) {
    if (!builder) return TV_FAIL_MEMORY(error);
    if (!tv_in_limits(bounds.min) || !tv_in_limits(bounds.max) || bounds.min.x >= bounds.max.x ||
        bounds.min.y >= bounds.max.y) {
        return TV_FAIL(
            error, TV_INVALID,
            "the bounds (%g, %g) to (%g, %g) must rise in x and y, and lie within %g of 0",
            bounds.min.x, bounds.min.y, bounds.max.x, bounds.max.y, TV_MAX_COORDINATE);
    }
    builder->bounds = bounds;
    builder->has_bounds = true;
    return TV_OK;
}

tv_status tv_builder_set_frame(tv_builder *builder, const tv_frame *frame, tv_error *error) {
    if (!builder) return TV_FAIL_MEMORY(error);
    tv_frame copy = {0};
    if (frame && !tv_frame_is_valid(frame)) {
        return TV_FAIL(error, TV_INVALID,
                       "the frame's origin (%g, %g) is no longitude and latitude", frame->origin.x,
                       frame->origin.y);
    }
    if (frame && !tv_frame_copy(frame, &copy)) return TV_FAIL_MEMORY(error);
    free((void *)builder->frame.crs);
    builder->frame = copy;
    return TV_OK;
}
