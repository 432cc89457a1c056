/* Guesses why every point missed the free space, by trying the usual mistakes in turn. */
#include <stdio.h>

#include "geometry/point.h"
#include "teavis_io.h"

enum { MAX_TRIED = 64 };

typedef struct sample {
    const tv_map *map;
    const tv_map_info *info;
    tv_point points[MAX_TRIED];
    size_t count;
} sample;

static tv_point swapped(tv_point point) { return (tv_point){point.y, point.x}; }

static bool most_within(const sample *s, tv_box box) {
    size_t within = 0;
    for (size_t i = 0; i < s->count; i++) {
        tv_point p = s->points[i];
        within += p.x >= box.min.x && p.x <= box.max.x && p.y >= box.min.y && p.y <= box.max.y;
    }
    return 2 * within > s->count;
}

static tv_box grown(tv_box box, tv_point margin) {
    return (tv_box){tv_sub(box.min, margin), tv_add(box.max, margin)};
}

static bool most_free_when_swapped(const sample *s) {
    size_t inside = 0;
    for (size_t i = 0; i < s->count; i++) {
        inside += tv_map_locate(s->map, swapped(s->points[i])) != TV_NONE;
    }
    return 2 * inside > s->count;
}

static const char *reason_on_the_globe(const sample *s, double extent) {
    const tv_frame *frame = &s->info->frame;
    tv_point mirror = tv_frame_to_map(frame, swapped(frame->origin));
    double reach = 10 * extent + 20e3;
    if (most_within(s, grown((tv_box){mirror, mirror}, (tv_point){reach, reach}))) {
        return "latitude and longitude seem to be swapped: give longitude first";
    }
    return "the map is in longitude and latitude, and that is far from it: the units may "
           "differ, so give degrees, longitude first";
}

static const char *reason_on_the_plane(const sample *s, tv_box near) {
    const tv_box degrees = {{-180, -90}, {180, 90}};
    tv_box bounds = s->info->bounds;
    if (most_free_when_swapped(s) && !most_within(s, near)) return "x and y seem to be swapped";
    if (fmax(fabs(bounds.min.x), fabs(bounds.min.y)) > 1e4 && most_within(s, degrees)) {
        return "the units seem to differ: that looks like longitude and latitude, but the "
               "map is projected";
    }
    return "that is beyond the map's bounds, so the units or origin may differ from the map's "
           "(such as millimetres or pixels against metres)";
}

static const char *likely_reason(const sample *s) {
    tv_box bounds = s->info->bounds;
    tv_point size = tv_sub(bounds.max, bounds.min);
    tv_box near = grown(bounds, tv_scale(size, 0.1));
    if (!most_within(s, near)) {
        return s->info->frame.lonlat ? reason_on_the_globe(s, tv_length(size))
                                     : reason_on_the_plane(s, near);
    }
    if (s->info->component_count > s->info->hole_count) {
        return "the map's polygons were read as free space: if they are obstacles, such as "
               "buildings, use --polygons obstacles; --snap D moves a point that just misses";
    }
    return "that is in walls or obstacles: --snap D moves a point to free space within D, and "
           "--polygons obstacles reads the map's polygons the other way";
}

const char *tv_explain_outside(const tv_map *map, const tv_point *points, size_t count, char *text,
                               size_t size) {
    sample s = {
        .map = map, .info = tv_map_describe(map), .count = count < MAX_TRIED ? count : MAX_TRIED};
    for (size_t i = 0; i < s.count; i++) s.points[i] = points[i * (count / s.count)];
    const tv_map_info *info = s.info;
    tv_point low = tv_frame_from_map(&info->frame, info->bounds.min);
    tv_point high = tv_frame_from_map(&info->frame, info->bounds.max);
    (void)snprintf(text, size, "%s. The map spans x %.7g to %.7g and y %.7g to %.7g",
                   likely_reason(&s), low.x, high.x, low.y, high.y);
    return text;
}
