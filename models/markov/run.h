// Carries out a plan on an engine, and estimates the model's measures.
#ifndef TAICO_MODELS_MARKOV_RUN_H
#define TAICO_MODELS_MARKOV_RUN_H

#include "models/markov/estimate.h"
#include "models/markov/plan.h"

typedef struct {
    Arena arena;
    RunPlan done;        // what was carried out; less than the plan after an interruption
    Estimate *estimates; // for each measure
    double seconds;
    double stepping_seconds; // of those, without seeding and reading the counters
    bool interrupted;
} RunResult;

// The plan must be complete. If the monitor asks for a stop, the result has what was measured so
// far. Reasons for doubt go to the monitor as warnings. Free the result even after a failure.
bool run_simulate(const Engine *engine, const RunPlan *plan, const Monitor *monitor,
                  RunResult *result, Error *error);
void run_result_free(RunResult *result);

#endif
