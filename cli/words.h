/* Lists of words written as "one|two|three", and the guess at what a mistyped word meant. */
#ifndef CLI_WORDS_H
#define CLI_WORDS_H

#include <stddef.h>

typedef struct word_list {
    char text[1024];
} word_list;

void add_word(word_list *list, const char *word);
/* The place of `word` in the list, in any letter case, or -1. */
int find_word(const char *words, const char *word);
/* "one, two or three" */
word_list spell_out(const char *words);
/* The word most like `typed`, or "" when none is close. */
word_list nearest_word(const char *words, const char *typed);
/* find_word, or a usage error that says what `flag_name` takes. */
int choose_word(const char *flag_name, const char *words, const char *typed);

#endif
