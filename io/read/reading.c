/* Messages, and the steps that all text formats share. */
#include "read/reading.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MESSAGE_SIZE = sizeof((tv_error){0}).message, MAX_NAME = 160 };

tv_read_options tv_read_defaults(void) { return (tv_read_options){0}; }

tv_reading tv_begin_reading(const char *name, const tv_read_options *options, tv_error *error) {
    return (tv_reading){.options = options ? *options : tv_read_defaults(),
                        .name = name ? name : "input",
                        .error = error};
}

tv_status tv_end_reading(tv_reading *reading) {
    tv_shapes_free(&reading->shapes);
    free(reading->blocked);
    free(reading->crs.items);
    return reading->status;
}

/* Messages quote files, so control characters and broken UTF-8 must not get through. */
static void make_printable(char *message) {
    const char *end = message + strlen(message);
    for (size_t size; message < end; message += size) {
        size = tv_character_size((tv_text){message, end});
        unsigned char first = (unsigned char)*message;
        if (size == 0 || first < ' ' || first == 0x7f ||
            (first == 0xc2 && (unsigned char)message[1] < 0xa0)) {
            *message = first == '\t' || tv_is_line_end(*message) ? ' ' : '?';
            size = 1;
        }
    }
}

static TV_PRINTF(3, 0) void compose(const tv_reading *reading, char *message, const char *format,
                                    va_list arguments) {
    size_t length = strlen(reading->name), cut = length > MAX_NAME ? length - MAX_NAME : 0;
    int used = snprintf(message, MESSAGE_SIZE, "%s%s: ", cut ? "..." : "", reading->name + cut);
    if (reading->line) {
        used += snprintf(message + used, MESSAGE_SIZE - (size_t)used,
                         "%s %zu: ", reading->unit ? reading->unit : "line", reading->line);
    }
    (void)vsnprintf(message + used, MESSAGE_SIZE - (size_t)used, format, arguments);
    make_printable(message);
}

void tv_stop(tv_reading *reading, tv_status status, const char *format, ...) {
    if (reading->status != TV_OK) return;
    reading->status = status;
    if (!reading->error) return;
    va_list arguments;
    va_start(arguments, format);
    reading->error->status = status;
    compose(reading, reading->error->message, format, arguments);
    va_end(arguments);
}

bool tv_succeeded(tv_reading *reading, tv_status status, const tv_error *cause) {
    return status == TV_OK || TV_STOP(reading, status, "%s", cause->message);
}

void tv_announce(const tv_reading *reading, tv_note kind, const char *text) {
    if (reading->options.note) reading->options.note(reading->options.note_user, kind, text);
}

void tv_notify(const tv_reading *reading, tv_note kind, const char *format, ...) {
    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    compose(reading, message, format, arguments);
    va_end(arguments);
    tv_announce(reading, kind, message);
}

bool tv_decode(tv_reading *reading, tv_text *text, tv_chars *store) {
    tv_encoding encoding = tv_encoding_of(*text);
    if (encoding.unit > 1) {
        if (!TV_RESERVE(*store, 2 * tv_size(*text))) return TV_EXHAUSTED(reading);
        store->count = tv_narrow(*text, encoding, store->items);
        *text = (tv_text){store->items, store->items + store->count};
    }
    while (tv_starts(*text, "\xef\xbb\xbf")) text->at += 3;
    return true;
}

bool tv_append_utf8(tv_reading *reading, tv_chars *chars, tv_text text) {
    if (tv_is_utf8(text)) return tv_append(chars, text) || TV_EXHAUSTED(reading);
    if (!reading->warned_of_code_page) {
        tv_notify(reading, TV_NOTE_WARNING,
                  "the encoding is not UTF-8, so names are read as the code page Windows-1252; "
                  "if they come out wrong, save the file as UTF-8");
    }
    reading->warned_of_code_page = true;
    return tv_append_windows_1252(chars, text) || TV_EXHAUSTED(reading);
}

bool tv_need_number(tv_reading *reading, tv_text text, const char *what, double *value) {
    if (tv_size(text) == 0) return TV_REFUSE(reading, "%s is missing", what);
    if (!tv_written_number(text, &reading->marks, reading->line, value)) {
        return TV_REFUSE(reading, "%s is \"%.*s\", which is not a number", what, TV_QUOTE(text));
    }
    return fabs(*value) <= TV_MAX_COORDINATE ||
           TV_REFUSE(reading, "%s is %.*s, which is past the limit of 1e30", what, TV_QUOTE(text));
}

bool tv_check_marks(tv_reading *reading, bool semicolons) {
    const struct tv_doubt *doubt = tv_doubtful_number(&reading->marks, semicolons);
    if (!doubt) return true;
    reading->line = doubt->line;
    return TV_REFUSE(reading,
                     "\"%s\" is ambiguous: its mark could be decimal or part thousands; "
                     "write numbers with a decimal point and no thousands separator",
                     doubt->text);
}
