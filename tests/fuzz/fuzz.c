#include "tests/fuzz/fuzz.h"

#include <assert.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

const char *file_of(Arena *arena, const char *name, const char *bytes, size_t size) {
    const char *path = path_in(arena, folder_own_scratch(arena, NULL), name);
    arena_require(arena, file_write(path, bytes, size, arena->error));
    return path;
}

static void run(void *input) {
    attempt(input);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Arena arena = {0};
    Error error = {0};
    const bool is_done =
        arena_try(&arena, &error, run, &(Input){&arena, (const char *)bytes, size});
    assert(is_done || (error.kind != ERROR_NONE && error.message[0]));
    arena_free(&arena);
    return 0;
}
