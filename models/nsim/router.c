#include "models/nsim/router.h"

#include "models/nsim/link.h"
#include "models/nsim/node.h"
#include "models/nsim/probe.h"

static ALWAYS_INLINE void time_bid(Bid *bid) {
    bid->start = max_u64(bid->since, bid->outlet->free_at);
    if (bid->outlet->lanes)
        bid->start =
            max_u64(bid->start, lane_room_time(&bid->outlet->lanes[bid->channel], bid->size));
}

static ALWAYS_INLINE void make_bid(const Region *region, uint32_t place, Bid *bid) {
    const Topology *topology = &region->world->topology;
    const Packet *packet = packet_at(bid->lane, bid->lane->head);
    const uint32_t entry =
        topology->shape == SHAPE_FAT_TREE
            ? (uint32_t)(bid->lane - lanes_at(region, place)) / topology->channels
            : 0;
    const Exit exit = route_of(topology, router_at(region, place)->position, packet, entry);
    bid->since = max_u64(packet->time, bid->lane->free_at);
    bid->outlet = &outlets_at(region, place)[exit.port];
    bid->channel = exit.channel;
    bid->size = packet->size;
    bid->lane->last_port = (uint8_t)exit.port;
    bid->lane->last_lane = bid->outlet->lanes ? &bid->outlet->lanes[exit.channel] : NULL;
    time_bid(bid);
}

// Of those that can start, the one that has waited longest goes first.
static ALWAYS_INLINE bool bid_before(const Bid *a, const Bid *b) {
    if (a->start != b->start)
        return a->start < b->start;
    return a->since != b->since ? a->since < b->since : a->lane < b->lane;
}

// The tail crosses the switch no sooner than it has come, and the link no sooner than the switch.
// Where the link is the slower, the output buffer takes the packet off the lane.
static ALWAYS_INLINE void forward(Region *region, const Bid *bid) {
    const World *world = region->world;
    Lane *lane = bid->lane;
    Outlet *outlet = bid->outlet;
    const Packet *packet = packet_at(lane, lane->head);
    const Picoseconds start = bid->start;
    const Picoseconds crossed = max_u64(start + time_on_wire(packet->size, world->switch_time),
                                        packet->time + packet->stretch);
    const double byte_time = outlet->lanes ? world->link_time : world->nic_time;
    const Picoseconds finish = max_u64(start + time_on_wire(packet->size, byte_time), crossed);
    if (outlet->lanes) {
        outlet_send(region, outlet, bid->channel, packet, start, finish);
        region->totals.hops++;
    } else {
        outlet_occupy(outlet, packet->size, start, finish);
        if (packet->kind != PACKET_PART)
            node_expect(region, outlet->receiver.place, packet, finish + world->cable);
    }
    lane->free_at = crossed;
    lane->waited += (double)(int64_t)(start - packet->time) * packet->size;
    if (lane->sender.region >= AT_NODE) {
        lane_credit(region, lane, crossed + world->hop);
    } else {
        lane->counted = ++lane->head;
        mail_credit(region, lane, crossed + world->hop);
    }
}

// Returns when it next has a packet to start, as far as it knows.
static Picoseconds advance(Region *region, uint32_t place, Picoseconds until) {
    Router *router = router_at(region, place);
    Bid *bids = region->bids;
    uint32_t count = router->busy_count;
    for (uint32_t i = 0; i < count; i++) {
        bids[i].lane = &lanes_at(region, place)[router->busy[i]];
        make_bid(region, place, &bids[i]);
    }
    while (count > 0) {
        Bid *first = bids;
        for (Bid *bid = bids + 1; bid < bids + count; bid++)
            first = bid_before(bid, first) ? bid : first;
        if (first->start >= until)
            return first->start;
        if (place == region->recorded)
            probe_passage(region, first);
        forward(region, first);
        for (Bid *bid = bids; bid < bids + count; bid++) {
            if (bid->outlet == first->outlet && bid != first)
                time_bid(bid);
        }
        if (first->lane->head != first->lane->tail) {
            make_bid(region, place, first);
        } else {
            router->busy_count = --count;
            router->busy[first - bids] = router->busy[count];
            *first = bids[count];
        }
    }
    return NET_NEVER;
}

// A large network does not fit the cache. Each of these stages needs what the one before fetched.
static ALWAYS_INLINE void fetch_ahead(const Region *region, const uint32_t *due) {
    const Router *router = router_at(region, due[FETCH_SECOND]);
    __builtin_prefetch(router_at(region, due[FETCH_FIRST]));
    for (uint32_t i = 0; i < router->busy_count; i++)
        __builtin_prefetch(&lanes_at(region, due[FETCH_SECOND])[router->busy[i]]);
    router = router_at(region, due[FETCH_THIRD]);
    for (uint32_t i = 0; i < router->busy_count; i++) {
        const Lane *lane = &lanes_at(region, due[FETCH_THIRD])[router->busy[i]];
        __builtin_prefetch(&outlets_at(region, due[FETCH_THIRD])[lane->last_port]);
        __builtin_prefetch(lane->last_lane);
        lane_fetch(lane, lane->head, lane->tail - lane->head);
    }
    router = router_at(region, due[FETCH_LAST]);
    for (uint32_t i = 0; i < router->busy_count; i++) {
        const Lane *lane = lanes_at(region, due[FETCH_LAST])[router->busy[i]].last_lane;
        if (lane)
            lane_fetch_for_sender(lane);
    }
}

uint32_t routers_advance(Region *region, Picoseconds until) {
    Calendar *calendar = &region->router_calendar;
    const uint32_t count = calendar_take(calendar, until, region->world->hop);
    for (uint32_t i = 0; i < count; i++) {
        if (i + FETCH_FIRST < count)
            fetch_ahead(region, calendar->due + i);
        calendar_wake(calendar, calendar->due[i], advance(region, calendar->due[i], until));
    }
    return count;
}
