// Cuts the step circuit's words into one-bit gates.
#ifndef TAICO_TRANSLATOR_VECTOR_SLICE_H
#define TAICO_TRANSLATOR_VECTOR_SLICE_H

#include "translator/circuit/circuit.h"
#include "translator/vector/logic.h"

typedef struct {
    uint32_t table;
    NodeId address;
} LookUp;

typedef struct {
    Logic logic;
    LIST(LookUp) look_ups;  // what GATE_ENTRY refers to
    LIST(KernelTap) taps;   // what GATE_TAP refers to
    uint32_t *first_planes; // of each register in the state, and then the number of planes
    uint32_t *first_bits;   // of each live node, in `bits`
    LIST(Bit) bits;
} Slices;

Slices slice_circuit(Arena *arena, const Circuit *circuit);

static inline const Bit *slices_of(const Slices *slices, NodeId id) {
    return slices->bits.items + slices->first_bits[id];
}

#endif
