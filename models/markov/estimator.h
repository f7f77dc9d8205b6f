// From samples to a value and its interval. docs/methods.md gives the method in words.
#ifndef TAICO_MODELS_MARKOV_ESTIMATOR_H
#define TAICO_MODELS_MARKOV_ESTIMATOR_H

#include "models/markov/estimate.h"
#include "models/markov/samples.h"

// With fewer hits than this, their number is too skewed for Student's t.
enum { FEW_HITS = 30 };

// A time_to has forgotten the start after a warm-up of so many trials.
enum { WARMUP_TRIALS = 3 };

// There must be at least one sample.
Estimate estimate_measure(const Samples *samples, uint32_t index);

// Of so many samples, `hits` have left the bound. If they are few, they are treated as a Poisson
// count, and the interval takes in its exact one.
void allow_for_few_hits(Estimate *estimate, uint32_t hits, double bound, double samples);

// The stages that only transient measures have.
Estimate estimate_within(const Samples *samples, uint32_t index);
Estimate estimate_payoff(const Samples *samples, uint32_t index);
void allow_for_trials(const Samples *samples, uint32_t index, Estimate *estimate);

// Of a time_to, in steps, leaving out the one that starts the next.
static inline double trial_length(const Estimate *estimate) {
    return 1 / estimate->divisor - 1;
}

// NULL if the samples did not follow the measure.
Course *course_of_measure(Arena *arena, const Samples *samples, uint32_t index,
                          const Estimate *last);

#endif
