// Reductions. An operation that does not commute is applied in the order of the ranks.
#include "collective.h"

typedef struct {
    const Channel *channel;
    const Reduction *reduction;
    char *data;  // what has been reduced so far
    char *other; // room for as much
    size_t bytes;
} Reducing;

static Reducing begin(const Channel *channel, const Reduction *reduction, void *data,
                      size_t bytes) {
    return (Reducing){channel, reduction, data, mgen_scratch(channel, bytes), bytes};
}

static void take_in(const Reducing *work, bool is_other_first) {
    if (is_other_first) {
        mgen_combine(work->reduction, work->other, work->data, work->bytes);
        return;
    }
    mgen_combine(work->reduction, work->data, work->other, work->bytes);
    mgen_copy(work->data, work->other, work->bytes);
}

static void swap_with(const Reducing *work, int partner) {
    mgen_exchange(work->channel, (Parcel){work->data, work->bytes, partner},
                  (Parcel){work->other, work->bytes, partner});
}

static void reduce_up_tree(const Reducing *work, int root) {
    const Channel *channel = work->channel;
    const int rank = channel->group.rank;
    const int place = rank_after(channel, rank, -root);
    const int reach = reach_of(place, channel->group.size);
    for (int step = 1; step < reach && place + step < channel->group.size; step *= 2) {
        mgen_receive(channel, work->other, work->bytes, rank_after(channel, rank, step));
        take_in(work, false);
    }
    if (place > 0)
        mgen_send(channel, work->data, work->bytes, rank_after(channel, rank, -reach));
}

// Among a power of two of the ranks. The first of the rest pair up, and the odd one acts for both.
static void allreduce_by_doubling(const Reducing *work) {
    const Channel *channel = work->channel;
    const int rank = channel->group.rank;
    const int power = reach_of(0, channel->group.size + 1) / 2;
    const int pairs = channel->group.size - power;
    const bool is_paired = rank < 2 * pairs;
    if (is_paired && rank % 2 == 0) {
        mgen_send(channel, work->data, work->bytes, rank + 1);
        mgen_receive(channel, work->data, work->bytes, rank + 1);
        return;
    }
    if (is_paired) {
        mgen_receive(channel, work->other, work->bytes, rank - 1);
        take_in(work, true);
    }
    const int place = is_paired ? rank / 2 : rank - pairs;
    for (int bit = 1; bit < power; bit *= 2) {
        const int partner = place ^ bit;
        swap_with(work, partner < pairs ? 2 * partner + 1 : partner + pairs);
        take_in(work, partner < place);
    }
    if (is_paired)
        mgen_send(channel, work->data, work->bytes, rank - 1);
}

static Parcel slice_of(const Reducing *work, int slice, int rank) {
    const size_t item = work->reduction->item_bytes;
    const size_t count = item > 0 ? work->bytes / item : 0;
    const size_t size = (size_t)work->channel->group.size;
    const size_t start = count * (size_t)slice / size;
    const size_t end = count * ((size_t)slice + 1) / size;
    return (Parcel){offset_by(work->data, start * item), (end - start) * item, rank};
}

// Each slice goes round once to be reduced, and once more to reach all.
static void allreduce_round_ring(const Reducing *work) {
    const Channel *channel = work->channel;
    const int steps = channel->group.size - 1;
    const int next = rank_after(channel, channel->group.rank, 1);
    const int previous = rank_after(channel, channel->group.rank, -1);
    int slice = channel->group.rank;
    for (int step = 0; step < 2 * steps; step++) {
        const Parcel outgoing = slice_of(work, slice, next);
        slice = rank_after(channel, slice, -1);
        const Parcel own = slice_of(work, slice, previous);
        mgen_exchange(channel, outgoing,
                      step < steps ? (Parcel){work->other, own.size, previous} : own);
        if (step < steps)
            mgen_combine(work->reduction, work->other, own.bytes, own.size);
    }
}

void mgen_allreduce(const Channel *channel, const Reduction *reduction, void *data, size_t bytes) {
    const AllreduceMethod method =
        channel->is_control ? ALLREDUCE_DOUBLING : mgen_call->setup->allreduce;
    const Reducing work = begin(channel, reduction, data, bytes);
    if (method == ALLREDUCE_TREE) {
        reduce_up_tree(&work, 0);
        mgen_broadcast(channel, data, bytes, 0);
    } else if (method == ALLREDUCE_RING && reduction->commutes) {
        allreduce_round_ring(&work);
    } else {
        allreduce_by_doubling(&work);
    }
    mgen_free(work.other, bytes);
}

static const void *input_of(const void *data, const void *room, size_t bytes) {
    return mgen_buffer(data == MPI_IN_PLACE ? room : data, bytes);
}

int MPI_Allreduce(const void *data, void *room, int count, MPI_Datatype type, MPI_Op op,
                  MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_ALLREDUCE);
    const Reduction reduction = mgen_reduction(type, op);
    const size_t bytes = mgen_bytes_of(count, type);
    mgen_copy(mgen_buffer(room, bytes), input_of(data, room, bytes), bytes);
    mgen_allreduce(&channel, &reduction, mgen_buffer(room, bytes), bytes);
    return MPI_SUCCESS;
}

int MPI_Reduce(const void *data, void *room, int count, MPI_Datatype type, MPI_Op op, int root,
               MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_REDUCE);
    const Reduction reduction = mgen_reduction(type, op);
    const size_t bytes = mgen_bytes_of(count, type);
    const int rank = channel.group.rank;
    const int top = reduction.commutes ? root : 0;
    mgen_check_rank(&channel.group, root, "root");
    const Reducing work = begin(&channel, &reduction, mgen_scratch(&channel, bytes), bytes);
    mgen_copy(work.data, input_of(data, room, bytes), bytes);
    reduce_up_tree(&work, top);
    if (top != root && rank == top)
        mgen_send(&channel, work.data, bytes, root);
    if (top != root && rank == root)
        mgen_receive(&channel, work.data, bytes, top);
    if (rank == root)
        mgen_copy(mgen_buffer(room, bytes), work.data, bytes);
    mgen_free(work.data, bytes);
    mgen_free(work.other, bytes);
    return MPI_SUCCESS;
}

// After each round, a rank holds the result of twice as many ranks up to itself.
static void scan(const Channel *channel, Reduction reduction, const void *data, void *room,
                 size_t bytes, bool is_inclusive) {
    const int rank = channel->group.rank;
    const Reducing work = begin(channel, &reduction, mgen_scratch(channel, bytes), bytes);
    char *result = is_inclusive || rank > 0 ? mgen_buffer(room, bytes) : NULL;
    mgen_copy(work.data, input_of(data, room, bytes), bytes);
    for (int distance = 1; distance < channel->group.size; distance *= 2) {
        const int to = rank + distance < channel->group.size ? rank + distance : MPI_PROC_NULL;
        const int from = rank >= distance ? rank - distance : MPI_PROC_NULL;
        mgen_exchange(channel, (Parcel){work.data, bytes, to}, (Parcel){work.other, bytes, from});
        if (from == MPI_PROC_NULL)
            continue;
        take_in(&work, true);
        if (distance == 1)
            mgen_copy(result, work.other, bytes);
        else if (!is_inclusive)
            mgen_combine(&reduction, work.other, result, bytes);
    }
    if (is_inclusive)
        mgen_copy(result, work.data, bytes);
    mgen_free(work.data, bytes);
    mgen_free(work.other, bytes);
}

int MPI_Scan(const void *data, void *room, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_SCAN);
    scan(&channel, mgen_reduction(type, op), data, room, mgen_bytes_of(count, type), true);
    return MPI_SUCCESS;
}

int MPI_Exscan(const void *data, void *room, int count, MPI_Datatype type, MPI_Op op,
               MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_SCAN);
    scan(&channel, mgen_reduction(type, op), data, room, mgen_bytes_of(count, type), false);
    return MPI_SUCCESS;
}
