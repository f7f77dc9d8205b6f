// What the rates alone show of a network's long run.
#ifndef TAICO_TRANSLATOR_NETWORK_TRAFFIC_H
#define TAICO_TRANSLATOR_NETWORK_TRAFFIC_H

#include "translator/model/model.h"

// Solves the traffic equations, and fails if an unbounded queue is sure to grow without end. Where
// a flow depends on the state, only a run can tell.
bool traffic_check(const Model *model, Error *error);

#endif
