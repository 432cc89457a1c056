/* From -o and --format to the format and place of each product. */
#include <string.h>
#include <strings.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "report.h"
#include "results.h"
#include "words.h"

typedef struct file_format {
    const char *name, *extensions;
    product product;
    bool binary;
} file_format;

/* In the order of the words of --format, which starts as tv_rows_format does. */
static const file_format FORMATS[] = {
    {"table", "txt", ROWS, false},   {"csv", "csv", ROWS, false},
    {"json", "json", ROWS, false},   {"geojson", "geojson", ROWS, false},
    {"wkt", "wkt", ROWS, false},     {"svg", "svg", PICTURE, false},
    {"png", "png", PICTURE, true},   {"pdf", "pdf", PICTURE, true},
    {"tif", "tif|tiff", DATA, true}, {"tvm", "tvm", DATA, true},
};
enum { FORMAT_COUNT = sizeof FORMATS / sizeof *FORMATS };

static const char *extension_of(const char *path) {
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    const char *dot = strrchr(name, '.');
    return dot && dot > name ? dot + 1 : "";
}

static const file_format *format_of_extension(const char *extension) {
    for (int i = 0; i < FORMAT_COUNT; i++)
        if (find_word(FORMATS[i].extensions, extension) >= 0) return &FORMATS[i];
    return NULL;
}

static bool writes(const cli_verb *verb, const file_format *format) {
    if (format->product == DATA)
        return verb->data_format && !strcmp(verb->data_format, format->name);
    return !verb->no_geometry || format <= &FORMATS[TV_ROWS_JSON];
}

static word_list formats_of(const cli_verb *verb) {
    word_list names = {""};
    for (int i = 0; i < FORMAT_COUNT; i++)
        if (writes(verb, &FORMATS[i])) add_word(&names, FORMATS[i].name);
    return spell_out(names.text);
}

/* False for what is not there. `path` NULL stands for the descriptor. */
static bool identify(const char *path, int descriptor, struct stat *status) {
    return (path ? stat(path, status) : fstat(descriptor, status)) == 0;
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static bool same_place(const char *a, const char *b) {
    struct stat first, second;
    if (a == b || (a && b && strcmp(a, b) == 0)) return true;
    return identify(a, STDOUT_FILENO, &first) && identify(b, STDOUT_FILENO, &second) &&
           same_file(&first, &second) && !(S_ISCHR(first.st_mode) && !isatty(STDOUT_FILENO));
}

static bool place_taken(const results *out, const char *path) {
    for (int i = 0; i < PRODUCT_COUNT; i++)
        if (out->to[i].wanted && same_place(out->to[i].path, path)) return true;
    return false;
}

/* With no format, rows are a table on a terminal and CSV elsewhere. */
static void send(results *out, const cli_verb *verb, const file_format *format, const char *path) {
    const bool terminal = isatty(STDOUT_FILENO) && same_place(path, NULL);
    if (!format) format = &FORMATS[terminal ? TV_ROWS_TABLE : TV_ROWS_CSV];
    if (!writes(verb, format))
        fail_usage("%s does not write %s, only %s", verb->name, format->name,
                   formats_of(verb).text);
    if (format->binary && terminal)
        fail_usage("%s is not for a terminal: add -o FILE.%s", format->name, format->name);
    if (out->to[format->product].wanted || place_taken(out, path))
        fail_usage("-o %s: a run writes one set of rows, one picture and one %s file at most, "
                   "each to a place of its own",
                   path ? path : "-", verb->data_format ? verb->data_format : "data");
    out->to[format->product] = (destination){.wanted = true, .path = path, .format = format->name};
    if (format->product != ROWS) return;
    out->layout.format = (tv_rows_format)(format - FORMATS);
    out->rows_on_terminal = terminal;
}

static const file_format *format_of_file(const cli_verb *verb, const char *path,
                                         const file_format *asked) {
    const char *extension = extension_of(path);
    const file_format *named = format_of_extension(extension);
    if (asked && (!named || named->product == asked->product)) return asked;
    struct stat status;
    const bool special = stat(path, &status) == 0 && !S_ISREG(status.st_mode);
    if (!named && *extension && !special)
        fail_usage("-o %s: no format has the extension .%s; %s writes %s (see --format)", path,
                   extension, verb->name, formats_of(verb).text);
    return named;
}

void plan_results(results *out, const cli_verb *verb, const arguments *args) {
    const argument *choice = given(args, FLAG_FORMAT);
    const file_format *asked = choice ? &FORMATS[choice->whole] : NULL;
    for (const argument *file = NULL; (file = next_given(args, FLAG_OUTPUT, file));)
        send(out, verb, format_of_file(verb, file->text, asked),
             strcmp(file->text, "-") == 0 ? NULL : file->text);
    if (asked && !out->to[asked->product].wanted) send(out, verb, asked, NULL);
    const bool unasked_rows = verb->summary_row || !given(args, FLAG_OUTPUT);
    if (unasked_rows && !out->to[ROWS].wanted && !place_taken(out, NULL))
        send(out, verb, NULL, NULL);

    struct winsize window = {0};
    const bool sized = out->rows_on_terminal && ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0;
    out->layout.width = sized && window.ws_col ? window.ws_col : 100;
    out->layout.wkt_column = given(args, FLAG_GEOMETRY) && out->layout.format <= TV_ROWS_JSON;
    for (flag_id id = FLAG_SIZE; id <= FLAG_TITLE; id++)
        if (given(args, id) && !out->to[PICTURE].wanted)
            fail_usage("--%s is for a picture: add -o FILE.png, .svg or .pdf", FLAGS[id].name);
}

void protect_input(const results *out, const char *path) {
    struct stat input, output;
    if (!identify(strcmp(path, "-") ? path : NULL, STDIN_FILENO, &input)) return;
    for (const destination *to = out->to; to < out->to + PRODUCT_COUNT; to++) {
        if (!to->path || !S_ISREG(input.st_mode) || stat(to->path, &output) != 0) continue;
        const bool remeshed =
            strcmp(to->format, "tvm") == 0 && strcasecmp(extension_of(to->path), "tvm") == 0;
        if (same_file(&input, &output) && !remeshed)
            fail_usage("-o %s would overwrite an input; choose another name", to->path);
    }
}
