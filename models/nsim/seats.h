// Gives each rank of a region its own stack and its own global variables.
//
// A region loads its own copy of the program, and its ranks take turns in that copy's globals. They
// also share a limited number of stacks, since each with its guard costs two of the 65,530 mappings
// that Linux allows. Either is swapped only when another rank needs the place.
#ifndef TAICO_MODELS_NSIM_SEATS_H
#define TAICO_MODELS_NSIM_SEATS_H

#include "models/nsim/node.h"

Seats *seats_open(Region *region);

// Runs the rank until its next call.
Fiber seats_run(Region *region, Node *node);

// For a rank that has ended.
void seats_release(Region *region, Node *node);

bool seats_is_overflow(const Region *region, const Node *node, const void *address);

#endif
