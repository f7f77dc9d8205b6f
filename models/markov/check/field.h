// The numerical methods that answer a question for every state of a chain at once, by working
// backwards from where its paths end. No number in them is negative.
#ifndef TAICO_MODELS_MARKOV_CHECK_FIELD_H
#define TAICO_MODELS_MARKOV_CHECK_FIELD_H

#include "models/markov/solve/graph.h"

// A value that is not zero in truth never falls below this, so a zero is exact.
#define LEAST_VALUE 1e-290

// A number for each state.
typedef struct {
    double *values;
    double *errors; // as shares of the values
} Field;

// With the rates of a unit of time.
typedef struct {
    Workshop shop;
    const Graph *graph;
    const Graph *reversed;
    const double *loops; // from each state to itself
    bool is_continuous;
    uint32_t threads;
} Chain;

Field field_make(const Chain *chain);

// Gives each free state the mean of what a path gains in the free states, and of the field where it
// first leaves them. It must be sure to leave. `gains` are for a unit of time, or NULL.
void field_settle(const Chain *chain, const bool *is_free, const double *gains, Field field);

// The same for a path that also ends after so long, with the field where it then is. In discrete
// time a state that is not free takes its value from `stops`, unless the path reaches it in the
// last step.
void field_go_back(const Chain *chain, const bool *is_free, const double *gains,
                   const double *stops, double time, Field field);

// These three fill in a field of zeros. They differ from the above in finding where paths end.

// The chance of reaching the goal through free states, or else of not doing so.
void field_of_reaching(const Chain *chain, const bool *is_free, const bool *is_goal,
                       bool is_negated, Field field);

// What is gained before the goal, or in all if that is NULL. It may be infinite.
void field_of_gains(const Chain *chain, const double *gains, const bool *is_goal, Field field);

void field_of_averages(const Chain *chain, const double *values, Field field);

#endif
