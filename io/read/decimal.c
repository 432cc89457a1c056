/* Numbers as people and spreadsheets write them: decimal commas, grouped digits, a true minus. */
#include <string.h>

#include "read/text.h"
#include "teavis_io.h"

enum { MAX_WRITTEN = 128 };

/* Whether it reads as thousands too, as "12,345" does and "0,123" and "1234,567" do not. */
static bool could_be_grouped(tv_text text, const char *mark) {
    if (text.end - mark != 4 || mark == text.at || mark - text.at > 3) return false;
    return *text.at != '0' && tv_is_digit(mark[2]) && tv_is_digit(mark[3]) && tv_is_digit(mark[1]);
}

static void record(tv_marks *marks, tv_text text, const char *mark, size_t line) {
    if (!marks || !mark) return;
    struct tv_doubt *doubt = *mark == '.' ? &marks->point_doubt : &marks->comma_doubt;
    if (!could_be_grouped(text, mark)) {
        *(*mark == '.' ? &marks->point : &marks->comma) = true;
    } else if (doubt->line == 0) {
        doubt->line = line ? line : 1;
        memcpy(doubt->text, text.at, tv_size(text));
    }
}

/* The last point or comma, unless it repeats and so parts thousands. */
static const char *decimal_mark(tv_text text) {
    const char *mark = NULL;
    for (const char *c = text.at; c < text.end; c++) mark = *c == '.' || *c == ',' ? c : mark;
    return mark && !tv_holds((tv_text){text.at, mark}, *mark) ? mark : NULL;
}

static size_t separator_size(tv_text text) {
    if (*text.at == '.' || *text.at == ',' || *text.at == '\'' || *text.at == '\xa0') return 1;
    if (*text.at == '\t' || tv_is_line_end(*text.at)) return 0;
    return tv_starts(text, "\xe2\x80\x99") ? 3 : tv_space_size(text);
}

/* Copies the whole part without what parts its thousands, which must be regular. */
static bool ungroup(tv_text whole, char *out, size_t *size) {
    size_t run = 0;
    char separator = 0;
    while (whole.at < whole.end) {
        size_t skip = separator_size(whole);
        if (skip == 0) {
            out[(*size)++] = *whole.at++;
            run++;
            continue;
        }
        if (separator ? run != 3 || *whole.at != separator : run == 0 || run > 3 || *out == '0') {
            return false;
        }
        separator = *whole.at;
        whole.at += skip;
        run = 0;
    }
    return !separator || run == 3;
}

static bool is_plain(const char *text, size_t size, double *value) {
    return size > 0 && (tv_is_digit(*text) || *text == '.') &&
           tv_parse_number(text, size, value) == size;
}

bool tv_written_number(tv_text text, tv_marks *marks, size_t line, double *value) {
    if (tv_size(text) == 0) return false;
    bool true_minus = *text.at == '\xe2' && tv_starts(text, "\xe2\x88\x92");
    bool negative = true_minus || *text.at == '-';
    text.at += true_minus ? 3 : negative || *text.at == '+';
    if (tv_size(text) > 1 && text.end[-1] == '\xb0') text.end -= 1 + (text.end[-2] == '\xc2');
    if (is_plain(text.at, tv_size(text), value)) {
        record(marks, text, memchr(text.at, '.', tv_size(text)), line);
    } else {
        if (tv_size(text) >= MAX_WRITTEN) return false;
        char plain[MAX_WRITTEN];
        size_t size = 0;
        const char *mark = decimal_mark(text);
        if (!ungroup((tv_text){text.at, mark ? mark : text.end}, plain, &size)) return false;
        for (const char *c = mark; c && c < text.end; c++) plain[size++] = c == mark ? '.' : *c;
        if (!is_plain(plain, size, value)) return false;
        record(marks, text, mark, line);
    }
    if (negative) *value = -*value;
    return true;
}

const struct tv_doubt *tv_doubtful_number(const tv_marks *marks, bool semicolons) {
    bool points = marks->point || (marks->point_doubt.line && !marks->comma);
    if (marks->comma_doubt.line && (points || !(marks->comma || semicolons))) {
        return &marks->comma_doubt;
    }
    return marks->point_doubt.line && marks->comma ? &marks->point_doubt : NULL;
}
