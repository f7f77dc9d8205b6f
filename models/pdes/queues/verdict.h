// Whether a run on the event kernel was long enough.
#ifndef TAICO_MODELS_PDES_QUEUES_VERDICT_H
#define TAICO_MODELS_PDES_QUEUES_VERDICT_H

#include "models/pdes/queues/engine.h"

// The time of a further run that may meet the precision, or 0 for none.
double verdict_next_time(const Model *model, const EventsRequest *request,
                         const EventsAnswer *answer);

void verdict_warn(const Model *model, const EventsRequest *request, const EventsAnswer *answer);

#endif
