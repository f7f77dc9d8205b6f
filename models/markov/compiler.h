// Compiles a kernel's source, through the cache, and loads it.
#ifndef TAICO_MODELS_MARKOV_COMPILER_H
#define TAICO_MODELS_MARKOV_COMPILER_H

#include "models/markov/vectors.h"
#include "support/process.h"
#include "translator/vector/runtime/kernel.h"

typedef struct {
    void *library;
    KernelAdvance *advance;
} Kernel;

typedef struct {
    Path words; // the program and any arguments of its own, each ended by a NUL
    uint32_t word_count;
} Compiler;

// What $TAICO_CC or else $CC names, as in "clang" or "ccache gcc"; otherwise the first of cc, gcc
// and clang that is installed. Fails with ERROR_MISSING_TOOL.
bool compiler_find(Compiler *compiler, Error *error);

// The first of the files is compiled.
bool kernel_load(Kernel *kernel, const Compiler *compiler, const FileSet *files,
                 const Vectors *vectors, const Monitor *monitor, Error *error);
void kernel_unload(const Kernel *kernel);

#endif
