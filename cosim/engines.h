// The Verilog simulators as engines. Each replica runs in a process of its own.
#ifndef TAICO_COSIM_ENGINES_H
#define TAICO_COSIM_ENGINES_H

#include "cosim/simulation.h"
#include "models/markov/engine.h"

extern const EngineKind VERILATOR_ENGINE;
extern const EngineKind ICARUS_ENGINE;

// As Engine.nanoseconds.
double simulator_nanoseconds(Simulator simulator, const Model *model);

#endif
