// Builds the network as the program declares and connects it.
#include "models/hncc/network.h"

#include "support/bits.h"

#include <string.h>

Network *hncc_network_new(Arena *arena, const HnccProgram *program) {
    Network *network = NEW(arena, Network);
    *network = (Network){.arena = arena, .program = program};
    LIST_PUSH(arena, network->members, (Member){NO_ID, 0, .node = NO_ID});
    return network;
}

static const HnccSite *site_of(const Network *network, const HnccName *name) {
    return &network->program->sites.items[name->site];
}

// Returns how many it has. More than any limit allows count as just that many.
static uint32_t set_sizes(const Network *network, Group *group, const HnccName *sizes) {
    const HnccSite *site = site_of(network, sizes);
    uint64_t count = 1;
    for (uint32_t i = 0; i < site->indices; i++) {
        if (sizes->indices[i] < 0)
            fail_at(network->arena, site->place, "the size of '%s' is %lld", site->name,
                    sizes->indices[i]);
        group->sizes[i] = (uint32_t)min_u64((uint64_t)sizes->indices[i], INT32_MAX);
        count = min_u64(count * group->sizes[i], INT32_MAX);
    }
    return (uint32_t)count;
}

static void add_ports(Network *network, const HnccSite *site, uint32_t count) {
    const uint32_t node = network->members.items[network->building].node;
    if (count > HNCC_MOST_PORTS - network->ports.count)
        fail_at(network->arena, site->place, "a network has at most %d ports", HNCC_MOST_PORTS);
    if (node != NO_ID && (network->nodes.items[node].ports.count += count) > HNCC_MOST_PORTS_OF_ONE)
        fail_at(network->arena, site->place, "an atom has at most %d ports",
                HNCC_MOST_PORTS_OF_ONE);
    for (uint32_t i = 0; i < count; i++)
        LIST_PUSH(network->arena, network->ports, (Port){.group = network->groups.count});
}

static void add_members(Network *network, const HnccSite *site, uint32_t count) {
    const uint32_t depth = network->members.items[network->building].depth + 1;
    if (count >= HNCC_MOST_MEMBERS + 2 - network->members.count)
        fail_at(network->arena, site->place, "a network has at most %d atoms and sets",
                HNCC_MOST_MEMBERS);
    if (count > 0 && depth > HNCC_MOST_DEPTH)
        fail_at(network->arena, site->place, "sets are nested deeper than the limit of %d",
                HNCC_MOST_DEPTH);
    for (uint32_t i = 0; i < count; i++)
        LIST_PUSH(network->arena, network->members,
                  (Member){network->groups.count, depth, .node = NO_ID});
}

static void declare(Network *network, const HnccName *sizes) {
    const HnccSite *site = site_of(network, sizes);
    const bool is_of_ports = site->kind == SITE_INPORT || site->kind == SITE_OUTPORT;
    Group group = {sizes->site, network->building,
                   .first = is_of_ports ? network->ports.count : network->members.count};
    (is_of_ports ? add_ports : add_members)(network, site, set_sizes(network, &group, sizes));
    LIST_PUSH(network->arena, network->members.items[network->building].groups,
              network->groups.count);
    LIST_PUSH(network->arena, network->groups, group);
}

static uint32_t find(const Network *network, uint32_t member, const HnccName *name) {
    const uint32_t found = hncc_find(network, member, name, network->arena->error);
    if (found != NO_ID)
        return found;
    error_locate(network->arena->error, site_of(network, name)->place);
    arena_escape(network->arena);
}

static void enter(Network *network, const HnccName *name) {
    const uint32_t member = network->building = find(network, network->building, name);
    if (site_of(network, name)->kind == SITE_SETS)
        return;
    const char *label = arena_printf(network->arena, "%s", hncc_member_label(network, member).text);
    network->members.items[member].node = network->nodes.count;
    LIST_PUSH(network->arena, network->nodes,
              (Node){member, network->shallowest, label, .ports.first = network->ports.count});
    network->shallowest = NO_ID;
}

static void leave(Network *network) {
    network->building =
        network->groups.items[network->members.items[network->building].group].owner;
    network->shallowest =
        min_u32(network->shallowest, network->members.items[network->building].depth);
}

// Notes that the port is connected on the side that faces the set being built.
static uint32_t use_end(Network *network, const HnccEnd *end) {
    const bool is_own = end->node.site == HNCC_NO_SITE;
    const uint32_t owner =
        is_own ? network->building : find(network, network->building, &end->node);
    const uint32_t port = find(network, owner, &end->port);
    if (is_own == is_inport(network, port))
        network->ports.items[port].has_target = true;
    else
        network->ports.items[port].has_source = true;
    return port;
}

static void connect(Network *network, const HnccEnd *ends) {
    const uint32_t source = use_end(network, &ends[0]);
    const uint32_t target = use_end(network, &ends[1]);
    if (++network->connections > HNCC_MOST_WIRES)
        fail_at(network->arena, site_of(network, &ends[0].port)->place,
                "a network has at most %d connections", HNCC_MOST_WIRES);
    LIST_PUSH(network->arena, network->ports.items[source].targets, target);
}

void hncc_network_build(Network *network, const HnccRequest *request) {
    if (request->verb == HNCC_DECLARE)
        declare(network, &request->name);
    else if (request->verb == HNCC_ENTER)
        enter(network, &request->name);
    else if (request->verb == HNCC_LEAVE)
        leave(network);
    else if (request->verb == HNCC_CON)
        connect(network, request->data);
    else
        use_end(network, request->data);
}
