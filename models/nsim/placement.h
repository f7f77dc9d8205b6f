// Which rank is on which node. A node has one CPU, and so one rank at most.
#ifndef TAICO_MODELS_NSIM_PLACEMENT_H
#define TAICO_MODELS_NSIM_PLACEMENT_H

#include "models/nsim/naming.h"

typedef struct {
    uint32_t ranks;
    uint32_t *node_of; // each rank
    uint32_t *rank_on; // each node, or NO_ID
} Placement;

// Each line of a map has a rank and its node. Without a map, each rank is on the node of its
// number. If `ranks` is 0, there are as many as the map has, or else as nodes.
Placement placement_load(Arena *arena, const Topology *topology, const char *map, uint32_t ranks);

#endif
