// What the builds of Verilog simulations share.
#ifndef TAICO_COSIM_VERILATOR_H
#define TAICO_COSIM_VERILATOR_H

#include "support/cache.h"
#include "support/outside.h"

// Adds sources.txt, which names the files in order, since a large model has too many for a command
// line.
void add_source_list(Arena *arena, FileSet *files);

// Adds all that shapes Verilator's product. Fails if a tool that it needs is missing.
bool verilator_add_to_key(CacheKey *key, const FileSet *files, const char *const *arguments,
                          Error *error);

#endif
