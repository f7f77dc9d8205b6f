// Output and failures travel to the first worker as events do, and can be cancelled like them. It
// lets them out in order, as GVT passes them.
#ifndef TAICO_MODELS_PDES_OUTPUT_H
#define TAICO_MODELS_PDES_OUTPUT_H

#include "models/pdes/kernel.h"

void output_hold(Worker *worker, const Event *letter);

// A failure among them ends the run.
void output_release(Worker *worker, Instant bound);

#endif
