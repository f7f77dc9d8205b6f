// The bandwidth of rings in random order, reckoned as HPC Challenge does: each rank swaps 2 MB with
// both of its neighbours, and the slowest counts. The result is the geometric mean over the rings.
#include <math.h>
#include <mpi.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { BYTES = 2000000, RINGS = 10 };

// Every rank draws the same.
static void shuffle(int *order, int size, uint64_t *state) {
    for (int i = 0; i < size; i++) {
        *state = *state * 6364136223846793005U + 1442695040888963407U;
        const int other = (int)((*state >> 33) % (uint64_t)(i + 1));
        order[i] = order[other];
        order[other] = i;
    }
}

static double time_ring(char *buffers, int left, int right) {
    MPI_Request requests[4];
    MPI_Barrier(MPI_COMM_WORLD);
    const double start = MPI_Wtime();
    MPI_Irecv(buffers, BYTES, MPI_BYTE, left, 0, MPI_COMM_WORLD, &requests[0]);
    MPI_Irecv(buffers + BYTES, BYTES, MPI_BYTE, right, 1, MPI_COMM_WORLD, &requests[1]);
    MPI_Isend(buffers + 2L * BYTES, BYTES, MPI_BYTE, right, 0, MPI_COMM_WORLD, &requests[2]);
    MPI_Isend(buffers + 2L * BYTES, BYTES, MPI_BYTE, left, 1, MPI_COMM_WORLD, &requests[3]);
    MPI_Waitall(4, requests, MPI_STATUSES_IGNORE);
    return MPI_Wtime() - start;
}

int main(int argc, char **argv) {
    int rank = 0;
    int size = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    char *buffers = calloc(3, BYTES);
    int *order = calloc((size_t)size, sizeof *order);
    uint64_t state = 1;
    double logarithms = 0;
    for (int ring = 0; ring < RINGS; ring++) {
        int place = 0;
        shuffle(order, size, &state);
        while (order[place] != rank)
            place++;
        double seconds =
            time_ring(buffers, order[(place + size - 1) % size], order[(place + 1) % size]);
        MPI_Allreduce(MPI_IN_PLACE, &seconds, 1, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
        logarithms += log(2.0 * BYTES / seconds);
    }
    if (rank == 0)
        printf("%.4f GB/s for each rank\n", exp(logarithms / RINGS) / 1e9);
    free(order);
    free(buffers);
    MPI_Finalize();
    return 0;
}
