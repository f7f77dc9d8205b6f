// Builds a region's routers and nodes, and joins them.
#ifndef TAICO_MODELS_NSIM_WIRING_H
#define TAICO_MODELS_NSIM_WIRING_H

#include "models/nsim/region.h"

void wiring_build(Region *region);

#endif
