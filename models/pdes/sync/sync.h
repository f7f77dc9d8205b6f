// The synchronisers. Each worker calls one, which executes all events, round by round.
#ifndef TAICO_MODELS_PDES_SYNC_SYNC_H
#define TAICO_MODELS_PDES_SYNC_SYNC_H

#include "models/pdes/execute.h"
#include "models/pdes/round.h"

typedef struct {
    const char *name;
    void (*run)(Worker *worker);
    bool needs_lookahead;
    bool is_optimistic;
    bool has_horizons;
} Synchroniser;

extern const Synchroniser SEQUENTIAL;
extern const Synchroniser TIME_DRIVEN;
extern const Synchroniser TIME_BUCKETS;
extern const Synchroniser MOVING_WINDOW;
extern const Synchroniser BREATHING_TIME_BUCKETS;
extern const Synchroniser BREATHING_SPACE_TIME_BUCKETS;
extern const Synchroniser TIME_WARP;

// NULL for TAICO_AUTO, and for what is none.
const Synchroniser *synchroniser_of(TaicoSync sync);

// One round of Time Buckets. False when no event is left.
bool time_buckets_round(Worker *worker);

#endif
