// Counters run from the first step. The warm-up is left out by subtracting a reading taken after
// it, and readings along the way show whether the run has settled.
#include "models/markov/runner.h"

#include "support/bits.h"

#include <math.h>
#include <string.h>

enum { WARMUP_READINGS = 2 };

static uint32_t segment_count(const Runner *runner) {
    return (uint32_t)min_u64(SEGMENTS, runner_last_clock(runner) - runner->pass->plan.warmup);
}

uint32_t readings_in_all(const Runner *runner) {
    return WARMUP_READINGS + segment_count(runner);
}

// One replica's segments are its samples, so they are equally long. Otherwise their ends are
// scattered, so that no timer in the model can keep in step with them.
uint64_t readings_next_clock(const Runner *runner) {
    const double GOLDEN_RATIO = 0.6180339887498949;
    const RunPlan *plan = &runner->pass->plan;
    if (runner->readings < WARMUP_READINGS)
        return runner->readings == 0 ? plan->warmup / 2 : plan->warmup;
    if (runner->readings + 1 == readings_in_all(runner))
        return runner_last_clock(runner);
    const uint32_t segment = runner->readings - WARMUP_READINGS;
    const uint64_t length = (runner_last_clock(runner) - plan->warmup) / segment_count(runner);
    const double scatter = plan->replicas > 1 ? fmod(segment * GOLDEN_RATIO, 1) / 2 : 0;
    return plan->warmup + (segment + 1) * length + (uint64_t)(scatter * (double)length);
}

static void take_snapshot(Runner *runner, int at) {
    runner->snapshots[at].clock = runner->wave.clock;
    wave_read(&runner->wave, runner->wave.replicas, runner->snapshots[at].counters);
}

static size_t snapshot_bytes(const Runner *runner) {
    return sizeof(uint64_t) * runner->wave.replicas * runner->engine->model->counters.count;
}

static void copy_snapshot(Runner *runner, int from, int to) {
    runner->snapshots[to].clock = runner->snapshots[from].clock;
    memcpy(runner->snapshots[to].counters, runner->snapshots[from].counters,
           snapshot_bytes(runner));
}

static Reading reading_of(const Runner *runner, int at, uint32_t replica) {
    const size_t offset = (size_t)replica * runner->engine->model->counters.count;
    return (Reading){runner->snapshots[at].counters + offset, runner->snapshots[at].clock};
}

static void add_segment(Runner *runner, uint32_t segment) {
    Samples *samples = &runner->samples;
    const bool is_only_replica = runner->pass->plan.replicas == 1;
    if (runner->wave.replicas > 0)
        samples_add_segment(samples, segment, reading_of(runner, AT_PREVIOUS, 0),
                            reading_of(runner, AT_END, 0), runner->wave.replicas);
    for (uint32_t i = 0; i < runner->wave.replicas; i++) {
        const Reading from = reading_of(runner, AT_PREVIOUS, i);
        const Reading to = reading_of(runner, AT_END, i);
        if (segment > 0)
            samples_add_jump(samples, reading_of(runner, AT_EARLIER, i), from, to);
        if (is_only_replica)
            samples_add(samples, from, to);
        samples_add_course(samples, segment, reading_of(runner, AT_START, i), to, is_only_replica);
    }
}

void readings_take(Runner *runner) {
    const uint32_t reading = runner->readings++;
    if (reading < WARMUP_READINGS) {
        take_snapshot(runner, reading == 0 ? AT_EARLY : AT_START);
        runner->snapshots[AT_MIDDLE].clock = 0;
        return;
    }
    const uint32_t segment = reading - WARMUP_READINGS;
    const Snapshot spent = runner->snapshots[AT_EARLIER];
    runner->snapshots[AT_EARLIER] = runner->snapshots[AT_PREVIOUS];
    runner->snapshots[AT_PREVIOUS] = spent;
    copy_snapshot(runner, segment == 0 ? AT_START : AT_END, AT_PREVIOUS);
    take_snapshot(runner, AT_END);
    add_segment(runner, segment);
    if (segment + 1 == segment_count(runner) / 2)
        copy_snapshot(runner, AT_END, AT_MIDDLE);
}

static void add_replica(Runner *runner, uint32_t index, Reading to) {
    const Reading early = reading_of(runner, AT_EARLY, index);
    const Reading from = reading_of(runner, AT_START, index);
    const Reading middle = reading_of(runner, AT_MIDDLE, index);
    samples_add(&runner->samples, from, to);
    if (from.steps < middle.steps && middle.steps < runner->snapshots[AT_END].clock)
        samples_add_drift(&runner->samples, from, middle, to);
    if (early.steps < from.steps)
        samples_add_warmup(&runner->samples, early, from, to);
}

void readings_finish(Runner *runner, uint32_t longer) {
    const bool has_batches = runner->pass->plan.replicas == 1 && runner->samples.count > 0;
    if (longer > 0)
        wave_read(&runner->wave, longer, runner->snapshots[AT_END].counters);
    for (uint32_t i = 0; i < runner->wave.replicas; i++) {
        Reading to = reading_of(runner, AT_END, i);
        to.steps += i < longer;
        samples_add_trials(&runner->samples, reading_of(runner, AT_MIDDLE, i), to);
        if (!has_batches)
            add_replica(runner, i, to);
    }
    runner->pass->done.replicas += runner->wave.replicas;
}

// The first wave gives what it has. A later one is dropped, since it is shorter.
void readings_cut_short(Runner *runner) {
    if (runner->wave.first > 0)
        return;
    if (runner->wave.clock <= runner->pass->plan.warmup) {
        memset(runner->snapshots[AT_START].counters, 0, snapshot_bytes(runner));
        runner->snapshots[AT_START].clock = runner->snapshots[AT_MIDDLE].clock = 0;
        runner->pass->done.warmup = runner->samples.warmup = 0;
    }
    take_snapshot(runner, AT_END);
    readings_finish(runner, 0);
}
