// A site as a logical process.
#ifndef TAICO_MODELS_PDES_QUEUES_SITE_H
#define TAICO_MODELS_PDES_QUEUES_SITE_H

#include "models/pdes/queues/visit.h"

// The schedule is read while the processes run.
void sites_add(const Schedule *schedule, TaicoModel *processes);

#endif
