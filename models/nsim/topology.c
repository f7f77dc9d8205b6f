#include "models/nsim/topology.h"

#include "support/bits.h"

bool topology_lay_out(Topology *topology) {
    uint64_t nodes = 1;
    for (uint32_t digit = 0; digit < topology->digits; digit++) {
        const uint32_t size = topology->sizes[digit];
        nodes *= size;
        if (nodes > NET_MAX_NODES)
            return false;
        topology->shifts[digit + 1] = topology->shifts[digit] + (size > 1 ? bits_for(size - 1) : 0);
        for (uint32_t bit = topology->shifts[digit]; bit < topology->shifts[digit + 1]; bit++)
            topology->digit_of_bit[bit] = (uint8_t)digit;
    }
    topology->routers = topology->nodes = (uint32_t)nodes;
    if (is_tree(topology)) {
        topology->level_width = topology->nodes / topology->half;
        topology->routers = topology->level_width / 2 * (2 * topology->digits - 1);
    }
    return true;
}

void topology_equip(Topology *topology, uint32_t nics, uint32_t channels, Routing routing) {
    topology->nics = nics;
    topology->channels = channels;
    topology->routing = routing;
    topology->ports = is_tree(topology) ? 2 * topology->half + (nics - 1) * topology->sizes[0]
                                        : 2 * topology->digits + nics;
}

uint32_t topology_address(const Topology *topology, uint32_t node) {
    uint32_t address = 0;
    for (uint32_t digit = 0; digit < topology->digits; digit++) {
        address |= node % topology->sizes[digit] << topology->shifts[digit];
        node /= topology->sizes[digit];
    }
    return address;
}

uint32_t topology_node_at(const Topology *topology, uint32_t address) {
    uint32_t node = 0;
    for (uint32_t digit = topology->digits; digit-- > 0;)
        node = node * topology->sizes[digit] + digit_of(topology, address, digit);
    return node;
}

// A switch has the address of a node, but for the first digit. The digits above its level say
// which nodes are below it, and the rest which ports lead up to it.
Position topology_position(const Topology *topology, uint32_t router) {
    if (!is_tree(topology))
        return (Position){topology_address(topology, router), 0};
    const uint32_t place = router % topology->level_width;
    return (Position){topology_address(topology, place * topology->sizes[0]),
                      router / topology->level_width};
}

static uint32_t with_digit(const Topology *topology, uint32_t address, uint32_t digit,
                           uint32_t value) {
    return address ^ (digit_of(topology, address, digit) ^ value) << topology->shifts[digit];
}

static Socket neighbour_in_grid(const Topology *topology, Socket socket) {
    const uint32_t digit = socket.port / 2;
    const uint32_t address = topology_address(topology, socket.router);
    const uint32_t size = topology->sizes[digit];
    const uint32_t here = digit_of(topology, address, digit);
    const bool is_forward = socket.port % 2 == 0;
    const bool wraps = here == (is_forward ? size - 1 : 0);
    if (size == 1 || (wraps && topology->shape == SHAPE_MESH))
        return (Socket){NO_ID, 0};
    const uint32_t there = (here + (is_forward ? 1 : size - 1)) % size;
    return (Socket){topology_node_at(topology, with_digit(topology, address, digit, there)),
                    socket.port ^ 1};
}

bool topology_leads_up(const Topology *topology, Socket socket) {
    return socket.router / topology->level_width + 1 < topology->digits &&
           socket.port >= topology->half && socket.port < 2 * topology->half;
}

static Socket neighbour_in_tree(const Topology *topology, Socket socket) {
    const Position here = topology_position(topology, socket.router);
    const bool is_up = topology_leads_up(topology, socket);
    const uint32_t digit = here.level + is_up;
    const uint32_t old = digit_of(topology, here.address, digit);
    const uint32_t address =
        with_digit(topology, here.address, digit, socket.port - (is_up ? topology->half : 0));
    const uint32_t level = is_up ? here.level + 1 : here.level - 1;
    return (Socket){level * topology->level_width +
                        topology_node_at(topology, address) / topology->sizes[0],
                    is_up ? old : topology->half + old};
}

bool topology_leads_to_node(const Topology *topology, Socket socket) {
    if (!is_tree(topology))
        return socket.port >= 2 * topology->digits;
    return socket.router < topology->level_width && !topology_leads_up(topology, socket);
}

Socket topology_neighbour(const Topology *topology, Socket socket) {
    if (topology_leads_to_node(topology, socket) ||
        (is_tree(topology) && socket.port >= 2 * topology->half))
        return (Socket){NO_ID, 0};
    return (is_tree(topology) ? neighbour_in_tree : neighbour_in_grid)(topology, socket);
}

Socket topology_socket_of(const Topology *topology, uint32_t node, uint32_t nic) {
    if (!is_tree(topology))
        return (Socket){node, 2 * topology->digits + nic};
    const uint32_t children = topology->sizes[0];
    return (Socket){node / children, leaf_port(topology, node % children, nic)};
}

uint32_t topology_part_of(const Topology *topology, uint32_t router, uint32_t parts) {
    if (!is_tree(topology))
        return (uint32_t)((uint64_t)router * parts / topology->routers);
    const bool is_top = router / topology->level_width + 1 == topology->digits;
    const uint64_t place = router % topology->level_width;
    return (uint32_t)(place * parts / (topology->level_width >> is_top));
}

uint32_t topology_direction_count(const Topology *topology) {
    return is_tree(topology) ? 2 * topology->digits - 1 : 2 * topology->digits + 1;
}

// Those of a fat tree are in the order in which a packet takes them.
uint32_t topology_direction_of(const Topology *topology, Socket socket) {
    const uint32_t last = topology_direction_count(topology) - 1;
    if (!is_tree(topology))
        return min_u32(socket.port, last);
    const uint32_t level = socket.router / topology->level_width;
    return topology_leads_up(topology, socket) ? level : last - level;
}
