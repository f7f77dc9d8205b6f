// What is under way between two ranks, kept by pair so that no search grows with the ranks.
#ifndef TAICO_MODELS_NSIM_PEERS_H
#define TAICO_MODELS_NSIM_PEERS_H

#include "models/nsim/node.h"

typedef struct Message {
    Envelope envelope;
    char *payload;
    NetRequest *receive; // that it is cleared for
    bool has_landed;     // as a whole, or its request to send
    TAILQ_ENTRY(Message) link;
    TAILQ_ENTRY(Message) among_all; // of the node's unexpected ones
} Message;

typedef struct Peer {
    int rank;
    int other;
    struct Peer *next;
    Messages coming; // in the order of sending; a message is seen only after those before it
    Messages unexpected;
    Messages cleared; // whose data is yet to come
    Requests posted;
    Requests offered; // this rank's sends that wait for clearance
} Peer;

Peers *peers_make(Arena *arena);

// Makes it if there is none.
Peer *peer_of(Region *region, int rank, int other);

// Frees it if nothing is under way.
void peer_leave(Region *region, Peer *peer);

#endif
