#include "query/kernels/decide.h"

/* The apex of `edge` is on a ray. `beside` is what lies between it and corner `end` of the edge. */
static bool record_tie(tv_fan *fan, tv_eye *eye, int32_t number, int32_t edge, int32_t end,
                       int32_t beside) {
    int32_t ray = fan->rays.items[number];
    bool along = beside < 0 && !tv_ray_side(fan->map, eye, ray, tv_corner_point(fan->map, end));
    eye->along_wall |= along;
    return TV_PUSH(fan->ties, (tv_tie){eye->number, ray, number, edge, along ? ~beside : TV_NONE});
}

tv_way tv_decide_way(tv_fan *fan, tv_eye *eye, int32_t edge, int32_t right, int32_t left) {
    const tv_map *map = fan->map;
    const tv_step *step = &map->steps.ahead[edge];
    tv_point apex = tv_corner_point(map, edge);
    int side = tv_ray_side(map, eye, fan->rays.items[right], apex);
    if (side == 0 && !record_tie(fan, eye, right, edge, tv_previous(edge), step->right)) {
        return TV_WAY_FAILED;
    }
    if (side <= 0) return TV_WAY_LEFT;
    side = tv_ray_side(map, eye, fan->rays.items[left], apex);
    if (side == 0 && !record_tie(fan, eye, left, edge, tv_next(edge), step->left)) {
        return TV_WAY_FAILED;
    }
    return side >= 0 ? TV_WAY_RIGHT : TV_WAY_BOTH;
}

bool tv_decide_range(const tv_map *map, const tv_eye *eye, int32_t edge) {
    return tv_compare_segment_distance(eye->at, tv_corner_point(map, tv_next(edge)),
                                       tv_corner_point(map, tv_previous(edge)), eye->range) <= 0;
}
