// One all-to-all, of as many bytes for each pair as the argument says. With a second argument it
// has no buffers, which suits --no-payload.
#include <mpi.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    int rank = 0;
    int size = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    const int bytes = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 4;
    char *data = argc > 2 ? NULL : calloc((size_t)size, (size_t)bytes);
    char *room = argc > 2 ? NULL : calloc((size_t)size, (size_t)bytes);

    const double start = MPI_Wtime();
    MPI_Alltoall(data, bytes, MPI_BYTE, room, bytes, MPI_BYTE, MPI_COMM_WORLD);
    if (rank == 0)
        printf("rank 0 of %d took %.3f us\n", size, 1e6 * (MPI_Wtime() - start));

    free(data);
    free(room);
    MPI_Finalize();
    return 0;
}
