// Allgather and all-to-all.
#include "collective.h"

typedef struct {
    const Channel *channel;
    char *room;
    size_t block;
    const int *counts; // or NULL, if all blocks have that size
    const int *places;
    MPI_Datatype type;
} Blocks;

static Blocks even_blocks(const Channel *channel, const void *buffer, int count,
                          MPI_Datatype type) {
    const size_t block = mgen_bytes_of(count, type);
    return (Blocks){.channel = channel, .room = mgen_buffer(buffer, block), .block = block};
}

static Parcel block_of(const Blocks *blocks, int index, int rank) {
    Parcel parcel = {offset_by(blocks->room, (size_t)index * blocks->block), blocks->block, rank};
    if (blocks->counts)
        parcel = mgen_block(blocks->room, blocks->counts, blocks->places, blocks->type, index);
    parcel.rank = rank;
    return parcel;
}

static void keep_own(const Blocks *blocks, const void *data, int count, MPI_Datatype type) {
    if (data == MPI_IN_PLACE)
        return;
    const Parcel own = block_of(blocks, blocks->channel->group.rank, 0);
    const size_t bytes = mgen_bytes_of(count, type);
    mgen_keep(own.bytes, own.size, mgen_buffer(data, bytes), bytes);
}

static void allgather_round_ring(const Blocks *blocks) {
    const Channel *channel = blocks->channel;
    const int rank = channel->group.rank;
    for (int step = 0; step + 1 < channel->group.size; step++) {
        mgen_exchange(
            channel,
            block_of(blocks, rank_after(channel, rank, -step), rank_after(channel, rank, 1)),
            block_of(blocks, rank_after(channel, rank, -step - 1), rank_after(channel, rank, -1)));
    }
}

// A rank holds the blocks from its own on, and twice as many after each round.
static void allgather_by_bruck(const Blocks *blocks) {
    const Channel *channel = blocks->channel;
    const int rank = channel->group.rank;
    const int size = channel->group.size;
    const size_t total = (size_t)size * blocks->block;
    const size_t before = (size_t)rank * blocks->block;
    char *held = mgen_scratch(channel, total);
    mgen_copy(held, offset_by(blocks->room, before), blocks->block);
    for (int have = 1; have < size; have *= 2) {
        const size_t bytes = (size_t)least_of(have, size - have) * blocks->block;
        mgen_exchange(channel, (Parcel){held, bytes, rank_after(channel, rank, -have)},
                      (Parcel){offset_by(held, (size_t)have * blocks->block), bytes,
                               rank_after(channel, rank, have)});
    }
    mgen_rotate(blocks->room, held, total, total - before);
    mgen_free(held, total);
}

int MPI_Allgather(const void *data, int count, MPI_Datatype type, void *room, int room_count,
                  MPI_Datatype room_type, MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_ALLGATHER);
    const Blocks blocks = even_blocks(&channel, room, room_count, room_type);
    keep_own(&blocks, data, count, type);
    if (mgen_call->setup->allgather == ALLGATHER_RING)
        allgather_round_ring(&blocks);
    else
        allgather_by_bruck(&blocks);
    return MPI_SUCCESS;
}

int MPI_Allgatherv(const void *data, int count, MPI_Datatype type, void *room,
                   const int *room_counts, const int *room_places, MPI_Datatype room_type,
                   MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_ALLGATHER);
    const Blocks blocks = {&channel, room, 0, room_counts, room_places, room_type};
    keep_own(&blocks, data, count, type);
    allgather_round_ring(&blocks);
    return MPI_SUCCESS;
}

// Where blocks differ, an empty one is not sent.
static void swap_blocks(const Blocks *blocks, Parcel outgoing, Parcel incoming) {
    if (!blocks->counts || (outgoing.size > 0 && incoming.size > 0))
        mgen_exchange(blocks->channel, outgoing, incoming);
    else if (outgoing.size > 0)
        mgen_send(blocks->channel, outgoing.bytes, outgoing.size, outgoing.rank);
    else if (incoming.size > 0)
        mgen_receive(blocks->channel, incoming.bytes, incoming.size, incoming.rank);
}

static void alltoall_pairwise(const Blocks *data, const Blocks *room) {
    const Channel *channel = data->channel;
    const int rank = channel->group.rank;
    const Parcel from_self = block_of(data, rank, rank);
    const Parcel to_self = block_of(room, rank, rank);
    mgen_keep(to_self.bytes, to_self.size, from_self.bytes, from_self.size);
    for (int distance = 1; distance < channel->group.size; distance++) {
        const int to = rank_after(channel, rank, distance);
        const int from = rank_after(channel, rank, -distance);
        swap_blocks(room, block_of(data, to, to), block_of(room, from, from));
    }
}

// Two ranks swap their blocks in one step, so none is overwritten before it is sent.
static void alltoall_in_place(const Blocks *room) {
    const Channel *channel = room->channel;
    for (int sum = 0; sum < channel->group.size; sum++) {
        const int partner = rank_after(channel, sum, -channel->group.rank);
        if (partner != channel->group.rank)
            swap_blocks(room, block_of(room, partner, partner), block_of(room, partner, partner));
    }
}

// Moves the blocks whose distances have the bit, into the parcel or out of it.
static void pack(const Blocks *held, char *parcel, int bit, bool is_unpacking) {
    for (int first = bit; parcel && first < held->channel->group.size; first += 2 * bit) {
        char *blocks = held->room + (size_t)first * held->block;
        const size_t bytes = (size_t)least_of(bit, held->channel->group.size - first) * held->block;
        mgen_copy(is_unpacking ? blocks : parcel, is_unpacking ? parcel : blocks, bytes);
        parcel += bytes;
    }
}

// Blocks are held by the distance that they must go, and each round moves them by one bit of it.
static void alltoall_by_bruck(const Blocks *data, const Blocks *room) {
    const Channel *channel = data->channel;
    const int rank = channel->group.rank;
    const int size = channel->group.size;
    const size_t total = (size_t)size * room->block;
    const size_t before = (size_t)rank * room->block;
    const Blocks held = {
        .channel = channel, .room = mgen_scratch(channel, total), .block = room->block};
    mgen_keep(NULL, room->block, NULL, data->block);
    mgen_rotate(held.room, data->room, total, before);
    for (int bit = 1; bit < size; bit *= 2) {
        const int rest = size % (2 * bit);
        const int count = size / (2 * bit) * bit + (rest > bit ? rest - bit : 0);
        const size_t bytes = (size_t)count * held.block;
        // The result has no use for its room yet.
        pack(&held, room->room, bit, false);
        mgen_exchange(channel, (Parcel){room->room, bytes, rank_after(channel, rank, bit)},
                      (Parcel){room->room, bytes, rank_after(channel, rank, -bit)});
        pack(&held, room->room, bit, true);
    }
    for (int distance = 0; held.room && distance < size; distance++)
        mgen_copy(block_of(room, rank_after(channel, rank, -distance), 0).bytes,
                  block_of(&held, distance, 0).bytes, held.block);
    mgen_free(held.room, total);
}

int MPI_Alltoall(const void *data, int count, MPI_Datatype type, void *room, int room_count,
                 MPI_Datatype room_type, MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_ALLTOALL);
    const Blocks incoming = even_blocks(&channel, room, room_count, room_type);
    const Blocks outgoing =
        data == MPI_IN_PLACE ? incoming : even_blocks(&channel, data, count, type);
    if (mgen_call->setup->alltoall == ALLTOALL_BRUCK)
        alltoall_by_bruck(&outgoing, &incoming);
    else if (data == MPI_IN_PLACE)
        alltoall_in_place(&incoming);
    else
        alltoall_pairwise(&outgoing, &incoming);
    return MPI_SUCCESS;
}

int MPI_Alltoallv(const void *data, const int *counts, const int *places, MPI_Datatype type,
                  void *room, const int *room_counts, const int *room_places,
                  MPI_Datatype room_type, MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_ALLTOALL);
    const Blocks incoming = {&channel, room, 0, room_counts, room_places, room_type};
    if (data == MPI_IN_PLACE)
        alltoall_in_place(&incoming);
    else
        alltoall_pairwise(&(Blocks){&channel, (char *)data, 0, counts, places, type}, &incoming);
    return MPI_SUCCESS;
}
