// A simulated program shares the heap with taico. Once it has damaged that, nothing can be
// allocated or unwound, so taico names the rank and leaves at once.
#ifndef TAICO_CLI_LAST_WORDS_H
#define TAICO_CLI_LAST_WORDS_H

// From now on, a crash outside a rank is put down to the one that ran last on its thread.
void last_words_prepare(void);

// The signal is 0 before the rank runs. After its crash, this returns only if the heap still works.
void last_words_note(int rank, int signal);

#endif
