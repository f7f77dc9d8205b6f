// Makes identifiers for C and Verilog out of users' names, which may be in any script.
#ifndef TAICO_TRANSLATOR_IDENTIFIER_H
#define TAICO_TRANSLATOR_IDENTIFIER_H

#include "support/pool.h"
#include "support/text.h"

// One scope of generated code.
typedef struct {
    Arena *arena;
    Map taken;
    IdList next_numbers; // for each name taken, the number to try after it next
    Text scratch;
} Identifiers;

Identifiers identifiers_make(Arena *arena);

// The prefix, which keeps it from being a reserved word, and then the name in ASCII: "P[3]" gives
// "P_3" and "待" gives "u5f85". No two results are equal, even in letter case, since some become
// the names of files.
const char *identifier_for(Identifiers *scope, const char *prefix, const char *name);

#endif
