#include "models/nsim/peers.h"

enum { LEAST_BITS = 8 };

struct Peers {
    Peer **buckets;
    uint32_t bits;
    uint64_t count;
};

Peers *peers_make(Arena *arena) {
    Peers *peers = NEW(arena, Peers);
    *peers = (Peers){NEW_ARRAY(arena, Peer *, 1 << LEAST_BITS), LEAST_BITS, 0};
    return peers;
}

// Where the pair is linked in, or would be.
static Peer **slot_of(const Peers *peers, int rank, int other) {
    const uint64_t key = (uint64_t)rank << 32 | (uint32_t)other;
    Peer **slot =
        &peers->buckets[digest_mix(0, key) * UINT64_C(0x9E3779B97F4A7C15) >> (64 - peers->bits)];
    while (*slot && ((*slot)->rank != rank || (*slot)->other != other))
        slot = &(*slot)->next;
    return slot;
}

static void grow(Arena *arena, Peers *peers) {
    const Peers old = *peers;
    peers->buckets = NEW_ARRAY(arena, Peer *, (size_t)1 << ++peers->bits);
    for (size_t i = 0; i < (size_t)1 << old.bits; i++) {
        for (Peer *peer = old.buckets[i], *next = NULL; peer; peer = next) {
            next = peer->next;
            peer->next = NULL;
            *slot_of(peers, peer->rank, peer->other) = peer;
        }
    }
}

Peer *peer_of(Region *region, int rank, int other) {
    Peers *peers = region->peers;
    Peer **slot = slot_of(peers, rank, other);
    if (*slot)
        return *slot;
    Peer *peer = *slot = blocks_take(&region->blocks, sizeof *peer);
    *peer = (Peer){.rank = rank, .other = other};
    TAILQ_INIT(&peer->coming);
    TAILQ_INIT(&peer->unexpected);
    TAILQ_INIT(&peer->cleared);
    TAILQ_INIT(&peer->posted);
    TAILQ_INIT(&peer->offered);
    if (++peers->count >> peers->bits > 0)
        grow(&region->arena, peers);
    return peer;
}

void peer_leave(Region *region, Peer *peer) {
    if (!TAILQ_EMPTY(&peer->coming) || !TAILQ_EMPTY(&peer->unexpected) ||
        !TAILQ_EMPTY(&peer->cleared) || !TAILQ_EMPTY(&peer->posted) || !TAILQ_EMPTY(&peer->offered))
        return;
    *slot_of(region->peers, peer->rank, peer->other) = peer->next;
    region->peers->count--;
    blocks_give(&region->blocks, peer, sizeof *peer);
}
