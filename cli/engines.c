#include "cli/engines.h"

#include "cosim/engines.h"

#include <string.h>

const EngineKind *const ENGINES[ENGINE_COUNT] = {&NATIVE_ENGINE, &REFERENCE_ENGINE,
                                                 &VERILATOR_ENGINE, &ICARUS_ENGINE};

const EngineKind *engine_named(const char *name) {
    for (size_t i = 0; name && i < ENGINE_COUNT; i++) {
        if (strcmp(ENGINES[i]->name, name) == 0)
            return ENGINES[i];
    }
    return ENGINES[0];
}

bool engine_is_unavailable(const Error *error) {
    return error->kind == ERROR_MISSING_TOOL || error->kind == ERROR_NO_CIRCUIT;
}
