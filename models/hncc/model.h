// An HNCC program as a model for the event kernel, or for the EOS machine.
#ifndef TAICO_MODELS_HNCC_MODEL_H
#define TAICO_MODELS_HNCC_MODEL_H

#include "support/monitor.h"
#include "taico/pdes.h"
#include "translator/hncc/program.h"

#include <stdio.h>

typedef struct HnccModel HnccModel;

typedef struct {
    uint64_t seed;  // of rand in connect
    double seconds; // that a node may compute without waiting
    FILE *output;   // takes what the program prints; or NULL
    const Monitor *monitor;
} HnccSetting;

// Compiles the program, builds its network, and adds a process for each atom. It takes over the
// signals of crashes, so there can be only one at a time.
HnccModel *hncc_model_make(Arena *arena, const HnccProgram *program, const HnccSetting *setting,
                           TaicoModel *processes);

typedef struct {
    uint32_t atoms;
    uint32_t sets;
    uint32_t wires;
} HnccCensus;

HnccCensus hncc_model_census(const HnccModel *model);

// For each process, the depth of the innermost set that holds both it and the one before.
const uint32_t *hncc_model_nesting(Arena *arena, const HnccModel *model);

// Takes each output of the run.
void hncc_model_hear(HnccModel *model, TaicoId process, const void *data, size_t size);

bool hncc_model_has_printed(const HnccModel *model);

// After a run that failed: fails at the place in the program, if a node was the cause.
void hncc_model_explain(Arena *arena, const HnccModel *model);

// After one that did not: fails if there is a deadlock. Otherwise it describes some of the nodes
// that still wait, and returns the number of all.
uint32_t hncc_model_conclude(Arena *arena, const HnccModel *model, StringList *waiting);

#endif
