#include "models/nsim/config.h"
#include "tests/fuzz/fuzz.h"

#include <assert.h>
#include <string.h>

static const char *text_of(Arena *arena, const char *bytes, size_t size) {
    const ConfigRequest request = {.file = file_of(arena, "machine.conf", bytes, size)};
    const NetConfig config = config_load(arena, &request, &(Monitor){0});
    return config_text(arena, &config);
}

void attempt(const Input *input) {
    const char *text = text_of(input->arena, input->bytes, input->size);
    assert(strcmp(text, text_of(input->arena, text, strlen(text))) == 0);
}
