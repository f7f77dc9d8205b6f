#include "models/nsim/wiring.h"

#include "models/nsim/node.h"
#include "models/nsim/router.h"

static void open_lanes(const World *world, Lane *lanes, FarEnd sender, uint32_t sender_port) {
    const uint32_t channels = world->topology.channels;
    for (uint32_t channel = 0; channel < channels; channel++) {
        lanes[channel] = (Lane){.room = world->buffer_bytes,
                                .sender = sender,
                                .sender_lane = (uint16_t)(sender_port * channels + channel)};
    }
}

static void join_port(Region *region, uint32_t place, uint32_t port) {
    const World *world = region->world;
    const uint32_t channels = world->topology.channels;
    const Socket far =
        topology_neighbour(&world->topology, (Socket){router_at(region, place)->number, port});
    Outlet *outlet = &outlets_at(region, place)[port];
    outlet->receiver.region = NOWHERE;
    if (far.router == NO_ID)
        return;
    const bool is_here = world->region_of[far.router] == region->index;
    const FarEnd end = {is_here ? HERE : world->region_of[far.router], world->place_of[far.router]};
    *outlet = (Outlet){.receiver = end, .first_lane = far.port * channels};
    open_lanes(world, &lanes_at(region, place)[(size_t)port * channels], end, far.port);
    if (is_here) {
        outlet->lanes = &lanes_at(region, end.place)[outlet->first_lane];
    } else {
        outlet->lanes = blocks_take(&region->blocks, channels * sizeof(Lane));
        open_lanes(world, outlet->lanes, (FarEnd){HERE, place}, port);
    }
    region->totals.links++;
}

static void build_routers(Region *region) {
    const World *world = region->world;
    const Topology *topology = &world->topology;
    Arena *arena = &region->arena;
    for (uint32_t router = 0; router < topology->routers; router++)
        region->router_count += world->region_of[router] == region->index;
    const size_t count = region->router_count;
    region->lanes_each = topology->ports * topology->channels;
    region->router_bytes = sizeof(Router) + (region->lanes_each + 1) / 2 * sizeof(uint32_t);
    region->routers = lines_alloc(arena, count, region->router_bytes);
    region->lanes = lines_alloc(arena, count * region->lanes_each, sizeof(Lane));
    region->outlets = lines_alloc(arena, count * topology->ports, sizeof(Outlet));
    region->bids = NEW_ARRAY(arena, Bid, region->lanes_each);
    region->router_calendar = calendar_make(arena, region->router_count);
    for (uint32_t number = 0; number < topology->routers; number++) {
        if (world->region_of[number] != region->index)
            continue;
        const uint32_t place = world->place_of[number];
        *router_at(region, place) = (Router){number, topology_position(topology, number), 0};
        for (uint32_t port = 0; port < topology->ports; port++)
            join_port(region, place, port);
    }
}

static void join_node(Region *region, uint32_t index, uint32_t number) {
    const World *world = region->world;
    const Topology *topology = &world->topology;
    Node *node = &region->nodes[index];
    node_init(region, node, number);
    for (uint32_t nic = 0; nic < topology->nics; nic++) {
        const Socket socket = topology_socket_of(topology, number, nic);
        const uint32_t place = world->place_of[socket.router];
        const uint32_t first_lane = socket.port * topology->channels;
        Lane *lanes = &lanes_at(region, place)[first_lane];
        open_lanes(world, lanes, (FarEnd){AT_NODE, index}, nic);
        outlets_at(region, place)[socket.port].receiver = (FarEnd){AT_NODE, index};
        node->nics[nic].outlet =
            (Outlet){.lanes = lanes, .receiver = {HERE, place}, .first_lane = first_lane};
    }
    calendar_mark(&region->node_calendar, index);
}

// In the order of their ranks.
static void build_nodes(Region *region) {
    const Placement *placement = &region->world->job->placement;
    for (uint32_t rank = 0; rank < placement->ranks; rank++)
        region->node_count += region_of_rank(region->world, rank) == region->index;
    region->nodes = lines_alloc(&region->arena, region->node_count, sizeof(Node));
    region->node_calendar = calendar_make(&region->arena, region->node_count);
    for (uint32_t rank = 0, index = 0; rank < placement->ranks; rank++) {
        if (region_of_rank(region->world, rank) == region->index)
            join_node(region, index++, placement->node_of[rank]);
    }
}

void wiring_build(Region *region) {
    build_routers(region);
    build_nodes(region);
}
