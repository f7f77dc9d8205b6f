// Lays replicas out in a kernel's planes, and reads their counters back.
#ifndef TAICO_MODELS_MARKOV_LANES_H
#define TAICO_MODELS_MARKOV_LANES_H

#include "models/markov/engine.h"
#include "translator/vector/program.h"

typedef struct {
    KernelGroup kernel;
    uint32_t plane_words; // 64 lanes to a word
    void *memory;
} Lanes;

uint64_t lanes_bytes(const VectorProgram *program, uint32_t lane_count);

// The group's replicas in their initial state. NULL if there is no memory.
Lanes *lanes_new(const VectorProgram *program, uint32_t lane_count, Rng rng, const Group *group);
void lanes_free(Lanes *lanes);

// As EngineKind.read.
void lanes_read(const Lanes *lanes, uint32_t counter_count, uint32_t replicas, uint64_t *counters);

#endif
