#include "models/markov/samples.h"

#include "support/bits.h"

#include <math.h>

static uint32_t followed(const Model *model) {
    return min_u32(model->measures.count, FOLLOWED_MEASURES);
}

Samples samples_make(Arena *arena, const Model *model) {
    return (Samples){.model = model,
                     .totals = NEW_ARRAY(arena, uint64_t, model->counters.count),
                     .measures = NEW_ARRAY(arena, MeasureSamples, model->measures.count),
                     .courses = arena_alloc(arena, followed(model), sizeof(Ratio[SEGMENTS]))};
}

void moments_add(Moments *moments, double value, double weight) {
    const double deviation = value - moments->mean;
    moments->weight += weight;
    moments->mean += deviation * (weight / moments->weight);
    moments->squares += weight * deviation * (value - moments->mean);
}

double moments_error(const Moments *moments, double count) {
    return sqrt(fmax(moments->squares, 0) / (count - 1) / moments->weight);
}

double ratio_error(const Ratio *ratio, double count) {
    const double quotient = ratio->value.mean / ratio->divisor.mean;
    Moments residue = ratio->value;
    residue.squares += quotient * (quotient * ratio->divisor.squares - 2 * ratio->cross);
    return moments_error(&residue, count);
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

// Returns the sample's own ratio.
static double add_to_ratio(const Measure *measure, Ratio *sums, Reading from, Reading to) {
    const double length = (double)(to.steps - from.steps);
    const double value = value_between(measure, from, to);
    double divisor = 1;
    if (measure->divisor != NO_ID)
        divisor =
            (double)(to.counters[measure->divisor] - from.counters[measure->divisor]) / length;
    const double deviation = value - sums->value.mean;
    moments_add(&sums->value, value, length);
    moments_add(&sums->divisor, divisor, length);
    sums->cross += length * deviation * (divisor - sums->divisor.mean);
    return divisor > 0 ? value / divisor : value;
}

static void add_sample(const Measure *measure, MeasureSamples *seen, Reading from, Reading to,
                       bool is_as_long_as_last) {
    const double ratio = add_to_ratio(measure, &seen->ratio, from, to);
    seen->above_low += ratio > measure->low;
    seen->below_high += ratio < measure->high;
    seen->varies |= is_as_long_as_last && ratio != seen->last;
    seen->last = ratio;
    if (!measure->property || measure_is_transient(measure) || measure->stuck == NO_ID)
        return;
    const uint64_t stuck = to.counters[measure->stuck] - from.counters[measure->stuck];
    seen->kept_moving += stuck == 0;
    seen->got_stuck += stuck > 0 && stuck < to.steps - from.steps;
}

void samples_add(Samples *samples, Reading from, Reading to) {
    const Model *model = samples->model;
    const uint64_t length = to.steps - from.steps;
    for (uint32_t i = 0; i < model->counters.count; i++) {
        uint64_t *total = &samples->totals[i];
        if (__builtin_add_overflow(*total, to.counters[i] - from.counters[i], total))
            *total = UINT64_MAX;
    }
    for (uint32_t i = 0; i < model->measures.count; i++)
        add_sample(&model->measures.items[i], &samples->measures[i], from, to,
                   length == samples->last_length);
    samples->count++;
    samples->steps += length;
    samples->last_length = length;
}

static Reading later_reading(const Samples *samples, Reading first, uint32_t replica) {
    return (Reading){first.counters + (size_t)replica * samples->model->counters.count,
                     first.steps};
}

// A block of measures stays in the cache while all replicas pass.
void samples_add_segment(Samples *samples, uint32_t segment, Reading from, Reading to,
                         uint32_t replicas) {
    enum { BLOCK = 128 };
    const uint32_t count = samples->model->measures.count;
    samples->segment_lengths[segment] = to.steps - from.steps;
    for (uint32_t first = 0; first < count; first += BLOCK) {
        for (uint32_t replica = 0; replica < replicas; replica++) {
            const Reading start = later_reading(samples, from, replica);
            const Reading end = later_reading(samples, to, replica);
            for (uint32_t i = first; i < min_u32(first + BLOCK, count); i++)
                moments_add(&samples->measures[i].segments[segment],
                            value_between(&samples->model->measures.items[i], start, end), 1);
        }
    }
}

// From the first stretch to the second.
static double change_between(const Measure *measure, Reading a, Reading b, Reading c) {
    return value_between(measure, b, c) - value_between(measure, a, b);
}

void samples_add_jump(Samples *samples, Reading from, Reading middle, Reading to) {
    for (uint32_t i = 0; i < samples->model->watches.count; i++) {
        const uint32_t index = samples->model->watches.items[i].measure;
        const double jump =
            change_between(&samples->model->measures.items[index], from, middle, to);
        samples->measures[index].jumps += jump * jump;
    }
}

void samples_add_drift(Samples *samples, Reading from, Reading middle, Reading to) {
    for (uint32_t i = 0; i < samples->model->measures.count; i++)
        moments_add(&samples->measures[i].drift,
                    change_between(&samples->model->measures.items[i], from, middle, to), 1);
}

void samples_add_warmup(Samples *samples, Reading early, Reading from, Reading to) {
    for (uint32_t i = 0; i < samples->model->measures.count; i++)
        moments_add(&samples->measures[i].late_warmup,
                    -change_between(&samples->model->measures.items[i], early, from, to), 1);
}

static void add_paths(const Measure *measure, Trials *trials, Reading middle, Reading last) {
    const uint64_t ended = last.counters[measure->divisor];
    const uint64_t earlier =
        middle.steps > 0 && middle.steps < last.steps ? middle.counters[measure->divisor] : 0;
    double earned = measure->offset * (double)last.steps;
    for (uint32_t i = 0; i < measure->terms.count; i++)
        earned +=
            measure->terms.items[i].scale * (double)last.counters[measure->terms.items[i].counter];
    if (ended > 0)
        moments_add(&trials->payoffs, earned / (double)ended, 1);
    trials->cut += measure->has_no_limit && ended == earlier;
    trials->has_missed |= measure->kind == MEASURE_TIME_TO && last.counters[measure->stuck] > 0;
}

void samples_add_trials(Samples *samples, Reading middle, Reading last) {
    const Model *model = samples->model;
    const uint32_t timed = model->clocking.counter;
    const double steps = (double)(timed == NO_ID ? last.steps : last.counters[timed]);
    for (uint32_t i = 0; i < model->measures.count; i++) {
        const Measure *measure = &model->measures.items[i];
        Trials *trials = &samples->measures[i].trials;
        if (!measure_is_transient(measure))
            continue;
        const uint64_t hits = last.counters[measure->terms.items[0].counter];
        const uint64_t ended = last.counters[measure->divisor];
        trials->fewest_steps = trials->replicas++ == 0 ? steps : fmin(trials->fewest_steps, steps);
        trials->hits += hits;
        trials->ended += ended;
        trials->has_empty |= ended == 0;
        trials->shares += (double)hits / (double)max_u64(ended, 1);
        trials->inverses += 1 / (double)max_u64(ended, 1);
        if (measure->property)
            add_paths(measure, trials, middle, last);
    }
}

void samples_add_course(Samples *samples, uint32_t segment, Reading from, Reading to,
                        bool is_only_replica) {
    for (uint32_t i = 0; i < followed(samples->model); i++) {
        if (is_only_replica)
            samples->courses[i][segment] = samples->measures[i].ratio;
        else
            add_to_ratio(&samples->model->measures.items[i], &samples->courses[i][segment], from,
                         to);
    }
}

Moments samples_drift(const MeasureSamples *seen) {
    const Moments *segments = seen->segments;
    Moments drift = seen->drift;
    if (drift.weight > 0 || segments[SEGMENTS - 1].weight == 0)
        return drift;
    for (int i = 0; i < SEGMENTS / 2; i++)
        moments_add(&drift, segments[i + SEGMENTS / 2].mean - segments[i].mean, 1);
    return drift;
}
