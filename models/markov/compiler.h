// Compiles a kernel's source, through the cache, and loads it.
#ifndef TAICO_MODELS_MARKOV_COMPILER_H
#define TAICO_MODELS_MARKOV_COMPILER_H

#include "models/markov/vectors.h"
#include "support/compiler.h"
#include "translator/vector/runtime/kernel.h"

typedef struct {
    void *library;
    KernelAdvance *advance;
} Kernel;

// The first of the files is compiled.
bool kernel_load(Kernel *kernel, const Compiler *compiler, const FileSet *files,
                 const Vectors *vectors, const Monitor *monitor, Error *error);
void kernel_unload(const Kernel *kernel);

#endif
