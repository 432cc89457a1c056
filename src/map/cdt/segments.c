/* The order in which segments go in. All that is exact comes first: every segment is cut at the
 * vertices on it, and pieces that coincide are joined, before any crossing is rounded. */
#include <stdlib.h>

#include "map/cdt/cdt.h"

/* Pieces that cross more edges wait their turn in random order, which keeps the work near linear
 * (Shewchuk and Brown, 2015). The others go in input order, which is kind to the cache. */
enum { SHORT_TRACE = 32 };
/* Crossings to be made before their growth is trusted. */
enum { FORECAST_FROM = 100000 };

static tv_piece straight(int32_t from, int32_t to, int32_t label) {
    int32_t low = from < to ? from : to, high = from < to ? to : from;
    return (tv_piece){low, high, label, {low, high}};
}

/* Lays the parts of a piece that cross no other. The rest go to `blocked`, or to `longer`. */
static void lay_exactly(tv_cdt *cdt, tv_piece piece, tv_pieces *blocked, tv_pieces *longer) {
    while (piece.from != piece.to && cdt->status == TV_OK) {
        tv_trace trace = tv_cdt_trace(cdt, &piece, longer ? SHORT_TRACE : SIZE_MAX, true);
        if (trace.reached == TV_NONE) {
            if (longer) TV_CDT_PUSH(cdt, *longer, piece);
            return;
        }
        if (trace.blocked) {
            TV_CDT_PUSH(cdt, *blocked, straight(trace.start, trace.reached, piece.label));
        } else {
            tv_cdt_lay(cdt, &trace, piece.label);
        }
        *(trace.start == piece.from ? &piece.from : &piece.to) = trace.reached;
    }
}

static void shuffle(tv_cdt *cdt, tv_pieces *pieces) {
    for (size_t i = 1; i < pieces->count; i++) {
        size_t other = tv_cdt_roll(cdt, i + 1);
        tv_piece piece = pieces->items[i];
        pieces->items[i] = pieces->items[other];
        pieces->items[other] = piece;
    }
}

static int compare_pieces(const void *first, const void *second) {
    const tv_piece *a = first, *b = second;
    return a->from != b->from ? a->from - b->from
           : a->to != b->to   ? a->to - b->to
                              : a->label - b->label;
}

static void join_equal_pieces(tv_cdt *cdt, tv_pieces *pieces) {
    if (!pieces->count) return;
    qsort(pieces->items, pieces->count, sizeof *pieces->items, compare_pieces);
    tv_piece *last = pieces->items;
    for (size_t i = 1; i < pieces->count; i++) {
        tv_piece piece = pieces->items[i];
        if (piece.from == last->from && piece.to == last->to) {
            last->label = tv_cdt_join(cdt, piece.label, last->label);
        } else {
            *++last = piece;
        }
    }
    pieces->count = (size_t)(last - pieces->items) + 1;
}

/* In random order, n pieces make about a n + b n^2 crossings. Given the counts at n / 2 and n,
 * refuses a map that is heading far past the limit. `times` is all the pieces over n. */
static void forecast(tv_cdt *cdt, size_t halfway, size_t made, double times) {
    double square = fmax(2 * ((double)made - 2 * (double)halfway), 0);
    double expected = ((double)made - square) * times + square * times * times;
    if (made < FORECAST_FROM || expected < 1.5 * TV_MAX_VERTICES || cdt->status != TV_OK) return;
    cdt->status = TV_FAIL(cdt->error, TV_TOO_LARGE,
                          "the walls cross about %.0f million times, and a map holds at most %d "
                          "vertices, crossings included",
                          expected / 1e6, TV_MAX_VERTICES);
}

static void lay_crossing(tv_cdt *cdt, const tv_pieces *pieces) {
    tv_pieces pending = {0};
    size_t count = pieces->count, halfway = 0;
    for (size_t i = 0; i < count && tv_cdt_proceed(cdt, i, count, 0.7, 1); i++) {
        if (TV_CDT_PUSH(cdt, pending, pieces->items[i])) tv_cdt_route(cdt, &pending);
        if (i & (i + 1)) continue;
        size_t made = cdt->vertex_count - cdt->first_crossing;
        /* A few pieces are no sample: one may cross everything, and the rest little. */
        if (i >= 63) forecast(cdt, halfway, made, (double)count / (double)(i + 1));
        halfway = made;
    }
    free(pending.items);
}

bool tv_cdt_constrain(tv_cdt *cdt, bool may_cross) {
    tv_pieces blocked = {0}, longer = {0};
    size_t count = cdt->segment_count;
    for (size_t i = 0; i < count && tv_cdt_proceed(cdt, i, count, 0.5, 0.65); i++) {
        const tv_segment *segment = &cdt->segments[i];
        lay_exactly(cdt, straight(segment->from, segment->to, (int32_t)i), &blocked, &longer);
    }
    shuffle(cdt, &longer);
    for (size_t i = 0; i < longer.count && tv_cdt_proceed(cdt, i, longer.count, 0.65, 0.7); i++) {
        lay_exactly(cdt, longer.items[i], &blocked, NULL);
    }
    free(longer.items);
    if (may_cross) {
        join_equal_pieces(cdt, &blocked);
        shuffle(cdt, &blocked);
        lay_crossing(cdt, &blocked);
    }
    free(blocked.items);
    return cdt->status == TV_OK && (may_cross || !blocked.count);
}
