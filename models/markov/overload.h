// Looks in a run for the queues that are overloaded, although the rates alone did not show it.
#ifndef TAICO_MODELS_MARKOV_OVERLOAD_H
#define TAICO_MODELS_MARKOV_OVERLOAD_H

#include "models/markov/estimate.h"
#include "support/monitor.h"

// Fails if a queue grew beyond doubt, and warns of one that may have.
bool overload_check(const Samples *samples, const Estimate *estimates, const Monitor *monitor,
                    Error *error);

#endif
