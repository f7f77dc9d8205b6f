// The reference's step of guarded commands. All of these need the values of the present state.
#ifndef TAICO_MODELS_MARKOV_REFERENCE_COMMANDS_H
#define TAICO_MODELS_MARKOV_REFERENCE_COMMANDS_H

#include "models/markov/reference.h"

// Picks a transition of each copy, and makes it.
bool commands_step(Replica *replica, Error *error);

// Its rate, which is 1 in discrete time; 0 if it is not enabled.
bool transition_weigh(const Replica *replica, const Commands *commands,
                      const Transition *transition, double *rate, Error *error);

// It must be enabled. The draws choose among the updates, or else the chooser's route does.
bool transition_make(Replica *replica, const Commands *commands, const Transition *transition,
                     Error *error);

#endif
