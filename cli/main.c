#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "help.h"
#include "job.h"
#include "words.h"

/* A closed standard stream must not pass its number, and its writes, on to an output file. */
static void hold_standard_streams(void) {
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
        if (fcntl(stream, F_GETFD) < 0) (void)open("/dev/null", O_RDONLY);
}

static const cli_verb *find_verb(const char *name) {
    word_list names = {""};
    for (size_t i = 0; VERBS[i]; i++) add_word(&names, VERBS[i]->name);
    const int place = find_word(names.text, name);
    if (place >= 0) return VERBS[place];
    if (*name == '-' || access(name, F_OK) == 0)
        fail_usage("a verb comes before '%s': %s", name, spell_out(names.text).text);
    const word_list nearest = nearest_word(names.text, name);
    if (*nearest.text) fail_usage("unknown verb '%s'; did you mean %s?", name, nearest.text);
    fail_usage("unknown verb '%s'; try %s", name, spell_out(names.text).text);
}

static int finish_printing(void) {
    if (fflush(stdout) != 0 || ferror(stdout))
        fail("cannot write to standard output: %s", strerror(errno));
    return EXIT_DONE;
}

static int help(const char *topic) {
    if (!topic || find_word("help|--help|-h", topic) >= 0) {
        print_overview(stdout);
    } else if (strcmp(topic, "--manual") == 0) {
        print_manual();
    } else {
        print_help(find_verb(topic));
    }
    return finish_printing();
}

int main(int count, char **words) {
    hold_standard_streams();
    catch_signals();
    if (count < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    if (find_word("help|--help|-h", words[1]) >= 0) return help(words[2]);
    if (find_word("version|--version|-V", words[1]) >= 0) {
        printf("teavis %s\n", tv_version());
        return finish_printing();
    }
    const cli_verb *verb = find_verb(words[1]);
    arguments args = parse_arguments(verb, count - 2, words + 2);
    const int status = given(&args, FLAG_HELP) ? help(verb->name) : run_job(verb, args);
    free_arguments(&args);
    return status;
}
