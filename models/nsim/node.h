// A node: one CPU with its rank, and the NICs.
#ifndef TAICO_MODELS_NSIM_NODE_H
#define TAICO_MODELS_NSIM_NODE_H

#include "models/nsim/region.h"

// What a NIC has yet to send of one message, or one control packet.
typedef struct Transfer {
    Packet packet; // its kind is that of the last
    uint64_t left; // bytes
    Picoseconds gap;
    NetRequest *request; // that is done when the last packet has left, or NULL
    bool is_control;
    STAILQ_ENTRY(Transfer) link;
} Transfer;

typedef STAILQ_HEAD(Transfers, Transfer) Transfers;

typedef struct {
    Outlet outlet;
    Picoseconds rested_at; // after the last packet and its gap
    Transfers clearances;  // these go first
    Transfers messages;
} Nic;

typedef struct Arrival {
    Packet packet; // with the time at which its tail arrives
    TAILQ_ENTRY(Arrival) link;
} Arrival;

typedef TAILQ_HEAD(Messages, Message) Messages;
typedef TAILQ_HEAD(Requests, NetRequest) Requests;

// What a rank keeps while another has its place.
typedef struct {
    void *context; // NULL before its start
    char *stack;
    size_t stack_size;
    char *globals;
} Belongings;

struct Node {
    Picoseconds now;
    Picoseconds wake; // of its rank
    TAILQ_HEAD(Arrivals, Arrival) arrivals;
    Nic *nics;
    uint32_t tickets;
    uint64_t receives;   // posted so far
    Messages unexpected; // in the order of their arrival
    Requests wildcards;  // receives from any source
    bool has_ended;
    NetCall call;
    Belongings belongings;
};

static inline uint32_t region_of_rank(const World *world, uint32_t rank) {
    const uint32_t node = world->job->placement.node_of[rank];
    return world->region_of[topology_socket_of(&world->topology, node, 0).router];
}

void node_init(Region *region, Node *node, uint32_t number);

void node_expect(Region *region, uint32_t index, const Packet *packet, Picoseconds time);

// Something that its rank may wait for happens at that time. The request may be NULL.
void node_tell(Node *node, const NetRequest *request, Picoseconds time);

void node_complete(Region *region, Node *node, NetRequest *request, Picoseconds time);

// Works through all that happens at nodes before that time.
void nodes_advance(Region *region, Picoseconds until);

#endif
