// MPI's sends, receives and probes.
#include "requests.h"
#include "types.h"

static Channel channel_of(MPI_Comm comm, int tag) {
    const Group group = mgen_group_of(comm);
    return (Channel){.group = group, .context = group.context, .tag = tag};
}

static NetRequest *send(const void *data, size_t bytes, int to, Channel channel) {
    if (channel.tag < 0)
        mgen_fail("the tag of a send is %d, below 0", channel.tag);
    if (to == MPI_PROC_NULL)
        return mgen_start_send(&channel, NULL, 0, to);
    mgen_check_rank(&channel.group, to, "destination");
    return mgen_start_send(&channel, mgen_buffer(data, bytes), bytes, to);
}

static void check_source(const Channel *channel, int from) {
    if (channel->tag < MPI_ANY_TAG)
        mgen_fail("the tag of a receive is %d, below 0", channel->tag);
    if (from != MPI_PROC_NULL && from != MPI_ANY_SOURCE)
        mgen_check_rank(&channel->group, from, "source");
}

static NetRequest *receive(void *room, size_t bytes, int from, Channel channel) {
    check_source(&channel, from);
    return mgen_start_receive(&channel, mgen_buffer(room, from == MPI_PROC_NULL ? 0 : bytes), bytes,
                              from);
}

static Channel synchronous(Channel channel) {
    channel.is_synchronous = true;
    return channel;
}

int MPI_Send(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm) {
    mgen_enter(__func__);
    mgen_finish(send(data, mgen_bytes_of(count, type), to, channel_of(comm, tag)), NULL);
    return MPI_SUCCESS;
}

int MPI_Ssend(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm) {
    mgen_enter(__func__);
    const Channel channel = synchronous(channel_of(comm, tag));
    mgen_finish(send(data, mgen_bytes_of(count, type), to, channel), NULL);
    return MPI_SUCCESS;
}

int MPI_Isend(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
              MPI_Request *request) {
    mgen_enter(__func__);
    *request = send(data, mgen_bytes_of(count, type), to, channel_of(comm, tag));
    return MPI_SUCCESS;
}

int MPI_Issend(const void *data, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm,
               MPI_Request *request) {
    mgen_enter(__func__);
    *request = send(data, mgen_bytes_of(count, type), to, synchronous(channel_of(comm, tag)));
    return MPI_SUCCESS;
}

int MPI_Recv(void *room, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
             MPI_Status *status) {
    mgen_enter(__func__);
    mgen_finish(receive(room, mgen_bytes_of(count, type), from, channel_of(comm, tag)), status);
    return MPI_SUCCESS;
}

int MPI_Irecv(void *room, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm,
              MPI_Request *request) {
    mgen_enter(__func__);
    *request = receive(room, mgen_bytes_of(count, type), from, channel_of(comm, tag));
    return MPI_SUCCESS;
}

// A send takes its data as it starts, so the two buffers may be one.
static int exchange(NetRequest *incoming, NetRequest *outgoing, MPI_Status *status) {
    mgen_finish(incoming, status);
    mgen_finish(outgoing, NULL);
    return MPI_SUCCESS;
}

int MPI_Sendrecv(const void *data, int count, MPI_Datatype type, int to, int tag, void *room,
                 int room_count, MPI_Datatype room_type, int from, int room_tag, MPI_Comm comm,
                 MPI_Status *status) {
    mgen_enter(__func__);
    NetRequest *incoming =
        receive(room, mgen_bytes_of(room_count, room_type), from, channel_of(comm, room_tag));
    return exchange(incoming, send(data, mgen_bytes_of(count, type), to, channel_of(comm, tag)),
                    status);
}

int MPI_Sendrecv_replace(void *data, int count, MPI_Datatype type, int to, int tag, int from,
                         int room_tag, MPI_Comm comm, MPI_Status *status) {
    mgen_enter(__func__);
    const size_t bytes = mgen_bytes_of(count, type);
    NetRequest *incoming = receive(data, bytes, from, channel_of(comm, room_tag));
    return exchange(incoming, send(data, bytes, to, channel_of(comm, tag)), status);
}

static bool probe(int from, Channel channel, bool waits, MPI_Status *status) {
    check_source(&channel, from);
    return mgen_probe(&channel, from, waits, status);
}

int MPI_Probe(int from, int tag, MPI_Comm comm, MPI_Status *status) {
    mgen_enter(__func__);
    probe(from, channel_of(comm, tag), true, status);
    return MPI_SUCCESS;
}

int MPI_Iprobe(int from, int tag, MPI_Comm comm, int *flag, MPI_Status *status) {
    mgen_enter(__func__);
    *flag = probe(from, channel_of(comm, tag), false, status);
    return MPI_SUCCESS;
}
