#include "cli/last_words.h"

#include "support/arena.h"

#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 3, UNCACHED_BYTES = 4096 };

static _Thread_local int last_rank;
static atomic_int crashed_rank;

static _Noreturn void leave(int rank, const char *how) {
    char message[300];
    const int length = snprintf(message, sizeof message,
                                "taico: error: rank %d %s; look for a double free, or a write "
                                "beyond a block from malloc\n",
                                rank, how);
    const bool is_said = write(STDERR_FILENO, message, (size_t)length) == length;
    _exit(is_said ? EXIT_FAILURE : 128 + SIGABRT);
}

static void catch_crash(int number) {
    if (number == SIGALRM)
        leave(crashed_rank, "crashed within malloc or free");
    leave(last_rank, "ran last before taico's memory turned out to be damaged");
}

void last_words_prepare(void) {
    static const int SIGNALS[] = {SIGSEGV, SIGBUS, SIGABRT, SIGALRM};
    for (size_t i = 0; i < COUNT_OF(SIGNALS); i++)
        sigaction(SIGNALS[i], &(struct sigaction){.sa_handler = catch_crash}, NULL);
}

void last_words_note(int rank, int signal) {
    last_rank = rank;
    if (signal == 0)
        return;
    // The program's own abort and assert never get as far as the signal.
    if (signal == SIGABRT)
        leave(rank, "was stopped by the C library");
    // It may have died with the heap's lock.
    crashed_rank = rank;
    alarm(PATIENCE_SECONDS);
    void *volatile block = malloc(UNCACHED_BYTES);
    free(block);
    alarm(0);
}
