// Topologies, and their nodes, routers and ports, as users write and read them.
#ifndef TAICO_MODELS_NSIM_NAMING_H
#define TAICO_MODELS_NSIM_NAMING_H

#include "models/nsim/lines.h"
#include "models/nsim/topology.h"

#define NET_AXES "xyzabc"

// "torus:8x8x8", "mesh:4x4" or "fattree:36,2".
Topology topology_parse(Arena *arena, Span text);
const char *topology_name(Arena *arena, const Topology *topology);

// A number, or on a torus or a mesh the coordinates too. The noun is "node" or "router".
uint32_t topology_parse_place(Arena *arena, const Topology *topology, Span text, const char *noun);

typedef struct {
    char text[64];
} Caption;

// "5 (1,1,0)" or "40 (level 1)".
Caption topology_router_label(const Topology *topology, uint32_t router);
Caption topology_port_label(const Topology *topology, Socket socket);
Caption topology_direction_label(const Topology *topology, uint32_t direction);

#endif
