// What a run keeps of its counters. A sample is the counters of one replica over its measured
// steps, or, if there is only one replica, over one segment of those steps.
#ifndef TAICO_MODELS_MARKOV_SAMPLES_H
#define TAICO_MODELS_MARKOV_SAMPLES_H

#include "support/archive.h"
#include "translator/model/model.h"

// The measured steps are cut into so many segments, to see whether the measures depend on time.
enum { SEGMENTS = 20 };

// Of so many measures, the estimate is kept as it stood after each segment.
enum { FOLLOWED_MEASURES = 48 };

// A weighted mean and sum of squared deviations, updated one value at a time.
typedef struct {
    double weight;
    double mean;
    double squares;
} Moments;

void moments_add(Moments *moments, double value, double weight);

// The standard error of the mean of so many values.
double moments_error(const Moments *moments, double count);

typedef struct {
    Moments value;   // weighted by steps; before the measure's divisor and factor
    Moments divisor; // likewise; 1 if the measure has none
    double cross;    // the sum of the products of their deviations
} Ratio;

// That of the value's mean, less what the divisor explains.
double ratio_error(const Ratio *ratio, double count);

// Those of a transient measure, from the first step on.
typedef struct {
    uint64_t hits; // of a within
    uint64_t ended;
    double replicas;
    double shares;   // the sum of each replica's share of hits
    double inverses; // and of one over its trials
    double fewest_steps;
    bool has_empty; // a replica ended none
    // Only a property has these.
    Moments payoffs; // of each replica's mean
    uint32_t cut;    // replicas that ended none in their second half, where a trial has no limit
    bool has_missed; // a trial of a time_to can never end
} Trials;

typedef struct {
    Ratio ratio;
    Trials trials;
    Moments late_warmup; // of each replica's second half of the warm-up less its measured steps
    Moments drift;       // of each replica's second half less its first
    Moments segments[SEGMENTS]; // over the replicas
    double jumps;       // the sum of the squared changes from one segment of a replica to the next
    uint32_t above_low; // samples whose value is above the measure's lower bound
    uint32_t below_high;
    double last;
    // Of a property of the long run: the samples that got stuck on the way, and that never did.
    uint32_t got_stuck;
    uint32_t kept_moving;
    bool varies; // two samples of equal length have differed
} MeasureSamples;

typedef struct {
    const Model *model;
    uint32_t count;
    uint64_t steps;
    uint64_t warmup; // of each replica
    uint64_t last_length;
    uint64_t segment_lengths[SEGMENTS]; // 0 for those not reached
    uint64_t *totals;                   // of each counter; UINT64_MAX once it no longer fits
    MeasureSamples *measures;
    Ratio (*courses)[SEGMENTS]; // of the measures that are followed
} Samples;

// A replica's counters at one moment, and how many steps it had made.
typedef struct {
    const uint64_t *counters;
    uint64_t steps;
} Reading;

Samples samples_make(Arena *arena, const Model *model);
void samples_add(Samples *samples, Reading from, Reading to);
// For so many replicas, whose counters lie one after another.
void samples_add_segment(Samples *samples, uint32_t segment, Reading from, Reading to,
                         uint32_t replicas);

// For two segments in a row. Only the lengths of the queues that can grow are followed.
void samples_add_jump(Samples *samples, Reading from, Reading middle, Reading to);

void samples_add_drift(Samples *samples, Reading from, Reading middle, Reading to);

// `early` is the middle of the warm-up.
void samples_add_warmup(Samples *samples, Reading early, Reading from, Reading to);

// `middle` is at step 0 if there was none.
void samples_add_trials(Samples *samples, Reading middle, Reading last);

// From the start of measuring to the end of the segment. With one replica, after samples_add.
void samples_add_course(Samples *samples, uint32_t segment, Reading from, Reading to,
                        bool is_only_replica);

void samples_archive(Archive *archive, Samples *samples);

// How the second half of the run differs from the first. With one replica, each segment of the
// second half is paired with one of the first.
Moments samples_drift(const MeasureSamples *seen);

#endif
