#include "picture/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ELLIPSIS "\xe2\x80\xa6"

void tv_use_font(cairo_t *cairo, double size, bool bold) {
    cairo_select_font_face(cairo, "Helvetica", CAIRO_FONT_SLANT_NORMAL,
                           bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cairo, size);
    /* With no hinting, text has the same layout in every format and size. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_set_font_options(cairo, options);
    cairo_font_options_destroy(options);
}

double tv_text_width(cairo_t *cairo, const char *text) {
    cairo_text_extents_t extents;
    cairo_text_extents(cairo, text, &extents);
    return extents.x_advance;
}

void tv_draw_text(cairo_t *cairo, double x, double y, double anchor, const char *text) {
    cairo_move_to(cairo, x - anchor * tv_text_width(cairo, text), y);
    cairo_show_text(cairo, text);
    cairo_new_path(cairo);
}

/* The bytes in the next character, or 0 for one that is a control or that cairo would refuse. */
static size_t character_size(const unsigned char *text) {
    static const uint32_t least[] = {0, 0x20, 0xa0, 0x800, 0x10000};
    size_t size = *text < 0x7f ? 1 : *text < 0xc0 ? 0 : *text < 0xe0 ? 2 : *text < 0xf0 ? 3 : 4;
    if (size == 0 || *text > 0xf4) return 0;
    uint32_t code = size == 1 ? *text : *text & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((text[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    bool reserved = (code >= 0xd800 && code <= 0xdfff) || (code >= 0xfdd0 && code <= 0xfdef) ||
                    (code & 0xfffe) == 0xfffe || code > 0x10ffff;
    return code < least[size] || reserved ? 0 : size;
}

tv_text tv_fit_text(cairo_t *cairo, const char *text, double width) {
    tv_text fitted = {{0}};
    for (size_t length = 0; *text;) {
        size_t size = character_size((const unsigned char *)text);
        memcpy(fitted.chars + length, size ? text : " ", size ? size : 1);
        size += size == 0;
        if (length + 16 > sizeof fitted.chars || tv_text_width(cairo, fitted.chars) > width) {
            memcpy(fitted.chars + length, ELLIPSIS, sizeof ELLIPSIS);
            break;
        }
        length += size;
        text += size;
    }
    return fitted;
}

tv_text tv_number_text(double value, int digits) {
    tv_text text = {{0}};
    double size = fabs(value);
    if (size < 999.5 || size >= 1e12) {
        snprintf(text.chars, sizeof text.chars, "%.*g", digits, value == 0 ? 0 : value);
        return text;
    }
    char plain[32];
    int length = snprintf(plain, sizeof plain, "%.0f", size), at = 0;
    if (value < 0) text.chars[at++] = '-';
    for (int i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) text.chars[at++] = ',';
        text.chars[at++] = plain[i];
    }
    return text;
}

tv_text tv_percent_text(double share) {
    tv_text text;
    if (share > 1e-12 && share < 0.001) return (tv_text){"under 0.1%"};
    if (share > 0.999 && share < 1 - 1e-12) return (tv_text){"over 99.9%"};
    snprintf(text.chars, sizeof text.chars, "%.1f%%", 100 * fabs(share));
    return text;
}

/* A system in WKT names the unit of its axes last. Of the EPSG codes, UTM's are in metres. */
static bool in_metres(const tv_frame *frame) {
    if (frame->lonlat || !frame->crs) return frame->lonlat;
    if (strncmp(frame->crs, "EPSG:", 5) == 0) {
        long series = strtol(frame->crs + 5, NULL, 10) / 100;
        return series == 258 || series == 326 || series == 327;
    }
    const char *unit = "";
    for (const char *at = frame->crs; (at = strstr(at, "UNIT[\"")); at++) unit = at + 6;
    return strncmp(unit, "metre\"", 6) == 0 || strncmp(unit, "Meter\"", 6) == 0;
}

const char *tv_unit_text(const tv_map_info *info, int power) {
    if (!in_metres(&info->frame) || power == 0) return "";
    return power == 1 ? " m" : " m\xc2\xb2";
}

double tv_round_step(double most) {
    double power = pow(10, floor(log10(most)));
    return power * (most >= 5 * power ? 5 : most >= 2 * power ? 2 : 1);
}

/* Fontconfig reaches its live patterns by offsets, which LeakSanitizer takes for leaks. */
#if defined(__has_feature)
#if __has_feature(address_sanitizer)
#define CHECKS_LEAKS
#endif
#endif
#if defined(CHECKS_LEAKS) || defined(__SANITIZE_ADDRESS__)
/* NOLINTBEGIN(bugprone-reserved-identifier) */
TV_API const char *__lsan_default_suppressions(void) { return "leak:libfontconfig\n"; }
TV_API const char *__lsan_default_options(void) { return "print_suppressions=0"; }
/* NOLINTEND(bugprone-reserved-identifier) */
#endif
