// What the kernel does with a process, beside what its handlers may.
#ifndef TAICO_MODELS_PDES_PROCESS_H
#define TAICO_MODELS_PDES_PROCESS_H

#include "models/pdes/kernel.h"

// To at least that size.
void process_grow_memory(Worker *worker, Process *process, size_t size);
void process_drop_memory(Worker *worker, Process *process);

#endif
