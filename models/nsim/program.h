// Compiles an MPI program, and links it with the MPI library of simulated ranks.
#ifndef TAICO_MODELS_NSIM_PROGRAM_H
#define TAICO_MODELS_NSIM_PROGRAM_H

#include "support/monitor.h"
#include "support/text.h"

enum { NET_MAX_SOURCES = 40, NET_MAX_FLAGS = 64 };

typedef struct {
    StringList paths;
    StringList definitions;
    StringList flags; // for the compiler, each one word
} NetProgram;

// Returns the bytes of a shared library.
Text net_compile(Arena *arena, const NetProgram *program, const Monitor *monitor);

#endif
