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

// The program that $TAICO_CC or else $CC names; otherwise the first of cc, gcc and clang that is
// installed. Fails with ERROR_MISSING_TOOL.
bool compiler_find(Tool *compiler, Error *error);

// The first of the files is compiled.
bool kernel_load(Kernel *kernel, Tool compiler, const FileSet *files, const Vectors *vectors,
                 const Monitor *monitor, Error *error);
void kernel_unload(const Kernel *kernel);

#endif
