/* A binary space partition. A convex cell is cut by the outline of a random piece that overlaps it,
 * until one piece covers it or none is left. Every side test is exact, so pieces that abut leave no
 * gap, and the many pieces under a covering one cost nothing more. */
#include "query/cover/carve.h"

#include <stdlib.h>
#include <string.h>

/* A corner of a cell, and the edge that leaves it counter-clockwise. */
typedef struct corner {
    tv_meeting at;
    tv_straight edge;
    const tv_curve *curve; /* that the edge is a chord of, or NULL */
} corner;

/* What of a piece's outline may still cut a cell. */
typedef struct claim {
    const tv_piece *piece;
    unsigned sides; /* a bit for each */
    uint32_t first, chord_count;
} claim;

typedef struct cell {
    size_t first_corner, corner_count, first_claim, claim_count;
} cell;

typedef struct carver {
    const tv_pieces *pieces;
    TV_ARRAY(cell) cells; /* a stack, whose corners and claims lie in the same order */
    TV_ARRAY(corner) corners;
    TV_ARRAY(claim) claims;
    TV_ARRAY(int) sides;
    const corner *ring; /* of the top cell */
    size_t size;
    uint64_t cuts;
} carver;

typedef enum overlap { OUTSIDE = 1, INSIDE = 2, CUT = OUTSIDE | INSIDE } overlap;

static size_t after(const carver *self, size_t i) { return i + 1 < self->size ? i + 1 : 0; }

static int corner_side(const carver *self, const tv_straight *line, size_t i) {
    const corner *ring = self->ring;
    return tv_meeting_side(line, &ring[i].at, &ring[(i ? i : self->size) - 1].edge, &ring[i].edge);
}

static overlap overlap_with(const carver *self, const tv_straight *line) {
    unsigned found = 0;
    for (size_t i = 0; i < self->size && found != CUT; i++) {
        int side = corner_side(self, line, i);
        found |= side > 0 ? INSIDE : side < 0 ? OUTSIDE : 0;
    }
    return (overlap)found;
}

static const tv_point *samples_of(const carver *self, const claim *part) {
    return self->pieces->samples.items + part->piece->first_sample + part->first;
}

/* The line that parts a claim's chords into two halves, or the chord itself when it has one. */
static tv_straight rim_line(const carver *self, const claim *part) {
    const tv_point *samples = samples_of(self, part);
    if (part->chord_count == 1) return tv_through(samples[0], samples[1]);
    return tv_through(part->piece->curve.pole, samples[part->chord_count / 2]);
}

/* By distance from the pole alone. CUT when that does not settle it. */
static overlap overlap_by_distance(const carver *self, const tv_piece *piece) {
    tv_point pole = piece->curve.pole;
    double farthest = 0, nearest = INFINITY;
    for (size_t i = 0; i < self->size; i++) {
        tv_point offset = tv_sub(self->ring[i].at.point, pole);
        double square = tv_dot(offset, offset);
        farthest = square > farthest ? square : farthest;
        nearest = square < nearest ? square : nearest;
    }
    farthest = sqrt(farthest);
    if (farthest < piece->inner) return INSIDE;
    double limit = piece->outer + 0x1p-48 * farthest;
    if (nearest <= limit * limit) return CUT;
    bool holds_pole = true;
    for (size_t i = 0, before = self->size - 1; i < self->size; before = i++) {
        if (tv_side_of(&self->ring[before].edge, pole) >= 0) continue;
        holds_pole = false;
        if (tv_segment_distance(pole, self->ring[before].at.point, self->ring[i].at.point) <=
            limit) {
            return CUT;
        }
    }
    return holds_pole ? CUT : OUTSIDE;
}

static overlap narrow_rim(const carver *self, claim *part) {
    overlap found = overlap_by_distance(self, part->piece);
    for (bool chord = found != CUT; !chord;) {
        chord = part->chord_count == 1;
        tv_straight line = rim_line(self, part);
        found = overlap_with(self, &line);
        if (found == CUT) return CUT;
        uint32_t half = part->chord_count / 2;
        part->first += found == INSIDE ? half : 0;
        part->chord_count = found == INSIDE ? part->chord_count - half : half;
    }
    part->chord_count = 0;
    return found;
}

/* Takes from a claim what does not cut the top cell. */
static overlap narrow(const carver *self, claim *part) {
    for (int i = 0; i < part->piece->side_count; i++) {
        if (!(part->sides >> i & 1)) continue;
        overlap found = overlap_with(self, &self->pieces->sides.items[part->piece->first_side + i]);
        if (found == OUTSIDE) return OUTSIDE;
        if (found == INSIDE) part->sides &= ~(1U << i);
    }
    if (part->chord_count && narrow_rim(self, part) == OUTSIDE) return OUTSIDE;
    return part->sides || part->chord_count ? CUT : INSIDE;
}

/* Keeps the claims that cut the top cell. True when one covers it. */
static bool narrow_claims(carver *self, cell *top) {
    claim *claims = self->claims.items + top->first_claim;
    size_t kept = 0;
    for (size_t i = 0; i < top->claim_count; i++) {
        overlap found = narrow(self, &claims[i]);
        if (found == INSIDE) return true;
        if (found == CUT) claims[kept++] = claims[i];
    }
    top->claim_count = kept;
    return false;
}

/* A chord comes last, so that the cell on its inner side is surely seen. */
static corner choose_cut(const carver *self, const claim *part) {
    for (int i = 0; i < part->piece->side_count; i++) {
        if (!(part->sides >> i & 1)) continue;
        return (corner){.edge = self->pieces->sides.items[part->piece->first_side + i]};
    }
    return (corner){.edge = rim_line(self, part),
                    .curve = part->chord_count == 1 ? &part->piece->curve : NULL};
}

/* Writes the part of the top cell on side `sign` of the cut. `ends` are where the cell's boundary
 * enters and leaves that part. Returns the count of corners. */
static size_t write_half(const carver *self, corner cut, int sign, const tv_meeting ends[2],
                         corner *half) {
    const int *sides = self->sides.items;
    size_t i = 0, count = 0;
    while (sides[i] * sign > 0 || sides[after(self, i)] * sign <= 0) i++;
    half[count] = self->ring[i];
    half[count++].at = ends[0];
    for (i = after(self, i); sides[i] * sign > 0; i = after(self, i)) {
        half[count++] = self->ring[i];
    }
    half[count++] = (corner){ends[1], sign > 0 ? cut.edge : tv_reversed(cut.edge), cut.curve};
    return count;
}

/* Where the boundary enters the cut's left side, and where it leaves. */
static void find_ends(const carver *self, const tv_straight *cut, tv_meeting ends[2]) {
    const int *sides = self->sides.items;
    for (size_t i = 0, before = self->size - 1; i < self->size; before = i++) {
        if ((sides[before] < 0) == (sides[i] < 0)) continue;
        size_t other = sides[i] < 0 ? before : i;
        ends[sides[i] < 0] =
            sides[other] ? tv_meet(&self->ring[before].edge, cut) : self->ring[other].at;
    }
}

static bool split_top(carver *self) {
    cell top = self->cells.items[self->cells.count - 1];
    size_t end = top.first_corner + self->size;
    if (!TV_RESERVE(self->corners, end + self->size + 4) || !TV_RESERVE(self->sides, self->size) ||
        !TV_RESERVE(self->claims, top.first_claim + 2 * top.claim_count)) {
        return false;
    }
    self->ring = self->corners.items + top.first_corner;
    claim *claims = self->claims.items + top.first_claim;
    corner cut = choose_cut(self, &claims[tv_random(0, self->cuts++) % top.claim_count]);
    for (size_t i = 0; i < self->size; i++) self->sides.items[i] = corner_side(self, &cut.edge, i);
    tv_meeting ends[2] = {0};
    find_ends(self, &cut.edge, ends);
    corner *halves = self->corners.items + end;
    size_t right = write_half(self, cut, -1, (tv_meeting[]){ends[1], ends[0]}, halves);
    size_t left = write_half(self, cut, 1, ends, halves + right);
    memmove(self->corners.items + top.first_corner, halves, (right + left) * sizeof *halves);
    memcpy(claims + top.claim_count, claims, top.claim_count * sizeof *claims);
    self->cells.items[self->cells.count - 1].corner_count = right;
    return TV_PUSH(self->cells, (cell){top.first_corner + right, left,
                                       top.first_claim + top.claim_count, top.claim_count});
}

static bool add_top_edges(const carver *self, tv_border *unseen) {
    for (size_t i = 0, before = self->size - 1; i < self->size; before = i++) {
        const corner *start = &self->ring[before];
        tv_edge edge = {start->edge, start->at.point, self->ring[i].at.point, 0};
        if (tv_same(edge.from, edge.to)) continue;
        if (start->curve) edge.bulge = tv_curve_bulge(start->curve, edge.from, edge.to);
        if (!TV_PUSH(*unseen, edge)) return false;
    }
    return true;
}

static bool carve_cells(carver *self, tv_pace *pace, tv_border *unseen) {
    /* Most edges cancel, so reducing now and then keeps memory in step with the result. */
    size_t crowded = 1 << 16;
    while (self->cells.count) {
        cell *top = &self->cells.items[self->cells.count - 1];
        self->ring = self->corners.items + top->first_corner;
        self->size = top->corner_count;
        if (!tv_pace_on(pace, 1 + top->claim_count)) return false;
        bool covered = narrow_claims(self, top);
        if (!covered && top->claim_count) {
            if (!split_top(self)) return false;
            continue;
        }
        self->cells.count--;
        if (!covered && !add_top_edges(self, unseen)) return false;
        if (unseen->count < crowded) continue;
        if (!tv_border_reduce(unseen)) return false;
        crowded = 4 * unseen->count + (1 << 16);
    }
    return tv_border_reduce(unseen);
}

bool tv_carve(const tv_map *map, const tv_pieces *pieces, const size_t *list, size_t count,
              tv_pace *pace, tv_border *unseen) {
    carver self = {.pieces = pieces};
    bool ok = TV_RESERVE(self.claims, count);
    for (size_t i = 0; ok && i < count; i++) {
        const tv_piece *piece = &pieces->pieces.items[list[i]];
        uint32_t chord_count = piece->sample_count ? (uint32_t)piece->sample_count - 1 : 0;
        self.claims.items[i] = (claim){piece, (1U << piece->side_count) - 1, 0, chord_count};
    }
    int32_t first = 3 * pieces->pieces.items[list[0]].triangle;
    for (int32_t k = first; ok && k < first + 3; k++) {
        tv_point from = tv_corner_point(map, k), to = tv_corner_point(map, tv_next(k));
        ok = TV_PUSH(self.corners, (corner){{from, true}, tv_through(from, to), NULL});
    }
    ok = ok && TV_PUSH(self.cells, (cell){0, 3, 0, count}) && carve_cells(&self, pace, unseen);
    free(self.cells.items);
    free(self.corners.items);
    free(self.claims.items);
    free(self.sides.items);
    return ok;
}
