// Works out what follows from a model's commands, once its front end has listed the transitions.
#ifndef TAICO_TRANSLATOR_MODEL_TRANSITIONS_H
#define TAICO_TRANSLATOR_MODEL_TRANSITIONS_H

#include "translator/model/facts.h"
#include "translator/model/model.h"

// From the action and the bundles of each: its guard and rate, the lanes, and where the model is
// stuck. The clocking must say whether time is continuous.
void transitions_complete(Model *model, Facts *facts);

// What only a simulation needs: the clock's rate, the draws, and the shares of continuous time.
void transitions_give_draws(Model *model);

// The transition's rate in the present state; 0 where it is not enabled.
ExprId transition_flow(Model *model, const Transition *transition);

// These are the stages of those.
void lanes_add_up(Model *model);
void shares_of_rates(Model *model);

#endif
