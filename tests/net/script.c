// Carries out a script, in which each line is a rank, a letter and four numbers. After each wait it
// prints the time in picoseconds, and the source of a receive.
#include "mgen-mpi.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_REQUESTS = 256, ROOM = 1 << 30 };

static MPI_Request requests[MOST_REQUESTS];
static int is_receive[MOST_REQUESTS];
static int started;

static void carry_out(int rank, char letter, const long *numbers) {
    MPI_Status status;
    if (letter == 'c') {
        MGEN_Compute((double)numbers[0] * 1e-12);
    } else if (letter == 'm') {
        MGEN_Use_nic((int)numbers[0]);
        MGEN_Use_rendezvous((int)numbers[1]);
        MGEN_Use_zero_copy((int)numbers[2]);
        MGEN_Use_gap((double)numbers[3] * 1e-12);
    } else if (letter == 's') {
        MPI_Isend(NULL, (int)numbers[2], MPI_BYTE, (int)numbers[0], (int)numbers[1], MPI_COMM_WORLD,
                  &requests[started++]);
    } else if (letter == 'r') {
        is_receive[started] = 1;
        MPI_Irecv(NULL, ROOM, MPI_BYTE, (int)numbers[0], (int)numbers[1], MPI_COMM_WORLD,
                  &requests[started++]);
    } else {
        MPI_Wait(&requests[numbers[0]], &status);
        printf("%d %ld %.0f %d\n", rank, numbers[0], 1e12 * MPI_Wtime(),
               is_receive[numbers[0]] ? status.MPI_SOURCE : -1);
    }
}

int main(int argc, char **argv) {
    char line[100];
    int rank = 0;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    FILE *script = fopen(argv[1], "r");
    while (fgets(line, sizeof line, script)) {
        char *rest = NULL;
        long numbers[4];
        if (strtol(line, &rest, 10) != rank)
            continue;
        const char letter = rest[1];
        rest += 2;
        for (int i = 0; i < 4; i++)
            numbers[i] = strtol(rest, &rest, 10);
        carry_out(rank, letter, numbers);
    }
    fclose(script);
    return MPI_Finalize();
}
