// Finds which parts and elements must share a site.
#ifndef TAICO_MODELS_PDES_QUEUES_SITES_H
#define TAICO_MODELS_PDES_QUEUES_SITES_H

#include "models/pdes/queues/layout.h"

// Fills in the sites' members and formulas. The routes must have been studied.
void sites_find(Layout *layout);

#endif
