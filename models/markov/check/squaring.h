// Makes very many steps of a small chain at once, by squaring the matrix of one.
#ifndef TAICO_MODELS_MARKOV_CHECK_SQUARING_H
#define TAICO_MODELS_MARKOV_CHECK_SQUARING_H

#include "models/markov/check/field.h"

// An entry of the matrix that is not zero stays above this, so that no product of two is lost.
#define LEAST_ENTRY 1e-150

// Of the states that are live, for so long. The others keep their values.
typedef struct {
    const Chain *chain;
    const IdList *live;
    const double *gains; // or NULL
    double time;
    double fastest; // total rate of a live state
} Squaring;

// Roughly; infinite if the matrix would be too large.
double squaring_operations(const Squaring *squaring);

void squaring_go_back(Arena *arena, const Squaring *squaring, double *values);

#endif
