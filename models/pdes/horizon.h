// Each process's horizon: the earliest instant at which an event could still reach it along the
// links. It is a search for shortest paths, in which workers tell one another of the links
// between them.
#ifndef TAICO_MODELS_PDES_HORIZON_H
#define TAICO_MODELS_PDES_HORIZON_H

#include "models/pdes/kernel.h"

typedef struct {
    Worker *worker;
    Instant limit;  // a later horizon would decide nothing
    Agenda reached; // whose links are yet to be followed
    IdList touched;
} Horizons;

Horizons horizons_make(Worker *worker);

// Sets all horizons back to NEVER.
void horizons_reset(Horizons *horizons, Instant limit);

// An event may reach the process, of any worker, at that instant.
void horizons_reach(Horizons *horizons, TaicoId id, Instant instant);

// The process, of this worker, may send from that instant on.
void horizons_leave(Horizons *horizons, TaicoId id, Instant instant);

// Follows the links until no horizon changes. All workers call it together.
void horizons_spread(Horizons *horizons);

#endif
