// Keeps a site's expressions up to date, and with them its Enables, rates and counters. Only what
// a change reaches is worked out again.
#ifndef TAICO_MODELS_PDES_QUEUES_FORMULAS_H
#define TAICO_MODELS_PDES_QUEUES_FORMULAS_H

#include "models/pdes/queues/visit.h"

typedef struct {
    double value;
    double since;
    double total;  // of this batch
    bool has_held; // in the last state that lasted
} CounterState;

// Works all of them out.
void formulas_begin(const Visit *visit);
void formulas_update(const Visit *visit);

// The counter's total, or its integral over time, since the last call.
double counter_read(const Visit *visit, uint32_t counter);

#endif
