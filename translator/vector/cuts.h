// Where to cut a list of gates so that like logic falls into like pieces. A cut depends only on the
// gates around it, so each member of an array is cut at the same place, wherever it lies.
#ifndef TAICO_TRANSLATOR_VECTOR_CUTS_H
#define TAICO_TRANSLATOR_VECTOR_CUTS_H

#include "support/arena.h"
#include "translator/vector/runtime/kernel.h"

typedef struct {
    IdList order;    // the gates that are no inputs; a position is an index into this
    uint32_t *costs; // of a cut before each position
} Cuts;

Cuts cuts_weigh(Arena *arena, const KernelPlan *plan);

// Where the piece that starts at position `first` ends, within `longest` positions and `end`.
uint32_t cuts_next(const Cuts *cuts, uint32_t first, uint32_t end, uint32_t longest);

#endif
