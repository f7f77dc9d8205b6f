// Says why a program could not be built, and above all which parts of MPI it misses.
#ifndef TAICO_MODELS_NSIM_DIAGNOSE_H
#define TAICO_MODELS_NSIM_DIAGNOSE_H

#include "support/source.h"

typedef LIST(Source) Sources;

// The arena has the compiler's failure, which stands if the log tells nothing better.
_Noreturn void diagnose_build(Arena *arena, const Sources *sources, const char *log);

// The next name of MPI at or after *text, or NULL. The text then stands behind it.
const char *next_mpi_name(Arena *arena, const char **text);

#endif
