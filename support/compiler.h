// The C compiler, for code that taico generates or that users bring.
#ifndef TAICO_SUPPORT_COMPILER_H
#define TAICO_SUPPORT_COMPILER_H

#include "support/process.h"

typedef struct {
    Path words; // the program and any arguments of its own, each ended by a NUL
    uint32_t word_count;
} Compiler;

// What $TAICO_CC or else $CC names, as in "clang" or "ccache gcc"; otherwise the first of cc, gcc
// and clang that is installed. Fails with ERROR_MISSING_TOOL.
bool compiler_find(Compiler *compiler, Error *error);

enum { COMPILER_MOST_ARGUMENTS = 256, COMPILER_LOG_BYTES = 16384 };

#define COMPILED_LIBRARY "library.so"

typedef struct {
    const Compiler *compiler;
    const FileSet *files;
    const char *const *arguments; // up to a NULL
    const Monitor *monitor;
    char log[COMPILER_LOG_BYTES]; // the start of what it said, if it failed
} Compilation;

// Writes the files into the folder, and runs the compiler there.
bool compilation_run(Compilation *compilation, const char *folder, Error *error);

// Loads the COMPILED_LIBRARY that it makes, through the cache. Returns what dlopen does.
void *compilation_load(Compilation *compilation, Error *error);

#endif
