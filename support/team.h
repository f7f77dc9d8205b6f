// The processes that mpirun started. They all run the same steps and reach the same decisions, and
// each does its share of the work in between. A NULL team is one process alone.
//
// When one fails and leaves, the others' next call fails too, so none waits for ever.
#ifndef TAICO_SUPPORT_TEAM_H
#define TAICO_SUPPORT_TEAM_H

#include "support/text.h"

typedef struct {
    uint32_t rank;
    uint32_t size;
    uint32_t neighbours; // on this machine, itself included
    uint32_t failed;     // the lowest rank known to have failed, or NO_ID
} Team;

typedef struct {
    uint32_t first;
    uint32_t count;
} Share;

// Starts MPI, if a launcher started this process.
bool team_join(Team *team);

// Whether MPI is started, by anyone; and then its ranks, which all must ask for together.
bool team_is_joined(void);
Team team_of_world(void);

// For going on together after a failure, which all must have met or been told of. Each gets the
// error of the lowest rank that failed.
void team_recover(Team *team, Error *error);

// The last call but one. Returns whether any process has failed, and then gives all its error.
bool team_part(Team *team, bool has_failed, Error *error);

// Waits for all, since the launcher ends the others as soon as one exits with a failure.
void team_leave(void);

static inline bool team_leads(const Team *team) {
    return !team || team->rank == 0;
}

static inline uint32_t team_size(const Team *team) {
    return team ? team->size : 1;
}

// This process's part of so many things.
Share team_share(const Team *team, uint32_t count);

// The processors that are this process's to use.
uint32_t team_threads(const Team *team);

// Whether so many threads in each process are more than the processors.
bool team_is_crowded(const Team *team, uint32_t threads);

// These fail through the arena.
uint64_t team_largest(Team *team, Arena *arena, uint64_t value);
uint64_t team_least(Team *team, Arena *arena, uint64_t value);
bool team_any(Team *team, Arena *arena, bool holds);

// Replaces the text with those of all processes, in the order of their ranks.
void team_gather(Team *team, Text *text);

// The same in place: each process has filled in its `own` items, where they belong.
void team_complete(Team *team, Arena *arena, void *items, uint32_t own, size_t item_size);

#endif
