// A design, built with the test bench for one Verilog simulator.
#ifndef TAICO_COSIM_SIMULATION_H
#define TAICO_COSIM_SIMULATION_H

#include "support/cache.h"
#include "translator/verilog/design.h"

typedef enum { SIMULATOR_VERILATOR, SIMULATOR_ICARUS } Simulator;

typedef struct {
    Simulator simulator;
    VerilogOptions verilog;
    const char *own_verilog; // a folder whose .v files stand in for the design's; or NULL
    bool has_probes;         // the bench can report every register
    bool has_waves;
} SimulationOptions;

typedef struct {
    Arena arena;
    SimulationOptions options;
    const Model *model;
    const Monitor *monitor;
    Path folder;    // where it runs
    Cached program; // Verilator's
} Simulation;

// Free it even after a failure.
bool simulation_build(Simulation *simulation, const Model *model, const SimulationOptions *options,
                      const Monitor *monitor, Error *error);
void simulation_free(Simulation *simulation);

// Several may run at once, unless they write waves.
bool simulation_start(const Simulation *simulation, Child *child, Error *error);

// Call it once the child has finished.
bool simulation_save_waves(const Simulation *simulation, const char *path, Error *error);

#endif
