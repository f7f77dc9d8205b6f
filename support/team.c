#include "support/team.h"

#include "support/bits.h"
#include "support/parallel.h"

#include <limits.h>
#include <mpi.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

bool team_is_joined(void) {
    int has_started = 0;
    int has_ended = 0;
    MPI_Initialized(&has_started);
    MPI_Finalized(&has_ended);
    return has_started && !has_ended;
}

Team team_of_world(void) {
    int rank = 0;
    int size = 0;
    int neighbours = 0;
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &neighbours);
    MPI_Comm_free(&machine);
    return (Team){(uint32_t)rank, (uint32_t)size, (uint32_t)neighbours, NO_ID};
}

bool team_join(Team *team) {
    if (!getenv("OMPI_COMM_WORLD_SIZE") && !getenv("PMIX_RANK"))
        return false;
    int level = 0;
    if (!team_is_joined())
        MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &level);
    *team = team_of_world();
    return true;
}

// Every exchange begins with this one, and so does leaving. Returns the largest value.
static uint64_t meet(Team *team, bool has_failed, uint64_t value) {
    uint64_t values[] = {has_failed ? team->size - team->rank : 0, value};
    MPI_Allreduce(MPI_IN_PLACE, values, COUNT_OF(values), MPI_UINT64_T, MPI_MAX, MPI_COMM_WORLD);
    if (values[0] > 0)
        team->failed = team->size - (uint32_t)values[0];
    return values[1];
}

void team_recover(Team *team, Error *error) {
    if (!team)
        return;
    if (team->failed == NO_ID)
        meet(team, true, 0);
    MPI_Bcast(error, sizeof *error, MPI_BYTE, (int)team->failed, MPI_COMM_WORLD);
    team->failed = NO_ID;
}

bool team_part(Team *team, bool has_failed, Error *error) {
    if (team->failed == NO_ID)
        meet(team, has_failed, 0);
    if (team->failed == NO_ID)
        return false;
    team_recover(team, error);
    return true;
}

void team_leave(void) {
    MPI_Barrier(MPI_COMM_WORLD);
    MPI_Finalize();
}

Share team_share(const Team *team, uint32_t count) {
    if (!team)
        return (Share){0, count};
    const uint32_t first = (uint32_t)((uint64_t)count * team->rank / team->size);
    return (Share){first, (uint32_t)((uint64_t)count * (team->rank + 1) / team->size) - first};
}

uint32_t team_threads(const Team *team) {
    const uint32_t allowed = min_u32(processor_count(), MAX_THREADS);
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    if (!team || online < 1)
        return allowed;
    return min_u32(allowed, max_u32((uint32_t)online / team->neighbours, 1));
}

bool team_is_crowded(const Team *team, uint32_t threads) {
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    return threads > processor_count() || (team && (long)threads * team->neighbours > online);
}

uint64_t team_largest(Team *team, Arena *arena, uint64_t value) {
    if (!team)
        return value;
    const uint64_t largest = meet(team, false, value);
    if (team->failed != NO_ID)
        arena_fail(arena, ERROR_FAILED, "rank %u has failed", team->failed);
    return largest;
}

uint64_t team_least(Team *team, Arena *arena, uint64_t value) {
    return UINT64_MAX - team_largest(team, arena, UINT64_MAX - value);
}

bool team_any(Team *team, Arena *arena, bool holds) {
    return team_largest(team, arena, holds) != 0;
}

typedef struct {
    Team *team;
    char *bytes;
    size_t size; // of this process's
    Text *text;  // that is to hold the result, or NULL if the bytes have room for it
} Exchange;

// Whatever can fail comes before a meeting.
static void exchange(Arena *scratch, void *context) {
    const Exchange *job = context;
    Team *team = job->team;
    int *sizes = NEW_ARRAY(scratch, int, team->size);
    int *starts = NEW_ARRAY(scratch, int, team->size);
    const int own = (int)min_u64(job->size, INT_MAX);
    team_largest(team, scratch, 0);
    MPI_Allgather(&own, 1, MPI_INT, sizes, 1, MPI_INT, MPI_COMM_WORLD);
    size_t total = 0;
    for (uint32_t rank = 0; rank < team->size; rank++) {
        starts[rank] = (int)total;
        total += (size_t)sizes[rank];
        if (total >= INT_MAX)
            arena_fail(scratch, ERROR_FAILED,
                       "the ranks have more than 2 GB to exchange; use fewer --replicas");
    }
    char *all = job->text ? arena_alloc(scratch, total, 1) : job->bytes;
    if (job->text)
        memcpy(all + starts[team->rank], job->bytes, job->size);
    team_largest(team, scratch, 0);
    MPI_Allgatherv(MPI_IN_PLACE, 0, MPI_BYTE, all, sizes, starts, MPI_BYTE, MPI_COMM_WORLD);
    if (job->text) {
        text_clear(job->text);
        text_append(job->text, all, total);
    }
}

void team_gather(Team *team, Text *text) {
    Exchange job = {team, text->data, text->length, text};
    if (team)
        arena_with_scratch(text->arena, exchange, &job);
}

void team_complete(Team *team, Arena *arena, void *items, uint32_t own, size_t item_size) {
    Exchange job = {team, items, own * item_size, NULL};
    if (team)
        arena_with_scratch(arena, exchange, &job);
}
