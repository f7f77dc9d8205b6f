// How unlikely each small step of a model is. A cost is about minus the logarithm of the chance
// that the step is made before it is undone. Costs only steer the effort, so rough ones will do.
#ifndef TAICO_MODELS_MARKOV_RARE_COSTS_H
#define TAICO_MODELS_MARKOV_RARE_COSTS_H

#include "translator/model/model.h"

// That of a step about which nothing is known: even odds.
#define USUAL_COST 0.69

// That of what cannot happen.
#define HOPELESS_COST 700.0

typedef struct {
    const Model *model;
    double forgetting;  // the chance in a step that the horizon ends
    double *samples[2]; // every expression, with all variables at their middle and one above
} Costs;

// The horizon is in steps, and may be infinite.
Costs costs_make(Arena *arena, const Model *model, double horizon);

// The probability of leaving the state in a step, at most.
double costs_leaving(const Costs *costs, const Element *element, uint32_t state);

double cost_of_choice(const Costs *costs, const Element *element, const Choice *choice);

// Of raising, or lowering, a variable or a queue's length by one.
double cost_of_variable(const Costs *costs, uint32_t variable, bool is_up);
double cost_of_call(const Part *queue, bool is_up);

// Roughly the steps in which a variable forgets its initial value.
double steps_to_cross(const Costs *costs, uint32_t index);

// The cheapest way between one state and each other, whatever the guards say.
double *costs_of_paths(Arena *arena, const Costs *costs, const Element *element, uint32_t state,
                       bool is_towards);

#endif
