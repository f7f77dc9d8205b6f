// Sends and receives, on which all else is built.
#ifndef TAICO_MODELS_NSIM_RUNTIME_REQUESTS_H
#define TAICO_MODELS_NSIM_RUNTIME_REQUESTS_H

#include "rank.h"

// A communicator. Its members are a list, or else evenly spaced, which takes no memory.
typedef struct {
    uint32_t context; // its collectives have the next
    int rank;
    int size;
    int first;
    int stride;
    int *members;
} Group;

// Fails unless it is a communicator.
Group mgen_group_of(MPI_Comm comm);

static inline int member_of(const Group *group, int rank) {
    return group->members ? group->members[rank] : group->first + rank * group->stride;
}

void mgen_check_rank(const Group *group, int rank, const char *role);

typedef struct {
    Group group;
    uint32_t context;
    int tag;
    bool is_control;     // its data moves even under --no-payload
    bool is_synchronous; // a send ends only once its receive has begun
} Channel;

// The program's buffer, or NULL if no data moves.
void *mgen_buffer(const void *buffer, size_t bytes);

// Each of the two costs an overhead. With NULL, only time passes.
NetRequest *mgen_start_send(const Channel *channel, const void *data, size_t bytes, int to);
NetRequest *mgen_start_receive(const Channel *channel, void *room, size_t bytes, int from);

// Of the earliest message that such a receive would take; false if there is none, and it may not
// wait.
bool mgen_probe(const Channel *channel, int from, bool waits, MPI_Status *status);

// Fails unless it is the handle of a request that is under way.
void mgen_check_request(const NetRequest *request);

// Waits until something may have changed for the request, or for any if there are others.
void mgen_sleep(NetRequest *request, int others, Picoseconds alarm);

// Waits for the request, delivers its data and frees it. NULL counts as done.
void mgen_finish(NetRequest *request, MPI_Status *status);

void mgen_abandon(NetRequest *request);

#endif
