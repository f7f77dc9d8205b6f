#include "models/markov/samples.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

static const double TAIL = 0.025;

// An event that n independent tries miss has a probability below 3 / n, with 95% confidence.
static const double RULE_OF_THREE = 3;

// How often a run that has settled may be said to drift, over all its measures.
static const double FALSE_DRIFT = 0.001;

// With fewer hits than this, their number is too skewed for Student's t.
enum { FEW_HITS = 30 };

Samples samples_make(Arena *arena, const Model *model) {
    return (Samples){.model = model,
                     .totals = NEW_ARRAY(arena, uint64_t, model->counters.count),
                     .measures = NEW_ARRAY(arena, MeasureSamples, model->measures.count)};
}

static void moments_add(Moments *moments, double value, double weight) {
    const double deviation = value - moments->mean;
    moments->weight += weight;
    moments->mean += deviation * (weight / moments->weight);
    moments->squares += weight * deviation * (value - moments->mean);
}

static double standard_error(const Moments *moments, uint32_t count) {
    return sqrt(fmax(moments->squares, 0) / (count - 1) / moments->weight);
}

static double value_between(const Measure *measure, Reading from, Reading to) {
    double value = measure->offset;
    for (uint32_t i = 0; i < measure->terms.count; i++) {
        const Term *term = &measure->terms.items[i];
        const uint64_t added = to.counters[term->counter] - from.counters[term->counter];
        value += term->scale * ((double)added / (double)(to.steps - from.steps));
    }
    return value;
}

void samples_add(Samples *samples, Reading from, Reading to) {
    const Model *model = samples->model;
    const uint64_t length = to.steps - from.steps;
    for (uint32_t i = 0; i < model->counters.count; i++) {
        uint64_t *total = &samples->totals[i];
        if (__builtin_add_overflow(*total, to.counters[i] - from.counters[i], total))
            *total = UINT64_MAX;
    }
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const Measure *measure = &model->measures.items[i];
        MeasureSamples *seen = &samples->measures[i];
        const double value = value_between(measure, from, to);
        moments_add(&seen->value, value, (double)length);
        seen->above_low += value > measure->low;
        seen->below_high += value < measure->high;
        seen->varies |= length == samples->last_length && value != seen->last;
        seen->last = value;
    }
    samples->count++;
    samples->steps += length;
    samples->last_length = length;
}

void samples_add_drift(Samples *samples, Reading from, Reading middle, Reading to) {
    samples->drift_count++;
    for (uint32_t i = 0; i < samples->model->measures.count; i++) {
        const Measure *measure = &samples->model->measures.items[i];
        const double drift =
            value_between(measure, middle, to) - value_between(measure, from, middle);
        moments_add(&samples->measures[i].drift, drift, 1);
    }
}

static void find_count(const Samples *samples, const Measure *measure, Estimate *estimate) {
    if (measure->terms.count != 1 || measure->terms.items[0].scale != 1)
        return;
    const uint32_t counter = measure->terms.items[0].counter;
    const int64_t base = samples->model->counters.items[counter].base;
    int64_t shift = 0;
    estimate->has_count = measure->offset == (double)base &&
                          samples->totals[counter] <= INT64_MAX &&
                          !__builtin_mul_overflow(base, samples->steps, &shift);
    if (!estimate->has_count)
        return;
    estimate->count = (int64_t)samples->totals[counter] + shift;
    estimate->value = (double)estimate->count / (double)samples->steps;
}

static void widen(Estimate *estimate, double to) {
    estimate->low = fmin(estimate->low, to);
    estimate->high = fmax(estimate->high, to);
}

static void widen_both_ways(Estimate *estimate, double half) {
    widen(estimate, estimate->value - half);
    widen(estimate, estimate->value + half);
}

// Treats the samples that left the bound as a Poisson count, and takes in its exact interval.
static void widen_for_few_hits(const Samples *samples, uint32_t hits, double bound,
                               Estimate *estimate) {
    if (hits == 0 || hits >= FEW_HITS || 2 * hits > samples->count)
        return;
    const double per_hit = (estimate->value - bound) / hits;
    widen(estimate, bound + per_hit * gsl_cdf_gamma_Pinv(TAIL, hits, 1));
    widen(estimate, bound + per_hit * gsl_cdf_gamma_Qinv(TAIL, hits + 1, 1));
    estimate->doubts |= 1U << DOUBT_RARE;
}

static bool is_drifting(const Samples *samples, const Moments *drift) {
    if (samples->drift_count < 2 || drift->squares <= 0)
        return false;
    const double t = fabs(drift->mean) / standard_error(drift, samples->drift_count);
    const double chance = 2 * gsl_cdf_tdist_Q(t, samples->drift_count - 1);
    return chance < FALSE_DRIFT / samples->model->measures.count;
}

static void bound_by_spread(const Samples *samples, uint32_t index, Estimate *estimate) {
    const Measure *measure = &samples->model->measures.items[index];
    const MeasureSamples *seen = &samples->measures[index];
    const double t = gsl_cdf_tdist_Qinv(TAIL, samples->count - 1);
    widen_both_ways(estimate, t * standard_error(&seen->value, samples->count));
    widen_for_few_hits(samples, seen->above_low, measure->low, estimate);
    widen_for_few_hits(samples, seen->below_high, measure->high, estimate);
    if (seen->varies && is_drifting(samples, &seen->drift)) {
        widen_both_ways(estimate, fabs(seen->drift.mean));
        estimate->doubts |= 1U << DOUBT_DRIFTING;
    }
}

// Samples that all agree may have missed a rare event, or be cut from one cycle at the same points.
static void bound_without_spread(const Samples *samples, uint32_t index, Estimate *estimate) {
    const Measure *measure = &samples->model->measures.items[index];
    const MeasureSamples *seen = &samples->measures[index];
    const double per_step = RULE_OF_THREE * (measure->high - measure->low) / (double)samples->steps;
    if (seen->above_low == 0 || seen->below_high == 0) {
        widen_both_ways(estimate, per_step);
        estimate->doubts |= 1U << DOUBT_NEVER_CHANGED;
    } else {
        widen_both_ways(estimate, fmax(per_step * samples->count, fabs(seen->drift.mean)));
        estimate->doubts |= 1U << DOUBT_NO_SPREAD;
    }
}

Estimate samples_estimate(const Samples *samples, uint32_t index) {
    const Measure *measure = &samples->model->measures.items[index];
    const MeasureSamples *seen = &samples->measures[index];
    Estimate estimate = {.value = seen->value.mean};
    find_count(samples, measure, &estimate);
    estimate.low = estimate.high = estimate.value;
    if (measure->low >= measure->high)
        return estimate;
    if (samples->count == 1)
        widen_both_ways(&estimate, INFINITY);
    else
        bound_by_spread(samples, index, &estimate);
    // Samples that differ only because one is a step longer have no real spread.
    const bool has_spread = seen->varies || (samples->count == 2 && seen->value.squares > 0);
    if (samples->count > 1 && !has_spread)
        bound_without_spread(samples, index, &estimate);
    estimate.low = fmin(estimate.value, fmax(estimate.low, measure->low));
    estimate.high = fmax(estimate.value, fmin(estimate.high, measure->high));
    return estimate;
}
