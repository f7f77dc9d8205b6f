// Dynamic load balancing, after Nemoto, Nishi, Mitsuhashi and Narita.
#ifndef TAICO_MODELS_PDES_BALANCE_H
#define TAICO_MODELS_PDES_BALANCE_H

#include "models/pdes/kernel.h"

// All workers call it with the tallies of the round, and so decide alike.
void balance_after_round(Worker *worker, const Tally *tallies);

#endif
