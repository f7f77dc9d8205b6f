// Co-simulation: runs a model's Verilog beside the reference, and compares them in every clock.
#ifndef TAICO_COSIM_LOCKSTEP_H
#define TAICO_COSIM_LOCKSTEP_H

#include "cosim/probes.h"

typedef struct {
    Simulator simulator;
    VerilogOptions verilog;
    const char *own_verilog; // as in SimulationOptions
    const char *vcd;         // where the waveform goes; or NULL
    uint64_t seed;
    uint64_t clocks;
} LockstepOptions;

typedef struct {
    uint64_t clocks; // that were compared
    bool has_mismatch;
    Mismatch mismatch; // the first; the comparison ends there
} LockstepResult;

// A mismatch is a result, not a failure. A step that breaks a rule of the model is a failure, if
// the circuit sees it too.
bool lockstep_compare(const Model *model, const LockstepOptions *options, const Monitor *monitor,
                      LockstepResult *result, Error *error);

#endif
