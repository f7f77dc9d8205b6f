// Finds the states in which a model's condition on its initial states holds.
#ifndef TAICO_TRANSLATOR_MODEL_INITIAL_H
#define TAICO_TRANSLATOR_MODEL_INITIAL_H

#include "translator/model/model.h"

// A range for each variable. Every state within them is initial.
typedef struct {
    int64_t *low;
    int64_t *high;
} Box;

// Visits boxes that together hold each initial state once, for as long as `visit` returns true. The
// first holds the least state, in the order of the variables. Fails if the search takes too long.
void initial_visit(Arena *arena, const Model *model, bool (*visit)(void *context, Box box),
                   void *context);

#endif
