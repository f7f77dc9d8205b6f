// What the collectives are made of. A buffer is NULL where no data moves, and then only time
// passes, as much as with data.
#ifndef TAICO_MODELS_NSIM_RUNTIME_COLLECTIVE_H
#define TAICO_MODELS_NSIM_RUNTIME_COLLECTIVE_H

#include "requests.h"
#include "types.h"

// Ranks that call different collectives then wait for each other, and take no wrong data.
typedef enum {
    TAG_BARRIER,
    TAG_BROADCAST,
    TAG_REDUCE,
    TAG_ALLREDUCE,
    TAG_SCAN,
    TAG_GATHER,
    TAG_SCATTER,
    TAG_ALLGATHER,
    TAG_ALLTOALL,
    TAG_NEW_GROUP,
    TAG_MEMBERS,
} CollectiveTag;

Channel mgen_collective(const char *function, MPI_Comm comm, CollectiveTag tag);

void mgen_send(const Channel *channel, const void *data, size_t bytes, int to);
void mgen_receive(const Channel *channel, void *room, size_t bytes, int from);

typedef struct {
    void *bytes;
    size_t size;
    int rank;
} Parcel;

void mgen_exchange(const Channel *channel, Parcel outgoing, Parcel incoming);

// Room for a collective's own use, to be freed with mgen_free.
char *mgen_scratch(const Channel *channel, size_t bytes);
void mgen_copy(void *to, const void *from, size_t bytes);

// Copies the bytes from `first` on, and then those before it.
void mgen_rotate(void *to, const void *from, size_t bytes, size_t first);

// A rank's block for itself, which must fit as any other.
void mgen_keep(void *room, size_t room_bytes, const void *data, size_t bytes);

static inline char *offset_by(const void *buffer, size_t bytes) {
    return buffer ? (char *)buffer + bytes : NULL;
}

// The rank so many places on, round the ends. The distance may be as low as minus the size.
static inline int rank_after(const Channel *channel, int rank, int distance) {
    return (rank + distance + channel->group.size) % channel->group.size;
}

// In a binomial tree, the place p has the parent p - reach, and the children p + reach / 2,
// p + reach / 4, and so on. It is above the places from p to before p + reach.
static inline int reach_of(int place, int size) {
    int reach = 1;
    while (reach < size && (place & reach) == 0)
        reach *= 2;
    return reach;
}

static inline int least_of(int a, int b) {
    return a < b ? a : b;
}

// One rank's block, where blocks differ in size.
Parcel mgen_block(const void *buffer, const int *counts, const int *places, MPI_Datatype type,
                  int rank);

void mgen_broadcast(const Channel *channel, void *data, size_t bytes, int root);
void mgen_allreduce(const Channel *channel, const Reduction *reduction, void *data, size_t bytes);
void mgen_gather(const Channel *channel, const void *data, void *room, size_t bytes, int root);
void mgen_scatter(const Channel *channel, const void *data, void *room, size_t bytes, int root);

#endif
