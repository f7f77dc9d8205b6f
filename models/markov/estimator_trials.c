// A replica ends in the middle of a trial, which is more often a long one. But the trials that it
// completed could have come in any order, so their own mean has no bias (Heidelberger, 1988). A
// within is therefore the mean of the replicas' means, not the ratio of two totals.
#include "models/markov/estimator.h"
#include "models/markov/intervals.h"

#include <math.h>

// With more trials than this in each replica, the cut one cannot matter.
static const double MANY_TRIALS = 1000;

// Means whose variance is below this share of their square differ only by rounding.
static const double ROUNDING = 1e-28;

// Where a trial may outlast a replica, the one that each was cut in may have ended either way.
static Estimate with_unknown_endings(const Trials *trials) {
    const double begun = (double)trials->ended + trials->replicas;
    const double hits = (double)trials->hits;
    return (Estimate){trials->ended > 0 ? hits / (double)trials->ended : 0,
                      .low = binomial_interval(hits, begun).low,
                      .high = binomial_interval(hits + trials->replicas, begun).high,
                      .doubt = (double)trials->ended < MANY_TRIALS * trials->replicas ? DOUBT_CUT
                                                                                      : DOUBT_NONE};
}

static Estimate with_whole_trials(const Trials *trials) {
    const double value = trials->shares / trials->replicas;
    const double as_many = trials->replicas * trials->replicas / trials->inverses;
    const Interval interval = binomial_interval(value * as_many, as_many);
    return (Estimate){value, interval.low, .high = interval.high,
                      .doubt = trials->hits == 0 ? DOUBT_NEVER_CHANGED : DOUBT_NONE};
}

Estimate estimate_within(const Samples *samples, uint32_t index) {
    const Measure *measure = &samples->model->measures.items[index];
    const Trials *trials = &samples->measures[index].trials;
    const bool is_whole =
        trials->fewest_steps >= measure->longest && !trials->has_empty && trials->cut == 0;
    Estimate estimate = is_whole ? with_whole_trials(trials) : with_unknown_endings(trials);
    estimate.has_count = true;
    estimate.count = (int64_t)trials->hits;
    estimate.trials = trials->ended;
    estimate.cut = trials->cut;
    if (estimate.cut == 0)
        return estimate;
    // The value takes it that they never end, as is likeliest.
    const double endless_hits =
        measure_query(samples->model, measure)->is_negated ? trials->cut : 0;
    estimate.value = ((double)trials->hits + endless_hits) / ((double)trials->ended + trials->cut);
    estimate.doubt = DOUBT_UNDECIDED;
    return estimate;
}

// No spread is wider than that of trials which each earn the least or the most. In continuous time
// one can make more steps than the mean that the measure's bounds count on.
static Interval widest_interval(const Model *model, const Measure *measure, double mean,
                                double trials) {
    const Query *query = measure_query(model, measure);
    const bool varies = model->clocking.is_continuous && query->kind == QUERY_EARNED_UP_TO;
    const double stretch = varies ? measure->longest / (query->to * model->clocking.rate) : 1;
    const double low = measure->low * stretch;
    const double span = measure->high * stretch - low;
    const Interval share = binomial_interval(trials * (mean - low) / span, trials);
    return (Interval){low + span * share.low, low + span * share.high};
}

static Estimate bound_payoff(const Model *model, const Measure *measure,
                             const MeasureSamples *seen) {
    const Trials *trials = &seen->trials;
    const double count = trials->payoffs.weight;
    const double mean = fmin(fmax(trials->payoffs.mean, measure->low), measure->high);
    if (measure->low == measure->high)
        return (Estimate){mean, mean, .high = mean};
    if (trials->has_empty || trials->fewest_steps < measure->longest)
        return (Estimate){mean, measure->low, measure->high, .doubt = DOUBT_CUT};
    if (count < 2 || trials->payoffs.squares <= ROUNDING * count * mean * mean) {
        const Interval widest = widest_interval(model, measure, mean, (double)trials->ended);
        return (Estimate){mean, widest.low, widest.high,
                          .doubt = count < 2 ? DOUBT_NONE : DOUBT_NO_SPREAD};
    }
    const double half = student_factor(count - 1) * moments_error(&trials->payoffs, count);
    Estimate estimate = {mean, mean - half, .high = mean + half};
    allow_for_few_hits(&estimate, seen->above_low, measure->low, count);
    allow_for_few_hits(&estimate, seen->below_high, measure->high, count);
    return estimate;
}

Estimate estimate_payoff(const Samples *samples, uint32_t index) {
    const Measure *measure = &samples->model->measures.items[index];
    Estimate estimate = bound_payoff(samples->model, measure, &samples->measures[index]);
    estimate.value *= measure->factor;
    estimate.low = measure->factor * fmax(estimate.low, measure->low);
    estimate.high = measure->factor * fmin(estimate.high, measure->high);
    estimate.trials = samples->measures[index].trials.ended;
    return estimate;
}

// Each replica began one trial more than it ended in the warm-up, and those outlast it.
static Estimate with_no_ending(const Samples *samples, uint32_t index, double replicas) {
    const Measure *measure = &samples->model->measures.items[index];
    const MeasureSamples *seen = &samples->measures[index];
    const double early = (double)seen->trials.ended;
    const double begun = replicas + (early > 0 ? 2 * poisson_interval(early).high : 0);
    const double earned = measure->property ? seen->ratio.value.mean : 1;
    const double least = measure->factor * earned * (double)samples->steps / begun *
                         binomial_interval(replicas, replicas).low;
    return (Estimate){least, measure->low < 0 ? -INFINITY : least, INFINITY,
                      .doubt = DOUBT_NEVER_HIT};
}

// How much is left, after the warm-up, of the replicas' starting their trials together. Their
// phases spread as their counts of trials do.
static double lockstep_left(const Samples *samples, uint32_t index, double replicas) {
    const Moments *ended = &samples->measures[index].ratio.divisor;
    const double each = (double)samples->steps / replicas;
    const double variance = ended->squares / ended->weight * each * (double)samples->warmup;
    return exp(-2 * M_PI * M_PI * variance);
}

static void stretch(Estimate *estimate, double factor) {
    estimate->low = fmin(estimate->low / factor, estimate->low * factor);
    estimate->high = fmax(estimate->high / factor, estimate->high * factor);
}

// Each replica's count may be off by about one trial.
static void allow_for_cut_trials(const Samples *samples, uint32_t index, double replicas,
                                 Estimate *estimate) {
    const double share = replicas / (double)estimate->trials;
    if ((double)samples->warmup >= WARMUP_TRIALS * trial_length(estimate)) {
        stretch(estimate, 1 + share * lockstep_left(samples, index, replicas));
        return;
    }
    if (share > estimate_spread(estimate) / 2 && estimate->doubt < DOUBT_CUT)
        estimate->doubt = DOUBT_CUT;
    stretch(estimate, 1 + share);
}

// A time_to is the ratio of two totals, in a chain that starts again at each hit.
void allow_for_trials(const Samples *samples, uint32_t index, Estimate *estimate) {
    const Measure *measure = &samples->model->measures.items[index];
    const Trials *trials = &samples->measures[index].trials;
    const double replicas = fmax(samples->measures[index].segments[0].weight, 1);
    estimate->trials = samples->totals[measure->divisor];
    const double hits = (double)estimate->trials;
    if (trials->has_missed) {
        *estimate = (Estimate){INFINITY, INFINITY, INFINITY, .trials = estimate->trials,
                               .doubt = DOUBT_INFINITE};
        return;
    }
    if (hits == 0) {
        *estimate = with_no_ending(samples, index, replicas);
        return;
    }
    const bool holds_at_first =
        measure->property ? hits == (double)samples->steps : estimate->value == 0;
    if (holds_at_first) {
        *estimate = (Estimate){.has_count = true, .trials = estimate->trials};
        return;
    }
    if (hits < FEW_HITS) {
        const Interval count = poisson_interval(hits);
        estimate_take_in(estimate, estimate->value * hits / count.high);
        estimate_take_in(estimate, estimate->value * hits / count.low);
        estimate->doubt = estimate->doubt == DOUBT_NONE ? DOUBT_RARE : estimate->doubt;
    }
    allow_for_cut_trials(samples, index, replicas, estimate);
    estimate->cut = trials->cut;
    if (estimate->cut > 0) {
        // A path that was cut may earn without limit, and is worth infinity if it never ends.
        estimate->low = measure->low < 0 ? -INFINITY : estimate->low;
        estimate->high = INFINITY;
        estimate->doubt = DOUBT_UNDECIDED;
    }
}
