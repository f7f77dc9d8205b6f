// Where calls go: through branches and merges, to a queue or out of the network.
#ifndef TAICO_MODELS_PDES_QUEUES_ROUTES_H
#define TAICO_MODELS_PDES_QUEUES_ROUTES_H

#include "models/pdes/queues/parts.h"

enum { MOST_WAYS = 8 };

// Fills in each part's `ends` and `reads_state`.
void routes_study(Layout *layout);

// Links each site to those that its calls can reach.
void routes_link(const Layout *layout, TaicoModel *processes);

// The ways of a source's or server's calls, if they are few and taken by constant chances.
// Returns their number, or 0.
uint32_t routes_list_ways(const Layout *layout, uint32_t part, Way *ways);

Way route_draw(const Visit *visit, const WorkerRecord *worker, uint32_t type);

#endif
