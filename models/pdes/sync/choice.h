// Choosing the synchroniser and the threads, and checking what the user chose.
#ifndef TAICO_MODELS_PDES_SYNC_CHOICE_H
#define TAICO_MODELS_PDES_SYNC_CHOICE_H

#include "models/pdes/sync/sync.h"

// Of the options that do not depend on the workers.
void choice_fill_defaults(Kernel *kernel);

// Fills in the defaults of all options, and the result's synchroniser, reason and threads.
// `processors` are those of each rank.
void choice_make(Arena *arena, Kernel *kernel, uint32_t ranks, uint32_t processors);

// Runs the chosen synchroniser. If the choice was left open, it may change its mind.
void choice_run(Worker *worker);

#endif
