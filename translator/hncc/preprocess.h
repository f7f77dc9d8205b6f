// Runs the C preprocessor over a program, so that macros and #include work throughout it.
#ifndef TAICO_TRANSLATOR_HNCC_PREPROCESS_H
#define TAICO_TRANSLATOR_HNCC_PREPROCESS_H

#include "support/compiler.h"
#include "support/source.h"

// What the preprocessor calls the program's own file.
#define PREPROCESSED_NAME "program.hncc"

typedef struct {
    const Source *source;
    StringList defined; // the names that -D gave
    const char *text;   // with line markers
} Preprocessed;

Preprocessed hncc_preprocess(Arena *arena, const Source *source, const StringList *definitions,
                             const Compiler *compiler, const Monitor *monitor);

#endif
