// The logic that repeats in a circuit too large to compile whole. Each pattern is compiled once,
// and is told at each use which planes to work on.
#ifndef TAICO_TRANSLATOR_VECTOR_PATTERNS_H
#define TAICO_TRANSLATOR_VECTOR_PATTERNS_H

#include "support/arena.h"
#include "translator/vector/runtime/kernel.h"

// Its gates name no plane, but a place: an index into the places of a use.
typedef struct {
    LIST(KernelGate) gates;
    uint32_t place_count;
} Pattern;

typedef struct {
    uint32_t pattern;
    uint32_t first; // the gates that it stands for
    uint32_t end;
    uint32_t first_place;
} PatternUse;

typedef struct {
    LIST(Pattern) patterns;
    LIST(PatternUse) uses; // in the order of their gates
    IdList places;         // the gate whose plane is read or written at each
} Patterns;

// Together they have about `most_gates` gates at most.
Patterns patterns_find(Arena *arena, const KernelPlan *plan, uint32_t most_gates);

#endif
