// A master hands each task to whichever worker answers first. Near workers get more of them.
#include "mgen-mpi.h"

#include <stdio.h>
#include <stdlib.h>

enum { TASKS = 2000, ANSWER_BYTES = 64, WORK = 1, STOP = 2 };

static const double TASK_SECONDS = 20e-6;

static void lead(int size) {
    int *counts = calloc((size_t)size, sizeof *counts);
    char answer[ANSWER_BYTES];
    for (int task = 0; task < TASKS + size - 1; task++) {
        MPI_Status status;
        MPI_Recv(answer, ANSWER_BYTES, MPI_BYTE, MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &status);
        MPI_Send(&task, 1, MPI_INT, status.MPI_SOURCE, task < TASKS ? WORK : STOP, MPI_COMM_WORLD);
        counts[status.MPI_SOURCE] += task < TASKS;
    }
    printf("rank 1 did %d tasks, and rank %d did %d\n", counts[1], size - 1, counts[size - 1]);
    free(counts);
}

static void work(void) {
    const char answer[ANSWER_BYTES] = "";
    for (;;) {
        MPI_Status status;
        int task = 0;
        MPI_Send(answer, ANSWER_BYTES, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
        MPI_Recv(&task, 1, MPI_INT, 0, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
        if (status.MPI_TAG == STOP)
            return;
        MGEN_Compute(TASK_SECONDS);
    }
}

int main(int argc, char **argv) {
    int rank = 0;
    int size = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (rank > 0)
        work();
    else if (size > 1)
        lead(size);
    MPI_Finalize();
    return 0;
}
