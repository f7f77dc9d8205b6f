// Every engine that the program has.
#ifndef TAICO_CLI_ENGINES_H
#define TAICO_CLI_ENGINES_H

#include "models/markov/engine.h"

enum { ENGINE_COUNT = 4 };

#define ENGINE_NAMES "native|reference|verilator|icarus"

// The default comes first.
extern const EngineKind *const ENGINES[ENGINE_COUNT];

// The name is one of ENGINE_NAMES, or NULL for the default.
const EngineKind *engine_named(const char *name);

// Whether an engine failed to open only because it cannot run here, or cannot run this model.
bool engine_is_unavailable(const Error *error);

#endif
