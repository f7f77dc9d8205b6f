// Answers properties numerically. Each query is answered for every state, the inner ones first.
#ifndef TAICO_MODELS_MARKOV_CHECK_CHECKER_H
#define TAICO_MODELS_MARKOV_CHECK_CHECKER_H

#include "models/markov/estimate.h"
#include "models/markov/solve/space.h"

typedef struct Checker Checker;

// Over the initial states. A condition must hold in all of them.
typedef struct {
    Bracket number;
    bool is_range; // the bounds are those of states that differ
    Truth truth;
    bool is_truth_alone;
} PropertyAnswer;

// Both fail through the shop's arena.
Checker *checker_new(Workshop shop, const Model *model, const Space *space, uint32_t threads);
PropertyAnswer checker_answer(Checker *checker, uint32_t measure);

#endif
