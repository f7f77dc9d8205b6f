// Follows the connections through the ports of sets, from atom to atom.
#include "models/hncc/network.h"

typedef struct {
    Network *network;
    uint32_t *reached_from; // each port: the outport that was last followed to it, plus 1
    IdList pending;
    LIST(Wire) wires; // in the order of their outports
} Tracer;

static const char *full_name(const Network *network, uint32_t port) {
    return arena_printf(network->arena, "%s.%s",
                        hncc_member_label(network, owner_of_port(network, port)).text,
                        hncc_port_label(network, port).text);
}

static void check_connected(const Network *network, uint32_t id) {
    const Port *port = &network->ports.items[id];
    const bool has_outside = is_inport(network, id) ? port->has_source : port->has_target;
    const bool has_inside = is_inport(network, id) ? port->has_target : port->has_source;
    if (!has_outside)
        fail_at(network->arena, hncc_member_place(network, owner_of_port(network, id)),
                "port %s is not connected; give it to con, or to unused", full_name(network, id));
    if (!has_inside && node_of_port(network, id) == NO_ID)
        fail_at(network->arena, site_of_group(network, port->group)->place,
                "port %s is not connected inside its set; give it to con, or to unused",
                full_name(network, id));
}

static void reach(Tracer *tracer, uint32_t from, uint32_t port) {
    const Network *network = tracer->network;
    const Place place = hncc_member_place(network, owner_of_port(network, from));
    if (tracer->reached_from[port] == from + 1)
        fail_at(network->arena, place, "port %s is connected to %s twice", full_name(network, from),
                full_name(network, port));
    if (tracer->wires.count == HNCC_MOST_WIRES)
        fail_at(network->arena, place, "a network has at most %d connections", HNCC_MOST_WIRES);
    tracer->reached_from[port] = from + 1;
    if (node_of_port(network, port) == NO_ID)
        LIST_PUSH(network->arena, tracer->pending, port);
    else
        LIST_PUSH(network->arena, tracer->wires, (Wire){.from = from, .to = port});
}

static void follow(Tracer *tracer, uint32_t from) {
    Port *ports = tracer->network->ports.items;
    ports[from].wires.first = tracer->wires.count;
    LIST_PUSH(tracer->network->arena, tracer->pending, from);
    while (tracer->pending.count > 0) {
        const IdList *targets = &ports[tracer->pending.items[--tracer->pending.count]].targets;
        for (uint32_t i = 0; i < targets->count; i++)
            reach(tracer, from, targets->items[i]);
    }
    ports[from].wires.count = tracer->wires.count - ports[from].wires.first;
}

static void follow_all(Tracer *tracer, Node *node) {
    node->outgoing.first = tracer->wires.count;
    for (uint32_t port = node->ports.first; port < node->ports.first + node->ports.count; port++) {
        if (!is_inport(tracer->network, port))
            follow(tracer, port);
    }
    node->outgoing.count = tracer->wires.count - node->outgoing.first;
    for (uint32_t i = 0; i < node->outgoing.count; i++) {
        Wire *wire = &tracer->wires.items[node->outgoing.first + i];
        wire->place = i;
        tracer->network->ports.items[wire->to].wires.count++;
    }
}

static void number_incoming(Network *network) {
    uint32_t next = 0;
    for (Node *node = network->nodes.items; node < network->nodes.items + network->nodes.count;
         node++) {
        node->incoming.first = next;
        for (uint32_t id = node->ports.first; id < node->ports.first + node->ports.count; id++) {
            Port *port = &network->ports.items[id];
            if (!is_inport(network, id))
                continue;
            port->wires.first = next;
            next += port->wires.count;
        }
        node->incoming.count = next - node->incoming.first;
    }
}

void hncc_network_finish(Network *network) {
    Arena *arena = network->arena;
    Tracer tracer = {network, .reached_from = NEW_ARRAY(arena, uint32_t, network->ports.count)};
    uint32_t *filled = NEW_ARRAY(arena, uint32_t, network->ports.count);
    if (network->nodes.count == 0)
        fail_at(arena, network->program->top, "main holds no atom");
    for (uint32_t port = 0; port < network->ports.count; port++)
        check_connected(network, port);
    for (uint32_t i = 0; i < network->nodes.count; i++)
        follow_all(&tracer, &network->nodes.items[i]);
    number_incoming(network);
    network->wires.items = NEW_ARRAY(arena, Wire, tracer.wires.count);
    network->wires.count = tracer.wires.count;
    network->outgoing = NEW_ARRAY(arena, uint32_t, tracer.wires.count);
    for (uint32_t i = 0; i < tracer.wires.count; i++) {
        Wire wire = tracer.wires.items[i];
        const Range peers = network->ports.items[wire.to].wires;
        wire.is_shared = peers.count > 1;
        network->outgoing[i] = peers.first + filled[wire.to]++;
        network->wires.items[network->outgoing[i]] = wire;
    }
}
