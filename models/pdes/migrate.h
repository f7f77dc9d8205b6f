// Moving processes, with their state and pending events, to other workers.
#ifndef TAICO_MODELS_PDES_MIGRATE_H
#define TAICO_MODELS_PDES_MIGRATE_H

#include "models/pdes/kernel.h"

// All workers call it together, at GVT. Each gives some of its processes to one other.
void migrate(Worker *worker, const IdList *processes, uint32_t to);

// A letter about a process that moves.
void migrate_receive(Worker *worker, const Event *letter);

#endif
