// Finds which parts and elements must share a site.
#ifndef TAICO_MODELS_PDES_QUEUES_GROUPING_H
#define TAICO_MODELS_PDES_QUEUES_GROUPING_H

#include "models/pdes/queues/layout.h"

// Fills in the sites' members and formulas. The routes must have been studied.
void group_into_sites(Layout *layout);

#endif
