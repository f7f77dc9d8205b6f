// From counters to estimates. A sample is the counters of one replica over its measured steps, or,
// if there is only one replica, of one batch of those steps.
#ifndef TAICO_MODELS_MARKOV_SAMPLES_H
#define TAICO_MODELS_MARKOV_SAMPLES_H

#include "translator/model/model.h"

typedef struct {
    double value;
    double low; // a 95% interval
    double high;
    bool has_count; // the measure has one counter, and its total fits
    int64_t count;
    unsigned doubts; // a bit for each Doubt
} Estimate;

// Reasons to trust an interval less than it says.
typedef enum {
    DOUBT_NEVER_CHANGED, // the value sat at one of its bounds throughout
    DOUBT_NO_SPREAD,     // all samples agree, so their spread says nothing
    DOUBT_RARE,          // few samples left the bound
    DOUBT_DRIFTING,      // the two halves of the run disagree
    DOUBT_COUNT,
} Doubt;

// A weighted mean and sum of squared deviations, updated one value at a time.
typedef struct {
    double weight;
    double mean;
    double squares;
} Moments;

typedef struct {
    Moments value;
    Moments drift;      // of the second half's value less the first's
    uint32_t above_low; // samples whose value is above the measure's lower bound
    uint32_t below_high;
    double last;
    bool varies; // two samples of equal length have differed
} MeasureSamples;

typedef struct {
    const Model *model;
    uint32_t count;
    uint32_t drift_count;
    uint64_t steps;
    uint64_t last_length;
    uint64_t *totals; // of each counter; UINT64_MAX once it no longer fits
    MeasureSamples *measures;
} Samples;

// A replica's counters at one moment, and how many steps it had made.
typedef struct {
    const uint64_t *counters;
    uint64_t steps;
} Reading;

Samples samples_make(Arena *arena, const Model *model);
void samples_add(Samples *samples, Reading from, Reading to);
void samples_add_drift(Samples *samples, Reading from, Reading middle, Reading to);

// There must be at least one sample.
Estimate samples_estimate(const Samples *samples, uint32_t measure);

#endif
