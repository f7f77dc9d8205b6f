// What one region sends another: packets, credits, and messages ahead of their packets.
#ifndef TAICO_MODELS_NSIM_MAIL_H
#define TAICO_MODELS_NSIM_MAIL_H

#include "models/nsim/region.h"

// Room for so many more bytes, valid until the next call.
void *mailbag_add(Region *region, Mailbag *bag, size_t bytes);

void mail_packet(Region *region, FarEnd receiver, uint32_t lane, const Packet *packet);
void mail_credit(Region *region, const Lane *lane, Picoseconds time);
void mail_message(Region *region, uint32_t to, const Envelope *envelope, const char *payload);

// Sends all that waits, for the next window.
void mail_dispatch(Region *region);

void mail_read(Region *region, const char *bytes, size_t size);

#endif
