// The circuit as a graph of units, each of which stays whole on one FPGA: an element, a queue with
// its servers, another part, a counter, or an operation of the shared logic.
#ifndef TAICO_TRANSLATOR_SPLIT_UNITS_H
#define TAICO_TRANSLATOR_SPLIT_UNITS_H

#include "translator/split/piece.h"

// The unit of a node that depends on no state. Every FPGA that needs it works it out itself, from
// its own copy of the random stream.
#define EVERYWHERE NO_ID

typedef struct {
    const char *name; // of the element or part; NULL for a counter or an operation
    uint32_t weight;  // roughly its logic cells
} Unit;

// A unit reads a node of another.
typedef struct {
    NodeId node;
    uint32_t reader;
} Read;

typedef struct {
    LIST(Unit) list; // the elements come first, in their order
    uint32_t *of_cells;
    uint32_t *of_counters;
    uint32_t *of_nodes;
    uint32_t *output_cells; // for each NODE_OUTPUT
    LIST(Read) reads;
} Units;

Units units_find(Arena *arena, const Circuit *circuit);

#endif
