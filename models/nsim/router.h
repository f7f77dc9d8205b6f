// The routers of a region.
#ifndef TAICO_MODELS_NSIM_ROUTER_H
#define TAICO_MODELS_NSIM_ROUTER_H

#include "models/nsim/region.h"

// What the first packet of a lane asks for.
struct Bid {
    Picoseconds start;
    Picoseconds since; // when it was first ready to go
    Lane *lane;
    Outlet *outlet;
    uint32_t channel;
    uint32_t size;
};

// Starts every packet that leaves a router before that time. Returns how many routers were due.
uint32_t routers_advance(Region *region, Picoseconds until);

#endif
