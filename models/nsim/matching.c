#include "models/nsim/matching.h"

#include "models/nsim/mail.h"
#include "models/nsim/nic.h"
#include "models/nsim/peers.h"

#include <assert.h>

static bool suits(const Envelope *wanted, const Envelope *envelope) {
    return wanted->context == envelope->context &&
           (wanted->tag == NET_ANY || wanted->tag == envelope->tag);
}

static NetRequest *first_receive_for(const Requests *receives, const Envelope *envelope) {
    NetRequest *receive = TAILQ_FIRST(receives);
    while (receive && !suits(&receive->envelope, envelope))
        receive = TAILQ_NEXT(receive, link);
    return receive;
}

static Message *message_with(const Messages *messages, uint32_t ticket) {
    Message *message = TAILQ_FIRST(messages);
    while (message && message->envelope.ticket != ticket)
        message = TAILQ_NEXT(message, link);
    assert(message);
    return message;
}

static NetRequest *take_offer(Peer *peer, uint32_t ticket) {
    NetRequest *send = TAILQ_FIRST(&peer->offered);
    while (send && send->envelope.ticket != ticket)
        send = TAILQ_NEXT(send, link);
    assert(send);
    TAILQ_REMOVE(&peer->offered, send, link);
    return send;
}

static void note_arrival(Region *region, const Node *node, const Envelope *envelope) {
    NetTotals *totals = &region->totals;
    if (envelope->is_control)
        return;
    totals->arrivals++;
    totals->latencies += node->now - envelope->sent_at;
    totals->longest_latency = max_u64(totals->longest_latency, node->now - envelope->sent_at);
}

static void deliver(Region *region, Node *node, Message *message, NetRequest *receive) {
    receive->envelope = message->envelope;
    receive->payload = message->payload;
    node_complete(region, node, receive, node->now);
    blocks_give(&region->blocks, message, sizeof *message);
}

// Both are in no list.
static void match(Region *region, Node *node, Peer *peer, Message *message, NetRequest *receive) {
    const Envelope *envelope = &message->envelope;
    if (!envelope->is_rendezvous) {
        deliver(region, node, message, receive);
    } else if (envelope->source == envelope->target) {
        node_complete(region, node, take_offer(peer, envelope->ticket), node->now);
        note_arrival(region, node, envelope);
        deliver(region, node, message, receive);
    } else {
        message->receive = receive;
        TAILQ_INSERT_TAIL(&peer->cleared, message, link);
        nic_queue(region, node, envelope, PACKET_CLEARANCE, 0, NULL);
    }
}

// The earliest receive that suits it, taken out of its list, or NULL.
static NetRequest *take_receive(Node *node, Peer *peer, const Envelope *envelope) {
    NetRequest *exact = first_receive_for(&peer->posted, envelope);
    NetRequest *wild = first_receive_for(&node->wildcards, envelope);
    const bool is_exact = exact && (!wild || exact->order < wild->order);
    NetRequest *receive = is_exact ? exact : wild;
    Requests *list = is_exact ? &peer->posted : &node->wildcards;
    if (receive)
        TAILQ_REMOVE(list, receive, link);
    return receive;
}

static void keep_unexpected(Node *node, Peer *peer, Message *message) {
    // Data that found no buffer of the program's has to be copied after all.
    message->envelope.is_zero_copy &= message->envelope.is_rendezvous;
    TAILQ_INSERT_TAIL(&peer->unexpected, message, link);
    TAILQ_INSERT_TAIL(&node->unexpected, message, among_all);
    node_tell(node, NULL, node->now);
}

static void land(Region *region, Node *node, Peer *peer, uint32_t ticket) {
    Message *message = message_with(&peer->coming, ticket);
    message->has_landed = true;
    if (!message->envelope.is_rendezvous)
        note_arrival(region, node, &message->envelope);
    while ((message = TAILQ_FIRST(&peer->coming)) && message->has_landed) {
        TAILQ_REMOVE(&peer->coming, message, link);
        NetRequest *receive = take_receive(node, peer, &message->envelope);
        if (receive)
            match(region, node, peer, message, receive);
        else
            keep_unexpected(node, peer, message);
    }
}

static void land_bulk(Region *region, Node *node, Peer *peer, uint32_t ticket) {
    Message *message = message_with(&peer->cleared, ticket);
    TAILQ_REMOVE(&peer->cleared, message, link);
    note_arrival(region, node, &message->envelope);
    deliver(region, node, message, message->receive);
}

void matching_take(Region *region, Node *node, const Packet *packet) {
    Peer *peer = peer_of(region, node->call.rank, (int)packet->source);
    if (packet->kind == PACKET_CLEARANCE) {
        NetRequest *send = take_offer(peer, packet->ticket);
        nic_queue(region, node, &send->envelope, PACKET_BULK_END, send->gap, send);
    } else if (packet->kind == PACKET_BULK_END) {
        land_bulk(region, node, peer, packet->ticket);
    } else {
        land(region, node, peer, packet->ticket);
    }
    peer_leave(region, peer);
}

void matching_expect(Region *region, const Envelope *envelope, char *payload) {
    Peer *peer = peer_of(region, envelope->target, envelope->source);
    Message *message = blocks_take(&region->blocks, sizeof *message);
    *message = (Message){.envelope = *envelope};
    message->payload = payload;
    TAILQ_INSERT_TAIL(&peer->coming, message, link);
}

static void hand_over(Region *region, NetRequest *send) {
    const Envelope *envelope = &send->envelope;
    const uint32_t to = region_of_rank(region->world, (uint32_t)envelope->target);
    if (to == region->index) {
        matching_expect(region, envelope, send->payload);
        return;
    }
    mail_message(region, to, envelope, send->payload);
    if (send->payload)
        blocks_give(&region->blocks, send->payload, envelope->bytes);
}

static void post_send(Region *region, Node *node, NetRequest *send) {
    Envelope *envelope = &send->envelope;
    const bool is_to_self = envelope->target == envelope->source;
    envelope->ticket = node->tickets++;
    envelope->sent_at = node->now;
    region->totals.messages += !envelope->is_control;
    region->totals.bytes += envelope->is_control ? 0 : envelope->bytes;
    hand_over(region, send);
    if (envelope->is_rendezvous) {
        Peer *peer = peer_of(region, envelope->source, envelope->target);
        TAILQ_INSERT_TAIL(&peer->offered, send, link);
    } else if (is_to_self || !envelope->is_zero_copy) {
        send->done_at = node->now;
    }
    if (is_to_self)
        matching_take(region, node,
                      &(Packet){.source = (uint32_t)envelope->source,
                                .ticket = envelope->ticket,
                                .kind = PACKET_EAGER_END});
    else if (envelope->is_rendezvous)
        nic_queue(region, node, envelope, PACKET_REQUEST, 0, NULL);
    else
        nic_queue(region, node, envelope, PACKET_EAGER_END, send->gap,
                  envelope->is_zero_copy ? send : NULL);
}

static Message *find_unexpected(Region *region, const Node *node, const Envelope *wanted) {
    Message *message = TAILQ_FIRST(&node->unexpected);
    if (!message || wanted->source == NET_ANY) {
        while (message && !suits(wanted, &message->envelope))
            message = TAILQ_NEXT(message, among_all);
        return message;
    }
    Peer *peer = peer_of(region, wanted->target, wanted->source);
    message = TAILQ_FIRST(&peer->unexpected);
    while (message && !suits(wanted, &message->envelope))
        message = TAILQ_NEXT(message, link);
    peer_leave(region, peer);
    return message;
}

static void take_unexpected(Region *region, Node *node, Message *message, NetRequest *receive) {
    Peer *peer = peer_of(region, node->call.rank, message->envelope.source);
    TAILQ_REMOVE(&peer->unexpected, message, link);
    TAILQ_REMOVE(&node->unexpected, message, among_all);
    match(region, node, peer, message, receive);
    peer_leave(region, peer);
}

static void post_receive(Region *region, Node *node, NetRequest *receive) {
    const Envelope *wanted = &receive->envelope;
    Message *message = find_unexpected(region, node, wanted);
    if (message) {
        take_unexpected(region, node, message, receive);
        return;
    }
    Requests *list = wanted->source == NET_ANY
                         ? &node->wildcards
                         : &peer_of(region, wanted->target, wanted->source)->posted;
    receive->order = node->receives++;
    TAILQ_INSERT_TAIL(list, receive, link);
}

void matching_post(Region *region, Node *node, NetRequest *request) {
    (request->is_receive ? post_receive : post_send)(region, node, request);
}

const Envelope *matching_probe(Region *region, const Node *node, const Envelope *wanted) {
    const Message *message = find_unexpected(region, node, wanted);
    return message ? &message->envelope : NULL;
}

uint64_t matching_count_unreceived(const Node *node) {
    uint64_t count = 0;
    for (const Message *message = TAILQ_FIRST(&node->unexpected); message;
         message = TAILQ_NEXT(message, among_all))
        count++;
    return count;
}
