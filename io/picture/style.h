/* The colours of every picture, as 0xRRGGBB. The playground uses the same ones. */
#ifndef TV_PICTURE_STYLE_H
#define TV_PICTURE_STYLE_H

#include <stdint.h>

enum {
    TV_PAPER = 0xffffff,
    TV_INK = 0x1e2733,
    TV_FAINT_INK = 0x66707d,
    TV_SOLID = 0x364152,       /* all that is not free space */
    TV_LIGHT_SOLID = 0xeceef1, /* the same round a heat map, whose low end is dark */
    TV_FLOOR = 0xf7f6f2,
    TV_LIGHT = 0xffb020, /* what is seen */
    TV_LIGHT_EDGE = 0xd97c00,
    TV_SEEN = 0xffe2a0,
    TV_RED = 0xd9486e,
    TV_BLIND = 0xa0a8db,
    TV_BLUE = 0x2166c4,
    TV_GREEN = 0x0f8a6a,
    TV_MESH = 0x6f93bd
};

/* A few regions each get a fill and an edge, from Okabe and Ito's set for colour-blind readers. */
enum { TV_REGION_COLOURS = 5 };
static const uint32_t tv_region_colours[TV_REGION_COLOURS][2] = {{TV_LIGHT, TV_LIGHT_EDGE},
                                                                 {0x56b4e9, 0x1f7fb8},
                                                                 {0x009e73, 0x00795a},
                                                                 {0xcc79a7, 0xa84a80},
                                                                 {0xd55e00, 0xa84a00}};

#endif
