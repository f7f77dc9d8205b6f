// Looks in a run for unbounded queues that are overloaded, or that it is too short to judge.
#ifndef TAICO_MODELS_MARKOV_OVERLOAD_H
#define TAICO_MODELS_MARKOV_OVERLOAD_H

#include "models/markov/estimate.h"
#include "support/monitor.h"

// Fails if a queue grew beyond doubt, and warns of those that may not have settled.
bool overload_check(const Samples *samples, const Estimate *estimates, const Monitor *monitor,
                    Error *error);

#endif
