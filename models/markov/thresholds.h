// Compares the estimates of properties with their thresholds.
#ifndef TAICO_MODELS_MARKOV_THRESHOLDS_H
#define TAICO_MODELS_MARKOV_THRESHOLDS_H

#include "models/markov/estimate.h"

// A property is undecided while its threshold lies within its interval, or that may be far off.
void thresholds_judge(Arena *arena, const Model *model, Estimate *estimates);

#endif
