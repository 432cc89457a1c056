/* Building the locator's buckets, within budgets of memory and time that are linear in the mesh. */
#include <stdlib.h>
#include <string.h>

#include "map/finish.h"
#include "map/locator/locator.h"
#include "map/locator/raster.h"

enum {
    SHORT_LIST = 10, /* a longer one is cut if that promises to help */
    LONG_LIST = 64,  /* a longer one is cut, or left to the slabs */
    LEAST_SHIFT = 4, /* smaller buckets would be mostly margin */
    MAP_BYTES = 396, /* for each vertex: the locator takes no more than the map leaves of it */
    LEAST_WORDS = 4, /* for each triangle, whatever is left */
    MOST_WORDS = 20, /* for each triangle */
    SPARE_WORDS = 512,
    MOST_VISITS = 24, /* of each triangle on average, while cutting */
    SLAB_WORDS = 3    /* for each triangle, kept back in case slabs are needed */
};

/* A bucket whose triangles are listed, but which may yet be cut. */
typedef struct crowded {
    size_t word;         /* where the bucket is */
    size_t first, count; /* of its triangles in `waiting` */
    tv_raster area;      /* its 4 x 4 smaller buckets */
    bool thinned;        /* it has fewer triangles than its parent */
} crowded;

typedef struct filler {
    tv_map *map;
    TV_ARRAY(uint32_t) words;
    TV_ARRAY(uint32_t) waiting;
    TV_ARRAY(crowded) queue;
    tv_bins bins;
    size_t budget, promised; /* words: in all, and for the lists in the queue */
    size_t visits_left;
    uint8_t *sizes; /* by triangle: the logarithm of its area */
    bool *in_slabs; /* by triangle; NULL while none is */
} filler;

static size_t word_budget(const tv_map *map) {
    size_t triangles = map->info.triangle_count;
    double left = (MAP_BYTES * (double)map->info.vertex_count - (double)map->info.bytes) / 4;
    double each = fmin(fmax(left / (double)triangles - SLAB_WORDS, LEAST_WORDS), MOST_WORDS);
    return (size_t)fmin(each * (double)triangles, 1 << 29) + SPARE_WORDS;
}

/* The finest top buckets that are expected to take about two thirds of the budget. */
static tv_raster top_raster(const tv_map *map, size_t budget) {
    tv_cell high = tv_to_lattice(&map->steps, map->info.bounds.max);
    tv_point spans = tv_raster_spans(map);
    tv_raster best = {0, 0, 31, 31, 1, 1};
    for (tv_raster finer = best; finer.shift_y > LEAST_SHIFT; best = finer) {
        *(finer.shift_x == finer.shift_y ? &finer.shift_x : &finer.shift_y) -= 1;
        finer.columns = (tv_from_low(high.x) >> finer.shift_x) + 1;
        finer.rows = (tv_from_low(high.y) >> finer.shift_y) + 1;
        /* A triangle's outline is in a bucket more for each grid line that it crosses. */
        double listed = (double)map->info.triangle_count + ldexp(spans.x, -finer.shift_x) +
                        ldexp(spans.y, -finer.shift_y);
        if ((double)finer.columns * finer.rows + 1.3 * listed > 0.8 * (double)budget) break;
    }
    return best;
}

static bool add_list(filler *f, size_t word, const uint32_t *triangles, size_t count) {
    size_t first = f->words.count;
    if (!TV_RESERVE(f->words, first + count)) return false;
    /* The largest triangle is the likeliest, and goes first. */
    uint64_t largest = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t rank = (uint64_t)f->sizes[triangles[i]] << 32 | i;
        largest = rank > largest ? rank : largest;
        f->words.items[first + i] = triangles[i];
    }
    f->words.items[first] = triangles[(uint32_t)largest];
    f->words.items[first + (uint32_t)largest] = triangles[0];
    f->words.count += count;
    f->words.items[first + count - 1] |= TV_LAST;
    f->words.items[word] = (uint32_t)first * 4 + TV_BUCKET_LIST;
    return true;
}

static size_t list_words(size_t count) { return count <= LONG_LIST ? count : 0; }

static bool add_crowded(filler *f, crowded bucket, const uint32_t *triangles) {
    bucket.first = f->waiting.count;
    if (!TV_RESERVE(f->waiting, bucket.first + bucket.count)) return false;
    memcpy(f->waiting.items + bucket.first, triangles, bucket.count * sizeof *triangles);
    f->waiting.count += bucket.count;
    f->promised += list_words(bucket.count);
    return TV_PUSH(f->queue, bucket);
}

/* Appends the buckets of a raster whose `total` triangles are sorted into f->bins. */
static bool add_buckets(filler *f, const tv_raster *raster, size_t total) {
    size_t word = f->words.count, bin = 0;
    if (!TV_RESERVE(f->words, word + (size_t)raster->columns * raster->rows)) return false;
    f->words.count += (size_t)raster->columns * raster->rows;
    for (uint32_t row = 0; row < raster->rows; row++) {
        for (uint32_t column = 0; column < raster->columns; column++, word++, bin++) {
            const uint32_t *triangles = f->bins.triangles.items + f->bins.starts.items[bin];
            size_t count = f->bins.starts.items[bin + 1] - f->bins.starts.items[bin];
            bool ok = true;
            if (count == 0) {
                f->words.items[word] = TV_BUCKET_WHOLE;
            } else if (count == 1 && tv_raster_clear(f->map, raster, column, row, *triangles)) {
                f->words.items[word] = (*triangles + 1) * 4 + TV_BUCKET_WHOLE;
            } else if (count <= SHORT_LIST) {
                ok = add_list(f, word, triangles, count);
            } else {
                tv_raster area = {raster->x + (column << raster->shift_x),
                                  raster->y + (row << raster->shift_y),
                                  raster->shift_x - 2,
                                  raster->shift_y - 2,
                                  4,
                                  4};
                ok = add_crowded(f, (crowded){word, 0, count, area, count < total}, triangles);
            }
            if (!ok) return false;
        }
    }
    return true;
}

/* Whether the 16 bins of a bucket are worth their memory. Long lists have first call on it. */
static bool pays_to_cut(const filler *f, const crowded *bucket) {
    size_t entries = f->bins.starts.items[16], words = 16;
    for (int bin = 0; bin < 16; bin++) {
        words += list_words(f->bins.starts.items[bin + 1] - f->bins.starts.items[bin]);
    }
    words += f->words.count + f->promised;
    if (bucket->count > LONG_LIST) return words <= f->budget && entries <= 3 * bucket->count;
    return words <= f->budget / 8 * 7 && entries <= 8 * bucket->count;
}

static bool settle(filler *f, crowded bucket) {
    const uint32_t *triangles = f->waiting.items + bucket.first;
    bool is_long = bucket.count > LONG_LIST;
    f->promised -= list_words(bucket.count);
    if (bucket.area.shift_x >= LEAST_SHIFT && bucket.count <= f->visits_left &&
        (is_long || (bucket.thinned && f->words.count + f->promised < f->budget / 8 * 7))) {
        f->visits_left -= bucket.count;
        if (!tv_raster_sort(f->map, &bucket.area, triangles, bucket.count, &f->bins)) return false;
        if (pays_to_cut(f, &bucket)) {
            f->words.items[bucket.word] = (uint32_t)f->words.count * 4 + TV_BUCKET_CUT;
            return add_buckets(f, &bucket.area, bucket.count);
        }
    }
    if (!is_long) return add_list(f, bucket.word, triangles, bucket.count);
    if (!f->in_slabs) f->in_slabs = calloc(f->map->info.triangle_count, sizeof *f->in_slabs);
    for (size_t i = 0; f->in_slabs && i < bucket.count; i++) f->in_slabs[triangles[i]] = true;
    f->words.items[bucket.word] = TV_BUCKET_SLABS;
    return f->in_slabs;
}

static uint8_t size_of(const tv_step *corners) {
    tv_cell a = corners[0].apex, b = corners[1].apex, c = corners[2].apex;
    float area = (float)((int64_t)(b.x - a.x) * (c.y - a.y) - (int64_t)(b.y - a.y) * (c.x - a.x));
    uint32_t bits = 0;
    area = fabsf(area) + 1;
    memcpy(&bits, &area, sizeof bits);
    return (uint8_t)((bits >> 21) - 127 * 4); /* in quarters */
}

static bool fill(filler *f, tv_locator *locator) {
    tv_map *map = f->map;
    size_t triangles = map->info.triangle_count;
    tv_raster top = top_raster(map, f->budget);
    *locator = (tv_locator){NULL, top.columns, top.shift_x, top.shift_y, NULL};
    f->sizes = malloc(triangles);
    for (size_t t = 0; f->sizes && t < triangles; t++) {
        f->sizes[t] = size_of(map->steps.ahead + 3 * t);
    }
    if (!f->sizes || !TV_RESERVE(f->words, f->budget) ||
        !tv_raster_sort(map, &top, NULL, triangles, &f->bins) ||
        !add_buckets(f, &top, triangles + 1)) {
        return false;
    }
    for (size_t i = 0; i < f->queue.count; i++) {
        if (!settle(f, f->queue.items[i])) return false;
    }
    locator->words = realloc(f->words.items, f->words.count * sizeof *locator->words);
    if (!locator->words) return false;
    f->words.items = NULL;
    map->info.bytes += f->words.count * sizeof *locator->words;
    if (f->in_slabs) locator->slabs = tv_slabs_new(map, f->in_slabs);
    return !f->in_slabs || locator->slabs;
}

bool tv_locator_build(tv_map *map) {
    map->locator = tv_map_hold(map, 1, sizeof *map->locator);
    filler f = {.map = map,
                .budget = word_budget(map),
                .visits_left = MOST_VISITS * map->info.triangle_count};
    bool ok = map->locator && fill(&f, map->locator);
    free(f.words.items);
    free(f.waiting.items);
    free(f.queue.items);
    free(f.sizes);
    free(f.in_slabs);
    tv_bins_free(&f.bins);
    return ok;
}

void tv_locator_free(tv_locator *locator) {
    if (!locator) return;
    free(locator->words);
    tv_slabs_free(locator->slabs);
    free(locator);
}
