// Decides what a step of a model is, and which draws make its random choices.
#ifndef TAICO_TRANSLATOR_MODEL_CLOCKING_H
#define TAICO_TRANSLATOR_MODEL_CLOCKING_H

#include "translator/model/model.h"

// A step lasts a unit of time, and nothing is drawn or counted yet.
Clocking clocking_start(bool is_continuous);

// Each completes model->clocking, the draws of the elements, and the chances and phases of the
// senders. The rules and the network must be complete.
void clocking_discrete(Model *model);

#define NO_TICK (-1.0)

// `tick` is the longest step that fixed times may be counted in; 0 leaves the choice open. With
// NO_TICK they are not counted, and a step is one event of any kind.
// `horizon` is the shortest time of a within, which a tick must also be small beside.
void clocking_continuous(Model *model, double tick, double horizon);

// The words that a draw needs to represent this probability.
uint32_t words_for_weight(const Expr *weight);

// The same for all of a branch's; 0 if it has no choice to make.
uint32_t words_for_branch(const Model *model, const Branch *branch);

// Sets the clocks that a fixed time lasts, and fails or warns if that changes the time.
void count_fixed_time(Model *model, Part *part);

#endif
