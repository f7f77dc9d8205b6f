// From samples to a value and its interval. docs/answers.md gives the method in words.
#ifndef TAICO_MODELS_MARKOV_ESTIMATE_H
#define TAICO_MODELS_MARKOV_ESTIMATE_H

#include "models/markov/samples.h"

// Why an interval was widened, and may still deserve less trust than it claims. Of several reasons,
// the last in this order is given.
typedef enum {
    DOUBT_NONE,
    DOUBT_RARE,          // few samples left a bound of the measure
    DOUBT_NO_SPREAD,     // all samples agree, so their spread says nothing
    DOUBT_NEVER_CHANGED, // the value sat at a bound throughout
    DOUBT_NO_CALLS,      // it is an average over calls, and there were none
    DOUBT_TIMED,         // the replicas rise and fall together
    DOUBT_DRIFTING,      // the two halves of the run disagree
    DOUBT_COUNT,
} Doubt;

typedef struct {
    double value;
    double low; // a 95% interval
    double high;
    bool has_count; // the measure has one counter, and its total fits
    int64_t count;
    Doubt doubt;
} Estimate;

// There must be at least one sample.
Estimate estimate_measure(const Samples *samples, uint32_t index);

#endif
