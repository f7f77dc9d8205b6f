// The step circuit as a kernel runs it: draws, a list of gates, and tallies for the counters.
#ifndef TAICO_TRANSLATOR_VECTOR_PROGRAM_H
#define TAICO_TRANSLATOR_VECTOR_PROGRAM_H

#include "translator/circuit/circuit.h"
#include "translator/vector/runtime/kernel.h"

typedef struct {
    const Circuit *circuit;
    KernelPlan plan;
    const uint32_t *first_planes; // of each register in the state
    uint32_t look_up_count;
} VectorProgram;

VectorProgram vector_program(Arena *arena, const Circuit *circuit);

#endif
