// getopt for each rank. The C library's hides a state that all ranks would share, so each call
// starts it afresh, under a lock, and repeats the calls that came before.
#include "rank.h"

#include <getopt.h>
#include <stdio.h>
#include <string.h>

typedef int Parser(int argc, char *const *argv, const char *letters, const struct option *words,
                   int *index);

char *option_value WRAPPED(optarg);
int next_index WRAPPED(optind) = 1;
int reports_errors WRAPPED(opterr) = 1;
int unknown_letter WRAPPED(optopt) = '?';
int parse_short(int argc, char *const *argv, const char *letters) WRAPPED(getopt);
int parse_posix(int argc, char *const *argv, const char *letters) WRAPPED(__posix_getopt);
Parser parse_long WRAPPED(getopt_long);
Parser parse_long_only WRAPPED(getopt_long_only);

extern char *real_value REAL(optarg);
extern int real_index REAL(optind);
extern int real_reports_errors REAL(opterr);
extern int real_letter REAL(optopt);
extern FILE *real_errors REAL(stderr);
Parser real_parse_long REAL(getopt_long);
Parser real_parse_long_only REAL(getopt_long_only);

static struct {
    char *const *given;
    char **argv; // as it was, since parsing reorders it
    size_t size;
    int first_index;
    int last_index;
    int calls;
} history;

static void begin_history(int argc, char *const *argv) {
    mgen_free(history.argv, history.size);
    history.size = (size_t)argc * sizeof *argv;
    history.argv = memcpy(mgen_allocate(history.size), argv, history.size);
    history.first_index = next_index > 0 ? next_index : 1;
    history.given = argv;
    history.calls = 0;
}

static int parse(Parser *real_parse, int argc, char *const *argv, const char *letters,
                 const struct option *words, int *index) {
    if (argv != history.given || next_index != history.last_index ||
        history.size != (size_t)argc * sizeof *argv)
        begin_history(argc, argv);
    // The program's array is constant only by tradition.
    if (memcmp(argv, history.argv, history.size) != 0)
        memcpy((void *)argv, history.argv, history.size);
    flockfile(real_errors);
    real_reports_errors = 0;
    real_index = 0;
    real_parse(1, argv, letters, words, NULL);
    real_index = history.first_index;
    for (int i = 0; i < history.calls; i++)
        real_parse(argc, argv, letters, words, NULL);
    real_reports_errors = reports_errors && mgen_call->rank == 0;
    const int result = real_parse(argc, argv, letters, words, index);
    option_value = real_value;
    unknown_letter = real_letter;
    next_index = history.last_index = real_index;
    funlockfile(real_errors);
    history.calls++;
    return result;
}

int parse_long(int argc, char *const *argv, const char *letters, const struct option *words,
               int *index) {
    return parse(real_parse_long, argc, argv, letters, words, index);
}

int parse_long_only(int argc, char *const *argv, const char *letters, const struct option *words,
                    int *index) {
    return parse(real_parse_long_only, argc, argv, letters, words, index);
}

int parse_short(int argc, char *const *argv, const char *letters) {
    return parse_long(argc, argv, letters, NULL, NULL);
}

int parse_posix(int argc, char *const *argv, const char *letters) {
    return parse_short(argc, argv, letters);
}
