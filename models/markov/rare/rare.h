// Estimates a measure that plain simulation sees too seldom. docs/methods.md gives the method.
#ifndef TAICO_MODELS_MARKOV_RARE_RARE_H
#define TAICO_MODELS_MARKOV_RARE_RARE_H

#include "models/markov/estimate.h"
#include "models/markov/journal.h"

typedef struct {
    uint32_t measure;
    uint64_t seed;
    uint32_t threads;
    double precision; // to go on until, or 0
    // Of one processor, by a reckoning that depends on the model alone. With a precision, it limits
    // only the search for the event.
    double seconds;
    double plain_steps;
} RareRequest;

typedef struct {
    bool is_found;
    bool was_stopped;
    Estimate estimate;
    double events;
    double seconds; // that it took
} RareResult;

// Whether the measure is one that this method can help, going by its plain estimate.
bool rare_can_help(const Model *model, const Measure *measure, const Estimate *plain);

// Fails through the arena, which gets only the result.
RareResult rare_estimate(Arena *arena, const Model *model, const RareRequest *request,
                         const Estimate *plain, Setting setting);

#endif
