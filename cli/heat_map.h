// The heat maps of a network's run, as figures in HTML.
#ifndef TAICO_CLI_HEAT_MAP_H
#define TAICO_CLI_HEAT_MAP_H

#include "models/nsim/net.h"

// They reach at least to the end of the run.
const char *heat_maps(Arena *arena, const Heat *heat, Picoseconds end);

#endif
