// Puts into words why intervals may deserve less trust than they claim.
#ifndef TAICO_MODELS_MARKOV_DOUBTS_H
#define TAICO_MODELS_MARKOV_DOUBTS_H

#include "models/markov/estimate.h"
#include "support/monitor.h"

// Of measures whose range is too wide or too narrow. The next one includes this.
void warn_of_scales(const Model *model, const Monitor *monitor);

void warn_of_doubts(const Model *model, const Estimate *estimates, const Monitor *monitor);

// One warning for so many measures, if there are any.
void warn_of_measures(const Monitor *monitor, const char *first, uint32_t count, const char *words);

#endif
