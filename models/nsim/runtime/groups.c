// Communicators. Making one takes messages, which count as control traffic.
#include "collective.h"

#include <stdlib.h>

enum { SELF_CONTEXT = 2, FIRST_MADE = MPI_COMM_SELF + 1 };

static Handles made_groups;
static uint32_t next_context = 2 * SELF_CONTEXT;

Group mgen_group_of(MPI_Comm comm) {
    if (comm == MPI_COMM_WORLD)
        return (Group){.rank = mgen_call->rank, .size = mgen_call->setup->ranks, .stride = 1};
    if (comm == MPI_COMM_SELF)
        return (Group){.context = SELF_CONTEXT, .size = 1, .first = mgen_call->rank};
    const Group *group = mgen_handle_find(&made_groups, (long)comm - FIRST_MADE);
    if (!group)
        mgen_fail(comm == MPI_COMM_NULL ? "its communicator is MPI_COMM_NULL"
                                        : "what it was given as a communicator is none");
    return *group;
}

int MPI_Comm_rank(MPI_Comm comm, int *rank) {
    mgen_enter(__func__);
    *rank = mgen_group_of(comm).rank;
    return MPI_SUCCESS;
}

int MPI_Comm_size(MPI_Comm comm, int *size) {
    mgen_enter(__func__);
    *size = mgen_group_of(comm).size;
    return MPI_SUCCESS;
}

static size_t list_bytes(const Group *group) {
    return (size_t)group->size * sizeof(int);
}

static MPI_Comm adopt(Group group) {
    Group *kept = mgen_allocate(sizeof *kept);
    *kept = group;
    next_context = group.context + 2;
    return FIRST_MADE + mgen_handle_add(&made_groups, kept);
}

int MPI_Comm_free(MPI_Comm *comm) {
    mgen_enter(__func__);
    const Group group = mgen_group_of(*comm);
    if (*comm < FIRST_MADE)
        mgen_fail("MPI's own communicators cannot be freed");
    mgen_free(group.members, list_bytes(&group));
    mgen_free(made_groups.items[*comm - FIRST_MADE], sizeof group);
    made_groups.items[*comm - FIRST_MADE] = NULL;
    *comm = MPI_COMM_NULL;
    return MPI_SUCCESS;
}

static Channel control_channel(const char *function, MPI_Comm comm) {
    Channel channel = mgen_collective(function, comm, TAG_NEW_GROUP);
    channel.is_control = true;
    return channel;
}

int MPI_Comm_dup(MPI_Comm comm, MPI_Comm *copy) {
    const Channel channel = control_channel(__func__, comm);
    const Reduction largest = mgen_reduction(MPI_UINT32_T, MPI_MAX);
    Group group = channel.group;
    group.context = next_context;
    mgen_allreduce(&channel, &largest, &group.context, sizeof group.context);
    if (group.members) {
        group.members = mgen_allocate(list_bytes(&group));
        mgen_copy(group.members, channel.group.members, list_bytes(&group));
    }
    *copy = adopt(group);
    return MPI_SUCCESS;
}

// A split is worked out by the first rank, so that the others need no memory for the whole.
typedef struct {
    int color;
    int key;
    int rank;
    uint32_t context;
} Wish;

typedef struct {
    uint32_t context;
    int rank;
    int size;
    int first;
    int stride; // 0 if a list of the members follows
} Grant;

static int compare_wishes(const void *left, const void *right) {
    const Wish *a = left;
    const Wish *b = right;
    if (a->color != b->color)
        return a->color < b->color ? -1 : 1;
    if (a->key != b->key)
        return a->key < b->key ? -1 : 1;
    return a->rank - b->rank;
}

static int count_of_color(const Wish *wishes, int left) {
    int count = 1;
    while (count < left && wishes[count].color == wishes->color)
        count++;
    return count;
}

static int stride_of(const Group *whole, const Wish *wishes, int count) {
    const int first = member_of(whole, wishes->rank);
    const int stride = count > 1 ? member_of(whole, wishes[1].rank) - first : 1;
    for (int i = 2; i < count; i++) {
        if (member_of(whole, wishes[i].rank) - member_of(whole, wishes[i - 1].rank) != stride)
            return 0;
    }
    return stride;
}

static void grant_wishes(const Group *whole, Wish *wishes, Grant *grants) {
    uint32_t context = 0;
    for (int i = 0; i < whole->size; i++)
        context = wishes[i].context > context ? wishes[i].context : context;
    qsort(wishes, (size_t)whole->size, sizeof *wishes, compare_wishes);
    for (int start = 0, count = 0; start < whole->size; start += count) {
        count = count_of_color(wishes + start, whole->size - start);
        const int first = member_of(whole, wishes[start].rank);
        const int stride = stride_of(whole, wishes + start, count);
        for (int i = 0; i < count; i++)
            grants[wishes[start + i].rank] = (Grant){context, i, count, first, stride};
    }
}

// To the first member of each group that needs one. Its own list is returned, or NULL.
static int *send_lists(const Channel *channel, const Wish *wishes, const Grant *grants) {
    const Group *whole = &channel->group;
    int *own = NULL;
    for (int start = 0; start < whole->size; start += grants[wishes[start].rank].size) {
        const Grant *grant = &grants[wishes[start].rank];
        const size_t bytes = (size_t)grant->size * sizeof(int);
        if (grant->stride != 0 || wishes[start].color == MPI_UNDEFINED)
            continue;
        int *members = mgen_allocate(bytes);
        for (int i = 0; i < grant->size; i++)
            members[i] = member_of(whole, wishes[start + i].rank);
        if (wishes[start].rank == 0) {
            own = members;
            continue;
        }
        mgen_send(channel, members, bytes, wishes[start].rank);
        mgen_free(members, bytes);
    }
    return own;
}

// Down a binomial tree of the new group, in which no rank yet knows its parent.
static void spread_list(Channel channel, Group *group) {
    if (!group->members) {
        group->members = mgen_allocate(list_bytes(group));
        mgen_receive(&channel, group->members, list_bytes(group), MPI_ANY_SOURCE);
    }
    channel.group = *group;
    for (int step = reach_of(group->rank, group->size) / 2; step > 0; step /= 2) {
        if (group->rank + step < group->size)
            mgen_send(&channel, group->members, list_bytes(group), group->rank + step);
    }
}

int MPI_Comm_split(MPI_Comm comm, int color, int key, MPI_Comm *part) {
    Channel channel = control_channel(__func__, comm);
    const size_t count = channel.group.rank == 0 ? (size_t)channel.group.size : 0;
    if (color < 0 && color != MPI_UNDEFINED)
        mgen_fail("its color is %d, below 0", color);
    Wish *wishes = (Wish *)mgen_scratch(&channel, count * sizeof *wishes);
    Grant *grants = (Grant *)mgen_scratch(&channel, count * sizeof *grants);
    Grant grant = {0};
    mgen_gather(&channel, &(Wish){color, key, channel.group.rank, next_context}, wishes,
                sizeof(Wish), 0);
    if (count > 0)
        grant_wishes(&channel.group, wishes, grants);
    mgen_scatter(&channel, grants, &grant, sizeof grant, 0);
    channel.tag = TAG_MEMBERS;
    Group group = {grant.context, grant.rank,
                   grant.size,    grant.first,
                   grant.stride,  count > 0 ? send_lists(&channel, wishes, grants) : NULL};
    if (color != MPI_UNDEFINED && grant.stride == 0)
        spread_list(channel, &group);
    mgen_free(wishes, count * sizeof *wishes);
    mgen_free(grants, count * sizeof *grants);
    *part = color == MPI_UNDEFINED ? MPI_COMM_NULL : adopt(group);
    return MPI_SUCCESS;
}
