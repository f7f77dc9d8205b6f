// What the sites report to the first rank, and the estimates that follow from it.
#ifndef TAICO_MODELS_PDES_QUEUES_READINGS_H
#define TAICO_MODELS_PDES_QUEUES_READINGS_H

#include "models/markov/estimate.h"
#include "models/pdes/queues/batches.h"
#include "models/pdes/queues/visit.h"

typedef struct {
    const Schedule *schedule;
    BatchRules rules;
    // Batch by batch. Single precision halves the memory, and is ample for a spread.
    float *values;
    double *totals;
    size_t *of_counters;        // where each is among the readings; SIZE_MAX for a constant
    uint32_t reported[BATCHES]; // sites
    Estimate **percentiles;     // of each part, or NULL
    double longest_fixed;       // time, or 0
    Error fault;
} Readings;

Readings *readings_make(Arena *arena, const Schedule *schedule);

void readings_receive(Readings *readings, TaicoId site, const Report *report);

// That all sites have reported.
uint32_t readings_batches(const Readings *readings);

// These need LEAST_BATCHES.
Estimate readings_estimate(const Readings *readings, const Measure *measure);

// Fails if a queue whose load the rates do not tell has grown throughout.
void readings_check_growth(Arena *arena, const Readings *readings);

#endif
