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

typedef struct waiting {
    tv_pieces longer, blocked;
    /* Edges that blocked traces may still cross, which is work that changes nothing. After that,
     * in a vast tangle, the vertices on a piece are found as those a bend would pass over. */
    size_t allowance;
} waiting;

/* Lays the parts of a piece that cross no other, and fewer than `most` edges. The rest wait. */
static void lay_exactly(tv_cdt *cdt, tv_piece piece, size_t most, waiting *w) {
    while (piece.from != piece.to && cdt->status == TV_OK) {
        tv_trace trace = tv_cdt_trace(cdt, &piece, most, true);
        if (trace.reached == TV_NONE) {
            TV_CDT_PUSH(cdt, w->longer, straight(piece.from, piece.to, piece.label));
            return;
        }
        if (trace.blocked) {
            w->allowance -= cdt->crossed.count < w->allowance ? cdt->crossed.count : w->allowance;
            TV_CDT_PUSH(cdt, w->blocked, straight(trace.start, trace.reached, piece.label));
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

/* The crossings of the pieces so far, which are a random sample of all. */
typedef struct tally {
    double pieces, made, most; /* `most` by any one piece */
    /* Those that may be among the pieces themselves: by now, and by half as many pieces. */
    double mutual, mutual_before;
} tally;

/* Crossings with edges that were there grow with the pieces, and mutual ones with their square. */
static double forecast(const tally *so_far, size_t count) {
    double times = (double)count / so_far->pieces, usual = so_far->made - so_far->most;
    double square = 2 * (so_far->mutual - 2 * so_far->mutual_before);
    /* Pieces that each cross many fixed edges reach the cap on `mutual`, and only seem so. */
    bool is_quadratic = 2 * square > so_far->mutual && so_far->mutual > 0.9 * usual;
    if (usual < FORECAST_FROM || usual < 4 * so_far->most) return 0;
    return usual * times + (is_quadratic ? square : 0) * times * (times - 1);
}

static void lay_crossing(tv_cdt *cdt, const tv_pieces *pieces) {
    tv_pieces pending = {0};
    tally so_far = {0};
    size_t count = pieces->count;
    for (size_t i = 0; i < count && tv_cdt_proceed(cdt, i, count, 0.7, 1); i++) {
        size_t before = cdt->vertex_count;
        if (TV_CDT_PUSH(cdt, pending, pieces->items[i])) tv_cdt_route(cdt, &pending);
        double made = (double)(cdt->vertex_count - before);
        so_far.made += made;
        so_far.most = fmax(so_far.most, made);
        so_far.mutual += fmin(made, so_far.pieces++);
        if (i & (i + 1) || cdt->status != TV_OK) continue;
        double expected = forecast(&so_far, count);
        so_far.mutual_before = so_far.mutual;
        if (expected < 1.5 * TV_MAX_VERTICES) continue;
        cdt->status = TV_FAIL(cdt->error, TV_TOO_LARGE,
                              "the walls cross about %.0f million times, and a map holds at most "
                              "%d vertices, crossings included",
                              expected / 1e6, TV_MAX_VERTICES);
    }
    free(pending.items);
}

bool tv_cdt_constrain(tv_cdt *cdt, bool may_cross) {
    waiting w = {.allowance = ((size_t)1 << 21) + 32 * cdt->vertex_count};
    size_t count = cdt->segment_count;
    for (size_t i = 0; i < count && tv_cdt_proceed(cdt, i, count, 0.5, 0.65); i++) {
        const tv_segment *segment = &cdt->segments[i];
        lay_exactly(cdt, straight(segment->from, segment->to, (int32_t)i), SHORT_TRACE, &w);
    }
    shuffle(cdt, &w.longer);
    count = w.longer.count;
    for (size_t i = 0; i < count && tv_cdt_proceed(cdt, i, count, 0.65, 0.7); i++) {
        if (w.allowance) {
            lay_exactly(cdt, w.longer.items[i], SIZE_MAX, &w);
        } else {
            TV_CDT_PUSH(cdt, w.blocked, w.longer.items[i]);
        }
    }
    free(w.longer.items);
    if (may_cross) {
        join_equal_pieces(cdt, &w.blocked);
        shuffle(cdt, &w.blocked);
        lay_crossing(cdt, &w.blocked);
    }
    free(w.blocked.items);
    return cdt->status == TV_OK && (may_cross || !w.blocked.count);
}
