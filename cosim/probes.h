// What co-simulation looks at in every clock, and how it is compared with the reference.
#ifndef TAICO_COSIM_PROBES_H
#define TAICO_COSIM_PROBES_H

#include "cosim/bench.h"
#include "models/markov/reference.h"

typedef struct {
    uint64_t clock; // steps made
    uint32_t replica;
    char subject[2200]; // "the state of element 'P[3]'"
    char circuit[1100];
    char reference[1100];
} Mismatch;

// The Verilog statements that print the probes of the first `replicas`.
const char *probes_write(Arena *arena, const Model *model, const VerilogDesign *design,
                         uint32_t replicas);

// Reads one replica's probes from the report. False, with the first difference, if there is one.
bool probes_match(const Replica *replica, Report *report, Mismatch *mismatch);

// The same for a counter, wherever its field came from.
bool counter_matches(const Replica *replica, uint32_t counter, const char *field,
                     Mismatch *mismatch);

// The same for a one-bit output of the top module.
bool flag_matches(const char *port, const char *field, bool expected, Mismatch *mismatch);

#endif
