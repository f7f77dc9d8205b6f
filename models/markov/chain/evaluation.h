// Works out some of a model's expressions, and no others, in a replica's present state.
#ifndef TAICO_MODELS_MARKOV_CHAIN_EVALUATION_H
#define TAICO_MODELS_MARKOV_CHAIN_EVALUATION_H

#include "models/markov/reference.h"

// Sets the constants among the values, of which there is one for each expression.
void evaluation_start(const Exprs *exprs, double *values);

void evaluation_run(const IdList *order, const Replica *replica, double *values);

// Adds the guards, weights and assigned values of an element, or a part's Enable and weights.
void element_expressions(Arena *arena, const Element *element, IdList *roots);
void part_expressions(Arena *arena, const Part *part, IdList *roots);

// Adds all that the transitions need, if the model has commands.
void commands_expressions(Arena *arena, const Model *system, IdList *roots);

#endif
