#include "help.h"

#include <string.h>

#include "teavis.h"

enum { LINE_WIDTH = 80, HELP_COLUMN = 26 };

static const char PURPOSE[] = "exact visibility in 2D maps with walls";
static const char BASICS[] =
    "MAP is a file in any format that teavis reads (GeoJSON, WKT, ROS YAML, DXF, .tvm and more), "
    "or - for standard input. Results are in the map's own coordinates, and angles are degrees "
    "counter-clockwise from +x. Values may be negative, as in --at -3,4, and --flag=value works "
    "too.\n"
    "Results go to standard output, and notes to standard error. -o FILE writes rows (.csv, .json, "
    ".geojson, .wkt) or a picture (.png, .svg, .pdf), and replaces the file whole or not at all.";
static const char STATUSES[] =
    "0 when done, though some rows may be outside; 1 on a failure; 2 for wrong usage; 3 when "
    "every query was outside free space.";
static const char KERNELS[] = "scalar, avx2 or avx512 forces a kernel. All give the same results.";

static const struct {
    const char *title;
    flag_id first, end;
} SHARED_FLAGS[] = {{"Map options", FIRST_MAP_FLAG, FIRST_OUTPUT_FLAG},
                    {"Output options", FIRST_OUTPUT_FLAG, FLAG_COUNT}};
enum { SHARED_GROUPS = sizeof SHARED_FLAGS / sizeof *SHARED_FLAGS };

/* Goes on from `column`, and starts later lines at `indent`. */
static void print_wrapped(FILE *file, const char *text, int column, int indent) {
    for (bool first = true; *text; first = false) {
        const int length = (int)strcspn(text, " \n");
        if (!first && (text[-1] == '\n' || column + 1 + length > LINE_WIDTH)) {
            (void)fprintf(file, "%s%*s", text[-1] == '\n' ? "\n\n" : "\n", indent, "");
            column = indent;
        } else if (!first) {
            column += fprintf(file, " ");
        }
        column += fprintf(file, "%.*s", length, text);
        text += length + (text[length] != '\0');
    }
    (void)fputs("\n", file);
}

void print_overview(FILE *file) {
    (void)fprintf(file, "teavis %s: %s\n\nUsage: teavis VERB MAP [options]\n\n", tv_version(),
                  PURPOSE);
    for (size_t i = 0; VERBS[i]; i++)
        (void)fprintf(file, "  %-8s%s\n", VERBS[i]->name, VERBS[i]->summary);
    (void)fputs("\n", file);
    print_wrapped(file, BASICS, 0, 0);
    print_wrapped(file, STATUSES, fprintf(file, "\nExit status: "), 0);
    print_wrapped(file, KERNELS, fprintf(file, "TEAVIS_KERNEL="), 0);
    (void)fputs("\nExample:\n  teavis region plan.geojson --at 3,4 -o view.png\n\n"
                "'teavis help VERB' lists a verb's options.\n",
                file);
}

static void print_flag(cli_flag flag) {
    int column =
        flag.alias ? printf("  %s, --%s", flag.alias, flag.name) : printf("  --%s", flag.name);
    if (*flag.value) column += printf(" %s", flag.value);
    if (column + 2 > HELP_COLUMN) column = printf("\n") - 1;
    printf("%*s", HELP_COLUMN - column, "");
    print_wrapped(stdout, flag.help, HELP_COLUMN, HELP_COLUMN);
}

void print_help(const cli_verb *verb) {
    printf("Usage: teavis %s %s\n\n", verb->name, verb->usage);
    print_wrapped(stdout, verb->description, 0, 0);
    printf("\nExamples:\n");
    for (const char *line = verb->examples; *line; line = strchr(line, '\n') + 1)
        printf("  %.*s\n", (int)strcspn(line, "\n"), line);
    printf("\nOptions:\n");
    for (const flag_use *use = verb->flags; use->id; use++)
        if (use->id < FIRST_MAP_FLAG) print_flag(flag_of(verb, use->id));
    for (int group = 0; group < SHARED_GROUPS; group++) {
        printf("\n%s:\n", SHARED_FLAGS[group].title);
        for (flag_id id = SHARED_FLAGS[group].first; id < SHARED_FLAGS[group].end; id++)
            if (takes_flag(verb, id)) print_flag(flag_of(verb, id));
    }
}

/* Escapes text. A line's end becomes `newline`. */
static void roff(const char *text, const char *newline) {
    for (; *text; text++) {
        if (*text == '\n') {
            printf("%s", newline);
        } else if (*text == '-' || *text == '\'') {
            printf("%s", *text == '-' ? "\\-" : "\\(aq");
        } else {
            putchar(*text);
        }
    }
}

static void roff_paragraphs(const char *before, const char *text) {
    printf("%s", before);
    roff(text, "\n.PP\n");
    putchar('\n');
}

static void roff_flag(cli_flag flag) {
    printf(".TP\n");
    if (flag.alias) printf("\\fB\\%s\\fR, ", flag.alias);
    printf("\\fB\\-\\-");
    roff(flag.name, "");
    roff_paragraphs(*flag.value ? "\\fR \\fI" : "", flag.value);
    roff_paragraphs("\\fR", flag.help);
}

static void roff_verb(const cli_verb *verb) {
    printf(".SS teavis %s ", verb->name);
    roff_paragraphs("", verb->usage);
    roff_paragraphs("", verb->description);
    for (const flag_use *use = verb->flags; use->id; use++) roff_flag(flag_of(verb, use->id));
    printf(".PP\n.RS\n.nf\n");
    roff(verb->examples, "\n");
    printf(".fi\n.RE\n");
}

void print_manual(void) {
    printf(".\\\" Made by: teavis help --manual > cli/teavis.1\n"
           ".TH TEAVIS 1 \"\" \"teavis %s\" \"User Commands\"\n.nh\n.ad l\n"
           ".SH NAME\nteavis \\- %s\n"
           ".SH SYNOPSIS\n\\fBteavis\\fR \\fIVERB MAP\\fR [\\fIoptions\\fR]\n.br\n"
           "\\fBteavis help\\fR [\\fIVERB\\fR]\n.br\n\\fBteavis \\-\\-version\\fR\n",
           TV_VERSION, PURPOSE);
    roff_paragraphs(".SH DESCRIPTION\n", BASICS);
    printf(".SH VERBS\n");
    for (size_t i = 0; VERBS[i]; i++) roff_verb(VERBS[i]);
    printf(".SH OPTIONS OF EVERY VERB\n");
    for (int group = 0; group < SHARED_GROUPS; group++) {
        printf(".SS %s\n", SHARED_FLAGS[group].title);
        for (flag_id id = SHARED_FLAGS[group].first; id < SHARED_FLAGS[group].end; id++)
            roff_flag(FLAGS[id]);
    }
    roff_paragraphs(".SH ENVIRONMENT\n.TP\n.B TEAVIS_KERNEL\n", KERNELS);
    roff_paragraphs(".SH EXIT STATUS\n", STATUSES);
}
