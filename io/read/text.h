/* Text in memory: encodings, lines, words, and numbers as people write them. */
#ifndef TV_TEXT_H
#define TV_TEXT_H

#include "base/base.h"

typedef struct tv_text {
    const char *at, *end;
} tv_text;
typedef TV_ARRAY(char) tv_chars;

/* The arguments of "%.*s" that quote the start of a text in a message. */
#define TV_QUOTE(text) (int)(tv_size(text) < 60 ? tv_size(text) : 60), (text).at

static inline size_t tv_size(tv_text text) { return (size_t)(text.end - text.at); }
static inline bool tv_is_digit(char c) { return c >= '0' && c <= '9'; }
static inline char tv_lower(char c) { return c >= 'A' && c <= 'Z' ? (char)(c + 32) : c; }
static inline bool tv_is_letter(char c) { return tv_lower(c) >= 'a' && tv_lower(c) <= 'z'; }
static inline bool tv_is_line_end(char c) { return c == '\n' || c == '\r'; }

tv_text tv_text_of(const char *string);
bool tv_append(tv_chars *chars, tv_text text);
/* Comparisons ignore the case of ASCII letters. */
bool tv_starts(tv_text text, const char *prefix);
bool tv_ends(tv_text text, const char *suffix);
bool tv_is(tv_text text, const char *word);
bool tv_is_among(tv_text text, const char *words); /* parted by spaces */
bool tv_holds(tv_text text, char c);

/* The bytes of the space that starts the text, or 0. Unicode's spaces and stray marks count. */
size_t tv_space_size(tv_text text);
tv_text tv_trim(tv_text text);
bool tv_is_comment(tv_text line); /* it starts with #, // or Markdown's fence */
/* Takes a line, which ends in LF, CRLF or CR, from the front of `rest`, and gives it untrimmed. */
tv_text tv_take_line(tv_text *rest);
/* The same for the next line that is neither blank nor a comment, trimmed; empty at the end. */
tv_text tv_take_content(tv_text *rest);
/* Takes the next run of characters other than spaces and semicolons; empty at the end. */
tv_text tv_take_word(tv_text *rest);
size_t tv_count_line_ends(tv_text text);

/* ---- encoding.c */

typedef struct tv_encoding {
    size_t unit; /* bytes: 2 for UTF-16, 4 for UTF-32, 1 for UTF-8 or a code page */
    bool big_endian;
} tv_encoding;

tv_encoding tv_encoding_of(tv_text bytes);
/* Writes UTF-8, which takes at most twice the bytes, and returns its size. */
size_t tv_narrow(tv_text bytes, tv_encoding encoding, char *out);
/* The bytes of the valid UTF-8 character that starts the text, or 0. */
size_t tv_character_size(tv_text text);
bool tv_is_utf8(tv_text text);
/* Keeps what is UTF-8 in a text that mostly is. */
bool tv_append_windows_1252(tv_chars *chars, tv_text text);

/* ---- decimal.c */

/* What the numbers so far say of a file's decimal mark. "1,234" and "1.234" say nothing, so each
 * is read as a fraction and remembered, to be judged when the whole file is known. */
typedef struct tv_marks {
    bool point, comma; /* was surely used as the decimal mark */
    struct tv_doubt {
        size_t line; /* 0 for none */
        char text[12];
    } point_doubt, comma_doubt;
} tv_marks;

/* Reads a whole text such as "-1.5", "1,5", "1 234,5" or "1,234.5". `marks` may be NULL. */
bool tv_written_number(tv_text text, tv_marks *marks, size_t line, double *value);
/* The number that could mean two things, or NULL. Semicolons between cells imply decimal commas. */
const struct tv_doubt *tv_doubtful_number(const tv_marks *marks, bool semicolons);

#endif
