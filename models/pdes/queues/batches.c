// Batches that are too short resemble their neighbours, and their spread is too small. So they are
// always joined in twos, and in fours if they show signs of that.
#include "models/pdes/queues/batches.h"

#include "models/markov/intervals.h"

#include <math.h>

// Correlations of neighbours. Chance alone gives 32 batches a deviation of 0.17.
static const double SOME_MEMORY = 0.3;
static const double CLEAR_MEMORY = 0.62;

BatchRules batch_rules(bool are_short) {
    BatchRules rules = {.are_short = are_short};
    for (int freedom = 1; freedom < BATCHES; freedom++)
        rules.factors[freedom] = student_factor(freedom);
    return rules;
}

// Into so many sums, as equal in length as can be.
static void join(const double *values, uint32_t count, double *sums, uint32_t groups) {
    for (uint32_t i = 0; i < groups; i++)
        sums[i] = 0;
    for (uint32_t i = 0; i < count; i++)
        sums[i * groups / count] += values[i];
}

static double products(const double *values, uint32_t count, uint32_t lag) {
    double sum = 0;
    for (uint32_t i = lag; i < count; i++)
        sum += values[i] * values[i - lag];
    return sum;
}

BatchEstimate batches_estimate(const BatchRatio *ratio, const BatchRules *rules) {
    const uint32_t count = ratio->count;
    double above = 0;
    double below = 0;
    join(ratio->above, count, &above, 1);
    join(ratio->below, count, &below, 1);
    if (below == 0)
        return (BatchEstimate){0};
    double residues[BATCHES];
    for (uint32_t i = 0; i < count; i++)
        residues[i] = ratio->above[i] - above / below * ratio->below[i];
    const double squares = products(residues, count, 0);
    const double memory = squares > 0 ? products(residues, count, 1) / squares : 0;
    const uint32_t groups = count / (rules->are_short || memory > SOME_MEMORY ? 4 : 2);
    double sums[BATCHES];
    join(residues, count, sums, groups);
    const double error = sqrt(products(sums, groups, 0) * groups / (groups - 1)) / below;
    const bool drifts = memory > CLEAR_MEMORY;
    return (BatchEstimate){above / below, rules->factors[groups - 1] * error * (drifts ? 2 : 1),
                           below, drifts};
}

double batches_trend(const BatchRatio *ratio) {
    enum { STEPS = LEAST_BATCHES - 1 };
    double sums[LEAST_BATCHES];
    double squares = 0;
    join(ratio->above, ratio->count / LEAST_BATCHES * LEAST_BATCHES, sums, LEAST_BATCHES);
    const double mean = (sums[STEPS] - sums[0]) / STEPS;
    for (int i = 0; i < STEPS; i++)
        squares += pow(sums[i + 1] - sums[i] - mean, 2);
    return mean > 0 ? mean / sqrt(squares / (STEPS - 1) / STEPS) : 0;
}
