#include "read/text.h"

#include <string.h>

tv_text tv_text_of(const char *string) { return (tv_text){string, string + strlen(string)}; }

bool tv_append(tv_chars *chars, tv_text text) {
    size_t size = tv_size(text);
    if (!TV_RESERVE(*chars, chars->count + size + 1) || !chars->items) return false;
    memcpy(chars->items + chars->count, text.at, size);
    chars->count += size;
    chars->items[chars->count] = 0;
    return true;
}

static bool begins_with(tv_text text, tv_text prefix) {
    if (tv_size(text) < tv_size(prefix)) return false;
    for (size_t i = 0; i < tv_size(prefix); i++) {
        if (tv_lower(text.at[i]) != tv_lower(prefix.at[i])) return false;
    }
    return true;
}

bool tv_starts(tv_text text, const char *prefix) { return begins_with(text, tv_text_of(prefix)); }

bool tv_ends(tv_text text, const char *suffix) {
    size_t size = strlen(suffix);
    return tv_size(text) >= size && tv_starts((tv_text){text.end - size, text.end}, suffix);
}

bool tv_is(tv_text text, const char *word) {
    return tv_size(text) == strlen(word) && tv_starts(text, word);
}

bool tv_is_among(tv_text text, const char *words) {
    while (*words) {
        size_t size = strcspn(words, " ");
        if (size == tv_size(text) && begins_with(text, (tv_text){words, words + size})) return true;
        words += size + (words[size] == ' ');
    }
    return false;
}

bool tv_holds(tv_text text, char c) { return memchr(text.at, c, tv_size(text)) != NULL; }

size_t tv_space_size(tv_text text) {
    if (text.at == text.end) return 0;
    unsigned char first = (unsigned char)*text.at;
    /* 0x1a ends a DOS file, and 0x1e parts a sequence of JSON texts. */
    if (first < 0x80) {
        return first == ' ' || (first >= '\t' && first <= '\r') || first == 0x1a || first == 0x1e;
    }
    static const char *const spaces[] = {"\xc2\xa0",     "\xe2\x80\x89", "\xe2\x80\x8b",
                                         "\xe2\x80\x8e", "\xe2\x80\xaf", "\xe3\x80\x80",
                                         "\xef\xbb\xbf"};
    for (size_t i = 0; i < sizeof spaces / sizeof *spaces; i++) {
        if (tv_starts(text, spaces[i])) return strlen(spaces[i]);
    }
    return 0;
}

tv_text tv_trim(tv_text text) {
    for (size_t size; (size = tv_space_size(text)) > 0;) text.at += size;
    for (size_t size = 1; size <= 3 && size <= tv_size(text); size++) {
        if (tv_space_size((tv_text){text.end - size, text.end}) == size) {
            text.end -= size;
            size = 0;
        } else if ((unsigned char)text.end[-1] < 0x80) {
            break;
        }
    }
    return text;
}

bool tv_is_comment(tv_text line) {
    if (tv_size(line) == 0 || tv_is_digit(*line.at)) return false;
    return *line.at == '#' || tv_starts(line, "//") || tv_starts(line, "```");
}

tv_text tv_take_line(tv_text *rest) {
    tv_text line = {rest->at, rest->at};
    while (line.end < rest->end && !tv_is_line_end(*line.end)) line.end++;
    rest->at = line.end;
    if (rest->at < rest->end && *rest->at == '\r') rest->at++;
    if (rest->at < rest->end && *rest->at == '\n') rest->at++;
    return line;
}

tv_text tv_take_content(tv_text *rest) {
    while (rest->at < rest->end) {
        tv_text line = tv_trim(tv_take_line(rest));
        if (tv_size(line) > 0 && !tv_is_comment(line)) return line;
    }
    return *rest;
}

static size_t gap_size(tv_text text) {
    if (*text.at > ';' && *text.at < 0x7f) return 0;
    return *text.at == ';' ? 1 : tv_space_size(text);
}

tv_text tv_take_word(tv_text *rest) {
    for (size_t size; rest->at < rest->end && (size = gap_size(*rest)) > 0;) rest->at += size;
    const char *start = rest->at;
    while (rest->at < rest->end && (tv_is_digit(*rest->at) || gap_size(*rest) == 0)) rest->at++;
    return (tv_text){start, rest->at};
}

size_t tv_count_line_ends(tv_text text) {
    size_t count = 0;
    for (const char *c = text.at; c < text.end; c++) {
        count += *c == '\n' || (*c == '\r' && (c + 1 == text.end || c[1] != '\n'));
    }
    return count;
}
