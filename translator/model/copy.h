// Adds copies of a model's elements and parts to it, for the trials of its transient measures.
#ifndef TAICO_TRANSLATOR_MODEL_COPY_H
#define TAICO_TRANSLATOR_MODEL_COPY_H

#include "translator/model/model.h"

// `original` gives the sizes of the system. The copy's names end in the suffix. Returns, for
// each of the system's expressions, the one that the copy has.
const ExprId *model_add_copy(Model *model, const Model *original, const char *suffix);

#endif
