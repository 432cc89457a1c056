#include "words.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "report.h"

enum { LONGEST_WORD = 31 };

static void append(word_list *list, const char *separator, const char *word, size_t length) {
    const size_t used = strlen(list->text);
    (void)snprintf(list->text + used, sizeof list->text - used, "%s%.*s", used ? separator : "",
                   (int)length, word);
}

void add_word(word_list *list, const char *word) { append(list, "|", word, strlen(word)); }

static size_t word_length(const char *word) { return strcspn(word, "|"); }

static const char *next_word(const char *word) {
    const char *bar = strchr(word, '|');
    return bar ? bar + 1 : NULL;
}

int find_word(const char *words, const char *word) {
    for (int place = 0; words; words = next_word(words), place++)
        if (word_length(words) == strlen(word) && strncasecmp(words, word, strlen(word)) == 0)
            return place;
    return -1;
}

word_list spell_out(const char *words) {
    word_list list = {""};
    for (; words; words = next_word(words))
        append(&list, next_word(words) ? ", " : " or ", words, word_length(words));
    return list;
}

static size_t least(size_t a, size_t b) { return a < b ? a : b; }

/* Letters to insert, delete, replace or swap with their neighbour. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t edits[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            edits[i][j] = i + j;
            if (!i || !j) continue;
            const bool differs = a[i - 1] != tolower((unsigned char)b[j - 1]);
            edits[i][j] =
                least(edits[i - 1][j - 1] + differs, least(edits[i - 1][j], edits[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                edits[i][j] = least(edits[i][j], edits[i - 2][j - 2] + 1);
        }
    }
    return edits[a_length][b_length];
}

word_list nearest_word(const char *words, const char *typed) {
    word_list nearest = {""};
    const size_t typed_length = least(strlen(typed), LONGEST_WORD);
    size_t best = 2 + typed_length / 5;
    for (; words; words = next_word(words)) {
        const size_t length = least(word_length(words), LONGEST_WORD);
        const size_t shared = least(length, typed_length);
        const bool same_start = shared >= 3 && strncasecmp(words, typed, shared) == 0;
        const size_t distance =
            least(edit_distance(words, length, typed, typed_length), same_start ? 1 : best);
        if (distance >= best) continue;
        best = distance;
        nearest.text[0] = '\0';
        append(&nearest, "", words, length);
    }
    return nearest;
}

int choose_word(const char *flag_name, const char *words, const char *typed) {
    const int place = find_word(words, typed);
    if (place >= 0) return place;
    const word_list nearest = nearest_word(words, typed);
    if (*nearest.text)
        fail_usage("--%s does not take '%s'; did you mean %s?", flag_name, typed, nearest.text);
    fail_usage("--%s takes %s, not '%s'", flag_name, spell_out(words).text, typed);
}
