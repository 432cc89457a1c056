/* The words after the verb, parsed and checked against the verb's flags. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include "teavis.h"
#include "verb.h"

typedef struct argument {
    flag_id id;
    const char *text;
    double number;  /* VALUE_NUMBER */
    uint64_t whole; /* VALUE_WHOLE; for VALUE_CHOICE, the word's place */
    tv_point point;
    tv_box box;
} argument;

typedef struct arguments {
    argument *items; /* in the order given */
    size_t count;
    const char **maps;
    size_t map_count;
} arguments;

/* A fault ends the program with a usage error. */
arguments parse_arguments(const cli_verb *verb, int count, char **words);
void free_arguments(arguments *args);

/* The last use of a flag, or NULL. */
const argument *given(const arguments *args, flag_id id);
/* The next use after `previous`, which starts as NULL. */
const argument *next_given(const arguments *args, flag_id id, const argument *previous);
size_t count_given(const arguments *args, flag_id id);

double number_or(const arguments *args, flag_id id, double otherwise);
uint64_t whole_or(const arguments *args, flag_id id, uint64_t otherwise);
const char *text_or(const arguments *args, flag_id id, const char *otherwise);

/* A usage error when both are given. */
void forbid_together(const arguments *args, flag_id first, flag_id second);

#endif
