#include "collective.h"

#include <string.h>

Channel mgen_collective(const char *function, MPI_Comm comm, CollectiveTag tag) {
    mgen_enter(function);
    const Group group = mgen_group_of(comm);
    return (Channel){.group = group, .context = group.context + 1, .tag = (int)tag};
}

void mgen_send(const Channel *channel, const void *data, size_t bytes, int to) {
    mgen_finish(mgen_start_send(channel, data, bytes, to), NULL);
}

static void finish_receive(NetRequest *request, size_t bytes) {
    MPI_Status status;
    mgen_finish(request, &status);
    if (status.bytes != bytes && status.MPI_SOURCE != MPI_PROC_NULL)
        mgen_fail("the ranks disagree on the count: rank %d of the communicator sent %zu bytes, "
                  "where %zu were expected",
                  status.MPI_SOURCE, status.bytes, bytes);
}

void mgen_receive(const Channel *channel, void *room, size_t bytes, int from) {
    finish_receive(mgen_start_receive(channel, room, bytes, from), bytes);
}

void mgen_exchange(const Channel *channel, Parcel outgoing, Parcel incoming) {
    NetRequest *receive = mgen_start_receive(channel, incoming.bytes, incoming.size, incoming.rank);
    NetRequest *send = mgen_start_send(channel, outgoing.bytes, outgoing.size, outgoing.rank);
    finish_receive(receive, incoming.size);
    mgen_finish(send, NULL);
}

char *mgen_scratch(const Channel *channel, size_t bytes) {
    const bool has_data = channel->is_control || mgen_call->setup->has_payloads;
    return has_data && bytes > 0 ? mgen_allocate(bytes) : NULL;
}

void mgen_copy(void *to, const void *from, size_t bytes) {
    if (to && from)
        memmove(to, from, bytes);
}

void mgen_rotate(void *to, const void *from, size_t bytes, size_t first) {
    mgen_copy(to, offset_by(from, first), bytes - first);
    mgen_copy(offset_by(to, bytes - first), from, first);
}

void mgen_keep(void *room, size_t room_bytes, const void *data, size_t bytes) {
    if (bytes != room_bytes)
        mgen_fail("it sends itself %zu bytes, but expects %zu", bytes, room_bytes);
    mgen_copy(room, data, bytes);
}

Parcel mgen_block(const void *buffer, const int *counts, const int *places, MPI_Datatype type,
                  int rank) {
    const size_t bytes = mgen_bytes_of(counts[rank], type);
    char *start = mgen_buffer(buffer, bytes);
    if (start)
        start += (ptrdiff_t)mgen_bytes_of(1, type) * places[rank];
    return (Parcel){start, bytes, rank};
}

// By dissemination: after each round, a rank has heard of twice as many.
int MPI_Barrier(MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_BARRIER);
    const int rank = channel.group.rank;
    for (int distance = 1; distance < channel.group.size; distance *= 2)
        mgen_exchange(&channel, (Parcel){.rank = rank_after(&channel, rank, distance)},
                      (Parcel){.rank = rank_after(&channel, rank, -distance)});
    return MPI_SUCCESS;
}

static void broadcast_linearly(const Channel *channel, void *data, size_t bytes, int root) {
    if (channel->group.rank != root) {
        mgen_receive(channel, data, bytes, root);
        return;
    }
    for (int place = 1; place < channel->group.size; place++)
        mgen_send(channel, data, bytes, rank_after(channel, root, place));
}

void mgen_broadcast(const Channel *channel, void *data, size_t bytes, int root) {
    if (mgen_call->setup->broadcast == BROADCAST_LINEAR) {
        broadcast_linearly(channel, data, bytes, root);
        return;
    }
    const int rank = channel->group.rank;
    const int place = rank_after(channel, rank, -root);
    const int reach = reach_of(place, channel->group.size);
    if (place > 0)
        mgen_receive(channel, data, bytes, rank_after(channel, rank, -reach));
    for (int step = reach / 2; step > 0; step /= 2) {
        if (place + step < channel->group.size)
            mgen_send(channel, data, bytes, rank_after(channel, rank, step));
    }
}

int MPI_Bcast(void *data, int count, MPI_Datatype type, int root, MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_BROADCAST);
    const size_t bytes = mgen_bytes_of(count, type);
    mgen_check_rank(&channel.group, root, "root");
    mgen_broadcast(&channel, mgen_buffer(data, bytes), bytes, root);
    return MPI_SUCCESS;
}
