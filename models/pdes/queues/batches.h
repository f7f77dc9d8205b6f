// Intervals from one long run, by the means of its batches.
#ifndef TAICO_MODELS_PDES_QUEUES_BATCHES_H
#define TAICO_MODELS_PDES_QUEUES_BATCHES_H

#include "models/pdes/queues/layout.h"

enum { LEAST_BATCHES = 8 };

// A ratio of two sums, batch by batch.
typedef struct {
    uint32_t count;
    double above[BATCHES];
    double below[BATCHES];
} BatchRatio;

// Student's factors, by the degrees of freedom, which would take long to find for each measure.
typedef struct {
    double factors[BATCHES];
    bool are_short; // the batches are not much longer than the network takes to settle
} BatchRules;

BatchRules batch_rules(bool are_short);

typedef struct {
    double value;
    double half;  // of a 95% interval
    double below; // the sum
    bool drifts;  // neighbouring batches are too alike for them to be trusted
} BatchEstimate;

BatchEstimate batches_estimate(const BatchRatio *ratio, const BatchRules *rules);

// How clearly the numerators rise throughout, in standard errors of their mean step.
double batches_trend(const BatchRatio *ratio);

#endif
