// Parameters that can change without a new bitstream, because the thresholds that follow from them
// are in registers.
#ifndef TAICO_BOARDS_TUNABLES_H
#define TAICO_BOARDS_TUNABLES_H

#include "translator/circuit/circuit.h"
#include "translator/load.h"

enum { MAX_SETTING_WORDS = 1024 };

typedef struct {
    uint32_t threshold; // its number in the survey
    uint32_t word;      // the first of its setting, which several may share
} TunedThreshold;

typedef struct {
    StringList names;
    LIST(TunedThreshold) thresholds;
    IdList words; // as built; the low one of a 64-bit setting first
} Tunables;

// Finds the thresholds that the named parameters move, and fills in the tuning that lowers them to
// settings. The request must be one that loads the model again.
Tunables tunables_find(Arena *arena, const Model *model, const ModelRequest *request,
                       const StringList *names, Tuning *tuning);

// The settings with which a circuit built for one model runs another. Fails with ERROR_USAGE if
// there are none.
IdList tunables_set(Arena *arena, const Tunables *tunables, const Model *built,
                    const Model *wanted);

#endif
