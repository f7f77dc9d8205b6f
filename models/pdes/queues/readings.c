#include "models/pdes/queues/readings.h"

#include "models/markov/intervals.h"
#include "models/pdes/queues/waits.h"

#include <string.h>

static const double SETTLINGS_IN_BATCH = 5;
static const double RULE_OF_THREE = 3;
static const double NORMAL_FACTOR = 1.96;
static const double FEW_BEYOND = 5;  // independent waits beyond a percentile
static const double MOST_GAIN = 1.1; // in independent waits, from one percentile to the next
static const double CLEAR_TREND = 8;
static const double CLEAR_CALLS = 100;

Readings *readings_make(Arena *arena, const Schedule *schedule) {
    const Layout *layout = schedule->layout;
    const Model *model = layout->model;
    const double settling = model->clocking.settling / model->clocking.rate * layout->scale;
    Readings *readings = NEW(arena, Readings);
    *readings = (Readings){schedule,
                           batch_rules(schedule->batch < SETTLINGS_IN_BATCH * settling),
                           NEW_ARRAY(arena, float, layout->readings *BATCHES),
                           NEW_ARRAY(arena, double, layout->readings),
                           NEW_ARRAY(arena, size_t, model->counters.count),
                           .percentiles = NEW_ARRAY(arena, Estimate *, model->network.parts.count)};
    memset(readings->of_counters, 0xFF, model->counters.count * sizeof(size_t));
    for (const Site *site = layout->sites.items; site < layout->sites.items + layout->sites.count;
         site++) {
        for (uint32_t i = 0; i < site->counters.count; i++)
            readings->of_counters[site->counters.items[i]] = site->first_reading + i;
        for (uint32_t i = 0; i < site->timed_queues.count; i++)
            readings->percentiles[site->timed_queues.items[i]] =
                NEW_ARRAY(arena, Estimate, PERCENTILES);
    }
    for (uint32_t i = 0; i < model->network.parts.count; i++) {
        const Timing *timing = &model_part(model, i)->worker.timing;
        readings->longest_fixed =
            fmax(readings->longest_fixed, timing->is_fixed ? timing->mean : 0);
    }
    return readings;
}

uint32_t readings_batches(const Readings *readings) {
    uint32_t count = 0;
    while (count < BATCHES && readings->reported[count] == readings->schedule->layout->sites.count)
        count++;
    return count;
}

static void add_reading(const Readings *readings, size_t reading, double weight, uint32_t count,
                        double *sums) {
    for (uint32_t i = 0; i < count; i++)
        sums[i] += weight * readings->values[reading * BATCHES + i];
}

// How many independent calls would tell the share within a mark as well; 0 if it does not show.
static double worth_of_calls(const Readings *readings, size_t first, int mark, bool *drifts) {
    BatchRatio ratio = {.count = BATCHES};
    add_reading(readings, first + 1 + (size_t)mark, 1, BATCHES, ratio.above);
    add_reading(readings, first, 1, BATCHES, ratio.below);
    const uint32_t unmarked = readings->schedule->marking;
    ratio.count -= unmarked;
    memmove(ratio.above, ratio.above + unmarked, ratio.count * sizeof(double));
    memmove(ratio.below, ratio.below + unmarked, ratio.count * sizeof(double));
    const BatchEstimate share = batches_estimate(&ratio, &readings->rules);
    *drifts = share.drifts;
    if (share.half == 0)
        return 0;
    return fmin(share.value * (1 - share.value) * pow(NORMAL_FACTOR / share.half, 2), share.below);
}

// Woodruff's method: an interval for the share below the percentile, turned into times.
static void estimate_percentiles(Readings *readings, const Site *site, uint32_t index,
                                 const double *bins) {
    const Layout *layout = readings->schedule->layout;
    const uint32_t queue = site->timed_queues.items[index];
    const size_t first =
        site->first_reading + site->counters.count + index * (size_t)(1 + PERCENTILES);
    double calls = fmin(BATCHES, readings->totals[first]);
    bool has_worth = false;
    for (int i = 0; i < PERCENTILES; i++) {
        Estimate *estimate = &readings->percentiles[queue][i];
        const double share = PERCENTILE_SHARES[i];
        bool drifts = false;
        const double worth = worth_of_calls(readings, first, i, &drifts);
        // A run that saw too little of the tail also finds too little spread in it.
        if (worth > 0)
            calls = has_worth ? fmin(worth, MOST_GAIN * calls) : worth;
        has_worth |= worth > 0;
        if (calls == 0) {
            *estimate = (Estimate){.high = INFINITY, .doubt = DOUBT_NO_CALLS};
            continue;
        }
        const Interval shares = score_interval(share, calls);
        estimate->value = waits_quantile(layout, queue, bins, share).value / layout->scale;
        estimate->low = waits_quantile(layout, queue, bins, shares.low).low / layout->scale;
        estimate->high = waits_quantile(layout, queue, bins, shares.high).high / layout->scale;
        if (worth > 0 && calls * (1 - share) < FEW_BEYOND && estimate->high > 0)
            estimate->doubt = DOUBT_RARE;
        estimate->doubt = drifts ? DOUBT_DRIFTING : estimate->doubt;
    }
}

void readings_receive(Readings *readings, TaicoId site, const Report *report) {
    const Site *own = &readings->schedule->layout->sites.items[site];
    const double *numbers = (const double *)(report + 1);
    if (report->kind == REPORT_FAULT && readings->fault.kind == ERROR_NONE)
        readings->fault = *(const Error *)(report + 1);
    if (report->kind == REPORT_WAITS)
        estimate_percentiles(readings, own, report->number, numbers);
    if (report->kind != REPORT_READINGS)
        return;
    for (size_t i = 0; i < readings_of(own); i++) {
        readings->values[(own->first_reading + i) * BATCHES + report->number] = (float)numbers[i];
        readings->totals[own->first_reading + i] += numbers[i];
    }
    readings->reported[report->number]++;
}

// The model's counters are in steps, of which a unit of time has `rate`.
static double steps_in_batch(const Readings *readings) {
    const Layout *layout = readings->schedule->layout;
    return readings->schedule->batch / layout->scale * layout->model->clocking.rate;
}

// Adds to each batch's sum, and returns the precise total.
static double add_counter(const Readings *readings, Term term, uint32_t count, double *sums) {
    const Layout *layout = readings->schedule->layout;
    const Counter *counter = &layout->model->counters.items[term.counter];
    const size_t reading = readings->of_counters[term.counter];
    const bool is_sum = counter->kind == COUNTER_SUM;
    const double constant =
        reading == SIZE_MAX ? expr_at(&layout->model->exprs, counter->value)->constant : 0;
    const double shift =
        is_sum ? term.scale * (constant - (double)counter->base) * steps_in_batch(readings) : 0;
    const double weight = term.scale * (is_sum ? layout->model->clocking.rate / layout->scale : 1);
    for (uint32_t i = 0; i < count; i++)
        sums[i] += shift;
    if (reading == SIZE_MAX)
        return shift * count;
    add_reading(readings, reading, weight, count, sums);
    return shift * count + weight * readings->totals[reading];
}

// Returns the measure's value, without its factor.
static double ratio_of(const Readings *readings, const Measure *measure, BatchRatio *ratio) {
    const double steps = steps_in_batch(readings);
    *ratio = (BatchRatio){.count = readings_batches(readings)};
    double above = measure->offset * steps * ratio->count;
    double below = steps * ratio->count;
    for (uint32_t i = 0; i < ratio->count; i++) {
        ratio->above[i] = measure->offset * steps;
        ratio->below[i] = measure->divisor == NO_ID ? steps : 0;
    }
    for (uint32_t i = 0; i < measure->terms.count; i++)
        above += add_counter(readings, measure->terms.items[i], ratio->count, ratio->above);
    if (measure->divisor != NO_ID)
        below = add_counter(readings, (Term){measure->divisor, 1}, ratio->count, ratio->below);
    return below > 0 ? above / below : 0;
}

// Where few batches left a bound, their number is a Poisson count.
static void allow_for_few_hits(const BatchRatio *ratio, const Measure *measure, double bound,
                               Estimate *estimate) {
    uint32_t hits = 0;
    double tries = 0;
    for (uint32_t i = 0; i < ratio->count; i++) {
        const double at_bound = bound * ratio->below[i];
        hits += fabs(ratio->above[i] - at_bound) > 1e-6 * fabs(at_bound);
        tries += measure->kind == MEASURE_REACH ? ratio->below[i] : 1;
    }
    if (hits > ratio->count / 2)
        return;
    const Interval count = poisson_interval(hits);
    const double per_hit = hits > 0 ? (estimate->value - bound) / hits : 0;
    const double unseen = hits > 0 ? 0 : RULE_OF_THREE * measure->span / tries;
    const double ends[] = {bound + per_hit * count.low - unseen,
                           bound + per_hit * count.high + unseen};
    estimate->low = fmin(estimate->low, fmin(ends[0], ends[1]));
    estimate->high = fmax(estimate->high, fmax(ends[0], ends[1]));
    estimate->doubt = hits > 0 ? DOUBT_RARE : DOUBT_NEVER_CHANGED;
}

// A run starts and ends within the cycles of fixed times, which no spread need show.
static double cut_cycles(const Readings *readings, const Measure *measure, double below) {
    const double steps = readings->longest_fixed * readings->schedule->layout->model->clocking.rate;
    return steps == 0 ? 0 : measure->span * (measure->kind == MEASURE_REACH ? 1 : steps) / below;
}

Estimate readings_estimate(const Readings *readings, const Measure *measure) {
    BatchRatio ratio;
    const double value = ratio_of(readings, measure, &ratio);
    const BatchEstimate spread = batches_estimate(&ratio, &readings->rules);
    Estimate estimate = {value, measure->low, measure->high, .doubt = DOUBT_NO_CALLS};
    if (measure->terms.count == 0) {
        estimate = (Estimate){measure->offset, measure->offset, .high = measure->offset};
    } else if (spread.below > 0) {
        const double half = spread.half + cut_cycles(readings, measure, spread.below);
        const bool drifts = spread.drifts && !measure->is_paced;
        estimate =
            (Estimate){value, value - half, value + half, .doubt = drifts ? DOUBT_DRIFTING : 0};
        allow_for_few_hits(&ratio, measure, measure->low, &estimate);
        if (isfinite(measure->high) && measure->kind != MEASURE_REACH)
            allow_for_few_hits(&ratio, measure, measure->high, &estimate);
        estimate.low = fmin(fmax(estimate.low, measure->low), value);
        if (measure->kind != MEASURE_REACH || measure->divisor != NO_ID)
            estimate.high = fmax(fmin(estimate.high, measure->high), value);
    }
    estimate.value *= measure->factor;
    estimate.low *= measure->factor;
    estimate.high *= measure->factor;
    return estimate;
}

void readings_check_growth(Arena *arena, const Readings *readings) {
    const Model *model = readings->schedule->layout->model;
    for (uint32_t i = 0; i < model->watches.count; i++) {
        const Watch *watch = &model->watches.items[i];
        BatchRatio length;
        ratio_of(readings, &model->measures.items[watch->measure], &length);
        const double growth = (length.above[length.count - 1] - length.above[0]) / length.below[0];
        if (!isnan(watch->load) || growth < CLEAR_CALLS || batches_trend(&length) < CLEAR_TREND)
            continue;
        const double offered = readings->totals[readings->of_counters[watch->offered]] *
                               (length.count - 1) / length.count;
        const Part *queue = model_part(model, watch->part);
        fail_at(arena, *queue->place,
                "queue '%s' was overloaded, and grew throughout the run: its load was %.4g, in "
                "calls that came for each that was served; bring the load below 1, or give the "
                "queue a Max_length",
                queue->name, offered / fmax(offered - growth, 0));
    }
}
