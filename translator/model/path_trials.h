// The trials of a property: paths of one copy of a model of commands, each until it is decided.
#ifndef TAICO_TRANSLATOR_MODEL_PATH_TRIALS_H
#define TAICO_TRANSLATOR_MODEL_PATH_TRIALS_H

#include "translator/model/measures.h"

// Gives the measure its referee and counters. `query` is as the copy has it. Returns when the copy
// starts again.
ExprId path_trials_add(MeasureBuilder *builder, Measure *measure, Commands *copy, Query query);

#endif
