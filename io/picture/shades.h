/* The colour scale of a heat map. */
#ifndef TV_PICTURE_SHADES_H
#define TV_PICTURE_SHADES_H

#include "picture/heat.h"

typedef struct tv_shades {
    tv_heat_kind kind;
    double low, high; /* the values at its two ends */
    bool logarithmic;
} tv_shades;

tv_shades tv_shades_fit(const tv_heat *heat);
/* From 0 at the low end of the scale to 1 at the high end. */
double tv_shades_share(const tv_shades *shades, double value);
uint32_t tv_shades_at(const tv_shades *shades, double share);
uint32_t tv_shades_colour(const tv_shades *shades, double value);

#endif
