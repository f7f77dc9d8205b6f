// Runs a rank, and carries out its calls.
#ifndef TAICO_MODELS_NSIM_SERVE_H
#define TAICO_MODELS_NSIM_SERVE_H

#include "models/nsim/node.h"

// From the time at which it wakes, until it has to wait again.
void serve_rank(Region *region, Node *node);

// After the run, for a rank that has not ended.
void serve_tell_wait(Region *region, const Node *node);

#endif
