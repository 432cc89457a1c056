/* The help and the manual page, both made from the tables of verbs and flags. */
#ifndef CLI_HELP_H
#define CLI_HELP_H

#include <stdio.h>

#include "verb.h"

void print_overview(FILE *file);
void print_help(const cli_verb *verb);
void print_manual(void); /* as roff */

#endif
