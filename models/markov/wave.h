// As many groups of replicas as can exist at once, kept in step with one another. They advance in
// short rounds, so that a run can stop at any moment with all of them equally far.
#ifndef TAICO_MODELS_MARKOV_WAVE_H
#define TAICO_MODELS_MARKOV_WAVE_H

#include "models/markov/plan.h"

typedef struct WaveSlot WaveSlot;

typedef struct {
    const Engine *engine;
    const RunPlan *plan;
    WaveSlot *slots;
    uint32_t slot_count;
    uint32_t group_count;
    uint32_t first; // the number of its first replica
    uint32_t replicas;
    uint64_t clock; // the steps that each replica has made
    uint64_t round; // steps in the next round
    Fault fault;    // the earliest of its groups'
} Wave;

// Sized to the engine and a budget of memory.
Wave wave_make(Arena *arena, const Engine *engine, const RunPlan *plan);
uint32_t wave_capacity(const Wave *wave);

// Starts as many replicas as fit, from `first` on. Call wave_finish even if it fails.
bool wave_start(Wave *wave, uint32_t first, Error *error);
void wave_finish(Wave *wave);

// One round towards the clock `until`, for the groups that hold the wave's first `replicas`.
bool wave_advance(Wave *wave, uint64_t until, uint32_t replicas, Error *error);

// The counters of the first `replicas`, one replica after another.
bool wave_read(Wave *wave, uint32_t replicas, uint64_t *counters, Error *error);

bool fault_is_earlier(Fault a, Fault b);

#endif
