// What follows a '@' is the file of properties.
#include "tests/fuzz/fuzz.h"
#include "translator/circuit/circuit.h"
#include "translator/load.h"

#include <string.h>

void attempt(const Input *input) {
    Arena *arena = input->arena;
    const char *mark = memchr(input->bytes, '@', input->size);
    const size_t size = mark ? (size_t)(mark - input->bytes) : input->size;
    ModelRequest request = {.skips_simulation = input->size % 2 == 0};
    LIST_PUSH(arena, request.paths, file_of(arena, "model.prism", input->bytes, size));
    if (mark)
        LIST_PUSH(arena, request.paths,
                  file_of(arena, "model.props", mark + 1, input->size - size - 1));
    const Model *model = model_load_into(arena, &request);
    if (!request.skips_simulation)
        circuit_lower_into(arena, model, NULL);
}
