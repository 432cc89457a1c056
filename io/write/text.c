#include "write/text.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

bool tv_buffer_grow(tv_text_buffer *text, size_t extra) {
    if (text->failed || extra > SIZE_MAX / 4 - text->size) return !(text->failed = true);
    const size_t capacity = 2 * (text->size + extra) + 256;
    char *bytes = realloc(text->bytes, capacity);
    if (!bytes) return !(text->failed = true);
    text->bytes = bytes;
    text->capacity = capacity;
    return true;
}

void tv_buffer_free(tv_text_buffer *text) {
    free(text->bytes);
    *text = (tv_text_buffer){0};
}

/* The bytes of the character at `at`, or 0 when it is not well-formed UTF-8. */
static size_t character_size(const char *at) {
    const unsigned char lead = (unsigned char)at[0];
    if (lead < 0x80) return 1;
    if (lead < 0xc2 || lead > 0xf4) return 0;
    const unsigned char second = (unsigned char)at[1];
    if (second < (lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80)) return 0;
    if (second > (lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf)) return 0;
    const size_t size = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    for (size_t i = 2; i < size; i++)
        if ((at[i] & 0xc0) != 0x80) return 0;
    return size;
}

/* Copies one character, and returns the next. */
static const char *add_character(tv_text_buffer *text, const char *at) {
    const size_t size = character_size(at);
    if (size) tv_buffer_add_bytes(text, at, size);
    if (!size) tv_buffer_add(text, "\xef\xbf\xbd");
    return at + (size ? size : 1);
}

void tv_buffer_add_json(tv_text_buffer *text, const char *string) {
    tv_buffer_add(text, "\"");
    while (*string) {
        if ((unsigned char)*string < ' ') {
            char escape[8];
            (void)snprintf(escape, sizeof escape, "\\u%04x", (unsigned char)*string++);
            tv_buffer_add(text, escape);
            continue;
        }
        if (*string == '"' || *string == '\\') tv_buffer_add(text, "\\");
        string = add_character(text, string);
    }
    tv_buffer_add(text, "\"");
}

static bool is_formula(const char *string) {
    if (*string == '\t' || *string == '\r') return true;
    string += strspn(string, " \t\r\n");
    if (*string == '-') return string[1 + strspn(string + 1, "0123456789.")] != '\0';
    return *string == '=' || *string == '+' || *string == '@';
}

void tv_buffer_add_csv(tv_text_buffer *text, const char *string) {
    const bool quoted = strpbrk(string, ",;\"\t\r\n") != NULL;
    if (quoted) tv_buffer_add(text, "\"");
    if (is_formula(string)) tv_buffer_add(text, "'");
    while (*string) {
        if (*string == '"') tv_buffer_add(text, "\"");
        string = add_character(text, string);
    }
    if (quoted) tv_buffer_add(text, "\"");
}

void tv_buffer_add_printable(tv_text_buffer *text, const char *string) {
    while (*string) {
        const unsigned char *at = (const unsigned char *)string;
        const bool high_control = at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0;
        if (at[0] < ' ' || at[0] == 0x7f || high_control) {
            tv_buffer_add(text, " ");
            string += 1 + high_control;
        } else {
            string = add_character(text, string);
        }
    }
}
