// A NIC cuts messages into packets, and sends them one message after another.
#ifndef TAICO_MODELS_NSIM_NIC_H
#define TAICO_MODELS_NSIM_NIC_H

#include "models/nsim/node.h"

// Queues what ends with a packet of that kind: the message itself, or one control packet about it.
// The request, if any, is done when that has left.
void nic_queue(Region *region, Node *node, const Envelope *envelope, PacketKind kind,
               Picoseconds gap, NetRequest *request);

// NET_NEVER if it has nothing to send, or waits for a credit.
Picoseconds nic_next_start(const Region *region, const Node *node, Nic *nic);

// Starts its next packet now.
void nic_inject(Region *region, Node *node, Nic *nic);

#endif
