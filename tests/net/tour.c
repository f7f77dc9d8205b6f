// Uses the communication of MPI that taico has, and prints only what MPI's rules fix. It needs at
// least three ranks, and takes options, which it prints.
#include <getopt.h>
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_RANKS = 64, LONG_MESSAGE = 400000 };

static int rank;
static int size;
static int next;
static int previous;
static int visits = 100;
#ifdef LARGE_GLOBALS
static int large[100000] = {[50000] = 7};
#else
static int large[100] = {[50] = 7};
#endif

static void show(const char *name, const int *numbers, int count) {
    printf("%d %s:", rank, name);
    for (int i = 0; i < count; i++)
        printf(" %d", numbers[i]);
    printf("\n");
}

static void show_status(const char *name, const MPI_Status *status) {
    int count = 0;
    MPI_Get_count(status, MPI_INT, &count);
    const int source = status->MPI_SOURCE == MPI_PROC_NULL ? -9 : status->MPI_SOURCE;
    show(name, (int[]){source, status->MPI_TAG == MPI_ANY_TAG ? -9 : status->MPI_TAG, count}, 3);
}

// The barriers let other ranks run in between.
static void own_state(int argc, char **argv) {
    static const struct option WORDS[] = {{"size", required_argument, NULL, 's'}, {0}};
    const size_t middle = sizeof large / sizeof *large / 2;
    static int state[16];
    char words[32];
    int numbers[5] = {0};
    for (int letter = 0; (letter = getopt_long(argc, argv, "ab:", WORDS, NULL)) != -1;) {
        MPI_Barrier(MPI_COMM_WORLD);
        printf("%d option %c %s\n", rank, letter, letter == 'a' ? "" : optarg);
    }
    printf("%d then %s\n", rank, argv[optind]);
    optind = 0;
    char *others[] = {"other", "-size", "5", NULL};
    printf("%d again %c", rank, getopt_long_only(3, others, "", WORDS, NULL));
    printf(" %s %s\n", optarg, others[1]);
    snprintf(words, sizeof words, "%d,%d", rank, 7 * rank);
    strtok(words, ",");
    srandom((unsigned)rank);
    srand48(rank);
    for (int i = 0; i < 5; i++) {
        visits += rank;
        large[middle] += rank;
        if (i == 3)
            initstate((unsigned)rank + 7, (char *)state, sizeof state);
        numbers[i] = (int)(random() ^ lrand48());
        MPI_Barrier(MPI_COMM_WORLD);
    }
    show("random", numbers, 5);
    printf("%d own %d %d %s\n", rank, visits, large[middle], strtok(NULL, ","));
}

static void keep_order(void) {
    static int data[3][3];
    int *long_data = calloc(2 * (size_t)LONG_MESSAGE, sizeof(int));
    int *long_room = long_data + LONG_MESSAGE;
    int room[3] = {0};
    MPI_Request requests[4];
    MPI_Status status;
    for (int i = 0; i < LONG_MESSAGE; i++)
        long_data[i] = i ^ rank;
    MPI_Isend(long_data, LONG_MESSAGE, MPI_INT, next, 5, MPI_COMM_WORLD, &requests[3]);
    for (int i = 0; i < 3; i++) {
        data[i][0] = 10 * rank + i;
        MPI_Issend(data[i], i + 1, MPI_INT, next, i == 2 ? 6 : 5, MPI_COMM_WORLD, &requests[i]);
    }
    MPI_Recv(room, 3, MPI_INT, MPI_ANY_SOURCE, 6, MPI_COMM_WORLD, &status);
    show_status("by tag", &status);
    MPI_Probe(previous, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
    show_status("probe", &status);
    MPI_Recv(long_room, LONG_MESSAGE, MPI_INT, previous, 5, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    show("long", (int[]){long_room[0], long_room[300001], long_room[LONG_MESSAGE - 1]}, 3);
    for (int i = 0, is_there = 0; i < 2; i++) {
        do
            MPI_Iprobe(previous, 5, MPI_COMM_WORLD, &is_there, &status);
        while (!is_there);
        MPI_Recv(room, 3, MPI_INT, previous, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
        show("in order", (int[]){i, room[0], status.MPI_TAG}, 3);
    }
    MPI_Waitall(4, requests, MPI_STATUSES_IGNORE);
    free(long_data);
}

// Returns how many it finished.
static int finish_some(int way, MPI_Request *requests) {
    int indices[3];
    int count = 0;
    if (way == 0)
        return MPI_Waitany(3, requests, indices, MPI_STATUS_IGNORE) == MPI_SUCCESS;
    if (way == 1)
        MPI_Waitsome(3, requests, &count, indices, MPI_STATUSES_IGNORE);
    if (way == 2)
        MPI_Testany(3, requests, indices, &count, MPI_STATUS_IGNORE);
    if (way == 3)
        MPI_Testsome(3, requests, &count, indices, MPI_STATUSES_IGNORE);
    if (way == 4)
        MPI_Testall(3, requests, &count, MPI_STATUSES_IGNORE);
    return way == 4 ? 3 * count : count;
}

// Of the receives that suit a message, the earliest takes it, wildcard or not.
static void wait_and_test(int way) {
    static MPI_Request requests[3];
    int room[3] = {0};
    int index = 0;
    MPI_Barrier(MPI_COMM_WORLD);
    for (int i = 0; i < 3; i++)
        MPI_Irecv(&room[i], 1, MPI_INT, i == way % 3 ? MPI_ANY_SOURCE : previous, 1, MPI_COMM_WORLD,
                  &requests[i]);
    for (int i = 0; i < 3; i++)
        MPI_Ssend(&(int){100 * rank + i}, 1, MPI_INT, next, 1, MPI_COMM_WORLD);
    for (int done = 0; done < 3;)
        done += finish_some(way, requests);
    MPI_Waitany(3, requests, &index, MPI_STATUS_IGNORE);
    show("wait", (int[]){way, room[0], room[1], room[2], index == MPI_UNDEFINED}, 5);
}

static void odd_ends(void) {
    static MPI_Request request;
    int number = rank;
    int room = -1;
    int is_done = 0;
    MPI_Status status;
    MPI_Sendrecv_replace(&number, 1, MPI_INT, next, 2, previous, 2, MPI_COMM_WORLD, &status);
    MPI_Sendrecv(&number, 1, MPI_INT, 0, 3, &room, 1, MPI_INT, 0, 3, MPI_COMM_SELF, &status);
    show("self", &room, 1);
    MPI_Sendrecv(&rank, 1, MPI_INT, next > 0 ? next : MPI_PROC_NULL, 4, &room, 1, MPI_INT,
                 rank > 0 ? previous : MPI_PROC_NULL, 4, MPI_COMM_WORLD, &status);
    show_status("edge", &status);
    MPI_Isend(&visits, 1, MPI_INT, next, 7, MPI_COMM_WORLD, &request);
    MPI_Request_free(&request);
    MPI_Irecv(&room, 1, MPI_INT, previous, 7, MPI_COMM_WORLD, &request);
    while (!is_done)
        MPI_Test(&request, &is_done, &status);
    MPI_Wait(&request, &status);
    show("freed", &room, 1);
}

// Maps of the form a x + b, one after another: an operation that does not commute.
// NOLINTNEXTLINE(readability-non-const-parameter): MPI fixes the type
static void compose(void *in, void *in_out, int *count, MPI_Datatype *type) {
    int bytes = 0;
    MPI_Type_size(*type, &bytes);
    const size_t step = (size_t)bytes / sizeof(int);
    for (size_t i = 0; i < (size_t)*count * step; i += step) {
        const int *first = (int *)in + i;
        int *second = (int *)in_out + i;
        second[1] = (second[0] * first[1] + second[1]) % 10007;
        second[0] = second[0] * first[0] % 10007;
    }
}

static void reduce_basic_types(MPI_Comm comm) {
    const MPI_Op ops[] = {MPI_SUM, MPI_PROD, MPI_MAX,  MPI_MIN, MPI_LAND,
                          MPI_LOR, MPI_LXOR, MPI_BAND, MPI_BOR, MPI_BXOR};
    for (int i = 0; i < 10; i++) {
        int numbers[7] = {rank % 3 - 1, rank % 2 + 1, -3, rank > 1, 0, 2 - rank % 4, 1};
        unsigned char byte = (unsigned char)(i < 2 ? 1 : 100 * rank);
        long long wide = i == 1 ? -2 : (rank - 2LL) * 5000000000;
        double real = rank % 4 + 0.5;
        MPI_Allreduce(MPI_IN_PLACE, numbers, 7, MPI_INT, ops[i], comm);
        MPI_Allreduce(MPI_IN_PLACE, &byte, 1, MPI_UNSIGNED_CHAR, ops[i], comm);
        MPI_Allreduce(MPI_IN_PLACE, &wide, 1, MPI_LONG_LONG, ops[i], comm);
        MPI_Allreduce(MPI_IN_PLACE, &real, 1, MPI_DOUBLE, ops[i % 4], comm);
        show("allreduce", numbers, 7);
        printf("%d op %d: %d %lld %g\n", rank, i, byte, wide, real);
    }
    struct {
        double value;
        int at;
    } pairs[2] = {{rank % 3, rank}, {-rank, rank}}, best[2];
    MPI_Allreduce(pairs, best, 2, MPI_DOUBLE_INT, MPI_MAXLOC, comm);
    MPI_Allreduce(MPI_IN_PLACE, pairs, 2, MPI_DOUBLE_INT, MPI_MINLOC, comm);
    show("located", (int[]){best[0].at, best[1].at, pairs[0].at, pairs[1].at}, 4);
}

static void reduce_in_order(MPI_Comm comm, int own, int root) {
    const int maps[4] = {rank + 2, 3 * rank + 1, 5, rank};
    int results[4][4] = {{0}};
    int sum = rank;
    MPI_Datatype map = MPI_DATATYPE_NULL;
    MPI_Op op = MPI_OP_NULL;
    MPI_Type_contiguous(2, MPI_INT, &map);
    MPI_Type_commit(&map);
    MPI_Op_create(compose, 0, &op);
    MPI_Allreduce(maps, results[0], 2, map, op, comm);
    MPI_Scan(maps, results[1], 2, map, op, comm);
    MPI_Exscan(maps, results[2], 2, map, op, comm);
    MPI_Reduce(maps, results[3], 2, map, op, root, comm);
    MPI_Reduce(own == root ? MPI_IN_PLACE : &sum, &sum, 1, MPI_INT, MPI_SUM, root, comm);
    MPI_Bcast(results[3], 2, map, root, comm);
    for (int i = 0; i < 4; i++)
        show("composed", results[i], i == 2 && own == 0 ? 0 : 4);
    show("sum", &sum, 1);
    MPI_Op_free(&op);
    MPI_Type_free(&map);
}

static void move_even_blocks(MPI_Comm comm, int own, int count, int root) {
    int data[2 * MOST_RANKS];
    int room[2 * MOST_RANKS] = {0};
    for (int i = 0; i < 2 * count; i++)
        data[i] = 1000 * rank + i;
    MPI_Gather(data, 2, MPI_INT, room, 2, MPI_INT, root, comm);
    show("gather", room, own == root ? 2 * count : 0);
    MPI_Scatter(data, 2, MPI_INT, room, 2, MPI_INT, root, comm);
    show("scatter", room, 2);
    MPI_Allgather(data, 2, MPI_INT, room, 2, MPI_INT, comm);
    show("allgather", room, 2 * count);
    MPI_Alltoall(data, 2, MPI_INT, room, 2, MPI_INT, comm);
    show("alltoall", room, 2 * count);
    MPI_Alltoall(MPI_IN_PLACE, 0, MPI_INT, room, 1, MPI_INT, comm);
    MPI_Allgather(MPI_IN_PLACE, 0, MPI_INT, data, 1, MPI_INT, comm);
    MPI_Gather(own == root ? MPI_IN_PLACE : room, 1, MPI_INT, data + count, 1, MPI_INT, root, comm);
    show("in place", room, 2 * count);
    show("in place", data, 2 * count);
}

static void move_uneven_blocks(MPI_Comm comm, int own, int count, int root) {
    int data[3 * MOST_RANKS];
    int room[3 * MOST_RANKS] = {0};
    int counts[MOST_RANKS];
    int mutual[MOST_RANKS];
    int places[MOST_RANKS];
    for (int i = 0; i < 3 * count; i++)
        data[i] = 1000 * rank + i;
    for (int i = 0; i < count; i++) {
        counts[i] = i % 3;
        mutual[i] = (i + own) % 3;
        places[i] = 3 * (count - 1 - i);
    }
    MPI_Gatherv(data, own % 3, MPI_INT, room, counts, places, MPI_INT, root, comm);
    show("gatherv", room, 3 * count);
    MPI_Allgatherv(data + 1, own % 3, MPI_INT, room, counts, places, MPI_INT, comm);
    show("allgatherv", room, 3 * count);
    MPI_Scatterv(data, counts, places, MPI_INT, room, own % 3, MPI_INT, root, comm);
    show("scatterv", room, 3);
    MPI_Alltoallv(data, mutual, places, MPI_INT, room, mutual, places, MPI_INT, comm);
    show("alltoallv", room, 3 * count);
}

static void collectives(MPI_Comm comm) {
    int own = 0;
    int count = 0;
    MPI_Comm_rank(comm, &own);
    MPI_Comm_size(comm, &count);
    show("communicator", (int[]){own, count}, 2);
    reduce_basic_types(comm);
    reduce_in_order(comm, own, count / 2);
    move_even_blocks(comm, own, count, count - 1);
    move_uneven_blocks(comm, own, count, count / 3);
}

// A message of one communicator is never taken by a receive of another.
static void communicators(void) {
    MPI_Comm parts[4];
    MPI_Request requests[2];
    int room[2] = {0};
    MPI_Comm_split(MPI_COMM_WORLD, rank % 2, -rank, &parts[0]);
    MPI_Comm_split(MPI_COMM_WORLD, rank == 1 ? MPI_UNDEFINED : rank / 6, rank * 3 % 5, &parts[1]);
    MPI_Comm_dup(parts[1] == MPI_COMM_NULL ? MPI_COMM_SELF : parts[1], &parts[2]);
    MPI_Comm_dup(MPI_COMM_WORLD, &parts[3]);
    MPI_Isend(&rank, 1, MPI_INT, next, 0, parts[3], &requests[0]);
    MPI_Isend(&visits, 1, MPI_INT, next, 0, MPI_COMM_WORLD, &requests[1]);
    MPI_Recv(&room[0], 1, MPI_INT, MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    MPI_Recv(&room[1], 1, MPI_INT, MPI_ANY_SOURCE, 0, parts[3], MPI_STATUS_IGNORE);
    MPI_Waitall(2, requests, MPI_STATUSES_IGNORE);
    show("apart", room, 2);
    for (int i = 0; i < 4; i++) {
        if (parts[i] == MPI_COMM_NULL)
            continue;
        collectives(parts[i]);
        MPI_Comm_free(&parts[i]);
    }
}

static void say_goodbye(void) {
    int is_finalized = 0;
    MPI_Finalized(&is_finalized);
    show("finalized", &is_finalized, 1);
}

int main(int argc, char **argv) {
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    next = (rank + 1) % size;
    previous = (rank + size - 1) % size;
    atexit(say_goodbye);
    own_state(argc, argv);
    keep_order();
    for (int way = 0; way < 5; way++)
        wait_and_test(way);
    odd_ends();
    communicators();
    MPI_Finalize();
    exit(0);
}
