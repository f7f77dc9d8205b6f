// The input is the manager's file, and may include taico's own.
#include "models/eos/microcode.h"
#include "tests/fuzz/fuzz.h"

#include <libgen.h>

void attempt(const Input *input) {
    Arena *arena = input->arena;
    const char *path = file_of(arena, "manager.mic", input->bytes, input->size);
    Text listing = text_make(arena);
    microcode_list(&listing, microcode_load(arena, dirname(arena_printf(arena, "%s", path))));
}
