// Takes the regions' records, on the team's leader, and acts on them in the order of their times.
#ifndef TAICO_MODELS_NSIM_LEDGER_H
#define TAICO_MODELS_NSIM_LEDGER_H

#include "models/nsim/region.h"

typedef struct Ledger Ledger;

Ledger *ledger_open(Arena *arena, const World *world);

// Sets the callbacks and their context.
void ledger_equip(Ledger *ledger, TaicoOptions *options);

// After the run, which gave this error or NULL. Fails with the true cause.
NetResult ledger_close(Ledger *ledger, const char *error);

#endif
