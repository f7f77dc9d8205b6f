// A round ends with a meeting at which the workers find GVT: the earliest instant at which
// anything can still happen. What lies before it is final.
#ifndef TAICO_MODELS_PDES_ROUND_H
#define TAICO_MODELS_PDES_ROUND_H

#include "models/pdes/kernel.h"

// Acts on the letters that were fetched.
void round_read_mail(Worker *worker);

// A meeting within a round; the mail is left to read. Returns the least of all `earliest`, the
// most of all `latest`, and the sum of the letters.
Tally round_meet(Worker *worker, Instant earliest, Instant latest);

// The same, for the mail alone, which it reads.
void round_deliver(Worker *worker);

// Ends the round: finds GVT, frees the history before it, lets output out, and perhaps balances.
// Returns false when no event is left.
bool round_next(Worker *worker);

#endif
