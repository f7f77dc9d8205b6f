// The answer of one query about paths, in every state.
#ifndef TAICO_MODELS_MARKOV_CHECK_PATHS_H
#define TAICO_MODELS_MARKOV_CHECK_PATHS_H

#include "models/markov/check/field.h"
#include "translator/model/query.h"

// The query's expressions, in each state.
typedef struct {
    const bool *keep;
    const bool *goal;
    const double *value;
} Terms;

void paths_answer(const Chain *chain, const Query *query, Terms terms, Bracket *answers);

#endif
