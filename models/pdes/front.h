// The first pending event of each of a worker's processes. Moving Time Window and the two
// breathing synchronisers execute at most those in a round.
#ifndef TAICO_MODELS_PDES_FRONT_H
#define TAICO_MODELS_PDES_FRONT_H

#include "models/pdes/kernel.h"

typedef struct {
    Entries firsts; // in order
    Entries behind; // a first
    Instant cut;    // of the earliest event that is in neither list
    uint32_t quota;
} Front;

// Takes both lists out of the agenda. So that a round's work stays in proportion to what it
// commits, it stops at a multiple of what the last round committed.
void front_take(Worker *worker, Front *front);

// Executes the firsts and holds their sends, as far as the budget goes; the rest go back.
void front_speculate(Worker *worker, Front *front);

static inline Instant front_latest(const Front *front) {
    const Entries *firsts = &front->firsts;
    return firsts->count > 0 ? entry_instant(&firsts->items[firsts->count - 1]) : (Instant){0, 0};
}

// The earliest that an event which stays pending could reach another process.
Instant front_reach_of_pending(const Worker *worker, const Front *front);

// The earliest of the events that the firsts have sent.
Instant front_earliest_held(const Worker *worker);

// Commits the firsts that are before the bound, and before their processes' horizons if there
// are any. Undoes the others.
void front_settle(Worker *worker, Front *front, Instant bound);

// Puts back the events behind the firsts.
void front_end(Worker *worker, Front *front, uint32_t committed);

#endif
