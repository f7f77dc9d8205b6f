// Tori, meshes and fat trees: how their routers are joined.
//
// A torus or a mesh has a router at each node, numbered with x counting fastest. Its ports are x+,
// x-, y+ and so on, and then those of the node's NICs.
//
// A fat tree of P-port switches and L levels has 2 (P/2)^L nodes. Its switches are numbered from
// the leaves up. Their first P/2 ports lead down and the rest up, but all those of the top level
// lead down. A leaf has further ports for the nodes' further NICs.
#ifndef TAICO_MODELS_NSIM_TOPOLOGY_H
#define TAICO_MODELS_NSIM_TOPOLOGY_H

#include "support/arena.h"

enum {
    NET_MAX_NODES = 1 << 20,
    NET_MAX_DIMENSIONS = 6,
    NET_MAX_LEVELS = 12,
    NET_MAX_PORTS = 256,
};

typedef enum { SHAPE_TORUS, SHAPE_MESH, SHAPE_FAT_TREE } Shape;
typedef enum { ROUTING_STRAIGHT_UP, ROUTING_STRAIGHT_DOWN } Routing;

// A node's number has a digit for each dimension or level. Its address has a field of bits for
// each, so that routing needs no division.
typedef struct {
    Shape shape;
    uint32_t digits;
    uint32_t sizes[NET_MAX_LEVELS];
    uint32_t shifts[NET_MAX_LEVELS + 1];
    uint8_t digit_of_bit[32];
    uint32_t nodes;
    uint32_t routers;
    uint32_t half;        // of a fat tree's ports
    uint32_t level_width; // its switches on each level but the top, which has half as many
    // The rest are set by topology_equip.
    uint32_t nics;
    uint32_t channels; // virtual ones, on each link
    Routing routing;
    uint32_t ports; // of a router, at most
} Topology;

// Fills in what follows from the shape and its sizes. False if there are too many nodes.
bool topology_lay_out(Topology *topology);
void topology_equip(Topology *topology, uint32_t nics, uint32_t channels, Routing routing);

static inline bool is_tree(const Topology *topology) {
    return topology->shape == SHAPE_FAT_TREE;
}

typedef struct {
    uint32_t router; // NO_ID if there is none
    uint32_t port;
} Socket;

// The other end of a link between two routers.
Socket topology_neighbour(const Topology *topology, Socket socket);
Socket topology_socket_of(const Topology *topology, uint32_t node, uint32_t nic);
bool topology_leads_to_node(const Topology *topology, Socket socket);
bool topology_leads_up(const Topology *topology, Socket socket); // in a fat tree

uint32_t topology_address(const Topology *topology, uint32_t node);
uint32_t topology_node_at(const Topology *topology, uint32_t address);

typedef struct {
    uint32_t address;
    uint32_t level;
} Position;

Position topology_position(const Topology *topology, uint32_t router);

// Which of so many parts a router is in. Each part has about the same share of every level.
uint32_t topology_part_of(const Topology *topology, uint32_t router, uint32_t parts);

// Links of one direction, such as "x+" or "level 0 up". Those to the nodes are the last.
uint32_t topology_direction_count(const Topology *topology);
uint32_t topology_direction_of(const Topology *topology, Socket socket);

static inline uint32_t digit_of(const Topology *topology, uint32_t address, uint32_t digit) {
    return (address & ((1U << topology->shifts[digit + 1]) - 1)) >> topology->shifts[digit];
}

// The ports of a leaf that lead down to one NIC of each node.
static inline uint32_t leaf_port(const Topology *topology, uint32_t child, uint32_t nic) {
    return nic == 0 ? child : 2 * topology->half + (nic - 1) * topology->sizes[0] + child;
}

#endif
