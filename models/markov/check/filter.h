// Sums up a property's answers over some of the states.
#ifndef TAICO_MODELS_MARKOV_CHECK_FILTER_H
#define TAICO_MODELS_MARKOV_CHECK_FILTER_H

#include "models/markov/solve/graph.h"
#include "translator/model/query.h"

// It must be over one state at least, unless it is a sum or about a condition. For the filters that
// pick states, this is the least or the greatest value.
Bracket filter_values(Filter filter, const Bracket *values, const IdList *states);

// Whether a value is the least or the greatest, as far as their bounds tell them apart.
bool filter_picks(Bracket value, Bracket best);

#endif
