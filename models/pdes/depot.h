// Where parcels and tallies wait for the workers of a rank.
#ifndef TAICO_MODELS_PDES_DEPOT_H
#define TAICO_MODELS_PDES_DEPOT_H

#include "models/pdes/blocks.h"

#include <stdalign.h>
#include <stdatomic.h>
#include <stdlib.h>

typedef struct Parcel {
    struct Parcel *next;
    size_t capacity;
    // The rest is what travels between ranks.
    uint32_t to;
    uint32_t parity; // of the meetings that its sender had been to
    uint32_t size;
    alignas(8) char bytes[];
} Parcel;

// Any thread may add to it, and one takes.
typedef struct {
    alignas(CACHE_LINE) _Atomic(Parcel *) newest;
} Pile;

// What a worker brings to a meeting.
typedef struct {
    alignas(CACHE_LINE) Instant earliest;
    Instant latest;
    uint64_t letters; // that it sent since the meeting before
    uint64_t executed;
    uint64_t undone;
    double busy;   // seconds since the round began
    double waited; // seconds, in the round before
    bool has_failed;
    bool has_backlog; // of output
} Tally;

// A quick worker may be one meeting ahead of a slow one, so there are two of each: for even
// meetings, and for odd ones.
typedef struct {
    Pile *piles[2];              // for each thread
    Tally *tallies[2];           // of each worker of every rank
    Pile *abroad;                // for other ranks
    atomic_bool has_lost_parcel; // for want of memory
} Depot;

// NULL if there is no memory.
static inline Parcel *parcel_new(size_t capacity) {
    Parcel *parcel = malloc(sizeof *parcel + capacity);
    if (parcel)
        *parcel = (Parcel){.capacity = capacity};
    return parcel;
}

static inline void parcels_free(Parcel *parcel) {
    while (parcel) {
        Parcel *next = parcel->next;
        free(parcel);
        parcel = next;
    }
}

static inline void pile_add(Pile *pile, Parcel *parcel) {
    parcel->next = atomic_load_explicit(&pile->newest, memory_order_relaxed);
    while (!atomic_compare_exchange_weak(&pile->newest, &parcel->next, parcel))
        continue;
}

// All of them, the oldest first.
static inline Parcel *pile_take(Pile *pile) {
    if (!atomic_load_explicit(&pile->newest, memory_order_relaxed))
        return NULL;
    Parcel *oldest = NULL;
    for (Parcel *parcel = atomic_exchange(&pile->newest, NULL); parcel;) {
        Parcel *older = parcel->next;
        parcel->next = oldest;
        oldest = parcel;
        parcel = older;
    }
    return oldest;
}

#endif
