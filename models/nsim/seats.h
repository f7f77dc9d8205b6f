// Gives each rank of a region its own stack and its own global variables. Where there cannot be one
// of either for each, ranks take turns, and it is swapped when another needs the place.
#ifndef TAICO_MODELS_NSIM_SEATS_H
#define TAICO_MODELS_NSIM_SEATS_H

#include "models/nsim/node.h"

void seats_open(Region *region);

// Puts the rank's stack and globals in place.
void seats_take(Region *region, Node *node);

// Runs that rank until its next call.
Fiber seats_run(Region *region, Node *node);

// Whether that is why the rank's fiber crashed.
bool seats_has_overflowed(const Region *region, const Node *node, const Fiber *fiber);

#endif
