#include "models/markov/overload.h"

#include <math.h>

// A queue that is only slow to settle wanders, so that in many replicas it does not grow at all. An
// overloaded one grows in each, by far more than they differ.
static const double CLEAR_DEVIATIONS = 3;
static const double CLEAR_CALLS = 100;

enum { FEWEST_SAMPLES = 4 };

// The calls that were accepted for each that was served; infinite if none was.
static double measured_load(const Samples *samples, const Watch *watch, double growth_in_half) {
    const uint32_t segments_a_replica =
        samples->measures[watch->measure].drift.weight > 0 ? 1 : samples->count;
    const double replicas = (double)samples->count / segments_a_replica;
    const double accepted = (double)samples->totals[watch->accepted] / replicas;
    const double served = accepted - 2 * growth_in_half;
    return served > accepted / 1000 ? accepted / served : INFINITY;
}

bool overload_check(const Samples *samples, const Estimate *estimates, const Monitor *monitor,
                    Error *error) {
    const Model *model = samples->model;
    for (uint32_t i = 0; i < model->watches.count; i++) {
        const Watch *watch = &model->watches.items[i];
        const MeasureSamples *seen = &samples->measures[watch->measure];
        const Moments drift = samples_drift(seen);
        if (estimates[watch->measure].doubt != DOUBT_DRIFTING || drift.mean < 0)
            continue;
        const Part *queue = model_part(model, watch->part);
        const double growth = drift.mean / seen->divisor.mean;
        const double load = measured_load(samples, watch, growth);
        const double deviation = sqrt(drift.squares / (drift.weight - 1));
        if (growth >= CLEAR_CALLS && drift.mean > CLEAR_DEVIATIONS * deviation &&
            drift.weight >= FEWEST_SAMPLES) {
            error_set(
                error, ERROR_FAILED,
                "queue '%s' is overloaded: it grew throughout the run, and its load was %.4g, in "
                "calls that came for each that was served; bring the load below 1, or give the "
                "queue a Max_length",
                queue->name, load);
            error_locate(error, *queue->place);
            return false;
        }
        monitor_warn(monitor,
                     "queue '%s' was still growing, at a load of %.4g in this run: it is "
                     "overloaded, or needs a longer run",
                     queue->name, load);
    }
    return true;
}
