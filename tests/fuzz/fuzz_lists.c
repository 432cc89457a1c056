/* Point lists of every kind, and the number parser against strtod. */
#include "fuzz_readers.h"

static void check_number(const uint8_t *data, size_t size) {
    double value;
    size_t used = tv_parse_number((const char *)data, size, &value);
    tv_chars copy = {0};
    require(used <= size);
    if (used == 0 || !tv_append(&copy, (tv_text){(const char *)data, (const char *)data + used}))
        return;
    char *end;
    double wanted = strtod(copy.items, &end);
    require(*end == 0 && value == wanted && !signbit(value) == !signbit(wanted));
    free(copy.items);
}

static void check_list(const tv_list *list, tv_list_kind kind) {
    require(list->count > 0 && (list->goals != NULL) == (kind == TV_LIST_PAIRS));
    require(kind != TV_LIST_ROUTES || list->routes[list->route_count] == list->count);
    for (size_t i = 0; i < list->count; i++) {
        require(tv_in_limits(list->points[i]) && (!list->goals || tv_in_limits(list->goals[i])));
        require(!list->ranges || list->ranges[i] > 0);
        require(!list->headings || isfinite(list->headings[i]));
        require(!list->fovs || (list->fovs[i] > 0 && list->fovs[i] <= TV_TURN));
        require(!list->ids || tv_is_utf8(tv_text_of(list->ids[i])));
        require(!list->names || tv_is_utf8(tv_text_of(list->names[i])));
        require(i == 0 || list->lines[i] >= list->lines[i - 1]);
    }
}

/* The last byte picks the kind of list and the frame. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) return 0;
    check_number(data, size);
    uint8_t choice = data[--size];
    tv_frame frame = {.lonlat = choice & 0x80, .origin = {11, 48}};
    tv_list_options options = {
        .kind = (choice & 0x7f) / 16 % 3, .frame = &frame, .note = check_note};
    tv_error error = {0};
    tv_list *list = NULL;
    tv_status status = tv_parse_list(data, size, NULL, &options, &list, &error);
    check_outcome(status, list, &error);
    if (list) check_list(list, options.kind);
    tv_list_free(list);
    return 0;
}
