/* The YAML of ROS's map_server, which places an image and says how to read its greys. libyaml's
 * events are read as they come, so aliases and nesting cannot blow up. */
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "read/formats.h"
#include "read/occupancy.h"

static const char METRES[] = "LOCAL_CS[\"ROS map\",UNIT[\"metre\",1]]";

typedef enum key { IMAGE, RESOLUTION, ORIGIN, OCCUPIED, FREE, NEGATE, MODE, OTHER } key;
static const char *const key_names[] = {"image",       "resolution", "origin", "occupied_thresh",
                                        "free_thresh", "negate",     "mode"};

typedef struct ros_map {
    tv_reading *reading;
    size_t lines[OTHER]; /* where each key is; 0 for nowhere */
    tv_chars image;
    double resolution, origin[3];
    size_t origin_count;
    tv_occupancy rules;
    int depth;
    key key;
    bool in_value;
} ros_map;

static bool read_threshold(tv_reading *reading, tv_text text, const char *what, double *value) {
    return tv_need_number(reading, text, what, value) &&
           ((*value >= 0 && *value <= 1) || TV_REFUSE(reading, "%s must be from 0 to 1", what));
}

static bool read_value(ros_map *ros, tv_text text) {
    tv_reading *reading = ros->reading;
    if (ros->key == OTHER) return true;
    const char *name = key_names[ros->key];
    if (ros->depth != (ros->key == ORIGIN ? 2 : 1) ||
        (ros->key == ORIGIN && ros->origin_count == 3)) {
        return TV_REFUSE(reading, "%s must be %s", name,
                         ros->key == ORIGIN ? "[x, y, yaw]" : "a single value");
    }
    switch (ros->key) {
    case IMAGE: return tv_append(&ros->image, text) || TV_EXHAUSTED(reading);
    case RESOLUTION:
        return tv_need_number(reading, text, name, &ros->resolution) &&
               (ros->resolution > 0 || TV_REFUSE(reading, "resolution must be above 0"));
    case ORIGIN: return tv_need_number(reading, text, name, &ros->origin[ros->origin_count++]);
    case OCCUPIED: return read_threshold(reading, text, name, &ros->rules.occupied_above);
    case FREE: return read_threshold(reading, text, name, &ros->rules.free_below);
    case NEGATE:
        ros->rules.negate = tv_is_among(text, "1 1.0 true yes on y");
        return ros->rules.negate || tv_is_among(text, "0 0.0 false no off n") ||
               TV_REFUSE(reading, "negate is \"%.*s\", not 0 or 1", TV_QUOTE(text));
    default:
        ros->rules.mode = tv_is(text, "scale") ? TV_SCALE
                          : tv_is(text, "raw") ? TV_RAW
                                               : TV_TRINARY;
        return tv_is_among(text, "trinary scale raw") ||
               TV_REFUSE(reading, "mode is \"%.*s\", not trinary, scale or raw", TV_QUOTE(text));
    }
}

static bool read_key(ros_map *ros, tv_text text) {
    for (ros->key = IMAGE; ros->key < OTHER && !tv_is(text, key_names[ros->key]);) ros->key++;
    if (ros->key == OTHER) return true;
    if (ros->lines[ros->key])
        return TV_REFUSE(ros->reading, "%s is given twice", key_names[ros->key]);
    ros->lines[ros->key] = ros->reading->line;
    return true;
}

static bool use_event(ros_map *ros, const yaml_event_t *event) {
    tv_reading *reading = ros->reading;
    reading->line = event->start_mark.line + 1;
    bool ok = true, opens = event->type == YAML_MAPPING_START_EVENT;
    if (opens || event->type == YAML_SEQUENCE_START_EVENT) {
        if (ros->depth == 0 && !opens) return TV_REFUSE(reading, "a ROS map is a list of keys");
        return ++ros->depth <= TV_MAX_NESTING ||
               TV_STOP(reading, TV_TOO_LARGE, "nesting is past the limit of %d", TV_MAX_NESTING);
    }
    if (event->type == YAML_MAPPING_END_EVENT || event->type == YAML_SEQUENCE_END_EVENT) {
        ros->depth--;
    } else if (event->type == YAML_SCALAR_EVENT) {
        tv_text text = tv_trim(tv_text_of((const char *)event->data.scalar.value));
        ok = ros->depth == 1 && !ros->in_value ? read_key(ros, text) : read_value(ros, text);
    } else if (event->type == YAML_ALIAS_EVENT && ros->key != OTHER) {
        return TV_REFUSE(reading, "%s is an alias; write its value out", key_names[ros->key]);
    }
    if (ros->depth == 1) ros->in_value = !ros->in_value;
    if (ros->depth <= 1 && !ros->in_value) ros->key = OTHER;
    return ok;
}

static bool read_yaml(ros_map *ros, tv_text text) {
    yaml_parser_t parser;
    if (!yaml_parser_initialize(&parser)) return TV_EXHAUSTED(ros->reading);
    yaml_parser_set_input_string(&parser, (const unsigned char *)text.at, tv_size(text));
    bool ok = true;
    for (bool ended = false; ok && !ended;) {
        yaml_event_t event;
        if (!yaml_parser_parse(&parser, &event)) {
            ros->reading->line = parser.problem_mark.line + 1;
            ok = parser.problem ? TV_REFUSE(ros->reading, "bad YAML: %s", parser.problem)
                                : TV_EXHAUSTED(ros->reading);
            break;
        }
        ended = event.type == YAML_STREAM_END_EVENT;
        ok = use_event(ros, &event);
        yaml_event_delete(&event);
    }
    yaml_parser_delete(&parser);
    return ok;
}

static bool check_keys(ros_map *ros) {
    tv_reading *reading = ros->reading;
    reading->line = 0;
    for (key k = IMAGE; k <= ORIGIN; k++) {
        if (!ros->lines[k]) return TV_REFUSE(reading, "a ROS map needs the key %s", key_names[k]);
    }
    for (key k = OCCUPIED; k <= FREE; k++) {
        if (ros->lines[k]) continue;
        tv_notify(reading, TV_NOTE_WARNING, "%s is missing; taking the usual %s", key_names[k],
                  k == FREE ? "0.196" : "0.65");
    }
    reading->line = ros->lines[ORIGIN];
    if (ros->origin_count != 3) return TV_REFUSE(reading, "origin must be [x, y, yaw]");
    reading->line = ros->lines[IMAGE];
    return ros->image.count > 0 || TV_REFUSE(reading, "image is empty");
}

/* A relative path starts from the YAML file's folder. */
static bool load_image(ros_map *ros, tv_chars *path, tv_chars *bytes) {
    tv_reading *reading = ros->reading;
    if (!reading->load) {
        return TV_STOP(reading, TV_UNSUPPORTED, "a ROS map needs its image, so give its path");
    }
    const char *image = ros->image.items,
               *slash = reading->path ? strrchr(reading->path, '/') : NULL;
    bool beside = slash && image[0] != '/';
    return (((!beside || tv_append(path, (tv_text){reading->path, slash + 1})) &&
             tv_append(path, tv_text_of(image))) ||
            TV_EXHAUSTED(reading)) &&
           reading->load(reading, path->items, bytes);
}

static bool read_image(ros_map *ros) {
    tv_reading *reading = ros->reading;
    tv_chars path = {0}, bytes = {0};
    const char *name = reading->name;
    bool ok = load_image(ros, &path, &bytes);
    if (ok) {
        tv_text image = {bytes.items, bytes.items + bytes.count};
        tv_format format = tv_format_detect(bytes.items, bytes.count, NULL);
        reading->name = path.items;
        reading->line = 0;
        ok = format == TV_FORMAT_PNG   ? tv_read_png_cells(reading, image, &ros->rules)
             : format == TV_FORMAT_PGM ? tv_read_pgm_cells(reading, image, &ros->rules)
                                       : TV_REFUSE(reading, "the image is not PGM or PNG");
    }
    reading->name = name;
    free(path.items);
    free(bytes.items);
    return ok;
}

bool tv_read_ros(tv_reading *reading, tv_text text) {
    ros_map ros = {.reading = reading, .rules = tv_bare_occupancy(reading), .key = OTHER};
    ros.rules.mode = TV_TRINARY;
    tv_chars utf8 = {0};
    bool ok = tv_append_utf8(reading, &utf8, text) &&
              read_yaml(&ros, (tv_text){utf8.items, utf8.items + utf8.count}) && check_keys(&ros) &&
              read_image(&ros);
    if (ok && reading->options.coords != TV_COORDS_LONLAT) {
        ok = tv_name_system(reading, tv_text_of(METRES));
    }
    free(utf8.items);
    free(ros.image.items);
    reading->grid.origin = (tv_point){ros.origin[0], ros.origin[1]};
    reading->grid.step = ros.resolution;
    reading->grid.angle = ros.origin[2];
    reading->line = ros.lines[FREE];
    if (ok && ros.rules.free_greys > 0 && !ros.rules.unknown_free) {
        tv_notify(reading, TV_NOTE_WARNING,
                  "with this free_thresh, %zu cells of the usual unknown grey (205) count as free, "
                  "as they do in Nav2; at 0.196, and with no alpha channel, they are unknown",
                  ros.rules.free_greys);
    }
    return ok;
}
