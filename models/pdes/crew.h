// The workers of a rank, each on a thread of its own.
#ifndef TAICO_MODELS_PDES_CREW_H
#define TAICO_MODELS_PDES_CREW_H

#include "models/pdes/kernel.h"

typedef struct Crew Crew;

// Starts the threads, which wait. If the arena is freed before crew_work, they end.
Crew *crew_hire(Arena *arena, Kernel *kernel);

// Runs the model, with this thread as the first worker, and fills in the result, but for what the
// workers have counted. Sets the error if one of them failed.
Counts crew_work(Crew *crew, Error *error);

#endif
