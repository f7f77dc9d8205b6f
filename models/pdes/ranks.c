// MPI keeps the messages from one rank in order, so a tally marks the end of its rank's parcels.
#include "models/pdes/ranks.h"

#include "models/pdes/barrier.h"
#include "support/monitor.h"

#include <mpi.h>

enum { TAG_EVEN_TALLIES, TAG_ODD_TALLIES, TAG_PARCEL };
enum { MOST_IN_FLIGHT = 256, LABEL = offsetof(Parcel, bytes) - offsetof(Parcel, to) };

struct Ranks {
    MPI_Comm world;
    Team team;
    Depot *depot;
    uint32_t threads;
    bool is_crowded;
    uint32_t reported[2]; // ranks whose tallies of each parity have come
    uint32_t oldest;      // of the ring of messages in flight
    uint32_t in_flight;
    MPI_Request requests[MOST_IN_FLIGHT];
    Parcel *parcels[MOST_IN_FLIGHT]; // NULL for tallies
};

uint32_t taico_join_ranks(void) {
    Team team;
    return team_join(&team) ? team.rank : 0;
}

void taico_leave_ranks(void) {
    if (team_is_joined())
        team_leave();
}

bool ranks_open(Ranks **ranks, Error *error) {
    *ranks = NULL;
    if (!team_is_joined())
        return true;
    Ranks opened = {.team = team_of_world()};
    if (opened.team.size == 1)
        return true;
    MPI_Comm_dup(MPI_COMM_WORLD, &opened.world);
    Ranks *copy = malloc(sizeof *copy);
    if (ranks_least(&opened, copy != NULL) == 0 || !copy) {
        MPI_Comm_free(&opened.world);
        free(copy);
        return error_out_of_memory(error);
    }
    *copy = opened;
    *ranks = copy;
    return true;
}

void ranks_close(Ranks *ranks) {
    if (ranks)
        MPI_Comm_free(&ranks->world);
    free(ranks);
}

const Team *ranks_team(const Ranks *ranks) {
    return ranks ? &ranks->team : NULL;
}

uint32_t ranks_least(Ranks *ranks, uint32_t value) {
    if (ranks)
        MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_UINT32_T, MPI_MIN, ranks->world);
    return value;
}

bool ranks_agree(Ranks *ranks, Error *error) {
    if (!ranks)
        return error->kind == ERROR_NONE;
    const uint32_t failed =
        ranks_least(ranks, error->kind == ERROR_NONE ? NO_ID : ranks->team.rank);
    if (failed != NO_ID)
        MPI_Bcast(error, sizeof *error, MPI_BYTE, (int)failed, ranks->world);
    return failed == NO_ID;
}

void ranks_broadcast(Ranks *ranks, void *bytes, size_t size) {
    if (ranks)
        MPI_Bcast(bytes, (int)size, MPI_BYTE, 0, ranks->world);
}

void ranks_add_up(Ranks *ranks, uint64_t *values, size_t count) {
    if (ranks)
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_UINT64_T, MPI_SUM, ranks->world);
}

void ranks_attach(Ranks *ranks, Depot *depot, uint32_t threads, bool is_crowded) {
    ranks->depot = depot;
    ranks->threads = threads;
    ranks->is_crowded = is_crowded;
}

static Tally *tallies_of(const Ranks *ranks, uint32_t parity, uint32_t rank) {
    return ranks->depot->tallies[parity] + (size_t)rank * ranks->threads;
}

// The sender waits until the message is taken, so it must be taken even with no room for it.
static void lose_parcel(Ranks *ranks, MPI_Message *message) {
    MPI_Comm_set_errhandler(ranks->world, MPI_ERRORS_RETURN);
    MPI_Mrecv(NULL, 0, MPI_BYTE, message, MPI_STATUS_IGNORE);
    MPI_Comm_set_errhandler(ranks->world, MPI_ERRORS_ARE_FATAL);
    ranks->depot->has_lost_parcel = true;
}

static void receive_parcel(Ranks *ranks, MPI_Message *message, int size) {
    Parcel *parcel = parcel_new((size_t)size - LABEL);
    if (!parcel) {
        lose_parcel(ranks, message);
        return;
    }
    MPI_Mrecv((char *)parcel + offsetof(Parcel, to), size, MPI_BYTE, message, MPI_STATUS_IGNORE);
    pile_add(&ranks->depot->piles[parcel->parity][parcel->to % ranks->threads], parcel);
}

static void receive_all(Ranks *ranks) {
    for (;;) {
        int has_come = 0;
        int size = 0;
        MPI_Message message = MPI_MESSAGE_NULL;
        MPI_Status status;
        MPI_Improbe(MPI_ANY_SOURCE, MPI_ANY_TAG, ranks->world, &has_come, &message, &status);
        if (!has_come)
            return;
        MPI_Get_count(&status, MPI_BYTE, &size);
        if (status.MPI_TAG == TAG_PARCEL) {
            receive_parcel(ranks, &message, size);
            continue;
        }
        Tally *tallies = tallies_of(ranks, (uint32_t)status.MPI_TAG, (uint32_t)status.MPI_SOURCE);
        MPI_Mrecv(tallies, size, MPI_BYTE, &message, MPI_STATUS_IGNORE);
        ranks->reported[status.MPI_TAG]++;
    }
}

static void free_delivered(Ranks *ranks) {
    while (ranks->in_flight > 0) {
        int is_delivered = 0;
        MPI_Test(&ranks->requests[ranks->oldest], &is_delivered, MPI_STATUS_IGNORE);
        if (!is_delivered)
            return;
        free(ranks->parcels[ranks->oldest]);
        ranks->oldest = (ranks->oldest + 1) % MOST_IN_FLIGHT;
        ranks->in_flight--;
    }
}

static void keep_moving(Ranks *ranks, double waiting_since) {
    pause_since(waiting_since, ranks->is_crowded);
    receive_all(ranks);
    free_delivered(ranks);
}

// The parcel, if there is one, holds the bytes, and is freed afterwards.
static void send(Ranks *ranks, uint32_t rank, int tag, const void *bytes, size_t size,
                 Parcel *parcel) {
    for (const double start = seconds_now(); ranks->in_flight == MOST_IN_FLIGHT;)
        keep_moving(ranks, start);
    const uint32_t slot = (ranks->oldest + ranks->in_flight++) % MOST_IN_FLIGHT;
    ranks->parcels[slot] = parcel;
    MPI_Request request = MPI_REQUEST_NULL;
    MPI_Isend(bytes, (int)size, MPI_BYTE, (int)rank, tag, ranks->world, &request);
    // NOLINTNEXTLINE(clang-analyzer-optin.mpi.MPI-Checker): free_delivered completes it
    ranks->requests[slot] = request;
}

void ranks_pump(Ranks *ranks) {
    for (Parcel *parcel = pile_take(ranks->depot->abroad); parcel;) {
        Parcel *next = parcel->next;
        send(ranks, parcel->to / ranks->threads, TAG_PARCEL, (char *)parcel + offsetof(Parcel, to),
             LABEL + parcel->size, parcel);
        parcel = next;
    }
    receive_all(ranks);
    free_delivered(ranks);
}

void ranks_meet(Ranks *ranks, uint32_t parity) {
    const Team *team = &ranks->team;
    Tally *own = tallies_of(ranks, parity, team->rank);
    ranks_pump(ranks);
    for (uint32_t step = 1; step < team->size; step++) {
        send(ranks, (team->rank + step) % team->size, (int)parity, own,
             ranks->threads * sizeof *own, NULL);
    }
    const double start = seconds_now();
    while (ranks->reported[parity] + 1 < team->size || ranks->in_flight > 0)
        keep_moving(ranks, start);
    ranks->reported[parity] = 0;
}
