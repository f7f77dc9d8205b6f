// How a workload tells a modelled machine what its events cost.
#ifndef TAICO_MODELS_PDES_WORK_H
#define TAICO_MODELS_PDES_WORK_H

#include "taico/pdes.h"

// The machine takes a cycle for each step. The kernel itself ignores them.
void process_note_work(TaicoProcess *self, uint64_t steps);

#endif
