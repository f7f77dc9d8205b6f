// What a run keeps of its counters. A sample is the counters of one replica over its measured
// steps, or, if there is only one replica, over one segment of those steps.
#ifndef TAICO_MODELS_MARKOV_SAMPLES_H
#define TAICO_MODELS_MARKOV_SAMPLES_H

#include "translator/model/model.h"

// The measured steps are cut into so many segments, to see whether the measures depend on time.
enum { SEGMENTS = 20 };

// A weighted mean and sum of squared deviations, updated one value at a time.
typedef struct {
    double weight;
    double mean;
    double squares;
} Moments;

void moments_add(Moments *moments, double value, double weight);

typedef struct {
    Moments value;              // weighted by steps; before the measure's divisor and factor
    Moments divisor;            // likewise; 1 if the measure has none
    double cross;               // the sum of the products of their deviations
    Moments drift;              // of each replica's second half less its first
    Moments segments[SEGMENTS]; // over the replicas
    double jumps;       // the sum of the squared changes from one segment of a replica to the next
    uint32_t above_low; // samples whose value is above the measure's lower bound
    uint32_t below_high;
    double last;
    bool varies; // two samples of equal length have differed
} MeasureSamples;

typedef struct {
    const Model *model;
    uint32_t count;
    uint64_t steps;
    uint64_t last_length;
    uint64_t segment_lengths[SEGMENTS]; // 0 for those not reached
    uint64_t *totals;                   // of each counter; UINT64_MAX once it no longer fits
    MeasureSamples *measures;
} Samples;

// A replica's counters at one moment, and how many steps it had made.
typedef struct {
    const uint64_t *counters;
    uint64_t steps;
} Reading;

Samples samples_make(Arena *arena, const Model *model);
void samples_add(Samples *samples, Reading from, Reading to);
void samples_add_segment(Samples *samples, uint32_t segment, Reading from, Reading to);
// For two segments in a row. Only the lengths of the queues that can grow are followed.
void samples_add_jump(Samples *samples, Reading from, Reading middle, Reading to);

void samples_add_drift(Samples *samples, Reading from, Reading middle, Reading to);

// How the second half of the run differs from the first. With one replica, each segment of the
// second half is paired with one of the first.
Moments samples_drift(const MeasureSamples *seen);

#endif
