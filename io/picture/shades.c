#include "picture/shades.h"

#include <math.h>
#include <stdlib.h>

#include "base/base.h"
#include "picture/style.h"

enum { STOPS = 10, PROBES = 2000 };

/* Each runs in perceptually equal steps. The first samples viridis (Smith and van der Walt, CC0).
 * The others are laid out in Oklab: a circle of one lightness, and a ramp from light to dark. */
static const uint32_t ramps[][STOPS] = {
    [TV_HEAT_MEASURE] = {0x440154, 0x482878, 0x3e4989, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779,
                         0x6ece58, 0xb5de2b, 0xfde725},
    [TV_HEAT_ANGLE] = {0xe183a1, 0xe4896a, 0xcc9c42, 0x9bb054, 0x57bc8a, 0x14bbc2, 0x55aee8,
                       0x969cee, 0xc68bd3, 0xe183a1},
    [TV_HEAT_COUNT] = {0xfceec5, 0xf8dc9e, 0xf6c879, 0xf3b456, 0xed9f39, 0xe48c28, 0xd87a21,
                       0xcc681c, 0xbe561a, 0xb0451a}};

static int compare_values(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Where a linear scale would leave a fifth of the map in its darkest tenth, as streets are
 * beside open land, the scale is logarithmic. */
static void spread_low_values(const tv_heat *heat, size_t filled, tv_shades *shades) {
    double probes[PROBES];
    size_t count = 0, stride = filled / PROBES + 1, passed = 0;
    for (size_t i = 0; i < heat->samples.columns * heat->samples.rows; i++)
        if (heat->weights[i] && passed++ % stride == 0) probes[count++] = heat->values[i];
    if (count == 0) return;
    qsort(probes, count, sizeof *probes, compare_values);
    double lowest = probes[count / 50];
    if (lowest > 0 && tv_shades_share(shades, probes[count / 5]) < 0.1 &&
        shades->high > 20 * lowest) {
        shades->logarithmic = true;
        shades->low = lowest;
    }
}

tv_shades tv_shades_fit(const tv_heat *heat) {
    if (heat->kind == TV_HEAT_ANGLE) return (tv_shades){heat->kind, -TV_PI, TV_PI, false};
    tv_shades shades = {heat->kind, INFINITY, -INFINITY, false};
    size_t filled = 0;
    for (size_t i = 0; i < heat->samples.columns * heat->samples.rows; i++) {
        if (!heat->weights[i]) continue;
        filled++;
        shades.low = fmin(shades.low, heat->values[i]);
        shades.high = fmax(shades.high, heat->values[i]);
    }
    if (heat->kind == TV_HEAT_COUNT) return (tv_shades){heat->kind, 1, fmax(shades.high, 1), false};
    if (filled == 0) return (tv_shades){heat->kind, 0, 1, false};
    /* A field that is constant but for rounding gets one colour, not its noise magnified. */
    if (shades.high - shades.low <= 1e-6 * shades.high)
        return (tv_shades){heat->kind, 0, shades.high > 0 ? shades.high : 1, false};
    spread_low_values(heat, filled, &shades);
    return shades;
}

double tv_shades_share(const tv_shades *shades, double value) {
    if (value <= shades->low) return 0;
    if (value >= shades->high) return 1;
    if (shades->logarithmic) return log(value / shades->low) / log(shades->high / shades->low);
    return (value - shades->low) / (shades->high - shades->low);
}

uint32_t tv_shades_at(const tv_shades *shades, double share) {
    double place = share * (STOPS - 1);
    int stop = place < STOPS - 2 ? (int)place : STOPS - 2;
    const uint32_t *ends = &ramps[shades->kind][stop];
    uint32_t colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
        double from = ends[0] >> shift & 255, to = ends[1] >> shift & 255;
        colour |= (uint32_t)lrint(from + (place - stop) * (to - from)) << shift;
    }
    return colour;
}

uint32_t tv_shades_colour(const tv_shades *shades, double value) {
    if (shades->kind == TV_HEAT_COUNT) value = round(value);
    if (shades->kind == TV_HEAT_COUNT && value == 0) return TV_BLIND;
    return tv_shades_at(shades, tv_shades_share(shades, value));
}
