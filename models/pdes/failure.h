// Which process ended a run, for callers that tell of it in their own words. TaicoResult has only
// the whole message, and its layout is fixed.
#ifndef TAICO_MODELS_PDES_FAILURE_H
#define TAICO_MODELS_PDES_FAILURE_H

#include "taico/pdes.h"

enum { FAILURE_CAUSE_BYTES = 512 };

typedef struct {
    bool has_happened;
    TaicoId process;
    char when[40]; // "at time 5", or "at the end"
    char cause[FAILURE_CAUSE_BYTES];
} ProcessFailure;

// Of the model's last run. NULL unless taico_fail ended it, and on all ranks but the first.
const ProcessFailure *pdes_model_failure(const TaicoModel *model);

#endif
