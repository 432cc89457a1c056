/* Which features and layers the options --where and --layer pick. */
#include <stdio.h>
#include <string.h>

#include "read/reading.h"

static bool same_value(tv_text have, tv_text want) {
    if (tv_size(have) == tv_size(want) && memcmp(have.at, want.at, tv_size(want)) == 0) return true;
    double a, b; /* 1 is 1.0, but long ids that round to one double differ */
    return tv_size(have) > 0 && tv_parse_number(have.at, tv_size(have), &a) == tv_size(have) &&
           tv_size(want) > 0 && tv_parse_number(want.at, tv_size(want), &b) == tv_size(want) &&
           a == b && fabs(a) < 0x1p53;
}

/* OpenStreetMap lists values with semicolons, as in the level "0;1" of a staircase. */
static bool has_value(const char *values, tv_text want) {
    if (same_value(tv_text_of(values), want)) return true;
    for (;; values++) {
        tv_text item = {values, values + strcspn(values, ";")};
        if (same_value(tv_trim(item), want)) return true;
        values = item.end;
        if (!*values) return false;
    }
}

/* Whether the feature matches any of the conditions on the key of this one. */
static bool matches_key(const tv_read_options *options, const char *condition,
                        const tv_feature *feature) {
    char key[256] = "";
    size_t size = strcspn(condition, "=");
    if (size >= sizeof key) return false;
    memcpy(key, condition, size);
    const char *values = feature->get(feature->user, key);
    for (size_t i = 0; values && i < options->where_count; i++) {
        const char *other = options->where[i];
        if (strncmp(other, condition, size + 1) == 0 &&
            has_value(values, tv_text_of(other + size + 1))) {
            return true;
        }
    }
    return false;
}

static bool selects_by(const tv_read_options *options, const char *key) {
    for (size_t i = 0; i < options->where_count; i++) {
        const char *condition = options->where[i];
        if (tv_is((tv_text){condition, condition + strcspn(condition, "=")}, key)) return true;
    }
    return false;
}

/* Floors laid over each other make a map that looks plausible and is no floor's. */
static void watch_floors(tv_reading *reading, const tv_feature *feature) {
    static const char *const keys[] = {"level", "floor", "storey"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys && !reading->warned_of_floors; i++) {
        const char *value = feature->get(feature->user, keys[i]);
        if (!value || !*value || strlen(value) >= sizeof reading->floor) continue;
        if (strchr(value, ';') || selects_by(&reading->options, keys[i])) return;
        if (!reading->floor[0]) (void)snprintf(reading->floor, sizeof reading->floor, "%s", value);
        if (same_value(tv_text_of(value), tv_text_of(reading->floor))) return;
        tv_notify(reading, TV_NOTE_WARNING,
                  "%s %s is laid over %s %s; choose one floor, as with --where %s=%s", keys[i],
                  value, keys[i], reading->floor, keys[i], reading->floor);
        reading->warned_of_floors = true;
    }
}

bool tv_wants_feature(tv_reading *reading, const tv_feature *feature) {
    for (size_t i = 0; i < reading->options.where_count; i++) {
        if (!matches_key(&reading->options, reading->options.where[i], feature)) {
            reading->filtered = true;
            return false;
        }
    }
    if (!reading->take_feature) watch_floors(reading, feature); /* a map, not a point list */
    return true;
}

static bool glob_matches(const char *pattern, const char *name) {
    const char *after_star = NULL, *resume = name;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            resume = name;
        } else if (*pattern == '?' || tv_lower(*pattern) == tv_lower(*name)) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++resume;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == 0;
}

bool tv_layer_matches(const char *pattern, const char *layer) {
    /* CAD puts "drawing|" or "drawing$0$" before the layers of a referenced drawing. */
    const char *own = layer;
    for (const char *c = layer; *c; c++) own = *c == '|' || *c == '$' ? c + 1 : own;
    return glob_matches(pattern, layer) || glob_matches(pattern, own);
}
