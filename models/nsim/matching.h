// Pairs messages with receives by MPI's rules, and carries out the rendezvous. The NICs do this, so
// it goes on while a rank computes.
//
// A message's envelope and payload are handed to its target's region at once. Packets carry only
// time: the message counts as there when its last one arrives.
#ifndef TAICO_MODELS_NSIM_MATCHING_H
#define TAICO_MODELS_NSIM_MATCHING_H

#include "models/nsim/node.h"

void matching_post(Region *region, Node *node, NetRequest *request);

// Of the message that such a receive would take, or NULL.
const Envelope *matching_probe(Region *region, const Node *node, const Envelope *wanted);

// The payload, if any, is of the region's blocks.
void matching_expect(Region *region, const Envelope *envelope, char *payload);

// For any packet but a part.
void matching_take(Region *region, Node *node, const Packet *packet);

uint64_t matching_count_unreceived(const Node *node);

#endif
