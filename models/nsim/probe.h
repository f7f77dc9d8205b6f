// Measures a region's links and buffers.
#ifndef TAICO_MODELS_NSIM_PROBE_H
#define TAICO_MODELS_NSIM_PROBE_H

#include "models/nsim/region.h"

Probe *probe_make(Region *region);

// For a router that was due.
void probe_notice(Probe *probe, uint32_t place);

// Records what each port has done since the last sample, which all before that time must be done
// for. Returns whether any packet is still on a link or in a buffer.
bool probe_sample(Region *region, Picoseconds time);

// Before the packet leaves.
void probe_passage(Region *region, const Bid *bid);

// Adds the links' part to the region's totals.
void probe_total(Region *region);

// Keeps it if it is among the busiest.
void totals_offer_link(NetTotals *totals, LinkLoad link);

#endif
