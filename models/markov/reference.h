// The reference simulator: one replica, interpreted straight from the checked model.
//
// Every other engine is judged against it, so it is kept plain, and knows nothing of the circuit.
#ifndef TAICO_MODELS_MARKOV_REFERENCE_H
#define TAICO_MODELS_MARKOV_REFERENCE_H

#include "support/mseq.h"
#include "translator/model/model.h"

typedef struct {
    const Model *model;
    Rng rng;
    uint32_t number; // among the replicas of a run
    uint64_t steps;  // made so far
    uint32_t *states;
    int64_t *variables;
    Mseq *streams;
    uint64_t *counters;
    bool *held;     // for each counter, whether its condition held in the last step
    double *values; // of every expression, in the state before the present step
} Replica;

Replica *replica_new(const Model *model, Rng rng, uint64_t seed, uint32_t number, Error *error);
void replica_free(Replica *replica);

// The number that the element will use in the next step.
uint64_t replica_draw(const Replica *replica, const Element *element);

// Counts the present state, then moves every element. False if the step breaks a rule of the model.
bool replica_step(Replica *replica, Error *error);

#endif
