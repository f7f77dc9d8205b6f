// The nodes, ports and wires that a program's sets declare and connect.
#ifndef TAICO_MODELS_HNCC_NETWORK_H
#define TAICO_MODELS_HNCC_NETWORK_H

#include "translator/hncc/program.h"
#include "translator/hncc/runtime/requests.h"

enum {
    HNCC_MOST_MEMBERS = 1000000,
    HNCC_MOST_DEPTH = 100,
    HNCC_MOST_PORTS_OF_ONE = 65536,
    HNCC_MOST_PORTS = 10000000,
    HNCC_MOST_WIRES = 10000000,
};

// What one declaration made: ports or members, which are numbered in a row.
typedef struct {
    uint32_t site;
    uint32_t owner; // a member
    uint32_t first;
    uint32_t sizes[HNCC_MOST_INDICES];
} Group;

// An atom or a set. The first is main.
typedef struct {
    uint32_t group;
    uint32_t depth;
    uint32_t node; // of an atom; otherwise NO_ID
    IdList groups;
} Member;

// Some things that are numbered in a row.
typedef struct {
    uint32_t first;
    uint32_t count;
} Range;

typedef struct {
    uint32_t group;
    IdList targets; // as con gave them
    bool has_source;
    bool has_target;
    Range wires; // of an atom's inport; for its outport, a range of the network's `outgoing`
} Port;

// From an atom's outport to an atom's inport, through any ports of sets.
typedef struct {
    uint32_t from;
    uint32_t to;
    uint32_t place; // among the sender's outgoing wires
    bool is_shared; // other wires end at the same port
} Wire;

// An atom, which is one logical process. Those of one set are numbered in a row.
typedef struct {
    uint32_t member;
    uint32_t shared_depth; // of the innermost set that also holds the node before it
    const char *name;
    Range ports;
    Range incoming;
    Range outgoing;
} Node;

typedef struct {
    Arena *arena;
    const HnccProgram *program;
    LIST(Group) groups;
    LIST(Member) members;
    LIST(Port) ports;
    LIST(Wire) wires;   // in the order of their inports
    uint32_t *outgoing; // the same, in the order of their outports
    LIST(Node) nodes;
    uint32_t connections;
    uint32_t building;   // a member
    uint32_t shallowest; // depth since the last node
} Network;

Network *hncc_network_new(Arena *arena, const HnccProgram *program);

// Meets a request from HNCC_DECLARE to HNCC_UNUSED.
void hncc_network_build(Network *network, const HnccRequest *request);

// Checks that every port is connected, and lays the wires.
void hncc_network_finish(Network *network);

// ---- names.c

// The port, or the member, that the name means within a member. NO_ID, with the error set, if none.
uint32_t hncc_find(const Network *network, uint32_t member, const HnccName *name, Error *error);

// The site that declared the member, and its indices.
HnccName hncc_name_of(const Network *network, uint32_t member);

typedef struct {
    char text[256];
} Label;

// "cluster[1].pu[3]", and "request[2]".
Label hncc_member_label(const Network *network, uint32_t member);
Label hncc_port_label(const Network *network, uint32_t port);

// Where the member is declared.
Place hncc_member_place(const Network *network, uint32_t member);

// A running program may give any number.
static inline bool is_site(const Network *network, uint32_t site) {
    return site != HNCC_NO_SITE && site < network->program->sites.count;
}

static inline const HnccSite *site_of_group(const Network *network, uint32_t group) {
    return &network->program->sites.items[network->groups.items[group].site];
}

static inline uint32_t owner_of_port(const Network *network, uint32_t port) {
    return network->groups.items[network->ports.items[port].group].owner;
}

static inline uint32_t node_of_port(const Network *network, uint32_t port) {
    return network->members.items[owner_of_port(network, port)].node;
}

static inline bool is_inport(const Network *network, uint32_t port) {
    return site_of_group(network, network->ports.items[port].group)->kind == SITE_INPORT;
}

#endif
