#include "models/nsim/node.h"

#include "models/nsim/link.h"
#include "models/nsim/matching.h"
#include "models/nsim/nic.h"
#include "models/nsim/serve.h"

void node_init(Region *region, Node *node, uint32_t number) {
    const World *world = region->world;
    node->call = (NetCall){&world->setup, (int)world->job->placement.rank_on[number], number,
                           .verb = CALL_CATCH_UP};
    node->nics = NEW_ARRAY(&region->arena, Nic, world->topology.nics);
    TAILQ_INIT(&node->arrivals);
    TAILQ_INIT(&node->unexpected);
    TAILQ_INIT(&node->wildcards);
    for (uint32_t i = 0; i < world->topology.nics; i++) {
        STAILQ_INIT(&node->nics[i].clearances);
        STAILQ_INIT(&node->nics[i].messages);
    }
}

static bool arrives_before(const Packet *a, const Packet *b) {
    return a->time != b->time ? a->time < b->time : a->nic < b->nic;
}

void node_expect(Region *region, uint32_t index, const Packet *packet, Picoseconds time) {
    Node *node = &region->nodes[index];
    Arrival *arrival = blocks_take(&region->blocks, sizeof *arrival);
    Arrival *earlier = TAILQ_LAST(&node->arrivals, Arrivals);
    arrival->packet = *packet;
    arrival->packet.time = time;
    while (earlier && arrives_before(&arrival->packet, &earlier->packet))
        earlier = TAILQ_PREV(earlier, Arrivals, link);
    if (earlier)
        TAILQ_INSERT_AFTER(&node->arrivals, earlier, arrival, link);
    else
        TAILQ_INSERT_HEAD(&node->arrivals, arrival, link);
    calendar_mark(&region->node_calendar, index);
}

void node_tell(Node *node, const NetRequest *request, Picoseconds time) {
    const NetCall *call = &node->call;
    if (call->verb == CALL_SLEEP && !node->has_ended &&
        (!call->request || call->request == request))
        node->wake = min_u64(node->wake, max_u64(time, call->clock));
}

void node_complete(Region *region, Node *node, NetRequest *request, Picoseconds time) {
    request->done_at = time;
    if (request->is_abandoned)
        blocks_give(&region->blocks, request, sizeof *request);
    else
        node_tell(node, request, time);
}

static void take_arrival(Region *region, Node *node) {
    Arrival *arrival = TAILQ_FIRST(&node->arrivals);
    TAILQ_REMOVE(&node->arrivals, arrival, link);
    region->totals.drained = max_u64(region->totals.drained, node->now);
    matching_take(region, node, &arrival->packet);
    blocks_give(&region->blocks, arrival, sizeof *arrival);
}

// Of what happens at one time, packets arrive first, then the rank runs, and then packets leave.
// Returns when it next has something to do, as far as it knows.
static Picoseconds advance(Region *region, Node *node, Picoseconds until) {
    for (;;) {
        const Arrival *arrival = TAILQ_FIRST(&node->arrivals);
        const Picoseconds arrives = arrival ? arrival->packet.time : NET_NEVER;
        const Picoseconds others = min_u64(arrives, node->wake);
        Nic *first = NULL;
        Picoseconds next = others;
        for (Nic *nic = node->nics; nic < node->nics + region->world->topology.nics; nic++) {
            const Picoseconds start = nic_next_start(region, node, nic);
            first = start < next ? nic : first;
            next = min_u64(start, next);
        }
        if (next >= until)
            return next;
        node->now = next;
        if (first)
            nic_inject(region, node, first);
        else if (arrives == next)
            take_arrival(region, node);
        else
            serve_rank(region, node);
    }
}

// As for routers, for the first NIC.
static ALWAYS_INLINE void fetch_ahead(const Region *region, const uint32_t *due) {
    const Nic *later = region->nodes[due[FETCH_SECOND]].nics;
    const Nic *sooner = region->nodes[due[FETCH_THIRD]].nics;
    __builtin_prefetch(&region->nodes[due[FETCH_FIRST]]);
    __builtin_prefetch(later);
    __builtin_prefetch(&later->messages);
    __builtin_prefetch(sooner->outlet.lanes);
    __builtin_prefetch(STAILQ_FIRST(&sooner->messages));
    lane_fetch_for_sender(region->nodes[due[FETCH_LAST]].nics->outlet.lanes);
}

void nodes_advance(Region *region, Picoseconds until) {
    Calendar *calendar = &region->node_calendar;
    const uint32_t count = calendar_take(calendar, until, region->world->hop);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t index = calendar->due[i];
        if (i + FETCH_FIRST < count)
            fetch_ahead(region, calendar->due + i);
        calendar_wake(calendar, index, advance(region, &region->nodes[index], until));
    }
}
