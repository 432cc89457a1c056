#include "arguments.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"
#include "words.h"

/* Reads exactly `count` numbers with commas between. The program's locale is always "C". Unlike
 * files, flags may say "inf". */
static bool read_numbers(const char *text, double *numbers, int count) {
    if (strpbrk(text, "xX")) return false;
    for (int i = 0; i < count; i++) {
        char *end;
        numbers[i] = strtod(text, &end);
        if (end == text || isnan(numbers[i])) return false;
        text = end + strspn(end, " ");
        if (*text++ != (i + 1 < count ? ',' : '\0')) return false;
    }
    return true;
}

static void check_limits(const cli_flag *flag, const char *text, double number) {
    const limits within = flag->limits;
    if (number > within.high)
        fail_usage("--%s must be at most %.10g, not %s", flag->name, within.high, text);
    if (within.above ? number <= within.low : number < within.low)
        fail_usage("--%s must be %s %.10g, not %s", flag->name, within.above ? "above" : "at least",
                   within.low, text);
}

static double parse_number(const cli_flag *flag, const char *text) {
    double number;
    if (!read_numbers(text, &number, 1))
        fail_usage("--%s takes a number, not '%s'%s", flag->name, text,
                   strchr(text, ',') ? " (the decimal mark is a point)" : "");
    check_limits(flag, text, number);
    return number;
}

/* All 64 bits of a seed count, and 1e6 is a handy way to write a count. */
static uint64_t parse_whole(const cli_flag *flag, const char *text) {
    double number;
    if (!read_numbers(text, &number, 1) || number != floor(number))
        fail_usage("--%s takes a whole number, not '%s'", flag->name, text);
    check_limits(flag, text, number);
    if (number < 0x1p53) return (uint64_t)number;
    char *end;
    errno = 0;
    const uint64_t whole = strtoull(text, &end, 10);
    if (*end || errno) fail_usage("--%s is too large: %s", flag->name, text);
    return whole;
}

static void parse_coordinates(const cli_flag *flag, const char *text, double *numbers, int count) {
    if (!read_numbers(text, numbers, count))
        fail_usage("--%s takes %s, %s numbers with no space between, not '%s'", flag->name,
                   flag->value, count == 2 ? "two" : "four", text);
    for (int i = 0; i < count; i++)
        if (fabs(numbers[i]) > TV_MAX_COORDINATE)
            fail_usage("--%s %s: a coordinate is at most %g in size", flag->name, text,
                       TV_MAX_COORDINATE);
}

static argument parse_value(flag_id id, const cli_flag *flag, const char *text) {
    argument value = {.id = id, .text = text};
    double n[4];
    switch (flag->kind) {
    case VALUE_CHOICE: value.whole = (uint64_t)choose_word(flag->name, flag->value, text); break;
    case VALUE_NUMBER: value.number = parse_number(flag, text); break;
    case VALUE_WHOLE: value.whole = parse_whole(flag, text); break;
    case VALUE_POINT:
        parse_coordinates(flag, text, n, 2);
        value.point = (tv_point){n[0], n[1]};
        break;
    case VALUE_BOX:
        parse_coordinates(flag, text, n, 4);
        value.box =
            (tv_box){{fmin(n[0], n[2]), fmin(n[1], n[3])}, {fmax(n[0], n[2]), fmax(n[1], n[3])}};
        if (n[0] == n[2] || n[1] == n[3])
            fail_usage("--%s %s has no area: give two opposite corners", flag->name, text);
        break;
    default: break;
    }
    return value;
}

static _Noreturn void refuse_flag_of_others(const cli_verb *verb, flag_id id) {
    word_list others = {""};
    for (size_t i = 0; VERBS[i]; i++)
        if (takes_flag(VERBS[i], id)) add_word(&others, VERBS[i]->name);
    fail_usage("%s does not take --%s, which is for %s; see 'teavis help %s'", verb->name,
               FLAGS[id].name, spell_out(others.text).text, verb->name);
}

static _Noreturn void refuse_unknown_flag(const cli_verb *verb, const char *spelling) {
    word_list known = {""};
    for (flag_id id = 1; id < FLAG_COUNT; id++)
        if (takes_flag(verb, id)) add_word(&known, FLAGS[id].name);
    const word_list nearest = nearest_word(known.text, spelling + strspn(spelling, "-"));
    if (*nearest.text) fail_usage("unknown option %s; did you mean --%s?", spelling, nearest.text);
    fail_usage("unknown option %s; see 'teavis help %s'", spelling, verb->name);
}

static flag_id find_flag(const cli_verb *verb, const char *word) {
    word_list spelling = {""};
    add_word(&spelling, word);
    char *name = spelling.text;
    name[strcspn(name, "=")] = '\0';
    for (flag_id id = 1; id < FLAG_COUNT; id++) {
        const bool named = name[1] == '-' ? strcmp(name + 2, FLAGS[id].name) == 0
                                          : FLAGS[id].alias && strcmp(name, FLAGS[id].alias) == 0;
        if (named && !takes_flag(verb, id)) refuse_flag_of_others(verb, id);
        if (named) return id;
    }
    refuse_unknown_flag(verb, name);
}

/* Returns how many words the flag takes up. `next` is NULL after the last word. */
static int parse_flag(const cli_verb *verb, arguments *args, const char *word, const char *next) {
    const flag_id id = find_flag(verb, word);
    const cli_flag flag = flag_of(verb, id);
    const char *equals = strchr(word, '=');
    const char *text = equals ? equals + 1 : next;
    if (flag.kind == VALUE_NONE) {
        if (equals) fail_usage("--%s takes no value", flag.name);
        args->items[args->count++] = (argument){.id = id};
        return 1;
    }
    if (!text || !*text || (!equals && strncmp(text, "--", 2) == 0))
        fail_usage("--%s needs a value: --%s %s", flag.name, flag.name, flag.value);
    /* A later setting overrides an earlier, but a second file would be lost silently. */
    if (flag.kind == VALUE_INPUT && given(args, id))
        fail_usage("--%s can be given only once", flag.name);
    args->items[args->count++] = parse_value(id, &flag, text);
    return equals ? 1 : 2;
}

static void check_maps(const cli_verb *verb, const arguments *args) {
    if (!args->map_count)
        fail_usage("%s needs a map: teavis %s %s", verb->name, verb->name, verb->usage);
    if (args->map_count > 1 && !verb->several_maps)
        fail_usage("%s takes one map, but got both '%s' and '%s'", verb->name, args->maps[0],
                   args->maps[1]);
    size_t readers = 0;
    for (size_t i = 0; i < args->map_count; i++) readers += strcmp(args->maps[i], "-") == 0;
    for (const argument *item = args->items; item < args->items + args->count; item++)
        readers += FLAGS[item->id].kind == VALUE_INPUT && strcmp(item->text, "-") == 0;
    if (readers > 1) fail_usage("only one file can be '-', standard input");
}

arguments parse_arguments(const cli_verb *verb, int count, char **words) {
    arguments args = {.items = allocate((size_t)count, sizeof *args.items),
                      .maps = allocate((size_t)count, sizeof *args.maps)};
    bool flags_ended = false;
    for (int i = 0; i < count;) {
        const char *word = words[i];
        if (flags_ended || word[0] != '-' || !word[1]) {
            args.maps[args.map_count++] = words[i++];
        } else if (strcmp(word, "--") == 0) {
            flags_ended = true;
            i++;
        } else {
            i += parse_flag(verb, &args, word, i + 1 < count ? words[i + 1] : NULL);
        }
        if (given(&args, FLAG_HELP)) return args;
    }
    check_maps(verb, &args);
    return args;
}

void free_arguments(arguments *args) {
    free(args->items);
    free(args->maps);
}

const argument *given(const arguments *args, flag_id id) {
    for (size_t i = args->count; i-- > 0;)
        if (args->items[i].id == id) return &args->items[i];
    return NULL;
}

const argument *next_given(const arguments *args, flag_id id, const argument *previous) {
    const argument *end = args->items + args->count;
    for (const argument *item = previous ? previous + 1 : args->items; item < end; item++)
        if (item->id == id) return item;
    return NULL;
}

size_t count_given(const arguments *args, flag_id id) {
    size_t count = 0;
    for (size_t i = 0; i < args->count; i++) count += args->items[i].id == id;
    return count;
}

double number_or(const arguments *args, flag_id id, double otherwise) {
    const argument *value = given(args, id);
    return value ? value->number : otherwise;
}

uint64_t whole_or(const arguments *args, flag_id id, uint64_t otherwise) {
    const argument *value = given(args, id);
    return value ? value->whole : otherwise;
}

const char *text_or(const arguments *args, flag_id id, const char *otherwise) {
    const argument *value = given(args, id);
    return value ? value->text : otherwise;
}

void forbid_together(const arguments *args, flag_id first, flag_id second) {
    if (given(args, first) && given(args, second))
        fail_usage("give --%s or --%s, not both", FLAGS[first].name, FLAGS[second].name);
}
