// Packets, and the port and virtual channel by which one leaves a router. All packets from one NIC
// to one node take the same, and so stay in order.
#ifndef TAICO_MODELS_NSIM_ROUTE_H
#define TAICO_MODELS_NSIM_ROUTE_H

#include "models/nsim/runtime/call.h"
#include "models/nsim/topology.h"

typedef enum {
    PACKET_PART,      // of a message, but not its last
    PACKET_EAGER_END, // the last of a message that came unasked
    PACKET_REQUEST,   // to send by rendezvous
    PACKET_CLEARANCE, // its answer
    PACKET_BULK_END,  // the last of the message that then follows
} PacketKind;

typedef struct {
    Picoseconds time; // from which its head can leave; once it has left, that of its credit
    uint32_t stretch; // by which its tail is later
    uint32_t size;
    uint32_t address;
    uint32_t source; // a rank
    uint32_t ticket;
    uint8_t nic;
    uint8_t channel; // among those that it may take
    uint8_t kind;
} Packet;

typedef struct {
    uint32_t port;
    uint32_t channel;
} Exit;

// A torus keeps half of its channels for either side of the date line.
static inline uint8_t route_channel_for(const Topology *topology, uint32_t node) {
    return (uint8_t)(node % (topology->channels >> (topology->shape == SHAPE_TORUS)));
}

// Dimension by dimension, and round a ring the shorter way, or forward if both are as long. A
// packet that has yet to cross the ring's ends takes other channels than one that has not, so no
// cycle of packets can wait for one another.
static inline Exit route_in_grid(const Topology *topology, Position here, const Packet *packet) {
    const uint32_t differences = here.address ^ packet->address;
    if (differences == 0)
        return (Exit){2 * topology->digits + packet->nic, 0};
    const uint32_t digit = topology->digit_of_bit[__builtin_ctz(differences)];
    const uint32_t from = digit_of(topology, here.address, digit);
    const uint32_t to = digit_of(topology, packet->address, digit);
    if (topology->shape == SHAPE_MESH)
        return (Exit){2 * digit + (to < from), packet->channel};
    const uint32_t size = topology->sizes[digit];
    const bool is_backward = 2 * (to > from ? to - from : to + size - from) > size;
    const bool crosses_ends = is_backward != (to < from);
    return (Exit){2 * digit + is_backward,
                  packet->channel + (crosses_ends ? topology->channels / 2 : 0)};
}

// Up until the target is below, by the port opposite that of its entry, or by the one from which
// it can come straight down.
static inline Exit route_in_tree(const Topology *topology, Position here, const Packet *packet,
                                 uint32_t entry) {
    const uint32_t child = digit_of(topology, packet->address, here.level);
    if ((here.address ^ packet->address) >> topology->shifts[here.level + 1] == 0) {
        return here.level == 0 ? (Exit){leaf_port(topology, child, packet->nic), 0}
                               : (Exit){child, packet->channel};
    }
    const uint32_t opposite = entry < topology->half ? entry : entry % topology->half;
    return (Exit){topology->half + (topology->routing == ROUTING_STRAIGHT_UP ? opposite : child),
                  packet->channel};
}

static inline Exit route_of(const Topology *topology, Position here, const Packet *packet,
                            uint32_t entry) {
    return is_tree(topology) ? route_in_tree(topology, here, packet, entry)
                             : route_in_grid(topology, here, packet);
}

#endif
