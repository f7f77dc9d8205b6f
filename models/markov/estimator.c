// All is worked out for the measure's average over the steps. Its divisor and factor come last.
#include "models/markov/estimator.h"

#include "models/markov/intervals.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

// An event that n independent tries miss has a probability below 3 / n, with 95% confidence.
static const double RULE_OF_THREE = 3;

// How often each test may wrongly find that a run depends on time, over all its measures.
static const double FALSE_ALARM = 0.001;

// The halves of a run can differ by two cut cycles each.
static const double CYCLE_ALLOWANCE = 4;

static const double CLEAR_CORRELATION = 0.25;

// A remnant of the start is harmless below this share of the half-interval.
static const double HARMLESS = 0.2;

typedef struct {
    const Samples *samples;
    const Measure *measure;
    const MeasureSamples *seen;
    Estimate estimate;
} Estimator;

static void find_count(Estimator *estimator) {
    const Samples *samples = estimator->samples;
    const Measure *measure = estimator->measure;
    Estimate *estimate = &estimator->estimate;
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

static void widen(Estimate *estimate, double by, Doubt doubt) {
    estimate->low -= by;
    estimate->high += by;
    estimate->doubt = doubt > estimate->doubt ? doubt : estimate->doubt;
}

// How far a measure can move because a replica starts and ends within the cycles of fixed times.
static double cut_cycles(const Estimator *estimator) {
    const Clocking *clocking = &estimator->samples->model->clocking;
    const Measure *measure = estimator->measure;
    const double each =
        (double)estimator->samples->steps / fmax(estimator->seen->segments[0].weight, 1);
    const double lasts = measure->kind == MEASURE_REACH ? 1 : clocking->period;
    const Ratio *ratio = &estimator->seen->ratio;
    // Trials of nearly equal lengths are cycles too.
    if (measure->property && measure->kind == MEASURE_TIME_TO)
        return fabs(ratio->value.mean) / ratio->divisor.mean / each;
    return clocking->timers * measure->span * lasts / each;
}

// What the model's own fixed times explain is no cause for doubt, though it still widens.
static Doubt unless_cycles(const Estimator *estimator, double by, Doubt doubt) {
    return by <= CYCLE_ALLOWANCE * cut_cycles(estimator) ? DOUBT_NONE : doubt;
}

void allow_for_few_hits(Estimate *estimate, uint32_t hits, double bound, double samples) {
    if (hits == 0 || hits >= FEW_HITS || 2 * hits > samples)
        return;
    const double per_hit = (estimate->value - bound) / hits;
    const Interval count = poisson_interval(hits);
    estimate_take_in(estimate, bound + per_hit * count.low);
    estimate_take_in(estimate, bound + per_hit * count.high);
    widen(estimate, 0, DOUBT_RARE);
}

// Samples that differ only because one is a step longer have no real spread either.
static void allow_for_no_spread(Estimator *estimator) {
    const Samples *samples = estimator->samples;
    const MeasureSamples *seen = estimator->seen;
    const double bound = RULE_OF_THREE * estimator->measure->span;
    if (seen->varies || (samples->count == 2 && seen->ratio.value.squares > 0))
        return;
    if (seen->above_low > 0 && seen->below_high > 0) {
        const double by =
            fmax(bound * samples->count / (double)samples->steps, cut_cycles(estimator));
        widen(&estimator->estimate, by,
              estimator->measure->is_paced ? DOUBT_NONE : DOUBT_NO_SPREAD);
        return;
    }
    // Each step is a try for an event to begin. But one that was missed might have lasted long, so
    // for a share of time only the samples count as tries.
    const bool counts_beginnings = estimator->measure->kind == MEASURE_REACH;
    const double tries = counts_beginnings ? (double)samples->steps : samples->count;
    widen(&estimator->estimate, bound / tries, DOUBT_NEVER_CHANGED);
}

static bool is_significant(const Estimator *estimator, double chance) {
    return chance < FALSE_ALARM / estimator->samples->model->measures.count;
}

static bool differs_from_zero(const Estimator *estimator, const Moments *differences) {
    if (differences->weight < 2 || !estimator->seen->varies || differences->mean == 0)
        return false;
    const double error = moments_error(differences, differences->weight);
    return error == 0 ||
           is_significant(estimator, 2 * gsl_cdf_tdist_Q(fabs(differences->mean) / error,
                                                         differences->weight - 1));
}

static void allow_for_drift(Estimator *estimator) {
    const Moments drift = samples_drift(estimator->seen);
    if (differs_from_zero(estimator, &drift))
        widen(&estimator->estimate, fabs(drift.mean),
              unless_cycles(estimator, fabs(drift.mean), DOUBT_DRIFTING));
}

// If replicas are still getting stuck, those that move may all do so in the end, in any state.
static void allow_for_getting_stuck(Estimator *estimator) {
    const MeasureSamples *seen = estimator->seen;
    const double share = (double)(seen->got_stuck + seen->kept_moving) / estimator->samples->count;
    if (seen->got_stuck > 0)
        widen(&estimator->estimate, share * estimator->measure->span, DOUBT_DRIFTING);
}

// An analysis of variance: do the segments differ more than the replicas within each explain?
static bool depends_on_time(const Estimator *estimator, int first_segment) {
    Moments between = {0};
    double within = 0;
    double between_freedom = -1;
    double within_freedom = 0;
    for (int i = first_segment; i < SEGMENTS && estimator->samples->segment_lengths[i] > 0; i++) {
        const Moments *segment = &estimator->seen->segments[i];
        const double length = (double)estimator->samples->segment_lengths[i];
        moments_add(&between, segment->mean, length * segment->weight);
        within += length * segment->squares;
        between_freedom++;
        within_freedom += segment->weight - 1;
    }
    if (between_freedom < 1 || within_freedom < 1 || between.squares <= 0)
        return false;
    if (within <= 0)
        return true;
    const double ratio = between.squares / between_freedom / (within / within_freedom);
    return is_significant(estimator, gsl_cdf_fdist_Q(ratio, between_freedom, within_freedom));
}

// Under a timer, every replica is cut from the cycle at the same two points, which their spread
// cannot show. The error is at most the swing of the running total about its straight line.
static void allow_for_timers(Estimator *estimator) {
    if (!depends_on_time(estimator, 0))
        return;
    double steps = 0;
    double excess = 0;
    Estimate swing = {0};
    for (int i = 0; i < SEGMENTS; i++) {
        const double length = (double)estimator->samples->segment_lengths[i];
        steps += length;
        excess += length * (estimator->seen->segments[i].mean - estimator->estimate.value);
        estimate_take_in(&swing, excess);
    }
    const double by = (swing.high - swing.low) / steps;
    widen(&estimator->estimate, by, unless_cycles(estimator, by, DOUBT_TIMED));
}

// The start shows far more clearly in the warm-up than after it. What is left of it afterwards is
// taken to be as much again as in the second half of the warm-up. A timer would show there too, but
// also late in the run.
static void allow_for_warmup(Estimator *estimator, double half) {
    const Samples *samples = estimator->samples;
    const Moments *late = &estimator->seen->late_warmup;
    const double share = (double)samples->warmup / 2 * late->weight / (double)samples->steps;
    const double by = fabs(late->mean) * fmin(share, 1);
    if (by > HARMLESS * half && differs_from_zero(estimator, late) &&
        !depends_on_time(estimator, SEGMENTS / 2))
        widen(&estimator->estimate, by, unless_cycles(estimator, by, DOUBT_WARMUP));
}

// From the correlation between a replica's halves, which for a memory of m steps and halves of h
// is about exp(-2h / 3m).
static double memory_of(const Estimator *estimator) {
    const MeasureSamples *seen = estimator->seen;
    if (seen->drift.weight < FEW_HITS || seen->ratio.value.squares <= 0)
        return 0;
    const double of_sum = 4 * seen->ratio.value.squares / seen->ratio.value.weight;
    const double of_difference = seen->drift.squares / seen->drift.weight;
    const double correlation = (of_sum - of_difference) / (of_sum + of_difference);
    const double half = (double)estimator->samples->steps / seen->drift.weight / 2;
    return correlation > CLEAR_CORRELATION ? 2 * half / (3 * fabs(log(correlation))) : 0;
}

static void find_interval(Estimator *estimator) {
    const double count = estimator->samples->count;
    const MeasureSamples *seen = estimator->seen;
    if (count == 1) {
        widen(&estimator->estimate, INFINITY, DOUBT_NONE);
        return;
    }
    const double t = student_factor(count - 1);
    const double half = t * ratio_error(&seen->ratio, count);
    estimator->estimate.divisor_error =
        t * moments_error(&seen->ratio.divisor, count) / seen->ratio.divisor.mean;
    widen(&estimator->estimate, half, DOUBT_NONE);
    allow_for_few_hits(&estimator->estimate, seen->above_low,
                       estimator->measure->low * seen->ratio.divisor.mean, count);
    allow_for_few_hits(&estimator->estimate, seen->below_high,
                       estimator->measure->high * seen->ratio.divisor.mean, count);
    allow_for_no_spread(estimator);
    allow_for_timers(estimator);
    allow_for_warmup(estimator, half);
    allow_for_drift(estimator);
    allow_for_getting_stuck(estimator);
    estimator->estimate.memory = memory_of(estimator);
}

// Applies the divisor and the factor, and keeps the interval within the measure's bounds.
static Estimate in_own_units(const Estimator *estimator) {
    const Measure *measure = estimator->measure;
    const double divisor = estimator->seen->ratio.divisor.mean;
    Estimate estimate = estimator->estimate;
    // Nothing in a run can have waited longer than all of it.
    const bool is_wait = isinf(measure->high) && !measure_is_transient(measure);
    const double high = is_wait ? (double)estimator->samples->steps : measure->high;
    const double per_divisor = divisor > 0 ? 1 / divisor : 1;
    const bool is_constant = measure->low == measure->high && measure->divisor != NO_ID;
    const double value = divisor > 0 && !is_constant ? estimate.value / divisor : measure->low;
    estimate.divisor = divisor;
    estimate.value = measure->factor * value;
    estimate.low = measure->factor * fmin(value, fmax(estimate.low * per_divisor, measure->low));
    estimate.high = measure->factor * fmax(value, fmin(estimate.high * per_divisor, high));
    return estimate;
}

Estimate estimate_measure(const Samples *samples, uint32_t index) {
    const Measure *measure = &samples->model->measures.items[index];
    const MeasureSamples *seen = &samples->measures[index];
    Estimator estimator = {samples, measure, seen, {.value = seen->ratio.value.mean}};
    Estimate *estimate = &estimator.estimate;
    if (measure->kind == MEASURE_WITHIN)
        return estimate_within(samples, index);
    if (measure->kind == MEASURE_PAYOFF)
        return estimate_payoff(samples, index);
    find_count(&estimator);
    estimate->low = estimate->high = estimate->value;
    if (seen->ratio.divisor.mean == 0)
        *estimate = (Estimate){.high = INFINITY, .doubt = DOUBT_NO_CALLS};
    else if (measure->low < measure->high)
        find_interval(&estimator);
    *estimate = in_own_units(&estimator);
    if (measure->kind == MEASURE_TIME_TO)
        allow_for_trials(samples, index, estimate);
    return *estimate;
}
