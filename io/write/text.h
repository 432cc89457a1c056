/* A buffer of text that grows. Zero is the empty state. Once memory has run out it takes no more,
 * so that a writer need only look at `failed` at the end. */
#ifndef TV_WRITE_TEXT_H
#define TV_WRITE_TEXT_H

#include <stdbool.h>
#include <string.h>

typedef struct tv_text_buffer {
    char *bytes; /* not terminated */
    size_t size, capacity;
    bool failed;
} tv_text_buffer;

bool tv_buffer_grow(tv_text_buffer *text, size_t extra);
void tv_buffer_free(tv_text_buffer *text);

/* The end of the text, with room for `extra` more bytes; or NULL. Follow with tv_buffer_end_at. */
static inline char *tv_buffer_room(tv_text_buffer *text, size_t extra) {
    if (text->capacity - text->size <= extra && !tv_buffer_grow(text, extra)) return NULL;
    return text->bytes + text->size;
}

static inline void tv_buffer_end_at(tv_text_buffer *text, const char *end) {
    text->size = (size_t)(end - text->bytes);
}

static inline void tv_buffer_add_bytes(tv_text_buffer *text, const char *bytes, size_t size) {
    char *out = tv_buffer_room(text, size);
    if (!out) return;
    memcpy(out, bytes, size);
    text->size += size;
}

static inline void tv_buffer_add(tv_text_buffer *text, const char *string) {
    tv_buffer_add_bytes(text, string, strlen(string));
}

/* These three take anyone's text, and write it so that it stays text. */

/* In quotes, escaped. Bytes that are not UTF-8 become U+FFFD. */
void tv_buffer_add_json(tv_text_buffer *text, const char *string);
/* A CSV field, with an apostrophe before what a spreadsheet would take for a formula. */
void tv_buffer_add_csv(tv_text_buffer *text, const char *string);
/* For a terminal: control characters become spaces. */
void tv_buffer_add_printable(tv_text_buffer *text, const char *string);

#endif
