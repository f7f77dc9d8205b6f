// What any finite chain does in the long run, from state 0.
#ifndef TAICO_MODELS_MARKOV_SOLVE_LONG_RUN_H
#define TAICO_MODELS_MARKOV_SOLVE_LONG_RUN_H

#include "models/markov/solve/graph.h"

// Fills in the share of time in each state, which must start as zero.
Accuracy long_run_shares(Workshop shop, const Graph *graph, double *shares);

// The mean time until the target, a state with no edges. It is infinite if the target may be
// missed.
Bracket mean_time_to(Workshop shop, const Graph *graph);

#endif
