// The Verilog simulators as engines. Each replica runs in a process of its own.
#ifndef TAICO_COSIM_ENGINES_H
#define TAICO_COSIM_ENGINES_H

#include "models/markov/engine.h"

extern const EngineKind VERILATOR_ENGINE;
extern const EngineKind ICARUS_ENGINE;

#endif
