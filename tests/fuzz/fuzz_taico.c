#include "tests/fuzz/fuzz.h"
#include "translator/circuit/circuit.h"
#include "translator/load.h"

void attempt(const Input *input) {
    Arena *arena = input->arena;
    ModelRequest request = {0};
    LIST_PUSH(arena, request.paths, file_of(arena, "model.taico", input->bytes, input->size));
    circuit_lower_into(arena, model_load_into(arena, &request), NULL);
}
