#include "query/cover/pieces.h"

#include <stdlib.h>

#include "query/kernels/decide.h"
#include "query/polygon/polygons.h"

bool tv_gatherer_init(tv_gatherer *self, const tv_map *map, double deviation) {
    *self = (tv_gatherer){.map = map, .deviation = deviation};
    if (tv_query_new(map, &self->query, NULL) != TV_OK) return false;
    self->query->fan.tracing = true;
    return true;
}

void tv_pieces_release(tv_pieces *pieces) {
    free(pieces->pieces.items);
    free(pieces->sides.items);
    free(pieces->samples.items);
}

void tv_gatherer_release(tv_gatherer *self) {
    tv_query_free(self->query);
    free(self->rim.samples.items);
    tv_pieces_release(&self->found);
}

bool tv_pieces_copy(tv_pieces *to, const tv_pieces *from, size_t index) {
    tv_piece piece = from->pieces.items[index];
    size_t first_side = to->sides.count, first_sample = to->samples.count;
    for (size_t i = 0; i < (size_t)piece.side_count; i++) {
        if (!TV_PUSH(to->sides, from->sides.items[piece.first_side + i])) return false;
    }
    for (size_t i = 0; i < piece.sample_count; i++) {
        if (!TV_PUSH(to->samples, from->samples.items[piece.first_sample + i])) return false;
    }
    piece.first_side = first_side;
    piece.first_sample = first_sample;
    return TV_PUSH(to->pieces, piece);
}

/* Adds a piece with those of the sides that cut its triangle, unless one leaves nothing of it. */
bool tv_gather_sides(tv_gatherer *self, int32_t triangle, const tv_straight *sides, int count) {
    tv_pieces *found = &self->found;
    if (!TV_RESERVE(found->sides, found->sides.count + TV_MOST_SIDES)) return false;
    tv_piece piece = {.triangle = triangle, .first_side = found->sides.count};
    for (int i = 0; i < count; i++) {
        bool left = false, right = false;
        for (int32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
            int side = tv_side_of(&sides[i], tv_corner_point(self->map, corner));
            left |= side > 0;
            right |= side < 0;
        }
        if (!left) return true;
        if (right) found->sides.items[piece.first_side + (size_t)piece.side_count++] = sides[i];
    }
    found->sides.count += (size_t)piece.side_count;
    return TV_PUSH(found->pieces, piece);
}

static double farthest_corner(const tv_map *map, int32_t triangle, tv_point from) {
    double farthest = 0;
    for (int32_t corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        farthest = fmax(farthest, tv_distance(from, tv_corner_point(map, corner)));
    }
    return farthest;
}

static bool bound_by_rim(tv_gatherer *self, tv_piece *piece, const tv_wedge *wedge,
                         const tv_rim *rim) {
    const tv_sample *samples = NULL;
    size_t count = tv_rim_span(rim, wedge, &samples);
    tv_point pole = rim->curve.pole;
    double inner = INFINITY, outer = tv_distance(pole, samples[0].point);
    for (size_t i = 1; i < count; i++) {
        inner = fmin(inner, tv_segment_distance(pole, samples[i - 1].point, samples[i].point));
        outer = fmax(outer, tv_distance(pole, samples[i].point));
    }
    double slack = 0x1p-40 * outer + 0x1p-48 * tv_magnitude(pole);
    if (farthest_corner(self->map, piece->triangle, pole) < inner - slack) return true;
    piece->curve = rim->curve;
    piece->inner = inner - slack;
    piece->outer = outer + slack;
    piece->first_sample = self->found.samples.count;
    piece->sample_count = count;
    for (size_t i = 0; i < count; i++) {
        if (!TV_PUSH(self->found.samples, samples[i].point)) return false;
    }
    return true;
}

bool tv_gather_wedge(tv_gatherer *self, int32_t triangle, const tv_wedge *wedge,
                     const tv_rim *rim) {
    if (rim && rim->samples.count < 2) return true;
    size_t index = self->found.pieces.count;
    const tv_straight sides[] = {wedge->right, tv_reversed(wedge->left)};
    if (!tv_gather_sides(self, triangle, sides, 2)) return false;
    if (!rim || index == self->found.pieces.count) return true;
    return bound_by_rim(self, &self->found.pieces.items[index], wedge, rim);
}

tv_status tv_gather_point(tv_gatherer *self, tv_point observer, const tv_sight *sight) {
    tv_query *query = self->query;
    tv_status status = tv_look(query, observer, sight);
    if (status != TV_OK || !query->fan.visits.count) return status;
    bool ranged = tv_range_matters(self->map, sight->range);
    if (ranged && !(tv_outline_trace(&query->outline, &query->fan, &query->eye, false) &&
                    tv_rim_circle(&self->rim, &query->outline.region, self->deviation))) {
        return TV_NO_MEMORY;
    }
    for (size_t i = 0; i < query->fan.visits.count; i++) {
        const tv_visit *visit = &query->fan.visits.items[i];
        tv_wedge wedge = tv_wedge_of(query, visit->right, visit->left);
        if (!tv_gather_wedge(self, visit->edge / 3, &wedge, ranged ? &self->rim : NULL)) {
            return TV_NO_MEMORY;
        }
    }
    return TV_OK;
}
