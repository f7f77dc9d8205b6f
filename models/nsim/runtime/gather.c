// Gathers and scatters: along a binomial tree, or straight to and from the root where blocks
// differ.
#include "collective.h"

// A rank's part of the tree, whose blocks lie in the order of their places.
typedef struct {
    int place;
    int reach;
    int count;
    size_t block;
    char *blocks;
} Subtree;

static Subtree subtree_of(const Channel *channel, size_t block, int root) {
    const int place = rank_after(channel, channel->group.rank, -root);
    const int reach = reach_of(place, channel->group.size);
    const int count = least_of(reach, channel->group.size - place);
    return (Subtree){place, reach, count, block, mgen_scratch(channel, (size_t)count * block)};
}

static size_t bytes_in(const Subtree *tree, int blocks) {
    return (size_t)blocks * tree->block;
}

static Parcel child_of(const Channel *channel, const Subtree *tree, int step) {
    return (Parcel){offset_by(tree->blocks, bytes_in(tree, step)),
                    bytes_in(tree, least_of(step, tree->count - step)),
                    rank_after(channel, channel->group.rank, step)};
}

void mgen_gather(const Channel *channel, const void *data, void *room, size_t bytes, int root) {
    const Subtree tree = subtree_of(channel, bytes, root);
    const size_t total = bytes_in(&tree, tree.count);
    mgen_copy(tree.blocks, data, bytes);
    for (int step = 1; step < tree.count; step *= 2) {
        const Parcel child = child_of(channel, &tree, step);
        mgen_receive(channel, child.bytes, child.size, child.rank);
    }
    if (tree.place > 0) {
        mgen_send(channel, tree.blocks, total,
                  rank_after(channel, channel->group.rank, -tree.reach));
    } else {
        mgen_rotate(room, tree.blocks, total, total - bytes_in(&tree, root));
    }
    mgen_free(tree.blocks, total);
}

void mgen_scatter(const Channel *channel, const void *data, void *room, size_t bytes, int root) {
    const Subtree tree = subtree_of(channel, bytes, root);
    const size_t total = bytes_in(&tree, tree.count);
    if (tree.place > 0) {
        mgen_receive(channel, tree.blocks, total,
                     rank_after(channel, channel->group.rank, -tree.reach));
    } else {
        mgen_rotate(tree.blocks, data, total, bytes_in(&tree, root));
    }
    for (int step = tree.reach / 2; step > 0; step /= 2) {
        if (step >= tree.count)
            continue;
        const Parcel child = child_of(channel, &tree, step);
        mgen_send(channel, child.bytes, child.size, child.rank);
    }
    mgen_copy(room, tree.blocks, bytes);
    mgen_free(tree.blocks, total);
}

static bool is_root(const Channel *channel, int root) {
    mgen_check_rank(&channel->group, root, "root");
    return channel->group.rank == root;
}

static Parcel parcel_of(const void *buffer, int count, MPI_Datatype type) {
    const size_t bytes = mgen_bytes_of(count, type);
    return (Parcel){.bytes = mgen_buffer(buffer, bytes), .size = bytes};
}

static void keep(Parcel room, Parcel data) {
    mgen_keep(room.bytes, room.size, data.bytes, data.size);
}

int MPI_Gather(const void *data, int count, MPI_Datatype type, void *room, int room_count,
               MPI_Datatype room_type, int root, MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_GATHER);
    if (!is_root(&channel, root)) {
        const Parcel own = parcel_of(data, count, type);
        mgen_gather(&channel, own.bytes, NULL, own.size, root);
        return MPI_SUCCESS;
    }
    const Parcel first = parcel_of(room, room_count, room_type);
    const Parcel own = {offset_by(first.bytes, (size_t)root * first.size), first.size, root};
    if (data != MPI_IN_PLACE)
        keep(own, parcel_of(data, count, type));
    mgen_gather(&channel, own.bytes, first.bytes, first.size, root);
    return MPI_SUCCESS;
}

int MPI_Scatter(const void *data, int count, MPI_Datatype type, void *room, int room_count,
                MPI_Datatype room_type, int root, MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_SCATTER);
    if (!is_root(&channel, root)) {
        const Parcel own = parcel_of(room, room_count, room_type);
        mgen_scatter(&channel, NULL, own.bytes, own.size, root);
        return MPI_SUCCESS;
    }
    const Parcel first = parcel_of(data, count, type);
    mgen_scatter(&channel, first.bytes, NULL, first.size, root);
    if (room != MPI_IN_PLACE)
        keep(parcel_of(room, room_count, room_type),
             (Parcel){offset_by(first.bytes, (size_t)root * first.size), first.size, root});
    return MPI_SUCCESS;
}

int MPI_Gatherv(const void *data, int count, MPI_Datatype type, void *room, const int *room_counts,
                const int *room_places, MPI_Datatype room_type, int root, MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_GATHER);
    if (!is_root(&channel, root)) {
        const Parcel own = parcel_of(data, count, type);
        mgen_send(&channel, own.bytes, own.size, root);
        return MPI_SUCCESS;
    }
    for (int rank = 0; rank < channel.group.size; rank++) {
        const Parcel block = mgen_block(room, room_counts, room_places, room_type, rank);
        if (rank != root)
            mgen_receive(&channel, block.bytes, block.size, rank);
        else if (data != MPI_IN_PLACE)
            keep(block, parcel_of(data, count, type));
    }
    return MPI_SUCCESS;
}

int MPI_Scatterv(const void *data, const int *counts, const int *places, MPI_Datatype type,
                 void *room, int room_count, MPI_Datatype room_type, int root, MPI_Comm comm) {
    const Channel channel = mgen_collective(__func__, comm, TAG_SCATTER);
    if (!is_root(&channel, root)) {
        const Parcel own = parcel_of(room, room_count, room_type);
        mgen_receive(&channel, own.bytes, own.size, root);
        return MPI_SUCCESS;
    }
    for (int rank = 0; rank < channel.group.size; rank++) {
        const Parcel block = mgen_block(data, counts, places, type, rank);
        if (rank != root)
            mgen_send(&channel, block.bytes, block.size, rank);
        else if (room != MPI_IN_PLACE)
            keep(parcel_of(room, room_count, room_type), block);
    }
    return MPI_SUCCESS;
}
