// What the parts of the checker share: checker.c, values.c, terms.c and filter.c.
#ifndef TAICO_MODELS_MARKOV_CHECK_CHECKING_H
#define TAICO_MODELS_MARKOV_CHECK_CHECKING_H

#include "models/markov/check/checker.h"
#include "models/markov/check/field.h"

struct Checker {
    Chain chain;
    const Model *model;
    const Space *space;
    Walker *walker;
    uint32_t measure;  // the present one
    Bracket **answers; // of each query, while that measure needs them
};

// Those of an expression, indexed by state: in these states, or in all with NULL.
const Bracket *values_of(Checker *checker, ExprId root, const IdList *states);

// Both fill in a query's answer in every state.
void answer_paths(Checker *checker, const Query *query, Bracket *answers);
void answer_filter(Checker *checker, const Query *query, Bracket *answers);

// It must be over one state at least, unless it is a sum or about a condition. For the filters that
// pick states, this is the least or the greatest value.
Bracket filter_values(Filter filter, const Bracket *values, const IdList *states);

// Whether a value is the least or the greatest, as far as their bounds tell them apart.
bool filter_picks(Bracket value, Bracket best);

#endif
