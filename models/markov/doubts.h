// Puts into words why a run's intervals may deserve less trust than they claim.
#ifndef TAICO_MODELS_MARKOV_DOUBTS_H
#define TAICO_MODELS_MARKOV_DOUBTS_H

#include "models/markov/run.h"

void warn_of_doubts(const Model *model, const RunPlan *plan, const RunResult *result,
                    const Monitor *monitor);

#endif
