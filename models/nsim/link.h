// Sending a packet over a link, by virtual cut-through: it starts only when the far buffer has room
// for all of it, and then goes without a break.
#ifndef TAICO_MODELS_NSIM_LINK_H
#define TAICO_MODELS_NSIM_LINK_H

#include "models/nsim/mail.h"

// When the lane has room for so many bytes. If the credits for that are not yet known, it is
// NET_NEVER, and the next credit wakes the sender.
static inline Picoseconds lane_room_time(Lane *lane, uint32_t size) {
    Picoseconds time = 0;
    for (uint32_t room = lane->room, index = lane->counted; room < size; index++) {
        if (index == lane->head) {
            lane->is_awaited = true;
            return NET_NEVER;
        }
        room += packet_at(lane, index)->size;
        time = packet_at(lane, index)->time;
    }
    return time;
}

// Fetching goes in four stages, each for the place that is due so many visits later.
enum { FETCH_FIRST = 8, FETCH_SECOND = 6, FETCH_THIRD = 4, FETCH_LAST = 2, FETCHED_PACKETS = 8 };

static ALWAYS_INLINE void lane_fetch(const Lane *lane, uint32_t first, uint32_t count) {
    for (uint32_t i = 0; i < min_u32(count, FETCHED_PACKETS); i += CACHE_LINE / sizeof(Packet))
        __builtin_prefetch(packet_at(lane, first + i), 1);
}

static ALWAYS_INLINE void lane_fetch_for_sender(const Lane *lane) {
    lane_fetch(lane, lane->counted, lane->head - lane->counted);
    lane_fetch(lane, lane->tail, lane->head - lane->counted);
}

void lane_grow(Region *region, Lane *lane);

static ALWAYS_INLINE Packet *lane_add(Region *region, Lane *lane) {
    if (lane->tail - lane->counted == lane->capacity)
        lane_grow(region, lane);
    return packet_at(lane, lane->tail++);
}

// Call it before a packet is added.
static ALWAYS_INLINE void lane_expect(Region *region, uint32_t place, uint32_t index,
                                      const Lane *lane) {
    if (lane->head != lane->tail)
        return;
    Router *router = router_at(region, place);
    router->busy[router->busy_count++] = (uint16_t)index;
    calendar_mark(&region->router_calendar, place);
}

// Turns the first packet into a credit that reaches a sender of this region at that time.
static ALWAYS_INLINE void lane_credit(Region *region, Lane *lane, Picoseconds time) {
    packet_at(lane, lane->head++)->time = time;
    if (!lane->is_awaited)
        return;
    lane->is_awaited = false;
    calendar_mark(lane->sender.region == HERE ? &region->router_calendar : &region->node_calendar,
                  lane->sender.place);
}

static ALWAYS_INLINE void outlet_occupy(Outlet *outlet, uint32_t size, Picoseconds start,
                                        Picoseconds finish) {
    outlet->free_at = finish;
    outlet->bytes += size;
    outlet->last_size = size;
    outlet->last_duration = (uint32_t)(finish - start);
}

// To a router. The lane must have room by the start.
static ALWAYS_INLINE void outlet_send(Region *region, Outlet *outlet, uint32_t channel,
                                      const Packet *packet, Picoseconds start, Picoseconds finish) {
    Lane *lane = &outlet->lanes[channel];
    uint32_t room = lane->room;
    uint32_t counted = lane->counted;
    for (; counted != lane->head && packet_at(lane, counted)->time <= start; counted++)
        room += packet_at(lane, counted)->size;
    lane->room = room - packet->size;
    lane->counted = counted;
    outlet_occupy(outlet, packet->size, start, finish);
    const bool is_here = outlet->receiver.region == HERE;
    if (is_here)
        lane_expect(region, outlet->receiver.place, outlet->first_lane + channel, lane);
    Packet *sent = lane_add(region, lane);
    *sent = *packet;
    sent->time = start + region->world->hop;
    sent->stretch = (uint32_t)(finish - start);
    if (!is_here)
        mail_packet(region, outlet->receiver, outlet->first_lane + channel, sent);
}

#endif
