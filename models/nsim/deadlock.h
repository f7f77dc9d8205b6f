// Says who waits for whom.
#ifndef TAICO_MODELS_NSIM_DEADLOCK_H
#define TAICO_MODELS_NSIM_DEADLOCK_H

#include "models/nsim/record.h"

// There is a waiter for each rank that has not ended, and NULL for the others.
_Noreturn void deadlock_report(Arena *arena, const NetJob *job, const Waiter **waiters,
                               const NetTotals *totals);

#endif
