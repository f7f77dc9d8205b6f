// What the targets of libFuzzer share. Each target defines `attempt`, which may fail through its
// arena, but must not crash, leak or hang. scripts/fuzz runs them.
#ifndef TAICO_TESTS_FUZZ_FUZZ_H
#define TAICO_TESTS_FUZZ_FUZZ_H

#include "support/files.h"

typedef struct {
    Arena *arena;
    const char *bytes;
    size_t size;
} Input;

void attempt(const Input *input);

// The path of a new file that holds these bytes.
const char *file_of(Arena *arena, const char *name, const char *bytes, size_t size);

#endif
