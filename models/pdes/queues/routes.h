// Where calls go: through branches and merges, to a queue or out of the network.
#ifndef TAICO_MODELS_PDES_QUEUES_ROUTES_H
#define TAICO_MODELS_PDES_QUEUES_ROUTES_H

#include "models/pdes/queues/visit.h"

// Fills in each part's `ends` and `reads_state`.
void routes_study(Layout *layout);

// Links each site to those that its calls can reach.
void routes_link(const Layout *layout, TaicoModel *processes);

// The queue that a call from this source or server comes to, or NO_ID.
uint32_t route_draw(const Visit *visit, uint32_t part, uint32_t type);

#endif
